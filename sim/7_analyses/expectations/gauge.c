#include "7_analyses/expectations/gauge.h"

#include "1_base/error.h"
#include "1_base/number.h"

#include <math.h>

/* Whatever a signal does, its last row lies in the band around itself. It must stay there for this share of the window.
 */
static const double least_rest = 0.1;

/* The time is NaN for a figure of the whole window. */
static sgc_sample measure(const sgc_gauge *gauge)
{
    const sgc_expectation *wanted = &gauge->expectation;
    sgc_sample low = gauge->window.lowest, high = gauge->window.highest;
    sgc_step_metrics step = sgc_step_tracker_metrics(&gauge->step, false);
    switch (wanted->measure) {
    case SGC_MEASURE_FINAL:
        return gauge->window.last;
    case SGC_MEASURE_MIN:
        return low;
    case SGC_MEASURE_MAX:
        return high;
    case SGC_MEASURE_MEAN:
        return (sgc_sample){gauge->window.sum / (double)gauge->window.rows, NAN};
    case SGC_MEASURE_SWING:
        return (sgc_sample){high.value - low.value, NAN};
    case SGC_MEASURE_OVERSHOOT:
        return (sgc_sample){step.overshoot_pct, gauge->step.peak.t};
    case SGC_MEASURE_SETTLING:
        return (sgc_sample){step.settling_s - gauge->from_s, NAN};
    case SGC_MEASURE_RISE:
        return (sgc_sample){step.rise_s, NAN};
    case SGC_MEASURE_MAX_ERROR:
        return fabs(low.value) > fabs(high.value) ? (sgc_sample){fabs(low.value), low.t}
                                                  : (sgc_sample){fabs(high.value), high.t};
    case SGC_MEASURE_RMS_ERROR:
        return (sgc_sample){sqrt(gauge->window.squares / (double)gauge->window.rows), NAN};
    case SGC_MEASURE_EVERY_ROW:
        break;
    }
    return sgc_expectation_margin(wanted, low.value) < sgc_expectation_margin(wanted, high.value) ? low : high;
}

#define FULL(value) (sgc_format_number((value), 9).text)

static bool has_no_figure(const sgc_gauge *gauge, char *why, size_t size)
{
    bool step = sgc_measures_a_step(gauge->expectation.measure);
    sgc_sample broken = step && !isfinite(gauge->initial.value) ? gauge->initial : gauge->window.broken;
    double from_s = gauge->from_s, to_s = gauge->window.last.t;
    if (!isfinite(broken.value))
        snprintf(why, size, "no finite number at %s s", FULL(broken.t));
    else if (step && gauge->window.last.value == gauge->initial.value)
        snprintf(why, size, "no step from %s s to %s s: it starts and ends at %s", FULL(from_s), FULL(to_s),
                 FULL(gauge->window.last.value));
    else if (step && !(to_s - gauge->step.settled_t > least_rest * (to_s - from_s)))
        snprintf(why, size, "a step from %s s that has not settled by %s s", FULL(from_s), FULL(to_s));
    else
        return false;
    return true;
}

/* A unit such as "0.1 mA" needs a sign between it and the number. */
const char *sgc_before_unit(const char *unit)
{
    double unused;
    if (sgc_scan_number(unit, &unused))
        return " x ";
    return *unit ? " " : "";
}

/* It points at the last row, or at the first without a number. */
static sgc_reading_site window_of(const sgc_gauge *gauge)
{
    const sgc_summary *window = &gauge->window;
    sgc_sample at = isfinite(window->broken.value) ? window->last : window->broken;
    return (sgc_reading_site){.from = gauge->expectation.at.den ? window->last.t : gauge->from_s,
                              .to = window->last.t,
                              .x = at.t,
                              .y = at.value,
                              .initial = gauge->initial.value,
                              .final = window->last.value};
}

static void point_at(const sgc_gauge *gauge, sgc_sample found, sgc_reading_site *seen)
{
    const sgc_summary *window = &gauge->window;
    sgc_measure kind = gauge->expectation.measure;
    if (kind == SGC_MEASURE_SWING) {
        seen->base = window->lowest.value;
        found = window->highest;
    } else if (kind == SGC_MEASURE_OVERSHOOT) {
        found = gauge->step.peak;
    } else if (kind == SGC_MEASURE_SETTLING) {
        seen->base = gauge->from_s;
        found = (sgc_sample){seen->final, gauge->step.settled_t};
    } else if (kind == SGC_MEASURE_RISE) {
        seen->base = gauge->step.crossed_t[0];
        found = (sgc_sample){seen->initial + 0.9 * (seen->final - seen->initial), gauge->step.crossed_t[1]};
    } else if (kind == SGC_MEASURE_MAX_ERROR) {
        found = found.t == window->lowest.t ? window->lowest : window->highest;
    }
    seen->x = isnan(found.t) ? (seen->from + seen->to) / 2 : found.t;
    seen->y = found.value;
}

sgc_reading sgc_gauge_read(const sgc_gauge *gauge)
{
    const sgc_expectation *wanted = &gauge->expectation;
    sgc_reading reading = {.value = NAN, .rows = gauge->window.rows, .site = window_of(gauge)};
    if (has_no_figure(gauge, reading.text, sizeof reading.text))
        return reading;
    sgc_sample found = measure(gauge);
    reading.value = found.value;
    point_at(gauge, found, &reading.site);
    reading.met = isfinite(found.value) && sgc_expectation_allows(wanted, found.value);

    char when[128];
    if (isnan(found.t))
        snprintf(when, sizeof when, "from %s s to %s s", SGC_NUMBER(gauge->from_s), SGC_NUMBER(gauge->window.last.t));
    else
        snprintf(when, sizeof when, "at %s s", reading.met ? SGC_NUMBER(found.t) : FULL(found.t));
    snprintf(reading.text, sizeof reading.text, "%s%s%s %s", reading.met ? SGC_NUMBER(found.value) : FULL(found.value),
             sgc_before_unit(wanted->unit), wanted->unit, when);
    return reading;
}
