#include "3_math/systems/recursion.h"

#include <float.h>
#include <gsl/gsl_poly.h>
#include <math.h>
#include <stdlib.h>

enum { POLES = SGC_TAPS - 1 };

static const double died_down = 1e-12;

/* Jury's conditions for d z^3 - a1 z^2 - a2 z - a3. A lower order is the same with poles at 0. */
bool sgc_recursion_is_stable(const sgc_recursion *filter)
{
    int64_t d = (int64_t)filter->divisor;
    int64_t a1 = (int64_t)filter->a[1], a2 = (int64_t)filter->a[2], a3 = (int64_t)filter->a[3];
    return d - a1 - a2 - a3 > 0 && d + a1 - a2 + a3 > 0 && llabs(a3) < d && d * d - a3 * a3 > llabs(d * a2 + a1 * a3);
}

static void find_poles(const sgc_recursion *filter, double complex poles[POLES])
{
    gsl_complex z[POLES];
    double d = filter->divisor;
    (void)gsl_poly_complex_solve_cubic(-filter->a[1] / d, -filter->a[2] / d, -filter->a[3] / d, z, z + 1, z + 2);
    for (size_t k = 0; k < POLES; k++)
        poles[k] = GSL_REAL(z[k]) + I * GSL_IMAG(z[k]);
}

double sgc_recursion_pole_radius(const sgc_recursion *filter)
{
    double complex p[POLES];
    find_poles(filter, p);
    return fmax(cabs(p[0]), fmax(cabs(p[1]), cabs(p[2])));
}

double sgc_recursion_forward_sum(const sgc_recursion *filter)
{
    return filter->b[0] + filter->b[1] + filter->b[2] + filter->b[3];
}

double sgc_recursion_back_sum(const sgc_recursion *filter)
{
    return filter->divisor - filter->a[1] - filter->a[2] - filter->a[3];
}

double sgc_recursion_dc_gain(const sgc_recursion *filter)
{
    return sgc_recursion_forward_sum(filter) / sgc_recursion_back_sum(filter);
}

double complex sgc_recursion_response(const sgc_recursion *filter, double complex z)
{
    double complex delay = 1, above = filter->b[0], below = filter->divisor;
    for (size_t k = 1; k < SGC_TAPS; k++) {
        delay /= z;
        above += filter->b[k] * delay;
        below -= filter->a[k] * delay;
    }
    return above / below;
}

/* The computed response h of the feedback alone misses its own recursion by a residual: rounding, and the cut-off
 * tail. If that sums to r < 1, any filtered version of the true response is within r/(1 - r) of the computed one,
 * relative to its absolute sum.
 */
static bool sum_terms(const sgc_recursion *filter, const double numerator[SGC_TAPS], sgc_impulse_sums *sums)
{
    double a[SGC_TAPS] = {0}, h[SGC_TAPS] = {1}, weight = 1, reach = 0, total = 0, left = 1;
    for (size_t k = 0; k < SGC_TAPS; k++) {
        a[k] = k ? filter->a[k] / filter->divisor : 0;
        weight += fabs(a[k]);
        reach += fabs(numerator[k]);
    }
    *sums = (sgc_impulse_sums){0};
    while (left > died_down) {
        if (++sums->ticks > SGC_LONGEST_SUM)
            return false;
        double term = numerator[0] * h[0] + numerator[1] * h[1] + numerator[2] * h[2] + numerator[3] * h[3];
        *(term > 0 ? &sums->positive : &sums->negative) += fabs(term);
        total += fabs(h[0]);
        left = fabs(h[0]) + fabs(h[1]) + fabs(h[2]);
        h[3] = h[2];
        h[2] = h[1];
        h[1] = h[0];
        h[0] = a[1] * h[1] + a[2] * h[2] + a[3] * h[3];
    }
    double residual = weight * (left + 4 * DBL_EPSILON * total);
    double relative = residual / (1 - residual) + (double)sums->ticks * DBL_EPSILON;
    double slack = (sums->positive + sums->negative) * relative + reach * (left + 4 * DBL_EPSILON * total);
    sums->positive += slack;
    sums->negative += slack;
    return residual < 0.5;
}

/* A bound on the absolute sum from partial fractions, for distinct poles. The mode of a pair is a decaying cosine,
 * whose sum Cauchy and Schwarz bound by that of its square.
 */
static double sum_of_modes(const double complex poles[POLES], const double n[SGC_TAPS])
{
    double sum = fabs(n[0]), rounding = 16 * DBL_EPSILON * (fabs(n[0]) + fabs(n[1]) + fabs(n[2]) + fabs(n[3]));
    for (size_t k = 0; k < POLES; k++) {
        double complex p = poles[k], above = ((n[0] * p + n[1]) * p + n[2]) * p + n[3];
        double residue = (cabs(above) + rounding) / cabs((p - poles[(k + 1) % POLES]) * (p - poles[(k + 2) % POLES]));
        double margin = fmax(0, 1 - cabs(p) - 4 * DBL_EPSILON);
        double mean_square = cimag(p) == 0 ? 1 : fmin(1, (1 + margin / cabs(1 - p * p / cabs(p))) / 2);
        sum += residue * sqrt(mean_square) / margin;
    }
    return sum;
}

/* Here the residual comes from the computed poles, which are those of slightly different coefficients. */
static bool sum_in_closed_form(const sgc_recursion *filter, const double numerator[SGC_TAPS], sgc_impulse_sums *sums)
{
    static const double impulse[SGC_TAPS] = {1};
    double complex p[POLES];
    find_poles(filter, p);
    const double *a = filter->a, d = filter->divisor;
    double mismatch = cabs(p[0] + p[1] + p[2] - a[1] / d) + cabs(p[0] * p[1] + p[0] * p[2] + p[1] * p[2] + a[2] / d) +
                      cabs(p[0] * p[1] * p[2] - a[3] / d) + 32 * DBL_EPSILON;
    double residual = mismatch * sum_of_modes(p, impulse), absolute = sum_of_modes(p, numerator) / (1 - residual);
    double at_dc = (numerator[0] + numerator[1] + numerator[2] + numerator[3]) * d / (d - a[1] - a[2] - a[3]);
    *sums = (sgc_impulse_sums){(absolute + at_dc) / 2, (absolute - at_dc) / 2, SGC_LONGEST_SUM + 1};
    return residual < 0.5;
}

bool sgc_recursion_impulse_sums(const sgc_recursion *filter, const double numerator[SGC_TAPS], sgc_impulse_sums *sums)
{
    bool short_enough = pow(sgc_recursion_pole_radius(filter), SGC_LONGEST_SUM) < died_down;
    return (short_enough && sum_terms(filter, numerator, sums)) || sum_in_closed_form(filter, numerator, sums);
}

double sgc_recursion_peak_gain(const sgc_recursion *filter)
{
    double forward[SGC_TAPS];
    bool one_sign = true;
    for (size_t k = 0; k < SGC_TAPS; k++) {
        forward[k] = filter->b[k] / filter->divisor;
        one_sign = one_sign && filter->b[k] >= 0 && filter->a[k] >= 0;
    }
    sgc_impulse_sums sums;
    if (!sgc_recursion_impulse_sums(filter, forward, &sums))
        return INFINITY;
    return one_sign ? sgc_recursion_dc_gain(filter) : sums.positive + sums.negative;
}
