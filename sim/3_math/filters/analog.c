#include "3_math/filters/analog.h"

#include "3_math/numerics/gsl.h"
#include "3_math/systems/polynomial.h"

#include <gsl/gsl_sf_ellint.h>
#include <gsl/gsl_sf_elljac.h>
#include <math.h>

size_t sgc_roots_degree(const sgc_roots *roots)
{
    size_t degree = roots->count;
    for (size_t i = 0; i < roots->count; i++)
        degree += cimag(roots->at[i]) != 0;
    return degree;
}

bool sgc_roots_of(const double *coefficients, size_t degree, sgc_roots *roots, sgc_error *error)
{
    sgc_polynomial polynomial;
    double complex all[SGC_MOST_FILTER_ORDER];
    sgc_polynomial_set(&polynomial, coefficients, degree);
    if (!sgc_polynomial_roots(&polynomial, all, error))
        return false;
    roots->count = 0;
    for (size_t i = 0; i < degree; i++)
        if (cimag(all[i]) >= 0)
            sgc_roots_add(roots, all[i]);
    return true;
}

/* The square of the ripple factor: the gain is 1/sqrt(1 + epsilon^2) at so many dB down. */
static double epsilon_squared(double db)
{
    return expm1(db * M_LN10 / 10);
}

/* From the negative real axis. An odd order's first is 0. */
static double pole_angle(size_t order, size_t i)
{
    return M_PI_2 * (double)(2 * i + 1 - order % 2) / (double)order;
}

static void poles_on_ellipse(size_t order, double real_axis, double imaginary_axis, sgc_roots *poles)
{
    for (size_t i = 0; 2 * i < order; i++)
        sgc_roots_add(poles, -real_axis * cos(pole_angle(order, i)) + I * imaginary_axis * sin(pole_angle(order, i)));
}

static void chebyshev1(size_t order, double epsilon, sgc_roots *poles)
{
    double spread = asinh(1 / epsilon) / (double)order;
    poles_on_ellipse(order, sinh(spread), cosh(spread), poles);
}

static void chebyshev2(const sgc_analog_low_pass *filter, sgc_roots *zeros, sgc_roots *poles)
{
    sgc_roots inverse = {0};
    chebyshev1(filter->order, 1 / sqrt(epsilon_squared(filter->stop_db)), &inverse);
    for (size_t i = 0; i < inverse.count; i++)
        sgc_roots_add(poles, 1 / inverse.at[i]);
    for (size_t i = filter->order % 2; i < inverse.count; i++)
        sgc_roots_add(zeros, I / sin(pole_angle(filter->order, i)));
}

static double all_pole_gain(const sgc_roots *poles, double w)
{
    double gain = 1;
    for (size_t i = 0; i < poles->count; i++) {
        double complex p = poles->at[i];
        gain *= cabs(p / (I * w - p)) * (cimag(p) == 0 ? 1 : cabs(p / (I * w - conj(p))));
    }
    return gain;
}

/* The roots of the reverse Bessel polynomial have a delay of 1 s, and are then scaled to half power at 1 rad/s. */
static bool bessel(size_t order, sgc_roots *poles, sgc_error *error)
{
    double coefficients[SGC_MOST_FILTER_ORDER + 1] = {1}, passed = 0, stopped = (double)order + 1;
    for (size_t k = 1; k <= order; k++)
        coefficients[k] = coefficients[k - 1] * (double)((order + k) * (order - k + 1)) / (double)(2 * k);
    if (!sgc_roots_of(coefficients, order, poles, error))
        return false;
    for (int halving = 0; halving < 60; halving++) {
        double middle = (passed + stopped) / 2;
        *(all_pole_gain(poles, middle) > M_SQRT1_2 ? &passed : &stopped) = middle;
    }
    for (size_t i = 0; i < poles->count; i++)
        poles->at[i] /= passed;
    return true;
}

/* Carlson's RF(x, y, 1), or NAN. K(m) is RF(0, 1 - m, 1), which loses nothing where m is near 1. */
static double carlson(double x, double y)
{
    gsl_sf_result result;
    return gsl_sf_ellint_RF_e(x, y, 1, GSL_PREC_DOUBLE, &result) == 0 ? result.val : NAN;
}

/* The m for which K(1 - m)/K(m) is `ratio`, from theta functions of the nome. They converge fast for a ratio >= 1. */
static double parameter_of(double ratio)
{
    double nome = exp(-M_PI * ratio), theta2 = 1, theta3 = 1;
    for (int n = 1; n < 6; n++) {
        theta2 += pow(nome, n * (n + 1));
        theta3 += 2 * pow(nome, n * n);
    }
    return 16 * nome * pow(theta2 / theta3, 4);
}

static bool elliptic(const sgc_analog_low_pass *filter, sgc_roots *zeros, sgc_roots *poles, sgc_error *error)
{
    sgc_gsl_prepare();
    double order = (double)filter->order, ripple = epsilon_squared(filter->ripple_db);
    double m1 = ripple / epsilon_squared(filter->stop_db), k1 = carlson(0, 1 - m1);
    double ratio = carlson(0, m1) / (order * k1); /* the degree equation */
    double m = ratio >= 1 ? parameter_of(ratio) : 1 - parameter_of(1 / ratio);
    double complement = ratio >= 1 ? 1 - m : parameter_of(1 / ratio), k = carlson(0, complement);
    if (!(complement > 1e-13))
        return SGC_FAIL(error, "this elliptic filter has next to no transition band: lower the order, or widen the gap "
                               "between ripple and stop band");
    /* The argument at which sc, with the parameter 1 - m1, is 1/epsilon. */
    double shift = carlson(ripple / (1 + ripple), (ripple + m1) / (1 + ripple)) / sqrt(1 + ripple), sv, cv, dv;
    int status = gsl_sf_elljac_e(k * shift / (order * k1), complement, &sv, &cv, &dv);
    for (size_t j = 1 - filter->order % 2; j < filter->order; j += 2) {
        double s, c, d;
        status |= gsl_sf_elljac_e((double)j * k / order, m, &s, &c, &d);
        sgc_roots_add(poles, (-c * d * sv * cv + I * s * dv) / (cv * cv + m * s * s * sv * sv));
        if (j > 0)
            sgc_roots_add(zeros, I / (sqrt(m) * s));
    }
    return status == 0 || SGC_FAIL(error, "the elliptic functions of this filter cannot be computed");
}

bool sgc_analog_roots(const sgc_analog_low_pass *filter, sgc_roots *zeros, sgc_roots *poles, sgc_error *error)
{
    zeros->count = poles->count = 0;
    switch (filter->family) {
    case SGC_BESSEL:
        return bessel(filter->order, poles, error);
    case SGC_ELLIPTIC:
        return elliptic(filter, zeros, poles, error);
    case SGC_CHEBYSHEV1:
        chebyshev1(filter->order, sqrt(epsilon_squared(filter->ripple_db)), poles);
        break;
    case SGC_CHEBYSHEV2:
        chebyshev2(filter, zeros, poles);
        break;
    case SGC_BUTTERWORTH:
        poles_on_ellipse(filter->order, 1, 1, poles);
        break;
    }
    return true;
}

double sgc_analog_dc_gain(const sgc_analog_low_pass *filter)
{
    bool ripples = filter->family == SGC_CHEBYSHEV1 || filter->family == SGC_ELLIPTIC;
    return ripples && filter->order % 2 == 0 ? pow(10, -filter->ripple_db / 20) : 1;
}
