/* Scaling a system's states, and sampling it. */
#include "1_base/ratio.h"
#include "3_math/numerics/exponential.h"
#include "3_math/numerics/gsl.h"
#include "3_math/numerics/vector.h"
#include "3_math/systems/system.h"

#include <gsl/gsl_linalg.h>

#include <stdlib.h>
#include <string.h>

/* GSL's balancing would not end on sums that overflow. This leaves room for 10^8 terms. */
static const double largest_to_balance = 1e300;

static bool is_finite(const sgc_system *system)
{
    size_t n = system->states;
    return sgc_all_finite(system->a, n * n) && sgc_all_finite(system->b, n * system->inputs) &&
           sgc_all_finite(system->c, system->outputs * n) &&
           sgc_all_finite(system->d, system->outputs * system->inputs);
}

/* Overwrites a and b. */
static bool balance(sgc_system *system, double *scales)
{
    size_t n = system->states, entries = n * system->inputs;
    gsl_matrix_view a = gsl_matrix_view_array(system->a, n, n);
    gsl_vector_view view = gsl_vector_view_array(scales, n);
    if (!is_finite(system) || sgc_largest_magnitude(system->a, n * n) > largest_to_balance ||
        gsl_linalg_balance_matrix(&a.matrix, &view.vector) != GSL_SUCCESS)
        return false;
    for (size_t i = 0; i < entries; i++)
        system->b[i] /= scales[i / system->inputs];
    double common = sgc_power_of_two_near(sgc_largest_magnitude(system->b, entries) /
                                          fmax(sgc_largest_magnitude(system->a, n * n), 1));
    for (size_t i = 0; i < n; i++)
        scales[i] *= common;
    return true;
}

bool sgc_system_balance(const sgc_system *system, double *scales, sgc_error *error)
{
    if (system->states == 0)
        return true;
    sgc_system copy;
    if (!sgc_system_copy(&copy, system, error))
        return false;
    sgc_gsl_prepare();
    bool balanced = balance(&copy, scales);
    sgc_system_clear(&copy);
    return balanced || SGC_FAIL(error, "the coefficients are too far apart in size");
}

bool sgc_system_scale(sgc_system *system, const double *scales)
{
    size_t n = system->states;
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++)
            system->a[i * n + j] *= scales[j] / scales[i];
        for (size_t input = 0; input < system->inputs; input++)
            system->b[i * system->inputs + input] /= scales[i];
        for (size_t output = 0; output < system->outputs; output++)
            system->c[output * n + i] *= scales[i];
    }
    return is_finite(system);
}

/* a and b over dt with constant inputs are the top rows of exp([a b; 0 0] dt). They replace those of `held`. */
static bool hold_for(const sgc_system *system, double dt, sgc_system *held, sgc_error *error)
{
    size_t n = system->states, inputs = system->inputs, m = n + inputs;
    double *joined = sgc_allocate(2 * m * m, sizeof *joined, error);
    if (!joined)
        return false;
    /* A large b would cost the exponential digits. */
    double *result = joined + m * m,
           size = sgc_power_of_two_near(fmax(sgc_largest_magnitude(system->b, n * inputs) * dt, 1));
    for (size_t i = 0; i < n; i++) {
        memcpy(&joined[i * m], &system->a[i * n], n * sizeof *joined);
        for (size_t j = 0; j < inputs; j++)
            joined[i * m + n + j] = system->b[i * inputs + j] / size;
    }
    bool computed = sgc_matrix_exponential(m, joined, dt, result, error);
    for (size_t i = 0; i < n; i++) {
        memcpy(&held->a[i * n], &result[i * m], n * sizeof *result);
        for (size_t j = 0; j < inputs; j++)
            held->b[i * inputs + j] = result[i * m + n + j] * size;
    }
    free(joined);
    return computed;
}

/* sum += left * right, which are `rows` by `inner` and `inner` by `columns`. */
static void add_product(double *sum, const double *left, const double *right, size_t rows, size_t inner, size_t columns)
{
    for (size_t row = 0; row < rows; row++)
        for (size_t column = 0; column < columns; column++)
            for (size_t i = 0; i < inner; i++)
                sum[row * columns + column] += left[row * inner + i] * right[i * columns + column];
}

/* An early input is the same as a late sample: the output is taken from the state as it will be lead_s later. */
bool sgc_system_sample(const sgc_system *system, sgc_ratio rate, double lead_s, sgc_system *sampled, sgc_error *error)
{
    size_t n = system->states, inputs = system->inputs, outputs = system->outputs;
    sgc_system ahead = {0};
    bool held = sgc_system_new(sampled, n, inputs, outputs, error) && sgc_system_new(&ahead, n, inputs, 0, error) &&
                hold_for(system, 1 / sgc_ratio_value(rate), sampled, error) && hold_for(system, lead_s, &ahead, error);
    if (held) {
        sampled->rate = rate;
        memcpy(sampled->d, system->d, outputs * inputs * sizeof *system->d);
        add_product(sampled->c, system->c, ahead.a, outputs, n, n);
        add_product(sampled->d, system->c, ahead.b, outputs, n, inputs);
        held = is_finite(sampled) || SGC_FAIL(error, "the plant grows beyond all numbers within one tick");
    }
    sgc_system_clear(&ahead);
    if (!held)
        sgc_system_clear(sampled);
    return held;
}
