#include "axes.h"
#include "captions.h"
#include "envelope.h"
#include "response_figure.h"

#include "1_base/number.h"
#include "3_math/curves/step_metrics.h"
#include "7_analyses/response/controller.h"

#include <math.h>
#include <stdio.h>

/* Up to this many samples can be told apart as markers. */
enum { MOST_MARKERS = 100 };

/* `values` may be NULL, and so may `base`, which is subtracted. */
static void add_samples(sgc_figure *figure, const sgc_step *step, const double *values, const double *base,
                        sgc_style style, const char *label)
{
    sgc_envelope envelope = {0};
    for (size_t i = 0; values && i < step->count; i++)
        sgc_envelope_add(&envelope, (double)i * step->interval_s, values[i] - (base ? base[i] : 0));
    sgc_envelope_draw(&envelope, figure, style, label);
}

static void start(sgc_figure *figure, const char *title, const sgc_response_path *path, bool roomy)
{
    char label[sizeof path->to + 16];
    snprintf(label, sizeof label, "Change of %s", path->to);
    sgc_figure_start(figure, title, "Time (s)", false);
    sgc_figure_panel(figure, label, path->to_unit, (sgc_y_axis){.roomy = roomy});
    /* The level at rest keeps zero on the axis. */
    sgc_figure_series(figure, (sgc_style){SGC_LEVELS, SGC_BLACK, 0}, "%s", "");
    sgc_figure_point(figure, 0, 0);
}

static void add_settling(sgc_figure *figure, const sgc_step *step)
{
    bool returns = isfinite(step->recovery_s);
    double seconds = returns ? step->recovery_s : step->metrics.settling_s;
    if (!(seconds > 0 && seconds < (double)step->count * step->interval_s))
        return;
    sgc_figure_series(figure, (sgc_style){SGC_UPRIGHTS, SGC_BLACK, 1}, "%s, %s s",
                      returns ? "recovered to 2 %" : "within 2 %", sgc_format_number(seconds, 3).text);
    sgc_figure_point(figure, seconds, 0);
}

static void add_peak(sgc_figure *figure, const sgc_step *step)
{
    if (!isfinite(step->recovery_s) || step->peak_time_s >= (double)step->count * step->interval_s)
        return;
    sgc_figure_series(figure, (sgc_style){SGC_MARKERS, SGC_GREEN, 1}, "peak %s at %s s",
                      sgc_format_number(step->peak, 4).text, sgc_format_number(step->peak_time_s, 3).text);
    sgc_figure_point(figure, step->peak_time_s, step->peak);
}

static const char *measured_label(const sgc_step *step)
{
    if (step->computed)
        return "exact";
    return step->saturated ? "measured, saturates" : "measured";
}

static void add_errors(sgc_figure *figure, const sgc_step *step)
{
    sgc_figure_panel(figure, "Error", step->path.to_unit,
                     (sgc_y_axis){.least_span = step->path.method == SGC_OF_BLOCK ? 1 : 0});
    add_samples(figure, step, step->measured, step->reference, (sgc_style){SGC_STEPS, SGC_BLUE, 0},
                step->exact ? "measured - linear model" : "measured - reference");
    if (step->ideal)
        add_samples(figure, step, step->reference, step->ideal, (sgc_style){SGC_LINE, SGC_VERMILION, 1},
                    step->exact ? "linear model - ideal" : "reference - ideal");
}

/* About the final value, or about 0 for an output that returns. */
static void add_band(sgc_figure *figure, const sgc_step *step)
{
    bool returns = isfinite(step->recovery_s);
    double middle = returns ? 0 : step->metrics.final;
    double half = SGC_SETTLING_BAND * (returns ? step->peak : middle);
    if (!(fabs(half) > 0))
        return;
    sgc_figure_series(figure, (sgc_style){SGC_AREA, SGC_GREEN, 0}, "settling band, ±2 %%");
    sgc_figure_point(figure, -SGC_EDGE, middle - half);
    sgc_figure_point(figure, SGC_EDGE, middle - half);
    sgc_figure_point(figure, SGC_EDGE, middle + half);
    sgc_figure_point(figure, -SGC_EDGE, middle + half);
}

static void add_overshoot(sgc_figure *figure, const sgc_step *step)
{
    double final = step->metrics.final, percent = step->metrics.overshoot_pct;
    size_t at = 0;
    for (size_t i = 0; i < step->count; i++)
        at = step->measured[i] * final > step->measured[at] * final ? i : at;
    /* What is drawn may end before the peak. */
    if (!(percent > 0) || isfinite(step->recovery_s) || 100 * (step->measured[at] / final - 1) < 0.999 * percent)
        return;
    sgc_xy peak = {(double)at * step->interval_s, step->measured[at]};
    sgc_figure_series(figure, (sgc_style){SGC_MARKERS, SGC_PURPLE, 3}, "%s", "");
    sgc_figure_point(figure, peak.x, peak.y);
    sgc_figure_text(figure, peak, SGC_ABOVE_RIGHT, SGC_BLACK, "overshoot %s %%", sgc_format_number(percent, 3).text);
}

/* In the controller's own unit, since the output may be any point of the loop. */
static void add_setpoint(sgc_figure *figure, const sgc_step *step, const sgc_watched *signals)
{
    const sgc_watched *setpoint = &signals[SGC_SETPOINT], *measurement = &signals[SGC_MEASUREMENT];
    if (!setpoint->values)
        return;
    char label[sizeof setpoint->name + 16];
    sgc_figure_panel(figure, "Setpoint", setpoint->unit, (sgc_y_axis){.least_span = 4, .height = 150});
    snprintf(label, sizeof label, "setpoint, %s", setpoint->name);
    add_samples(figure, step, setpoint->values, NULL, (sgc_style){SGC_STEPS, SGC_VERMILION, 1}, label);
    snprintf(label, sizeof label, "feedback, %s", measurement->name);
    add_samples(figure, step, measurement->values, NULL, (sgc_style){SGC_STEPS, SGC_BLACK, 0}, label);
}

static double level_of(const sgc_watched *signal, double otherwise)
{
    return signal->values ? signal->values[0] : otherwise;
}

/* One that is far away would flatten the curve, so the legend alone has it. */
static void add_limit(sgc_figure *figure, sgc_axis_range curve, const char *name, double limit)
{
    double room = 20 * (curve.high - curve.low);
    bool near = limit > curve.low - room && limit < curve.high + room;
    if (!isfinite(limit))
        return;
    sgc_figure_series(figure, (sgc_style){near ? SGC_LEVELS : SGC_LINE, SGC_VERMILION, 1}, "%s %s%s", name,
                      sgc_format_number(limit, 10).text, near ? "" : ", far off");
    /* A line of one point draws nothing. */
    sgc_figure_point(figure, 0, near ? limit : (curve.low + curve.high) / 2);
}

static void add_actuator(sgc_figure *figure, const sgc_step *step, const sgc_controller *controller)
{
    const sgc_watched *signals = controller->signals, *actuator = &signals[SGC_ACTUATOR];
    if (!actuator->values)
        return;
    sgc_figure_panel(figure, "Actuator", actuator->unit, (sgc_y_axis){0});
    add_samples(figure, step, actuator->values, NULL, (sgc_style){SGC_STEPS, SGC_BLUE, 0}, actuator->name);
    if (figure->incomplete)
        return;
    sgc_axis_range curve = sgc_y_range(&figure->panels[figure->count - 1]);
    add_limit(figure, curve, "max", level_of(&signals[SGC_UPPER_LIMIT], controller->high));
    add_limit(figure, curve, "min", level_of(&signals[SGC_LOWER_LIMIT], controller->low));
}

void sgc_step_figure(sgc_figure *figure, const char *title, const sgc_step *step)
{
    const sgc_controller *controller = sgc_step_controller(step);
    start(figure, title, &step->path, controller->in_loop);
    if (controller->in_loop)
        add_band(figure, step);
    add_samples(figure, step, step->ideal, NULL, (sgc_style){SGC_BROAD_LINE, SGC_ORANGE, 0}, "ideal design");
    add_samples(figure, step, step->reference, NULL, (sgc_style){SGC_LINE, SGC_BLUE, 0},
                step->exact ? "linear model" : "reference");
    sgc_stroke stroke = SGC_LINE;
    if (!step->continuous)
        stroke = step->count <= MOST_MARKERS ? SGC_MARKERS : SGC_STEPS;
    add_samples(figure, step, step->measured, NULL, (sgc_style){stroke, step->saturated ? SGC_VERMILION : SGC_BLACK, 0},
                measured_label(step));
    add_peak(figure, step);
    add_settling(figure, step);
    if (controller->in_loop)
        add_overshoot(figure, step);
    if (level_of(&controller->signals[SGC_ENABLED], 1) != 0) {
        add_setpoint(figure, step, controller->signals);
        add_actuator(figure, step, controller);
    }
    if (step->reference)
        add_errors(figure, step);
    sgc_place_captions(figure);
}

void sgc_step_family_figure(sgc_figure *figure, const sgc_family_member *members, size_t count)
{
    start(figure, "", &members[0].step->path, false);
    for (size_t i = 0; i < count; i++) {
        const sgc_step *step = members[i].step;
        add_samples(figure, step, step->reference, NULL, (sgc_style){SGC_LINE, i, 0}, "");
        add_samples(figure, step, step->measured, NULL, (sgc_style){SGC_MARKERS, i, i}, members[i].label);
    }
}
