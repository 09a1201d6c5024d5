#include "7_analyses/response/step_metrics.h"

#include "1_base/number.h"
#include "7_analyses/response/response.h"

#include <math.h>
#include <string.h>

/* When the response first reaches a level, in samples. */
static double crossing(const double *y, size_t count, double final, double level)
{
    for (size_t i = 0; i < count; i++)
        if (y[i] / final >= level)
            return i == 0 ? 0 : (double)i - (y[i] - level * final) / (y[i] - y[i - 1]);
    return NAN;
}

sgc_step_metrics sgc_step_metrics_of(const double *y, size_t count, double interval_s, double final)
{
    if (final == 0 || !isfinite(final))
        return (sgc_step_metrics){final, NAN, NAN, NAN, NAN};
    double highest = 1, lowest = 0;
    size_t settled = 0;
    for (size_t i = 0; i < count; i++) {
        highest = fmax(highest, y[i] / final);
        lowest = fmin(lowest, y[i] / final);
        if (fabs(y[i] / final - 1) > 0.02)
            settled = i + 1;
    }
    return (sgc_step_metrics){
        .final = final,
        .rise_s = (crossing(y, count, final, 0.9) - crossing(y, count, final, 0.1)) * interval_s,
        .settling_s = settled < count ? (double)settled * interval_s : NAN,
        .overshoot_pct = 100 * (highest - 1),
        .undershoot_pct = 100 * fabs(lowest),
    };
}

/* The time of a sample whose index need not be whole. */
static double time_of(const double *t, double index)
{
    if (isnan(index))
        return NAN;
    size_t before = (size_t)index;
    double part = index - (double)before;
    return part > 0 ? t[before] + part * (t[before + 1] - t[before]) : t[before];
}

sgc_step_metrics sgc_step_metrics_at(const double *t, const double *y, size_t count, double final)
{
    sgc_step_metrics metrics = sgc_step_metrics_of(y, count, 1, final);
    if (isnan(metrics.overshoot_pct))
        return metrics;
    double settled = metrics.settling_s;
    if (settled > 0) {
        double inside = y[(size_t)settled] / final - 1, outside = y[(size_t)settled - 1] / final - 1;
        settled -= (copysign(0.02, outside) - inside) / (outside - inside);
    }
    metrics.settling_s = time_of(t, settled);
    metrics.rise_s = time_of(t, crossing(y, count, final, 0.9)) - time_of(t, crossing(y, count, final, 0.1));
    return metrics;
}

double sgc_final_value(const double *y, size_t count)
{
    size_t tail = count / 10;
    double sum = 0;
    for (size_t i = count - tail; i < count; i++)
        sum += y[i];
    return sum / (double)tail;
}

static sgc_ripple range_of(const double *y, size_t count)
{
    sgc_ripple range = {.low = INFINITY, .high = -INFINITY};
    for (size_t i = 0; i < count; i++) {
        range.low = fmin(range.low, y[i]);
        range.high = fmax(range.high, y[i]);
    }
    return range;
}

sgc_ripple sgc_ripple_of(const double *y, size_t count)
{
    sgc_ripple all = range_of(y, count), early = range_of(y, count / 2), late = range_of(y + count / 2, count / 2);
    double middle = (all.low + all.high) / 2;
    for (size_t i = 1; i < count; i++)
        all.swings += (y[i] > middle) != (y[i - 1] > middle);
    all.sustained =
        all.swings >= 3 && fmin(early.high - early.low, late.high - late.low) >= 0.75 * (all.high - all.low);
    return all;
}

#define OSCILLATES "does not settle at one value: it oscillates between"

bool sgc_note_oscillation(sgc_response_path *path, const double *y, size_t count, double rest)
{
    sgc_ripple ripple = sgc_ripple_of(y, count);
    /* A swing in the last digits of a double is none. */
    if (!ripple.sustained || ripple.high - ripple.low < 1e-5 * fmax(fabs(rest + ripple.high), fabs(ripple.high)))
        return false;
    sgc_path_note(path, "After the step %s " OSCILLATES " %s and %s%s%s.", path->to, SGC_NUMBER(rest + ripple.low),
                  SGC_NUMBER(rest + ripple.high), *path->to_unit ? " " : "", path->to_unit);
    return true;
}

const char *sgc_oscillation_note(const sgc_response_path *path)
{
    for (size_t i = 0; i < path->note_count; i++)
        if (strstr(path->notes[i], OSCILLATES))
            return path->notes[i];
    return NULL;
}

size_t sgc_worth_showing(const sgc_step *step)
{
    if (sgc_oscillation_note(&step->path))
        return step->count;
    double peak = 0;
    size_t moving = 0;
    for (size_t i = 0; i < step->count; i++)
        peak = fmax(peak, fabs(step->measured[i]));
    for (size_t i = 0; i < step->count; i++)
        if (!(fabs(step->measured[i] - step->metrics.final) <= 0.02 * peak))
            moving = i + 1;
    return (size_t)fmin((double)step->count, peak > 0 ? fmax(2.0 * (double)moving, SGC_LEAST_STEP_SAMPLES) : INFINITY);
}
