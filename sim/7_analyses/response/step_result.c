#include "7_analyses/response/step_result.h"

#include "1_base/number.h"
#include "7_analyses/response/response.h"

#include <math.h>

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
    /* A transient passes the middle twice at most, or has lost over a quarter of its swing in the second half. */
    all.sustained =
        all.swings >= 3 && fmin(early.high - early.low, late.high - late.low) >= 0.75 * (all.high - all.low);
    return all;
}

sgc_oscillation_text sgc_describe_oscillation(const sgc_step *step)
{
    const sgc_response_path *path = &step->path;
    sgc_oscillation_text sentence;
    snprintf(sentence.text, sizeof sentence.text,
             "After the step %s does not settle at one value: it oscillates between %s and %s%s%s.", path->to,
             SGC_NUMBER(step->oscillation_low), SGC_NUMBER(step->oscillation_high), *path->to_unit ? " " : "",
             path->to_unit);
    return sentence;
}

void sgc_find_oscillation(sgc_step *step, double rest)
{
    sgc_ripple ripple = sgc_late_ripple(step->measured, step->count);
    /* The ends of a smaller swing would print alike in six digits. */
    double least_swing = 1e-5 * fmax(fabs(rest + ripple.high), fabs(ripple.high));
    if (!ripple.sustained || ripple.high - ripple.low < least_swing)
        return;
    step->oscillates = true;
    step->oscillation_low = rest + ripple.low;
    step->oscillation_high = rest + ripple.high;
    sgc_path_note(&step->path, "%s", sgc_describe_oscillation(step).text);
}

void sgc_find_peak(sgc_step *step, const double *t, const double *y, size_t count)
{
    double final = step->metrics.final;
    if (!isfinite(final) || !count)
        return;
    size_t at = 0;
    for (size_t i = 0; i < count; i++)
        at = fabs(y[i]) > fabs(y[at]) ? i : at;
    step->peak = final;
    if (fabs(y[at]) <= (1 + 1e-6) * fabs(final))
        return;
    step->peak = y[at];
    step->peak_time_s = t ? t[at] : (double)at * step->interval_s;
    if (fabs(final) > SGC_SETTLING_BAND * fabs(step->peak))
        return;
    /* To recover is to settle after a step from the peak to 0. */
    sgc_step_tracker tracker = sgc_step_tracker_start(step->peak, 0);
    for (size_t i = at; i < count; i++)
        sgc_step_tracker_add(&tracker, (sgc_sample){y[i], t ? t[i] : (double)i * step->interval_s});
    step->recovery_s = sgc_step_tracker_metrics(&tracker, step->continuous).settling_s;
}

size_t sgc_worth_showing(const sgc_step *step)
{
    if (step->oscillates)
        return step->count;
    double peak = 0;
    size_t moving = 0;
    for (size_t i = 0; i < step->count; i++)
        peak = fmax(peak, fabs(step->measured[i]));
    for (size_t i = 0; i < step->count; i++)
        if (!(fabs(step->measured[i] - step->metrics.final) <= SGC_SETTLING_BAND * peak))
            moving = i + 1;
    return (size_t)fmin((double)step->count, peak > 0 ? fmax(2.0 * (double)moving, SGC_LEAST_STEP_SAMPLES) : INFINITY);
}
