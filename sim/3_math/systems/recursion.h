/* A recursive filter as its coefficients, and what follows from them alone.
 *
 *   y[n] = (b[0]*x[n] + b[1]*x[n-1] + ... + a[1]*y[n-1] + ...) / divisor
 */
#ifndef SGC_SYSTEMS_RECURSION_H
#define SGC_SYSTEMS_RECURSION_H

#include <sigchain/base.h>

#include <complex.h>

enum { SGC_TAPS = 4, SGC_LONGEST_SUM = 5000000 };

typedef struct {
    double b[SGC_TAPS], a[SGC_TAPS], divisor; /* whole numbers, except in an ideal design. a[0] is not used */
    sgc_rounding rounding;                    /* of the division */
    int fraction_bits; /* of the state. If it has any, it is not saturated, and the output is rounded to nearest */
} sgc_recursion;

/* Whether every pole lies inside the unit circle, decided exactly from the integers. */
bool sgc_recursion_is_stable(const sgc_recursion *filter);

/* The largest magnitude of a pole, in floating point. */
double sgc_recursion_pole_radius(const sgc_recursion *filter);

/* The numerator and the denominator at DC. */
double sgc_recursion_forward_sum(const sgc_recursion *filter);
double sgc_recursion_back_sum(const sgc_recursion *filter);

/* Of a stable filter. */
double sgc_recursion_dc_gain(const sgc_recursion *filter);

double complex sgc_recursion_response(const sgc_recursion *filter, double complex z);

/* The impulse response of numerator/(1 - feedback), summed by sign. Both sums are upper bounds. */
typedef struct {
    double positive, negative;
    uint64_t ticks; /* until it had died down to a part in 10^12 */
} sgc_impulse_sums;

/* A response of more than SGC_LONGEST_SUM ticks is bounded in closed form, less tightly. Fails if it does not die down,
 * or so slowly that the precision of a double cannot tell.
 */
bool sgc_recursion_impulse_sums(const sgc_recursion *filter, const double numerator[SGC_TAPS], sgc_impulse_sums *sums);

/* An upper bound on the absolute sum of the whole filter's impulse response, and infinite where the above fails. */
double sgc_recursion_peak_gain(const sgc_recursion *filter);

#endif
