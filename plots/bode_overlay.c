/* Gain and phase of several subjects. Each has a colour and a dash, and the marks mean the same for all. */
#include "overlay_legend.h"

#include "3_math/curves/crossings.h"

#include <math.h>
#include <string.h>

typedef enum { GAIN, PHASE, QUANTITIES } quantity;

static bool is_loop(const sgc_response_set *set)
{
    return set->each->bode->path.method == SGC_OF_OPEN_LOOP;
}

/* Counts per volt and a bare ratio have no level in common, but that of their own gains at DC. */
static bool is_relative_to_dc(const sgc_response_set *set)
{
    bool all_bare = true, all_have_dc = true;
    for (size_t i = 0; i < set->count; i++) {
        const sgc_bode *bode = set->each[i].bode;
        all_bare = all_bare && (!*bode->path.from_unit || !*bode->path.to_unit ||
                                strcmp(bode->path.from_unit, bode->path.to_unit) == 0);
        all_have_dc = all_have_dc && isnormal(bode->dc_gain);
    }
    return !all_bare && all_have_dc && !sgc_overlay_shares_units(set);
}

static double value_of(const sgc_response_set *set, size_t index, const sgc_bode_point *point, quantity shown)
{
    if (shown == PHASE)
        return point->phase_deg;
    return point->gain_db - (is_relative_to_dc(set) ? 20 * log10(fabs(set->each[index].bode->dc_gain)) : 0);
}

/* Under a dead time the phase falls without end. The axis holds each cut-off and margin, and at least one turn. */
static double phase_depth(const sgc_response_set *set)
{
    double highest = -INFINITY, lowest = INFINITY, needed = INFINITY;
    for (size_t i = 0; i < set->count; i++) {
        const sgc_bode *bode = set->each[i].bode;
        const sgc_bode_curve *curve = bode->analytic.count ? &bode->analytic : &bode->measured;
        const sgc_margin *margin = sgc_margin_of_size(&bode->gain_margins, bode->gain_margin_up);
        double last_hz = margin ? margin->hz : bode->cutoff_hz;
        for (size_t k = 0; k < curve->count; k++) {
            double phase_deg = curve->points[k].phase_deg;
            highest = fmax(highest, phase_deg);
            lowest = fmin(lowest, phase_deg);
            if (curve->points[k].hz <= last_hz)
                needed = fmin(needed, phase_deg);
        }
    }
    return !is_loop(set) && highest - lowest <= 720 ? 0 : fmax(360, highest - needed + 90);
}

static void add_panel(sgc_figure *figure, quantity shown, const sgc_response_set *set)
{
    const sgc_response_path *path = &set->each->bode->path;
    char label[sizeof path->from + sizeof path->to + 16] = "Gain";
    if (is_loop(set))
        snprintf(label, sizeof label, "Loop gain at %s", path->from);
    else if (is_relative_to_dc(set))
        snprintf(label, sizeof label, "Gain relative to DC");
    else if (sgc_overlay_shares_path(set))
        snprintf(label, sizeof label, "Gain, %s to %s", path->from, path->to);
    if (shown == GAIN)
        sgc_figure_panel(figure, label, "dB", (sgc_y_axis){.least_span = 2, .depth = 110, .height = 260});
    else
        sgc_figure_panel(figure, "Phase", "degrees",
                         (sgc_y_axis){.least_span = 10, .depth = phase_depth(set), .degrees = true});
    if (is_loop(set)) {
        sgc_figure_series(figure, (sgc_style){SGC_LEVELS, SGC_BLACK, 0}, "%s", "");
        sgc_figure_point(figure, 1, shown == GAIN ? 0 : -180);
    }
}

static void add_curve(sgc_figure *figure, quantity shown, const sgc_response_set *set, size_t index)
{
    const sgc_labelled_response *member = &set->each[index];
    const sgc_bode *bode = member->bode;
    const sgc_bode_curve *curve = bode->analytic.count ? &bode->analytic : &bode->measured;
    sgc_figure_series(figure, (sgc_style){SGC_LINE, index, index}, "%s%s", shown == GAIN ? member->label : "",
                      shown == GAIN ? sgc_overlay_remark(member) : "");
    for (size_t i = 0; i < curve->count; i++)
        sgc_figure_point(figure, curve->points[i].hz, value_of(set, index, &curve->points[i], shown));
}

static sgc_stroke mark_of(const sgc_bode_point *point)
{
    if (point->saturated)
        return SGC_CROSSES;
    return point->at_floor || point->unsettled ? SGC_OPEN_MARKERS : SGC_MARKERS;
}

/* The legend explains a mark once, beside the phase, with the first subject that has it. */
static void add_marks(sgc_figure *figure, quantity shown, const sgc_response_set *set, sgc_stroke mark,
                      const char *meaning)
{
    bool explained = shown == GAIN;
    for (size_t i = 0; i < set->count; i++) {
        const sgc_bode_curve *curve = &set->each[i].bode->measured;
        sgc_figure_series(figure, (sgc_style){mark, i, 0}, "%s", explained ? "" : meaning);
        for (size_t k = 0; k < curve->count; k++) {
            const sgc_bode_point *point = &curve->points[k];
            if (point->amplitude != 0 && mark_of(point) == mark && isfinite(value_of(set, i, point, shown))) {
                sgc_figure_point(figure, point->hz, value_of(set, i, point, shown));
                explained = true;
            }
        }
    }
}

/* Each is a bar in the panel that it is read in. The legend beside the phase gives both. */
static void add_margins(sgc_figure *figure, quantity shown, const sgc_bode *bode, size_t index)
{
    const sgc_margin *gain = sgc_margin_of_size(&bode->gain_margins, bode->gain_margin_up);
    const sgc_margin *phase = sgc_margin_of_size(&bode->phase_margins, bode->phase_margin_deg);
    const sgc_style bar = {SGC_BROAD_LINE, index, 0};
    if (shown == GAIN && gain) {
        sgc_figure_series(figure, bar, "%s", "");
        sgc_figure_point(figure, gain->hz, -20 * log10(gain->value));
        sgc_figure_point(figure, gain->hz, 0);
    } else if (shown == PHASE && phase) {
        if (gain)
            sgc_figure_series(figure, bar, "margins %.1f°, %.1f dB", bode->phase_margin_deg, 20 * log10(gain->value));
        else
            sgc_figure_series(figure, bar, "phase margin %.1f°", bode->phase_margin_deg);
        sgc_figure_point(figure, phase->hz, phase->phase_deg);
        sgc_figure_point(figure, phase->hz, phase->phase_deg - phase->value);
    }
}

void sgc_bode_overlay_figure(sgc_figure *figure, const sgc_response_set *set)
{
    sgc_overlay_start(figure, set, "Frequency (Hz)", true);
    for (quantity shown = GAIN; shown < QUANTITIES; shown++) {
        add_panel(figure, shown, set);
        for (size_t i = 0; i < set->count; i++)
            add_curve(figure, shown, set, i);
        add_marks(figure, shown, set, SGC_MARKERS, "measured");
        add_marks(figure, shown, set, SGC_OPEN_MARKERS, "at the floor or unsettled");
        add_marks(figure, shown, set, SGC_CROSSES, "saturated");
        for (size_t i = 0; i < set->count; i++)
            add_margins(figure, shown, set->each[i].bode, i);
    }
}
