/* A linear plant in a network. */
#include "1_base/ratio.h"
#include "4_models/plants/linear.h"

#include <float.h>
#include <math.h>
#include <string.h>

typedef struct {
    long double c[SGC_MOST_ORDER + 1]; /* in descending powers */
} wide_polynomial;

static long double weight_of(const wide_polynomial *p, size_t order)
{
    long double sum = 0;
    for (size_t i = 0; i <= order; i++)
        sum += fabsl(p->c[i]);
    return sum;
}

/* By z - 1. The quotient takes the first `order` places, and the remainder the last. */
static wide_polynomial divided(wide_polynomial p, size_t order)
{
    for (size_t i = 1; i <= order; i++)
        p.c[i] += p.c[i - 1];
    return p;
}

static wide_polynomial in_powers_of_difference(wide_polynomial p, size_t order)
{
    for (size_t left = order; left > 0; left--)
        p = divided(p, left);
    return p;
}

/* No input reaches a pole at exactly 1 that a zero cancels, as in a CIC filter, whose gain may have been rounded. */
static size_t cancel_integrators(wide_polynomial *num, wide_polynomial *den, size_t order)
{
    long double rounding = DBL_EPSILON * weight_of(num, order);
    for (; order > 0; order--) {
        wide_polynomial zeros = divided(*num, order), poles = divided(*den, order);
        if (poles.c[order] != 0 || fabsl(zeros.c[order]) > rounding)
            break;
        *num = zeros;
        *den = poles;
        rounding *= (long double)order;
    }
    return order;
}

/* A narrow filter's poles crowd around z = 1, where powers of z lose them in a double, and powers of z - 1 do not. */
bool sgc_linear_restate(sgc_system *system, sgc_error *error)
{
    wide_polynomial num = {0}, den = {0};
    for (size_t i = 0; i <= system->states; i++) {
        num.c[i] = system->numerators[i];
        den.c[i] = system->denominator[i];
    }
    size_t order = cancel_integrators(&num, &den, system->states);
    wide_polynomial shifted = in_powers_of_difference(den, order);
    bool narrow = order > 2 && weight_of(&shifted, order) < weight_of(&den, order);
    if (narrow) {
        num = in_powers_of_difference(num, order);
        den = shifted;
    }
    double b[SGC_MOST_ORDER + 1], a[SGC_MOST_ORDER + 1], scales[SGC_MOST_ORDER];
    for (size_t i = 0; i <= order; i++) {
        b[i] = (double)num.c[i];
        a[i] = (double)den.c[i];
    }
    sgc_ratio rate = system->rate, delay = system->delay;
    sgc_system_clear(system);
    if (!sgc_system_of_polynomials(system, order, 1, b, a, error) || !sgc_system_balance(system, scales, error))
        return false;
    system->rate = rate;
    system->delay = delay;
    for (size_t i = 0; narrow && i < order; i++)
        system->a[i * order + i] += 1;
    return sgc_system_scale(system, scales) || SGC_FAIL(error, "the coefficients are too far apart in size");
}

/* The next tick's output follows from this tick's input if that is one tick less late. Without any delay there is no
 * feedthrough, and it is c (a x + b u).
 */
static bool look_ahead(sgc_system *system, size_t delay_ticks, sgc_error *error)
{
    if (delay_ticks > 0)
        return sgc_ratio_multiply((sgc_ratio){(int64_t)delay_ticks - 1, 1}, sgc_ratio_inverse(system->rate),
                                  &system->delay) ||
               SGC_FAIL(error, "the delay has too many digits for this clock");
    size_t n = system->states;
    double c[SGC_MOST_ORDER] = {0};
    for (size_t i = 0; i < n; i++) {
        system->d[0] += system->c[i] * system->b[i];
        for (size_t k = 0; k < n; k++)
            c[k] += system->c[i] * system->a[i * n + k];
    }
    memcpy(system->c, c, n * sizeof *c);
    return true;
}

bool sgc_linear_linearise(sgc_model *model, const sgc_linear_site *site, sgc_error *error)
{
    const sgc_linear_state *plant = model->state;
    sgc_system system;
    bool made =
        sgc_linear_system(model, SGC_REFERENCE, &system, error) &&
        (sgc_system_is_continuous(&plant->given) || !system.denominator || sgc_linear_restate(&system, error)) &&
        (!model->delayed || look_ahead(&system, plant->delay_ticks, error));
    if (made)
        sgc_network_system(site->network, site->clocks[0], &system, site->in, site->out);
    sgc_system_clear(&system);
    return made;
}
