#include "3_math/systems/iir.h"

#include "3_math/systems/polynomial.h"

#include <float.h>
#include <gsl/gsl_poly.h>
#include <math.h>

static const double died_down = 1e-12;

/* A bound is divided by 1 - residual. Any value below 1 is sound; beyond this one the bound is of little use. */
static const double largest_residual = 0.5;

static double sum_of(const double *values, size_t count)
{
    double sum = 0;
    for (size_t k = 0; k < count; k++)
        sum += values[k];
    return sum;
}

static double absolute_sum_of(const double *values, size_t count)
{
    double sum = 0;
    for (size_t k = 0; k < count; k++)
        sum += fabs(values[k]);
    return sum;
}

double sgc_iir_forward_sum(const sgc_iir *filter)
{
    return sum_of(filter->b, filter->order + 1);
}

double sgc_iir_back_sum(const sgc_iir *filter)
{
    return sum_of(filter->a, filter->order + 1);
}

double sgc_iir_dc_gain(const sgc_iir *filter)
{
    return sgc_iir_forward_sum(filter) / sgc_iir_back_sum(filter);
}

bool sgc_iir_only_adds(const sgc_iir *filter)
{
    for (size_t k = 0; k <= filter->order; k++)
        if (filter->b[k] < 0 || (k > 0 && filter->a[k] > 0))
            return false;
    return true;
}

/* One fewer than its taps. */
static bool find_poles(const sgc_iir *filter, double complex *poles)
{
    const double *a = filter->a;
    if (filter->order > 3) {
        sgc_polynomial denominator;
        sgc_error unused;
        sgc_polynomial_set(&denominator, a, filter->order);
        return sgc_polynomial_roots(&denominator, poles, &unused);
    }
    gsl_complex z[3];
    (void)gsl_poly_complex_solve_cubic(a[1] / a[0], a[2] / a[0], a[3] / a[0], z, z + 1, z + 2);
    for (size_t k = 0; k < SGC_COUNT(z); k++)
        poles[k] = GSL_REAL(z[k]) + I * GSL_IMAG(z[k]);
    return true;
}

/* The computed response h of the feedback alone misses its own recursion by a residual: rounding, and the cut-off
 * tail. If that sums to r < 1, any filtered version of the true response is within r/(1 - r) of the computed one,
 * relative to its absolute sum.
 */
static inline __attribute__((always_inline)) bool sum_terms_of(const sgc_iir *filter, size_t taps,
                                                               const double *numerator, sgc_impulse_sums *sums)
{
    double a[SGC_MOST_IIR_TAPS], h[SGC_MOST_IIR_TAPS] = {1}, total = 0, left = 1;
    for (size_t k = 0; k < taps; k++)
        a[k] = filter->a[k] / filter->a[0];
    sgc_impulse_sums found = {0};
    while (left > died_down) {
        if (++found.ticks > SGC_LONGEST_SUM)
            return false;
        double term = numerator[0] * h[0], next = -a[1] * h[0];
        left = fabs(h[0]);
#pragma GCC unroll 4
        for (size_t k = 1; k + 1 < taps; k++) {
            term += numerator[k] * h[k];
            next -= a[k + 1] * h[k];
            left += fabs(h[k]);
        }
        term += numerator[taps - 1] * h[taps - 1];
        if (term > 0)
            found.positive += term;
        else
            found.negative -= term;
        total += fabs(h[0]);
#pragma GCC unroll 4
        for (size_t k = taps - 1; k > 0; k--)
            h[k] = h[k - 1];
        h[0] = next;
    }
    double missed = left + (double)taps * DBL_EPSILON * total; /* the tail, and a rounding for each tap */
    double residual = absolute_sum_of(a, taps) * missed;
    double relative = residual / (1 - residual) + (double)found.ticks * DBL_EPSILON;
    double slack = (found.positive + found.negative) * relative + absolute_sum_of(numerator, taps) * missed;
    *sums = (sgc_impulse_sums){found.positive + slack, found.negative + slack, found.ticks};
    return residual < largest_residual;
}

/* With the usual count as a constant, the millions of terms are summed in registers. */
static bool sum_terms(const sgc_iir *filter, const double *numerator, sgc_impulse_sums *sums)
{
    size_t taps = sgc_iir_taps(filter);
    return taps == 4 ? sum_terms_of(filter, 4, numerator, sums) : sum_terms_of(filter, taps, numerator, sums);
}

/* A bound on the absolute sum from partial fractions, for distinct poles. The mode of a pair is a decaying cosine,
 * whose sum Cauchy and Schwarz bound by that of its square.
 */
static double sum_of_modes(const double complex *poles, size_t taps, const double *numerator)
{
    /* Horner's rule takes a complex product and a sum for each tap, which round by less than 4 epsilon together. */
    double sum = fabs(numerator[0]), rounding = 4 * (double)taps * DBL_EPSILON * absolute_sum_of(numerator, taps);
    size_t count = taps - 1;
    for (size_t k = 0; k < count; k++) {
        double complex p = poles[k], value = 0, distances = 1;
        for (size_t i = 0; i < taps; i++)
            value = value * p + numerator[i];
        for (size_t i = 1; i < count; i++)
            distances *= p - poles[(k + i) % count];
        double residue = (cabs(value) + rounding) / cabs(distances);
        double margin = fmax(0, 1 - cabs(p) - 4 * DBL_EPSILON);
        double mean_square = cimag(p) == 0 ? 1 : fmin(1, (1 + margin / cabs(1 - p * p / cabs(p))) / 2);
        sum += residue * sqrt(mean_square) / margin;
    }
    return sum;
}

/* How far the coefficients that have exactly these poles lie from the filter's, in all. Multiplying n poles out gives
 * 2^n terms of at most 1, each of which is rounded once for each tap.
 */
static double mismatch_of(const sgc_iir *filter, const double complex *poles)
{
    size_t taps = sgc_iir_taps(filter);
    double complex product[SGC_MOST_IIR_TAPS] = {1};
    for (size_t n = 1; n < taps; n++)
        for (size_t k = n; k > 0; k--)
            product[k] -= poles[n - 1] * product[k - 1];
    double mismatch = 0;
    for (size_t k = 1; k < taps; k++)
        mismatch += cabs(product[k] - filter->a[k] / filter->a[0]);
    return mismatch + ldexp((double)taps * DBL_EPSILON, (int)taps - 1);
}

/* Here the residual comes from the computed poles, which are those of slightly different coefficients. */
static bool sum_in_closed_form(const sgc_iir *filter, const double complex *poles, const double *numerator,
                               sgc_impulse_sums *sums)
{
    static const double impulse[SGC_MOST_IIR_TAPS] = {1};
    size_t taps = sgc_iir_taps(filter);
    double residual = mismatch_of(filter, poles) * sum_of_modes(poles, taps, impulse);
    double absolute = sum_of_modes(poles, taps, numerator) / (1 - residual);
    double at_dc = sum_of(numerator, taps) * filter->a[0] / sgc_iir_back_sum(filter);
    *sums = (sgc_impulse_sums){(absolute + at_dc) / 2, (absolute - at_dc) / 2, SGC_LONGEST_SUM + 1};
    return residual < largest_residual;
}

bool sgc_iir_impulse_sums(const sgc_iir *filter, const double numerator[SGC_MOST_IIR_TAPS], sgc_impulse_sums *sums)
{
    double complex poles[SGC_MOST_IIR_ORDER] = {0};
    if (!find_poles(filter, poles))
        return false;
    double radius = 0;
    for (size_t k = 0; k + 1 < sgc_iir_taps(filter); k++)
        radius = fmax(radius, cabs(poles[k]));
    bool short_enough = pow(radius, SGC_LONGEST_SUM) < died_down;
    return (short_enough && sum_terms(filter, numerator, sums)) || sum_in_closed_form(filter, poles, numerator, sums);
}

double sgc_iir_peak_gain(const sgc_iir *filter)
{
    double forward[SGC_MOST_IIR_TAPS] = {0};
    for (size_t k = 0; k <= filter->order; k++)
        forward[k] = filter->b[k] / filter->a[0];
    sgc_impulse_sums sums;
    if (!sgc_iir_impulse_sums(filter, forward, &sums))
        return INFINITY;
    return sgc_iir_only_adds(filter) ? sgc_iir_dc_gain(filter) : sums.positive + sums.negative;
}
