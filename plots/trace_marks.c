#include "trace_marks.h"

static sgc_xy point_of(const sgc_reading_site *seen)
{
    return (sgc_xy){seen->x, seen->y};
}

/* A limit on the lowest row holds for every row only from below, and one on the highest only from above. */
static void draw_levels(const sgc_pen *pen, bool low_for_all, bool high_for_all)
{
    const sgc_reading_site *seen = &pen->mark->reading.site;
    const double limits[] = {pen->mark->wanted.low, pen->mark->wanted.high};
    const bool for_all[] = {low_for_all, high_for_all};
    for (size_t i = 0; i < SGC_COUNT(limits); i++) {
        if (for_all[i] && seen->from < seen->to)
            sgc_pen_forbid(pen, seen->from, seen->to, limits[i], i == 1, i == 1);
        else
            sgc_pen_reach(pen, point_of(seen), (sgc_xy){seen->x, limits[i]});
    }
}

/* Both limits as lines across the window, at `base` plus `factor` times each. */
static void draw_lines(const sgc_pen *pen, double base, double factor)
{
    const sgc_reading_site *seen = &pen->mark->reading.site;
    sgc_pen_limit(pen, seen->from, seen->to, base + factor * pen->mark->wanted.low);
    sgc_pen_limit(pen, seen->from, seen->to, base + factor * pen->mark->wanted.high);
}

/* Of a time that is counted from `base`. */
static void draw_deadlines(const sgc_pen *pen)
{
    const sgc_reading_site *seen = &pen->mark->reading.site;
    sgc_pen_reach(pen, point_of(seen), (sgc_xy){seen->base + pen->mark->wanted.low, seen->y});
    sgc_pen_reach(pen, point_of(seen), (sgc_xy){seen->base + pen->mark->wanted.high, seen->y});
}

static void draw_band(const sgc_pen *pen, double from, double middle, double half)
{
    double to = pen->mark->reading.site.to;
    sgc_pen_forbid(pen, from, to, middle + half, true, true);
    sgc_pen_forbid(pen, from, to, middle - half, false, true);
}

static void draw_limits(const sgc_pen *pen)
{
    const sgc_expectation *wanted = &pen->mark->wanted;
    const sgc_reading_site *seen = &pen->mark->reading.site;
    double step = seen->final - seen->initial;
    switch (wanted->measure) {
    case SGC_MEASURE_EVERY_ROW:
    case SGC_MEASURE_FINAL:
    case SGC_MEASURE_MIN:
    case SGC_MEASURE_MAX: {
        bool every = wanted->measure == SGC_MEASURE_EVERY_ROW;
        draw_levels(pen, every || wanted->measure == SGC_MEASURE_MIN, every || wanted->measure == SGC_MEASURE_MAX);
        break;
    }
    case SGC_MEASURE_MEAN:
    case SGC_MEASURE_RMS_ERROR:
        draw_lines(pen, 0, 1);
        break;
    case SGC_MEASURE_SWING:
        sgc_pen_limit(pen, seen->from, seen->to, seen->base);
        draw_lines(pen, seen->base, 1);
        break;
    case SGC_MEASURE_OVERSHOOT:
        sgc_pen_forbid(pen, seen->from, seen->to, seen->final + step * wanted->high / 100, step > 0, true);
        sgc_pen_reach(pen, point_of(seen), (sgc_xy){seen->x, seen->final + step * wanted->low / 100});
        break;
    case SGC_MEASURE_SETTLING:
        draw_band(pen, seen->base + wanted->high, seen->final, SGC_SETTLING_BAND * fabs(step));
        draw_deadlines(pen);
        break;
    case SGC_MEASURE_RISE:
        draw_deadlines(pen);
        break;
    case SGC_MEASURE_MAX_ERROR:
        draw_band(pen, seen->from, 0, wanted->high);
        sgc_pen_reach(pen, point_of(seen), (sgc_xy){seen->x, seen->y < 0 ? -wanted->low : wanted->low});
        break;
    }
}

/* The limits of a step that was not found have no levels to stand on. */
void sgc_draw_run_mark(const sgc_pen *pen)
{
    if (!isnan(pen->mark->reading.value) || !sgc_measures_a_step(pen->mark->wanted.measure))
        draw_limits(pen);
    sgc_pen_point(pen, point_of(&pen->mark->reading.site));
}
