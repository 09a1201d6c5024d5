/* The step responses of several subjects, on a scale at which they can be compared. */
#include "envelope.h"
#include "overlay_legend.h"

#include "3_math/curves/step_metrics.h"
#include "7_analyses/response/controller.h"

#include <math.h>
#include <string.h>

typedef enum { AS_MEASURED, PER_UNIT_STEP, OF_FINAL } scaling;

static scaling scaling_for(const sgc_response_set *set)
{
    const sgc_step *first = set->each->step;
    bool same_units = sgc_overlay_shares_units(set), same_step = true, same_gain = true, all_final = true;
    for (size_t i = 0; i < set->count; i++) {
        const sgc_step *step = set->each[i].step;
        same_step = same_step && step->amplitude == first->amplitude;
        double ratio = step->metrics.final / step->amplitude / (first->metrics.final / first->amplitude);
        same_gain = same_gain && fabs(ratio - 1) < SGC_SETTLING_BAND / 4;
        all_final = all_final && isnormal(step->metrics.final);
    }
    if (same_units && same_step)
        return AS_MEASURED;
    /* Dividing by the final change would hide a difference in gain, so that is done only where none can be seen. */
    return all_final && (same_gain || !same_units) ? OF_FINAL : PER_UNIT_STEP;
}

static double factor_of(const sgc_step *step, scaling scale)
{
    if (scale == AS_MEASURED)
        return 1;
    return scale == PER_UNIT_STEP ? 1 / step->amplitude : 100 / step->metrics.final;
}

static void add_panel(sgc_figure *figure, const sgc_response_set *set, scaling scale)
{
    const sgc_response_path *path = &set->each->step->path;
    const sgc_y_axis axis = {.height = 340};
    char label[sizeof path->to + 32], per_unit[sizeof path->to_unit + sizeof path->from_unit] = "";
    if (sgc_overlay_shares_units(set) && *path->to_unit && *path->from_unit &&
        strcmp(path->to_unit, path->from_unit) != 0)
        snprintf(per_unit, sizeof per_unit, "%s/%s", path->to_unit, path->from_unit);
    const char *unit = *per_unit ? per_unit : NULL;
    snprintf(label, sizeof label, "Change of %s%s", sgc_overlay_shares_path(set) ? path->to : "the output",
             scale == PER_UNIT_STEP ? " / step" : "");
    if (scale == OF_FINAL)
        sgc_figure_panel(figure, "Change", "% of the final one", axis);
    else
        sgc_figure_panel(figure, label, scale == AS_MEASURED ? path->to_unit : unit, axis);
    sgc_figure_series(figure, (sgc_style){SGC_LEVELS, SGC_BLACK, 0}, "%s", "");
    sgc_figure_point(figure, 0, 0);
}

static double end_of(const sgc_step *step)
{
    return ((double)step->count - 1) * step->interval_s;
}

/* Where all are loops that end at one value. */
static void add_band(sgc_figure *figure, const sgc_response_set *set, scaling scale)
{
    double final = set->each->step->metrics.final * factor_of(set->each->step, scale),
           half = SGC_SETTLING_BAND * fabs(final);
    for (size_t i = 0; i < set->count; i++) {
        const sgc_step *step = set->each[i].step;
        if (!sgc_step_controller(step)->in_loop ||
            !(fabs(step->metrics.final * factor_of(step, scale) - final) < half / 4))
            return;
    }
    sgc_figure_series(figure, (sgc_style){SGC_AREA, SGC_BLACK, 0}, "settling band, ±2 %%");
    for (int corner = 0; corner < 4; corner++)
        sgc_figure_point(figure, corner % 3 ? SGC_EDGE : -SGC_EDGE, corner < 2 ? final - half : final + half);
}

/* A limit is drawn if the actuator comes within its own swing of it, and would otherwise flatten the curves. */
static void add_actuator(sgc_figure *figure, const sgc_step *step, size_t index)
{
    const sgc_controller *controller = sgc_step_controller(step);
    const double *values = controller->signals[SGC_ACTUATOR].values;
    const double *lower = controller->signals[SGC_LOWER_LIMIT].values,
                 *upper = controller->signals[SGC_UPPER_LIMIT].values;
    const double limits[] = {lower ? *lower : controller->low, upper ? *upper : controller->high};
    sgc_envelope envelope = {0};
    double low = INFINITY, high = -INFINITY;
    for (size_t i = 0; i < step->count; i++) {
        sgc_envelope_add(&envelope, (double)i * step->interval_s, values[i]);
        low = fmin(low, values[i]);
        high = fmax(high, values[i]);
    }
    sgc_envelope_draw(&envelope, figure, (sgc_style){SGC_STEPS, index, index}, "");
    sgc_figure_series(figure, (sgc_style){SGC_LEVELS, index, 1}, "limit");
    for (size_t i = 0; i < SGC_COUNT(limits); i++)
        if (limits[i] >= 2 * low - high && limits[i] <= 2 * high - low)
            sgc_figure_point(figure, 0, limits[i]);
}

/* Where all are loops with actuators in one unit. */
static void add_actuators(sgc_figure *figure, const sgc_response_set *set)
{
    const char *unit = sgc_step_controller(set->each->step)->signals[SGC_ACTUATOR].unit;
    for (size_t i = 0; i < set->count; i++) {
        const sgc_watched *signals = sgc_step_controller(set->each[i].step)->signals;
        const double *enabled = signals[SGC_ENABLED].values;
        if (!signals[SGC_ACTUATOR].values || strcmp(signals[SGC_ACTUATOR].unit, unit) != 0 ||
            (enabled && *enabled == 0))
            return;
    }
    sgc_figure_panel(figure, "Actuator", unit, (sgc_y_axis){0});
    for (size_t i = 0; i < set->count; i++)
        add_actuator(figure, set->each[i].step, i);
}

/* A record that ends early, having settled, goes on to its final value. */
static void add_response(sgc_figure *figure, const sgc_labelled_response *member, size_t index, double factor,
                         double end_s)
{
    const sgc_step *step = member->step;
    sgc_envelope envelope = {0};
    for (size_t i = 0; i < step->count; i++)
        sgc_envelope_add(&envelope, (double)i * step->interval_s, step->measured[i] * factor);
    if (end_of(step) < end_s && fmin(step->metrics.settling_s, step->recovery_s) <= end_of(step))
        sgc_envelope_add(&envelope, end_s, step->metrics.final * factor);
    char label[256];
    snprintf(label, sizeof label, "%s%s", member->label, sgc_overlay_remark(member));
    sgc_envelope_draw(&envelope, figure, (sgc_style){step->continuous ? SGC_LINE : SGC_STEPS, index, index}, label);
}

void sgc_step_overlay_figure(sgc_figure *figure, const sgc_response_set *set)
{
    scaling scale = scaling_for(set);
    double end_s = 0;
    for (size_t i = 0; i < set->count; i++)
        end_s = fmax(end_s, end_of(set->each[i].step));
    sgc_overlay_start(figure, set, "Time (s)", false);
    add_panel(figure, set, scale);
    add_band(figure, set, scale);
    for (size_t i = 0; i < set->count; i++)
        add_response(figure, &set->each[i], i, factor_of(set->each[i].step, scale), end_s);
    if (scale == AS_MEASURED)
        add_actuators(figure, set);
}
