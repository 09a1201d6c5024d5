#include "3_math/curves/step_metrics.h"

#include "1_base/error.h"

#include <math.h>

static const double rise_levels[] = {0.1, 0.9};

sgc_step_tracker sgc_step_tracker_start(double initial, double final)
{
    return (sgc_step_tracker){
        .initial = initial, .final = final, .crossed_t = {NAN, NAN}, .settled_t = NAN, .entered_t = NAN};
}

/* 0 before the step, and 1 at its end. */
static double progress(const sgc_step_tracker *tracker, sgc_sample sample)
{
    return (sample.value - tracker->initial) / (tracker->final - tracker->initial);
}

/* When the line from the last sample to this one has made so much progress. */
static double time_at(const sgc_step_tracker *tracker, sgc_sample sample, double level)
{
    if (!tracker->started)
        return sample.t;
    double now = progress(tracker, sample), before = progress(tracker, tracker->last);
    return sample.t - (now - level) / (now - before) * (sample.t - tracker->last.t);
}

static void track_extremes(sgc_step_tracker *tracker, sgc_sample sample)
{
    double direction = tracker->final > tracker->initial ? 1 : -1;
    if (!tracker->started || direction * sample.value > direction * tracker->peak.value)
        tracker->peak = sample;
    if (!tracker->started || direction * sample.value < direction * tracker->trough.value)
        tracker->trough = sample;
}

void sgc_step_tracker_add(sgc_step_tracker *tracker, sgc_sample sample)
{
    double now = progress(tracker, sample);
    for (size_t i = 0; i < SGC_COUNT(rise_levels); i++)
        if (isnan(tracker->crossed_t[i]) && now >= rise_levels[i])
            tracker->crossed_t[i] = time_at(tracker, sample, rise_levels[i]);
    if (fabs(now - 1) > SGC_SETTLING_BAND) {
        tracker->settled_t = tracker->entered_t = NAN;
    } else if (isnan(tracker->settled_t)) {
        double edge = 1 + copysign(SGC_SETTLING_BAND, progress(tracker, tracker->last) - 1);
        tracker->settled_t = sample.t;
        tracker->entered_t = time_at(tracker, sample, edge);
    }
    track_extremes(tracker, sample);
    tracker->last = sample;
    tracker->started = true;
}

sgc_step_metrics sgc_step_tracker_metrics(const sgc_step_tracker *tracker, bool continuous)
{
    double change = tracker->final - tracker->initial;
    if (change == 0 || !isfinite(change))
        return (sgc_step_metrics){change, NAN, NAN, NAN, NAN};
    return (sgc_step_metrics){
        .final = change,
        .rise_s = tracker->crossed_t[1] - tracker->crossed_t[0],
        .settling_s = continuous ? tracker->entered_t : tracker->settled_t,
        .overshoot_pct = 100 * (fmax(progress(tracker, tracker->peak), 1) - 1),
        .undershoot_pct = 100 * fabs(fmin(progress(tracker, tracker->trough), 0)),
    };
}

sgc_step_metrics sgc_step_metrics_of(const double *y, size_t count, double interval_s, double final)
{
    sgc_step_tracker tracker = sgc_step_tracker_start(0, final);
    for (size_t i = 0; i < count; i++)
        sgc_step_tracker_add(&tracker, (sgc_sample){y[i], (double)i * interval_s});
    return sgc_step_tracker_metrics(&tracker, false);
}

sgc_step_metrics sgc_step_metrics_at(const double *t, const double *y, size_t count, double final)
{
    sgc_step_tracker tracker = sgc_step_tracker_start(0, final);
    for (size_t i = 0; i < count; i++)
        sgc_step_tracker_add(&tracker, (sgc_sample){y[i], t[i]});
    return sgc_step_tracker_metrics(&tracker, true);
}

double sgc_final_value(const double *y, size_t count)
{
    size_t tail = count / 10;
    double sum = 0;
    for (size_t i = count - tail; i < count; i++)
        sum += y[i];
    return sum / (double)tail;
}
