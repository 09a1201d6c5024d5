#include "bode_marks.h"

#include "7_analyses/expectations/property.h"
#include "7_analyses/response/masks.h"

#include <stdio.h>

void sgc_find_bode_marks(sgc_marks *marks, const sgc_bode *bode)
{
    const sgc_scenario *scenario = sgc_bode_scenario(bode);
    sgc_notes repeated = {0};
    sgc_property_reader reader = {.scenario = scenario, .notes = &repeated, .known = bode};
    for (size_t i = 0; scenario && i < scenario->expectation_count; i++) {
        sgc_mark mark = {.text = scenario->expectations[i].text};
        sgc_error error;
        if (!sgc_expectation_on_path(scenario, i, &bode->path, &mark.wanted))
            continue;
        if (!sgc_property_read(&reader, &mark.wanted, &mark.reading, &error))
            mark.reading = sgc_undecided_reading(error.message);
        sgc_marks_add(marks, &mark);
    }
    sgc_property_reader_clear(&reader);
    sgc_notes_clear(&repeated);
}

/* Not finite for a factor of 0 or less, which limits nothing. */
static double in_decibels(const sgc_expectation *wanted, double value)
{
    return wanted->in_decibels ? value : 20 * log10(value);
}

/* 0 Hz is drawn where the curve begins. */
static double on_axis(const sgc_pen *pen, const sgc_bode *bode, double hz)
{
    if (hz > 0)
        return hz;
    return bode->analytic.count ? bode->analytic.points->hz : pen->x.low;
}

static void draw_mask(const sgc_pen *pen, const sgc_bode *bode)
{
    const sgc_expectation *wanted = &pen->mark->wanted;
    const sgc_reading *reading = &pen->mark->reading;
    if (isnan(reading->value))
        return;
    const sgc_reading_site *seen = &reading->site;
    double from = on_axis(pen, bode, seen->from), to = on_axis(pen, bode, seen->to);
    sgc_xy worst = {on_axis(pen, bode, seen->x), fmax(in_decibels(wanted, reading->value), pen->y.low)};
    const double limits[] = {in_decibels(wanted, wanted->low), in_decibels(wanted, wanted->high)};
    for (size_t i = 0; i < SGC_COUNT(limits); i++) {
        if (from < to)
            sgc_pen_forbid(pen, from, to, limits[i], i == 1, i == 1);
        else
            sgc_pen_reach(pen, worst, (sgc_xy){worst.x, limits[i]});
    }
    sgc_pen_point(pen, worst);
}

static void draw_margin(const sgc_pen *pen, sgc_xy point, double low, double high)
{
    sgc_pen_reach(pen, point, (sgc_xy){point.x, low});
    sgc_pen_reach(pen, point, (sgc_xy){point.x, high});
    sgc_pen_point(pen, point);
}

static void draw_gain_margin(const sgc_pen *pen, const sgc_bode *bode)
{
    const sgc_expectation *wanted = &pen->mark->wanted;
    bool downward = sgc_gain_margin_either_way(bode) < bode->gain_margin_up;
    const sgc_margin *at =
        sgc_margin_of_size(&bode->gain_margins, downward ? bode->gain_margin_down : bode->gain_margin_up);
    double sign = downward ? 1 : -1;
    if (at)
        draw_margin(pen, (sgc_xy){on_axis(pen, bode, at->hz), -20 * log10(at->value)},
                    sign * in_decibels(wanted, wanted->low), sign * in_decibels(wanted, wanted->high));
}

static void draw_phase_margin(const sgc_pen *pen, const sgc_bode *bode)
{
    const sgc_expectation *wanted = &pen->mark->wanted;
    const sgc_margin *at = sgc_margin_of_size(&bode->phase_margins, bode->phase_margin_deg);
    if (!at)
        return;
    double critical = at->phase_deg - at->value, factor = copysign(1 / wanted->unit_factor, at->value);
    draw_margin(pen, (sgc_xy){on_axis(pen, bode, at->hz), at->phase_deg}, critical + factor * wanted->low,
                critical + factor * wanted->high);
}

/* The delay margin and the sensitivity peak are no distance along either axis, so only the key has them. */
void sgc_draw_bode_marks(sgc_figure *figure, const sgc_marks *marks, const sgc_bode *bode, bool phase)
{
    sgc_pen pen = sgc_pen_for(figure);
    for (size_t i = 0; i < marks->count; i++) {
        sgc_pen_take(&pen, marks, i);
        sgc_property property = pen.mark->wanted.property;
        bool has_value = !isnan(pen.mark->reading.value);
        if (property == SGC_GAIN_IN_BAND && !phase)
            draw_mask(&pen, bode);
        else if (property == SGC_GAIN_MARGIN && !phase && has_value)
            draw_gain_margin(&pen, bode);
        else if (property == SGC_PHASE_MARGIN && phase && has_value)
            draw_phase_margin(&pen, bode);
    }
}
