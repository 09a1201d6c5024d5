#include "3_math/curves/phase.h"

#include <math.h>

static const double shortest_stride = 1e-8, longest_stride = 0.01;

double sgc_phase_near(double complex gain, double guess_deg)
{
    return guess_deg + remainder(carg(gain) * 180 / M_PI - guess_deg, 360);
}

double sgc_phase_at_start(double complex gain, double slope)
{
    return sgc_phase_near(gain, 90 * (isfinite(slope) ? slope : 0) + 90);
}

sgc_phase_walk sgc_phase_start(sgc_response_function response, void *context, double hz)
{
    sgc_phase_walk walk = {response, context, hz, longest_stride, response(context, hz), 0, 0, false};
    walk.phase_deg = sgc_phase_at_start(walk.gain, round(log2(cabs(walk.gain) / cabs(response(context, hz / 2)))));
    return walk;
}

void sgc_phase_stride(sgc_phase_walk *walk, double hz)
{
    for (;;) {
        double next = hz > walk->hz ? fmin(hz, walk->hz * (1 + walk->stride)) : fmax(hz, walk->hz / (1 + walk->stride));
        double complex gain = walk->response(walk->context, next);
        double delayed = walk->phase_deg - 360 * walk->dead_time_s * (next - walk->hz);
        double turn = sgc_phase_near(gain, delayed) - delayed;
        /* A neper counts as a radian. */
        double change = fmax(fabs(turn), walk->follows_gain ? fabs(log(cabs(gain / walk->gain))) * 180 / M_PI : 0);
        if (change > 30 && walk->stride > shortest_stride) {
            walk->stride /= 2;
            continue;
        }
        /* A zero or a pole on the axis turns it by half at once. Its limit from the stable side decides which way. */
        if (fabs(turn) > 170)
            turn = cabs(gain) < cabs(walk->response(walk->context, next * 1.001)) ? fabs(turn) : -fabs(turn);
        if (change < 10)
            walk->stride = fmin(2 * walk->stride, longest_stride);
        walk->hz = next;
        walk->gain = gain;
        walk->phase_deg = delayed + (isfinite(turn) ? turn : 0);
        return;
    }
}

void sgc_phase_move(sgc_phase_walk *walk, double hz)
{
    while (walk->hz != hz)
        sgc_phase_stride(walk, hz);
}
