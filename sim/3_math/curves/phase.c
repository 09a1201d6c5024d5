#include "3_math/curves/phase.h"

#include <math.h>

/* A turn that is still too large over the shortest stride is taken for a pole or a zero on the axis. */
static const double shortest_stride = 1e-8, usual_longest_stride = 0.01;

/* A stride is halved well before its turn could be mistaken for one the other way, at 180 degrees. It is doubled only
 * where twice its turn would still be accepted.
 */
static const double halve_above_deg = 30, double_below_deg = 10, jump_deg = 170;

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
    sgc_phase_walk walk = {.response = response,
                           .context = context,
                           .hz = hz,
                           .stride = usual_longest_stride,
                           .gain = response(context, hz),
                           .longest_stride = usual_longest_stride};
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
        if (change > halve_above_deg && walk->stride > shortest_stride) {
            walk->stride /= 2;
            continue;
        }
        /* A zero or a pole on the axis turns it by half at once. Its limit from the stable side decides which way. */
        if (fabs(turn) > jump_deg)
            turn = cabs(gain) < cabs(walk->response(walk->context, next * 1.001)) ? fabs(turn) : -fabs(turn);
        if (change < double_below_deg)
            walk->stride = fmin(2 * walk->stride, walk->longest_stride);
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
