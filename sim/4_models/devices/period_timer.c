#include "4_models/devices/period_timer.h"

#include <math.h>

static void wait_for(sgc_period_timer *timer, double x, double dt, double timeout_s)
{
    timer->age_s += dt;
    timer->area += x * dt;
    timer->has_period = timer->has_period && timer->age_s <= timeout_s;
}

void sgc_period_timer_advance(sgc_period_timer *timer, double hz, double x, double dt, double timeout_s)
{
    /* An edge that falls on a tick is not to slip to the next by a rounding error. */
    double phase = timer->phase + fmax(hz, 0) * dt, edges = floor(phase + 1e-9);
    if (edges >= 1 && hz > 0) {
        wait_for(timer, x, (1 - timer->phase) / hz, timeout_s);
        *timer = edges > 1
                     ? (sgc_period_timer){.mean = x, .has_period = true}
                     : (sgc_period_timer){.mean = timer->area / timer->age_s, .has_period = timer->age_s <= timeout_s};
        phase = fmax(phase - edges, 0);
        dt = phase / hz;
    }
    timer->phase = phase;
    wait_for(timer, x, dt, timeout_s);
}
