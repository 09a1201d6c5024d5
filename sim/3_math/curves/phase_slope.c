/* The delay is -Im(H'/H) / 2 pi. H is differenced and not its phase, since H is smooth where a zero makes that jump. */
#include "3_math/curves/phase_slope.h"

#include <math.h>

enum { MOST_STEPS = 16 };

/* No whole number, so that the turns of a dead time cannot fit one step after another. */
static const double shrink = 3.7;
static const double first_step = 1e-3, rounding = 1e-15;

static double complex mirrored(sgc_response_function response, void *context, double hz)
{
    return hz < 0 ? conj(response(context, -hz)) : response(context, hz);
}

/* H'/H by a central difference. NAN if the response bends within the step, as around a narrow resonance. */
static double complex difference(sgc_response_function response, void *context, double hz, double complex middle,
                                 double step)
{
    double high = hz + step, low = hz - step;
    double complex above = response(context, high) / middle, below = mirrored(response, context, low) / middle;
    bool straight = cabs(above + below - 2) <= 0.01 * fmax(1, cabs(above - below));
    return straight ? (above - below) / (high - low) : NAN * (1 + I);
}

double sgc_group_delay_at(sgc_response_function response, void *context, double hz, double scale_hz)
{
    double complex middle = response(context, hz);
    if (!isnormal(cabs(middle)))
        return NAN;
    double before = NAN, extrapolated = NAN, best = NAN, least_error = INFINITY;
    for (int i = 0; i < MOST_STEPS; i++) {
        double complex slope = difference(response, context, hz, middle, first_step * scale_hz / pow(shrink, i));
        /* Richardson's extrapolation. Beside a zero, the rounding of H itself turns some of the gain's slope. */
        double correction = (cimag(slope) - before) / (shrink * shrink - 1), estimate = cimag(slope) + correction;
        double error =
            fmin(fabs(correction), fabs(estimate - extrapolated)) + rounding * scale_hz * pow(creal(slope), 2);
        if (error < least_error) {
            best = estimate;
            least_error = error;
        }
        if (least_error <= 1e-6 * fabs(best) + 1e-11 / scale_hz)
            break;
        before = cimag(slope);
        extrapolated = estimate;
    }
    if (!(least_error <= 1e-3 * fabs(best) + 1e-7 / scale_hz))
        return NAN;
    return fabs(best) <= least_error + 1e-11 / scale_hz ? 0 : -best / (2 * M_PI);
}
