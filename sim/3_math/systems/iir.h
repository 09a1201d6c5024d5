/* An IIR filter in direct form I, as firmware computes it, and what follows from its coefficients alone. They have
 * SciPy's order and sign, and a[0] is the divisor:
 *
 *   y[n] = (b[0]*x[n] + b[1]*x[n-1] + ... - a[1]*y[n-1] - ...) / a[0]
 */
#ifndef SGC_SYSTEMS_IIR_H
#define SGC_SYSTEMS_IIR_H

#include "3_math/systems/stability.h"

enum { SGC_MOST_IIR_TAPS = SGC_MOST_IIR_ORDER + 1, SGC_LONGEST_SUM = 5000000 };

/* Both ends are included. */
typedef struct {
    double min, max;
} sgc_interval;

/* The largest magnitude in it. */
static inline double sgc_interval_reach(sgc_interval interval)
{
    return interval.max > -interval.min ? interval.max : -interval.min;
}

typedef struct {
    size_t order;
    double b[SGC_MOST_IIR_TAPS], a[SGC_MOST_IIR_TAPS]; /* whole, except in an ideal design; 0 beyond the order */
    sgc_rounding rounding;                             /* of the division */
    int fraction_bits; /* of the state. If it has any, it is not saturated, and the output is rounded to nearest */
    sgc_interval input, output; /* the ranges of its ports. The output saturates */
} sgc_iir;

/* How many taps the sums below take. A low order counts as the third, whose poles have a closed form. */
static inline size_t sgc_iir_taps(const sgc_iir *filter)
{
    return (filter->order > 3 ? filter->order : 3) + 1;
}

/* Whether every pole lies inside the unit circle, decided exactly from the integers. */
static inline bool sgc_iir_is_stable(const sgc_iir *filter)
{
    return sgc_is_schur_stable(filter->a, filter->order);
}

/* The numerator and the denominator at DC. */
double sgc_iir_forward_sum(const sgc_iir *filter);
double sgc_iir_back_sum(const sgc_iir *filter);

/* Of a stable filter. */
double sgc_iir_dc_gain(const sgc_iir *filter);

/* Whether no past input or output counts negatively. */
bool sgc_iir_only_adds(const sgc_iir *filter);

/* The impulse response of numerator/(a/a[0]), summed by sign. Both sums are upper bounds. */
typedef struct {
    double positive, negative;
    uint64_t ticks; /* until it had died down to a part in 10^12 */
} sgc_impulse_sums;

/* The numerator is 0 beyond the filter's taps. A response of more than SGC_LONGEST_SUM ticks is bounded in closed form,
 * less tightly. Fails if it does not die down, or so slowly that the precision of a double cannot tell.
 */
bool sgc_iir_impulse_sums(const sgc_iir *filter, const double numerator[SGC_MOST_IIR_TAPS], sgc_impulse_sums *sums);

/* An upper bound on the absolute sum of the whole filter's impulse response, and infinite where the above fails. */
double sgc_iir_peak_gain(const sgc_iir *filter);

#endif
