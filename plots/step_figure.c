#include "envelope.h"
#include "response_figure.h"

#include "1_base/number.h"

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

static void start(sgc_figure *figure, const char *title, const sgc_response_path *path)
{
    char label[sizeof path->to + 16];
    snprintf(label, sizeof label, "Change of %s", path->to);
    sgc_figure_start(figure, title, "Time (s)", false);
    sgc_figure_panel(figure, label, path->to_unit, (sgc_y_axis){0});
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

void sgc_step_figure(sgc_figure *figure, const char *title, const sgc_step *step)
{
    start(figure, title, &step->path);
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
    if (step->reference)
        add_errors(figure, step);
}

void sgc_step_family_figure(sgc_figure *figure, const sgc_family_member *members, size_t count)
{
    start(figure, "", &members[0].step->path);
    for (size_t i = 0; i < count; i++) {
        const sgc_step *step = members[i].step;
        add_samples(figure, step, step->reference, NULL, (sgc_style){SGC_LINE, i, 0}, "");
        add_samples(figure, step, step->measured, NULL, (sgc_style){SGC_MARKERS, i, i}, members[i].label);
    }
}
