#include "4_models/plants/factors.h"

#include "3_math/network/taps.h"
#include "4_models/plants/linear.h"

#include <math.h>

static double pass_taps(const sgc_plant_factors *factors, sgc_plant_factors_state *state, double u)
{
    state->newest = (state->newest + SGC_MOST_PLANT_TAPS - 1) % SGC_MOST_PLANT_TAPS;
    double *past = &state->past[state->newest], sum = 0;
    past[0] = past[SGC_MOST_PLANT_TAPS] = u;
    for (size_t k = 0; k < factors->tap_count; k++)
        sum += factors->taps[k] * past[k];
    return sum;
}

/* The sections are in the transposed direct form II, as SciPy's and MATLAB's are. */
double sgc_plant_factors_step(const sgc_plant_factors *factors, sgc_plant_factors_state *state, double u)
{
    long double value = factors->tap_count ? pass_taps(factors, state, u) : u;
    for (size_t j = 0; j < factors->section_count; j++) {
        const double *b = factors->sections[j].b, *a = factors->sections[j].a;
        long double *x = state->x[j], y = x[0] + b[0] * value / a[0];
        x[0] = x[1] + (b[1] * value - a[1] * y) / a[0];
        x[1] = (b[2] * value - a[2] * y) / a[0];
        value = y;
    }
    return (double)value;
}

double complex sgc_plant_factors_at(const sgc_plant_factors *factors, double turns)
{
    double complex gain = factors->tap_count ? sgc_taps_at(factors->taps, factors->tap_count, turns) : 1;
    for (size_t j = 0; j < factors->section_count; j++) {
        sgc_polynomial b, a;
        sgc_polynomial_set(&b, factors->sections[j].b, 2);
        sgc_polynomial_set(&a, factors->sections[j].a, 2);
        double complex of_section = sgc_quotient_at(&b, &a, sgc_turn(turns));
        if (!isfinite(cabs(of_section)))
            return INFINITY;
        gain *= of_section;
    }
    return gain;
}

bool sgc_plant_factors_roots(const sgc_plant_factors *factors, bool zeros, double complex *roots, size_t *count,
                             sgc_error *error)
{
    for (size_t j = 0; j < factors->section_count; j++) {
        sgc_polynomial polynomial;
        sgc_polynomial_set(&polynomial, zeros ? factors->sections[j].b : factors->sections[j].a, 2);
        if (!sgc_polynomial_roots(&polynomial, roots + *count, error))
            return false;
        *count += polynomial.degree;
    }
    return true;
}

bool sgc_plant_factors_linearise(const sgc_plant_factors *factors, sgc_network *network, sgc_clock clock,
                                 sgc_cell *cell, sgc_error *error)
{
    if (factors->tap_count)
        *cell = sgc_network_taps(network, clock, *cell, (sgc_taps){factors->taps, factors->tap_count, 1, 0}, error);
    bool made = *cell != SGC_NO_CELL;
    for (size_t j = 0; made && j < factors->section_count; j++) {
        sgc_system system;
        made = sgc_system_of_polynomials(&system, 2, 1, factors->sections[j].b, factors->sections[j].a, error) &&
               sgc_linear_restate(&system, error);
        const sgc_cell input = *cell;
        system.rate = (sgc_ratio){clock.period.den, clock.period.num};
        if (made)
            sgc_network_system(network, clock, &system, &input, cell);
        sgc_system_clear(&system);
    }
    return made;
}
