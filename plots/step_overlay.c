/* The step responses of several subjects, on a scale at which they can be compared. */
#include "envelope.h"
#include "overlay_legend.h"

#include <math.h>
#include <string.h>

typedef enum { AS_MEASURED, PER_UNIT_STEP, OF_FINAL } scaling;

static scaling scaling_for(const sgc_response_set *set)
{
    const sgc_step *first = set->each->step;
    bool same_units = sgc_overlay_shares_units(set), same_step = true, all_final = true;
    for (size_t i = 0; i < set->count; i++) {
        const sgc_step *step = set->each[i].step;
        same_step = same_step && step->amplitude == first->amplitude;
        all_final = all_final && isnormal(step->metrics.final);
    }
    if (same_units && same_step)
        return AS_MEASURED;
    return same_units || !all_final ? PER_UNIT_STEP : OF_FINAL;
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
    snprintf(label, sizeof label, "Change of %s%s", sgc_overlay_shares_path(set) ? path->to : "the output",
             scale == PER_UNIT_STEP ? " / step" : "");
    if (scale == OF_FINAL)
        sgc_figure_panel(figure, "Change", "% of the final one", axis);
    else
        sgc_figure_panel(figure, label, scale == AS_MEASURED ? path->to_unit : per_unit, axis);
    sgc_figure_series(figure, (sgc_style){SGC_LEVELS, SGC_BLACK, 0}, "%s", "");
    sgc_figure_point(figure, 0, 0);
}

static double end_of(const sgc_step *step)
{
    return ((double)step->count - 1) * step->interval_s;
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
    for (size_t i = 0; i < set->count; i++)
        add_response(figure, &set->each[i], i, factor_of(set->each[i].step, scale), end_s);
}
