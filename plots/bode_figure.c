#include "bode_marks.h"
#include "response_figure.h"

#include "1_base/number.h"
#include "3_math/curves/crossings.h"

#include <math.h>
#include <stdio.h>

typedef enum { GAIN, PHASE, QUANTITIES } quantity;
typedef enum { SOUND, AT_FLOOR, SATURATED, UNSETTLED, ALIASED, COMPUTED } quality;

/* Under a dead time the phase falls without end. The axis then shows one turn, or what it takes to hold the cut-off and
 * the least margins. Without margins, two turns are left whole.
 */
static double phase_depth(const sgc_bode *bode)
{
    const sgc_bode_curve *curve = bode->analytic.count ? &bode->analytic : &bode->measured;
    const sgc_margin *margins[] = {sgc_least_gain_margin(&bode->gain_margins),
                                   sgc_least_phase_margin(&bode->phase_margins)};
    double highest = -INFINITY, lowest = INFINITY, needed = INFINITY;
    for (const sgc_bode_point *at = curve->points; at != curve->points + curve->count; at++) {
        highest = fmax(highest, at->phase_deg);
        lowest = fmin(lowest, at->phase_deg);
        needed = at->hz <= bode->cutoff_hz ? fmin(needed, at->phase_deg) : needed;
    }
    for (size_t i = 0; i < SGC_COUNT(margins) && bode->closed_loop_stable; i++)
        needed = margins[i] ? fmin(needed, margins[i]->phase_deg) : needed;
    bool marked = bode->closed_loop_stable && (margins[0] || margins[1]);
    return !marked && highest - lowest <= 720 ? 0 : fmax(360, highest - needed + 90);
}

static void add_panel(sgc_figure *figure, quantity shown, const sgc_bode *bode, bool roomy)
{
    const sgc_response_path *path = &bode->path;
    char label[sizeof path->from + sizeof path->to + 16];
    if (path->method == SGC_OF_OPEN_LOOP)
        snprintf(label, sizeof label, "Loop gain at %s", path->from);
    else
        snprintf(label, sizeof label, "Gain, %s to %s", path->from, path->to);
    /* A zero on the unit circle would otherwise stretch the axis to the precision of a double. */
    if (shown == GAIN)
        sgc_figure_panel(figure, label, "dB", (sgc_y_axis){.least_span = 2, .depth = 110, .roomy = roomy});
    else
        sgc_figure_panel(figure, "Phase", "degrees",
                         (sgc_y_axis){.least_span = 10, .depth = phase_depth(bode), .degrees = true});
}

static quality quality_of(const sgc_bode_point *point)
{
    if (point->amplitude == 0)
        return COMPUTED;
    if (point->saturated || point->unsettled)
        return point->saturated ? SATURATED : UNSETTLED;
    if (point->at_floor)
        return AT_FLOOR;
    return point->aliased ? ALIASED : SOUND;
}

static void add_points(sgc_figure *figure, quantity shown, const sgc_bode_curve *curve, quality wanted)
{
    for (const sgc_bode_point *point = curve->points; point != curve->points + curve->count; point++)
        if (quality_of(point) == wanted)
            sgc_figure_point(figure, point->hz, shown == GAIN ? point->gain_db : point->phase_deg);
}

/* The legend stands beside the gain alone. */
static void add_curve(sgc_figure *figure, quantity shown, sgc_style style, const char *label,
                      const sgc_bode_curve *curve, quality wanted)
{
    sgc_figure_series(figure, style, "%s", shown == GAIN ? label : "");
    add_points(figure, shown, curve, wanted);
}

static void add_cutoff(sgc_figure *figure, quantity shown, double hz)
{
    char label[64];
    snprintf(label, sizeof label, "cut-off, %s Hz", sgc_format_number(hz, 4).text);
    sgc_figure_series(figure, (sgc_style){SGC_UPRIGHTS, SGC_BLACK, 1}, "%s", shown == GAIN ? label : "");
    sgc_figure_point(figure, hz, 0);
}

/* Where the output did not move at all, there is no gain to put a marker at. */
static void add_silences(sgc_figure *figure, quantity shown, const sgc_bode_curve *curve)
{
    sgc_figure_series(figure, (sgc_style){SGC_UPRIGHTS, SGC_VERMILION, 0}, "%s",
                      shown == GAIN ? "below the floor" : "");
    for (const sgc_bode_point *point = curve->points; point != curve->points + curve->count; point++)
        if (!isfinite(point->gain_db) && point->amplitude != 0 && !point->unsettled)
            sgc_figure_point(figure, point->hz, 0);
}

static double gain_db_at(const sgc_margin *margin, quantity kind)
{
    return kind == GAIN ? -20 * log10(margin->value) : 0;
}

/* Marks a loop's margin on the curve in both panels. The legend has it beside the quantity that it is read in. */
static void add_margin(sgc_figure *figure, quantity shown, const sgc_bode *bode, quantity kind, double size)
{
    const sgc_margin *least = sgc_margin_of_size(kind == GAIN ? &bode->gain_margins : &bode->phase_margins, size);
    const sgc_bode_curve *curve = bode->analytic.count ? &bode->analytic : &bode->measured;
    if (!least || !curve->count)
        return;
    char label[128];
    double margin = kind == GAIN ? 20 * log10(size) : size;
    snprintf(label, sizeof label, "%s margin %s%s, %s Hz", kind == GAIN ? "gain" : "phase",
             SGC_NUMBER(round(10 * margin) / 10), kind == GAIN ? " dB" : "°", sgc_format_number(least->hz, 3).text);
    size_t colour = kind == GAIN ? SGC_PURPLE : SGC_GREEN;
    if (shown == kind) {
        sgc_figure_series(figure, (sgc_style){SGC_LEVELS, colour, 1}, "%s", "");
        sgc_figure_point(figure, fmax(least->hz, curve->points->hz),
                         kind == GAIN ? 0 : least->phase_deg - least->value);
    }
    sgc_figure_series(figure, (sgc_style){SGC_UPRIGHTS, colour, 1}, "%s", "");
    sgc_figure_point(figure, least->hz, 0);
    sgc_figure_series(figure, (sgc_style){SGC_MARKERS, colour, 1 + kind}, "%s", shown == kind ? label : "");
    sgc_figure_point(figure, fmax(least->hz, curve->points->hz),
                     shown == PHASE ? least->phase_deg : gain_db_at(least, kind));
}

static void add_aliases(sgc_figure *figure, quantity shown, const sgc_bode *bode)
{
    bool any = false;
    for (size_t i = 0; i < bode->measured.count; i++)
        any = any || bode->measured.points[i].aliased;
    if (!any)
        return;
    add_curve(figure, shown, (sgc_style){SGC_MARKERS, SGC_ORANGE, 3}, "alias", &bode->measured, ALIASED);
    sgc_figure_series(figure, (sgc_style){SGC_UPRIGHTS, SGC_ORANGE, 2}, "%s", shown == GAIN ? "half the rate" : "");
    sgc_figure_point(figure, bode->nyquist_hz, 0);
}

static void add_measured(sgc_figure *figure, quantity shown, const sgc_bode *bode)
{
    const sgc_bode_curve *curve = &bode->measured;
    add_curve(figure, shown, (sgc_style){SGC_MARKERS, SGC_BLACK, 0}, "measured", curve, SOUND);
    add_aliases(figure, shown, bode);
    add_curve(figure, shown, (sgc_style){SGC_OPEN_MARKERS, SGC_VERMILION, 0}, "at the floor", curve, AT_FLOOR);
    add_curve(figure, shown, (sgc_style){SGC_CROSSES, SGC_VERMILION, 0}, "saturated", curve, SATURATED);
    add_curve(figure, shown, (sgc_style){SGC_OPEN_MARKERS, SGC_PURPLE, 1}, "unsettled", curve, UNSETTLED);
    add_silences(figure, shown, curve);
}

static const char *curve_label(const sgc_bode *bode)
{
    if (bode->path.method < SGC_BY_INJECTION)
        return "analytic";
    if (!bode->exact)
        return "reference, measured";
    return bode->loop_decided && !bode->closed_loop_stable ? "unstable when closed" : "linear model";
}

void sgc_bode_figure(sgc_figure *figure, const char *title, const sgc_bode *bode)
{
    sgc_response_method method = bode->path.method;
    sgc_marks marks = {0};
    sgc_find_bode_marks(&marks, bode);
    sgc_figure_start(figure, title, "Frequency (Hz)", true);
    for (quantity shown = GAIN; shown < QUANTITIES; shown++) {
        add_panel(figure, shown, bode, marks.count > 0);
        add_curve(figure, shown, (sgc_style){SGC_BROAD_LINE, SGC_ORANGE, 0}, "ideal design", &bode->ideal, COMPUTED);
        add_curve(figure, shown, (sgc_style){SGC_LINE, SGC_BLUE, 0}, curve_label(bode), &bode->analytic, COMPUTED);
        if (method != SGC_OF_PLANT)
            add_measured(figure, shown, bode);
        if (method != SGC_OF_OPEN_LOOP)
            add_cutoff(figure, shown, bode->cutoff_hz);
        add_margin(figure, shown, bode, GAIN, bode->gain_margin_up);
        add_margin(figure, shown, bode, GAIN, bode->gain_margin_down);
        add_margin(figure, shown, bode, PHASE, bode->phase_margin_deg);
        sgc_draw_bode_marks(figure, &marks, bode, shown == PHASE);
    }
    sgc_marks_finish(figure, &marks);
}

void sgc_bode_family_figure(sgc_figure *figure, const sgc_family_member *members, size_t count)
{
    sgc_figure_start(figure, "", "Frequency (Hz)", true);
    for (quantity shown = GAIN; shown < QUANTITIES; shown++) {
        add_panel(figure, shown, members[0].bode, false);
        for (size_t i = 0; i < count; i++) {
            const sgc_bode *bode = members[i].bode;
            add_curve(figure, shown, (sgc_style){SGC_LINE, i, 0}, "", &bode->analytic, COMPUTED);
            add_curve(figure, shown, (sgc_style){SGC_MARKERS, i, i}, members[i].label, &bode->measured, SOUND);
            add_curve(figure, shown, (sgc_style){SGC_OPEN_MARKERS, i, i}, "", &bode->measured, AT_FLOOR);
            add_curve(figure, shown, (sgc_style){SGC_CROSSES, i, 0}, "", &bode->measured, SATURATED);
        }
    }
}
