/* A linear system of any order: x' = a x + b u(t - delay), y = c x + d u(t - delay), from x = 0.
 * x' is the slope of a continuous system, and the next state of one with a rate.
 */
#ifndef SGC_SYSTEMS_SYSTEM_H
#define SGC_SYSTEMS_SYSTEM_H

#include "1_base/error.h"

#include <complex.h>

/* It owns its arrays. All zero is an empty one, which may be cleared. */
typedef struct {
    size_t states, inputs, outputs;
    double *a, *b, *c, *d; /* by rows */
    sgc_ratio rate;        /* in Hz; a num of 0: continuous */
    sgc_ratio delay;       /* in s, of every input */

    /* The polynomials that it was made from, if its order is at most SGC_MOST_ORDER, or NULL. They give the response
     * and the roots more accurately than the matrices do, so whoever changes the response through the matrices sets
     * `denominator` to NULL.
     */
    double *numerators, *denominator;
} sgc_system;

/* Continuous, without delay, and with matrices of zeros. After a failure, here and below, the system is empty. */
bool sgc_system_new(sgc_system *system, size_t states, size_t inputs, size_t outputs, sgc_error *error);
bool sgc_system_copy(sgc_system *copy, const sgc_system *system, sgc_error *error);
void sgc_system_clear(sgc_system *system);

/* One output, with a numerator for each input over one denominator, whose first coefficient is not 0. Each polynomial
 * has order + 1 coefficients in descending powers of s or z, which makes them SciPy's b and a.
 *
 * This is the observer form, whose first state is the output less the feedthrough: new coefficients do not make that
 * jump. The caller sets the rate and the delay.
 */
bool sgc_system_of_polynomials(sgc_system *system, size_t order, size_t inputs, const double *numerators,
                               const double *denominator, sgc_error *error);

static inline bool sgc_system_is_continuous(const sgc_system *system)
{
    return system->rate.num == 0;
}

/* c (pI - a)^-1 b + d from one input to one output, at s or z and without the delay. It is infinite at a pole. With
 * polynomials it cannot fail.
 */
bool sgc_system_at(const sgc_system *system, size_t input, size_t output, double complex p, double complex *value,
                   sgc_error *error);

/* In s or z. There is a pole for each state, and at most as many zeros. */
bool sgc_system_poles(const sgc_system *system, double complex *poles, sgc_error *error);
bool sgc_system_zeros(const sgc_system *system, size_t input, size_t output, double complex *zeros, size_t *count,
                      sgc_error *error);

/* A power of two for each state, by which the rows and columns of a, and b, become alike in size. */
bool sgc_system_balance(const sgc_system *system, double *scales, sgc_error *error);

/* Divides each state by its scale. False if a coefficient is then not finite. */
bool sgc_system_scale(sgc_system *system, const double *scales);

/* A continuous system between a zero-order hold and a sampler, with inputs that come `lead_s` (less than a period)
 * early. The delay is left out: round it up to whole ticks, and give the excess as the lead.
 */
bool sgc_system_sample(const sgc_system *system, sgc_ratio rate, double lead_s, sgc_system *sampled, sgc_error *error);

#endif
