#include "3_math/network/winding.h"

#include "1_base/progress.h"

#include <math.h>
#include <stdlib.h>

/* A step may change the determinant's logarithm by this much, far short of the half turn at which the count would slip.
 * Steps start below the distance of the slowest mode that can be told from 1, and at most double.
 */
static const double largest_change = 0.5, first_step = 1e-11, shortest_step = 1e-15;

bool sgc_winding_open(sgc_winding *winding, const cs_di *m, const uint64_t *lags, sgc_error *error)
{
    *winding = (sgc_winding){.lags = lags};
    double longest = 0;
    for (int i = 0; i < m->n; i++) {
        winding->total_lag += (double)lags[i];
        longest = fmax(longest, (double)lags[i]);
    }
    /* Sixteen steps to each turn of a way once round the loop. */
    winding->longest_step = M_PI / 8 / (longest + m->n);
    return sgc_pencil_open(&winding->pencil, m, error);
}

void sgc_winding_clear(sgc_winding *winding)
{
    sgc_pencil_clear(&winding->pencil);
    free(winding->dips);
}

/* NAN at a mode. */
static double complex logarithm_at(sgc_winding *winding, double depth, double angle)
{
    sgc_pencil *pencil = &winding->pencil;
    double complex log_z = -depth + I * angle;
    for (size_t i = 0; i < pencil->size; i++)
        pencil->diagonal[i] = i > 0 && winding->lags[i] == winding->lags[i - 1]
                                  ? pencil->diagonal[i - 1]
                                  : cexp((double)winding->lags[i] * log_z);
    return sgc_pencil_factor(pencil) ? sgc_pencil_log_determinant(pencil) - winding->total_lag * log_z : NAN;
}

static bool add_dip(sgc_winding *winding, sgc_dip dip, sgc_error *error)
{
    if (!sgc_grow(&winding->dips, winding->dip_count, sizeof dip, error))
        return false;
    winding->dips[winding->dip_count++] = dip;
    return true;
}

bool sgc_winding_count(sgc_winding *winding, double depth, bool *inside, sgc_error *error)
{
    double angle = 0, step = first_step, turned = 0;
    double complex here = logarithm_at(winding, depth, 0);
    bool falling = true;
    winding->dip_count = 0;
    winding->nearest = INFINITY;
    for (size_t steps = 1; angle < M_PI && step > shortest_step; steps++) {
        double next = fmin(angle + step, M_PI);
        double complex there = logarithm_at(winding, depth, next);
        double complex change = creal(there - here) + I * remainder(cimag(there - here), 2 * M_PI);
        if (!(cabs(change) <= largest_change)) {
            step /= 2;
            continue;
        }
        double distance = (next - angle) / cabs(change);
        winding->nearest = fmin(winding->nearest, distance);
        if (falling && creal(change) > 0 && distance < 16 * winding->longest_step &&
            !add_dip(winding, (sgc_dip){angle, distance}, error))
            return false;
        falling = creal(change) < 0;
        turned += cimag(change);
        angle = next;
        here = there;
        if (cabs(change) < largest_change / 3)
            step = fmin(2 * step, winding->longest_step);
        if (steps % 1024 == 0)
            sgc_progress_tell("Counting the modes of a loop", angle / M_PI);
    }
    *inside = angle == M_PI && fabs(turned) < M_PI / 2;
    return true;
}
