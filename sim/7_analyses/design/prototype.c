#include "7_analyses/design/prototype.h"

#include <math.h>

double sgc_warp(double hz, double rate_hz)
{
    return tan(M_PI * (hz / rate_hz));
}

double sgc_unwarp(double t, double rate_hz)
{
    return atan(t) / M_PI * rate_hz;
}

/* The width of a notch in t. */
static double warped_width(const sgc_design_request *request)
{
    double t = sgc_warp(request->hz, request->rate_hz);
    return sgc_warp(request->hz / request->q, request->rate_hz) * (1 + t * t);
}

sgc_prototype sgc_prototype_ideal(const sgc_design_request *request)
{
    static const double butterworth[SGC_DESIGN_TAPS][SGC_DESIGN_TAPS] = {{1}, {1, 1}, {1, M_SQRT2, 1}, {1, 2, 2, 1}};
    double t = sgc_warp(request->hz, request->rate_hz);
    if (request->shape == SGC_NOTCH)
        return (sgc_prototype){{t * t, 0, 1}, {t * t, warped_width(request), 1}};
    sgc_prototype low_pass = {.numerator = {1}};
    for (unsigned k = 0; k < SGC_DESIGN_TAPS; k++)
        low_pass.denominator[k] = butterworth[request->order][k] / pow(t, k);
    return low_pass;
}

/* The sum of from[k]*(1 - x)^k*(1 + x)^(order - k). But for a factor, it is its own inverse. */
static void bilinear(const double from[SGC_DESIGN_TAPS], unsigned order, double to[SGC_DESIGN_TAPS])
{
    static const double terms[SGC_DESIGN_TAPS][SGC_DESIGN_TAPS][SGC_DESIGN_TAPS] = {
        {{1}},
        {{1, 1}, {1, -1}},
        {{1, 2, 1}, {1, 0, -1}, {1, -2, 1}},
        {{1, 3, 3, 1}, {1, 1, -1, -1}, {1, -1, -1, 1}, {1, -3, 3, -1}},
    };
    for (size_t power = 0; power < SGC_DESIGN_TAPS; power++) {
        to[power] = 0;
        for (size_t k = 0; k < SGC_DESIGN_TAPS; k++)
            to[power] += from[k] * terms[order][k][power];
    }
}

sgc_prototype sgc_prototype_of(const sgc_iir *filter, unsigned order)
{
    sgc_prototype prototype = {0};
    bilinear(filter->b, order, prototype.numerator);
    bilinear(filter->a, order, prototype.denominator);
    return prototype;
}

sgc_iir sgc_prototype_iir(const sgc_prototype *prototype, unsigned order)
{
    double numerator[SGC_DESIGN_TAPS], denominator[SGC_DESIGN_TAPS];
    bilinear(prototype->numerator, order, numerator);
    bilinear(prototype->denominator, order, denominator);
    sgc_iir filter = {.order = order};
    for (size_t k = 0; k < SGC_DESIGN_TAPS; k++) {
        filter.b[k] = numerator[k] / denominator[0];
        filter.a[k] = denominator[k] / denominator[0];
    }
    return filter;
}

static double power_at(const double p[SGC_DESIGN_TAPS], double t)
{
    double real = p[0] - p[2] * t * t, imaginary = t * (p[1] - p[3] * t * t);
    return real * real + imaginary * imaginary;
}

double sgc_prototype_gain(const sgc_prototype *prototype, double t)
{
    return sqrt(power_at(prototype->numerator, t) / power_at(prototype->denominator, t));
}

/* Even steps within `detail` of the centre, and growing ones out to `reach`. Both are in log t. */
static double around(double centre, double detail, double reach, double place)
{
    return centre * exp(detail * sinh(place * asinh(reach / detail)));
}

/* The t at which power_at, a cubic in t^2, has a local minimum; NAN or infinite if it has none. */
static double dip(const double p[SGC_DESIGN_TAPS])
{
    double linear = p[1] * p[1] - 2 * p[0] * p[2], square = p[2] * p[2] - 2 * p[1] * p[3], cube = p[3] * p[3];
    double root = sqrt(square * square - 3 * cube * linear);
    return sqrt(square > 0 ? -linear / (root + square) : (root - square) / (3 * cube));
}

double sgc_prototype_sharp_deviation(const sgc_prototype *prototype, const sgc_prototype *ideal, int points)
{
    const double dips[] = {dip(prototype->numerator), dip(prototype->denominator)};
    double deviation = 0;
    for (size_t i = 0; i < 2; i++) {
        for (int point = -points; point <= points && isfinite(dips[i]); point++) {
            double t = point ? around(dips[i], 1e-7, 1, (double)point / points) : dips[i];
            deviation = fmax(deviation, fabs(sgc_prototype_gain(prototype, t) - sgc_prototype_gain(ideal, t)));
        }
    }
    return deviation;
}

double sgc_design_grid(const sgc_design_request *request, double place)
{
    double t = sgc_warp(request->hz, request->rate_hz);
    double detail = request->shape == SGC_NOTCH ? fmin(warped_width(request) / t, 1) / 16 : 0.25;
    /* This reach takes in every pole that 16 bits can place. */
    return around(t, detail, fabs(log(t)) + 16, place);
}
