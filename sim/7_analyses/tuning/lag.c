#include "7_analyses/tuning/lag.h"

#include <math.h>

bool sgc_lag_plant_lags(const sgc_lag_plant *plant, double lags_s[2])
{
    if (plant->a2 == 0) {
        lags_s[0] = plant->a1;
        lags_s[1] = 0;
        return true;
    }
    /* Equal lags may come out below zero by a rounding. */
    double spread = 1 - 4 * plant->a2 / (plant->a1 * plant->a1);
    bool real = spread > -1e-12;
    lags_s[0] = real ? plant->a1 * (1 + sqrt(fmax(spread, 0))) / 2 : NAN;
    lags_s[1] = plant->a2 / lags_s[0];
    return real;
}

double sgc_lag_decay_s(const sgc_lag_plant *plant)
{
    double lags_s[2];
    return sgc_lag_plant_lags(plant, lags_s) ? lags_s[0] : 2 * plant->a2 / plant->a1;
}

typedef struct {
    double value, slope;
} motion;

/* Under an input of 0. Two real poles are written around the slower, so that nothing overflows or cancels. */
static motion coast(const sgc_lag_plant *plant, motion from, double seconds)
{
    if (plant->a2 == 0)
        return (motion){plant->a1 > 0 ? from.value * exp(-seconds / plant->a1) : 0, 0};
    double sigma = plant->a1 / (2 * plant->a2), excess = sigma * sigma - 1 / plant->a2, root = sqrt(fabs(excess));
    double even, odd;
    if (excess > 0) {
        double slow = exp(-seconds / (plant->a2 * (sigma + root))), gap = -expm1(-2 * root * seconds);
        even = slow * (1 - gap / 2);
        odd = slow * gap / (2 * root);
    } else {
        double decay = exp(-sigma * seconds);
        even = decay * cos(root * seconds);
        odd = decay * (root > 0 ? sin(root * seconds) / root : seconds);
    }
    return (motion){(even + sigma * odd) * from.value + odd * from.slope,
                    (even - sigma * odd) * from.slope - odd / plant->a2 * from.value};
}

void sgc_lag_response(const sgc_lag_plant *plant, sgc_plant_premise premise, const sgc_plant_sample *samples,
                      size_t count, double *change)
{
    const sgc_plant_sample before = {.input_s = -INFINITY, .input = premise.input_before};
    const sgc_plant_sample *held = &before, *next = samples;
    motion beyond = {0, 0}; /* the output less the held input, when that began */
    double area = 0;        /* under the input's change, until then */
    for (size_t i = 0; i < count; i++) {
        double t = samples[i].output_s - plant->dead_time_s;
        for (; next != samples + count && next->input_s <= t; next++) {
            if (next->input == held->input)
                continue;
            if (held != &before) {
                beyond = coast(plant, beyond, next->input_s - held->input_s);
                area += (held->input - before.input) * (next->input_s - held->input_s);
            }
            beyond.value -= next->input - held->input;
            held = next;
        }
        change[i] = 0;
        if (held == &before)
            continue;
        double moved = held->input - before.input, lagged = moved + coast(plant, beyond, t - held->input_s).value;
        /* The integral of a1 y' + y = u. */
        change[i] = premise.integrating ? area + moved * (t - held->input_s) - plant->a1 * lagged : lagged;
    }
}
