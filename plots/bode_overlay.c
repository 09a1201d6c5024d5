/* Gain and phase of several subjects. Each has a colour and a dash, and the markers mean the same for all. */
#include "bode_marks.h"
#include "overlay_legend.h"

#include "3_math/curves/crossings.h"
#include "7_analyses/response/masks.h"

#include <math.h>
#include <string.h>

typedef enum { GAIN, PHASE, QUANTITIES } quantity;

static bool is_loop(const sgc_response_set *set)
{
    return set->each->bode->path.method == SGC_OF_OPEN_LOOP;
}

/* Counts per volt and a bare ratio have no level in common, but that of their own gains at DC. A mask is absolute. */
static bool is_relative_to_dc(const sgc_response_set *set)
{
    bool all_bare = true;
    for (size_t i = 0; i < set->count; i++) {
        const sgc_bode *bode = set->each[i].bode;
        all_bare = all_bare && (!*bode->path.from_unit || !*bode->path.to_unit ||
                                strcmp(bode->path.from_unit, bode->path.to_unit) == 0);
        if (!isnormal(bode->dc_gain) || sgc_bode_scenario(bode))
            return false;
    }
    return !all_bare && !sgc_overlay_shares_units(set);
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

static void add_panel(sgc_figure *figure, quantity shown, const sgc_response_set *set, bool roomy)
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
        sgc_figure_panel(figure, label, "dB",
                         (sgc_y_axis){.least_span = 2, .depth = 110, .roomy = roomy, .height = 300});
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

static sgc_stroke marker_of(const sgc_bode_point *point)
{
    if (point->saturated)
        return SGC_CROSSES;
    return point->at_floor || point->unsettled ? SGC_OPEN_MARKERS : SGC_MARKERS;
}

/* The legend explains a marker once, beside the phase, with the first subject that has it. */
static void add_points(sgc_figure *figure, quantity shown, const sgc_response_set *set, sgc_stroke marker,
                       const char *meaning)
{
    bool explained = shown == GAIN;
    for (size_t i = 0; i < set->count; i++) {
        const sgc_bode_curve *curve = &set->each[i].bode->measured;
        sgc_figure_series(figure, (sgc_style){marker, i, 0}, "%s", explained ? "" : meaning);
        for (size_t k = 0; k < curve->count; k++) {
            const sgc_bode_point *point = &curve->points[k];
            if (point->amplitude != 0 && marker_of(point) == marker && isfinite(value_of(set, i, point, shown))) {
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

static void find_marks(sgc_marks *marks, const sgc_response_set *set)
{
    for (size_t i = 0; i < set->count; i++) {
        sgc_marks own = {0};
        sgc_find_bode_marks(&own, set->each[i].bode);
        marks->left_out += own.left_out;
        marks->failed_left_out += own.failed_left_out;
        for (size_t k = 0; k < own.count; k++) {
            own.each[k].subject = i;
            sgc_marks_add(marks, &own.each[k]);
        }
    }
}

static double margin_of(const sgc_mark *mark)
{
    return sgc_expectation_margin(&mark->wanted, mark->reading.value);
}

/* Of the subjects that share an expectation and have a value for it. */
static bool has_least_margin(const sgc_marks *marks, size_t index)
{
    const sgc_mark *mark = &marks->each[index];
    for (size_t i = 0; i < marks->count; i++) {
        double other = margin_of(&marks->each[i]);
        if (strcmp(marks->each[i].text, mark->text) == 0 && !isnan(marks->each[i].reading.value) &&
            (other < margin_of(mark) || (other == margin_of(mark) && i < index)))
            return false;
    }
    return true;
}

/* Each expectation is drawn once. Among several curves there is room only for its number in the key. */
static void draw_marks(sgc_figure *figure, quantity shown, const sgc_marks *marks, const sgc_response_set *set)
{
    for (size_t i = 0; i < marks->count && !figure->incomplete; i++) {
        if (!has_least_margin(marks, i))
            continue;
        const sgc_marks alone = {.each = {marks->each[i]}, .count = 1};
        sgc_panel *panel = &figure->panels[figure->count - 1];
        size_t before = panel->caption_count;
        sgc_draw_bode_marks(figure, &alone, set->each[alone.each->subject].bode, shown == PHASE);
        for (size_t k = before; k < panel->caption_count; k++)
            snprintf(panel->captions[k].text, sizeof panel->captions[k].text, "[%zu]", i + 1);
    }
}

/* The key says whose each expectation is. */
static void finish(sgc_figure *figure, sgc_marks marks, const sgc_response_set *set)
{
    char texts[SGC_MOST_MARKS][256];
    for (size_t i = 0; i < marks.count; i++) {
        snprintf(texts[i], sizeof texts[i], "%s: %s", set->each[marks.each[i].subject].label, marks.each[i].text);
        marks.each[i].text = texts[i];
    }
    sgc_marks_finish(figure, &marks);
}

void sgc_bode_overlay_figure(sgc_figure *figure, const sgc_response_set *set)
{
    sgc_marks marks = {0};
    find_marks(&marks, set);
    sgc_overlay_start(figure, set, "Frequency (Hz)", true);
    for (quantity shown = GAIN; shown < QUANTITIES; shown++) {
        add_panel(figure, shown, set, marks.count > 0);
        for (size_t i = 0; i < set->count; i++)
            add_curve(figure, shown, set, i);
        add_points(figure, shown, set, SGC_MARKERS, "measured");
        add_points(figure, shown, set, SGC_OPEN_MARKERS, "at the floor or unsettled");
        add_points(figure, shown, set, SGC_CROSSES, "saturated");
        for (size_t i = 0; i < set->count; i++)
            add_margins(figure, shown, set->each[i].bode, i);
        draw_marks(figure, shown, &marks, set);
    }
    finish(figure, marks, set);
}
