#include "axes.h"

#include <math.h>

static const sgc_axis_range nothing = {INFINITY, -INFINITY};

static sgc_axis_range cover(sgc_axis_range range, const sgc_panel *panel, bool along_x)
{
    for (const sgc_series *series = panel->series; series != panel->series + panel->count; series++) {
        if (series->style.stroke == (along_x ? SGC_LEVELS : SGC_UPRIGHTS))
            continue;
        for (size_t i = 0; i < series->count; i++) {
            double value = along_x ? series->points[i].x : series->points[i].y;
            if (fabs(value) < SGC_EDGE)
                range = (sgc_axis_range){fmin(range.low, value), fmax(range.high, value)};
        }
    }
    return range;
}

static sgc_axis_range widen(sgc_axis_range range, double least_span, double margin)
{
    if (range.low > range.high)
        return (sgc_axis_range){0, 1};
    double span = range.high - range.low, size = fmax(fabs(range.low), fabs(range.high));
    /* Below a millionth of the values, neighbouring ticks would read the same. */
    double wanted = fmax(fmax(span, least_span), fmax(1e-6 * size, 1e-100));
    if (span == 0 && least_span == 0)
        wanted = size > 1e-100 ? size / 5 : 2;
    double extra = (wanted - span) / 2 + margin * wanted;
    return (sgc_axis_range){range.low - extra, range.high + extra};
}

static bool is_window(double low, double high)
{
    return low < high && fabs(low) < SGC_EDGE && fabs(high) < SGC_EDGE;
}

sgc_axis_range sgc_x_range(const sgc_figure *figure, size_t first)
{
    sgc_axis_range range = nothing;
    for (size_t i = first; i < figure->count && (i == first || !figure->panels[i].parted); i++) {
        const sgc_panel *panel = &figure->panels[i];
        if (is_window(panel->low.x, panel->high.x) && (!figure->log_x || panel->low.x > 0))
            return (sgc_axis_range){panel->low.x, panel->high.x};
        range = cover(range, panel, true);
    }
    if (!figure->log_x)
        return widen(range, 0, 0.01);
    range = widen(range.low > range.high ? nothing : (sgc_axis_range){log10(range.low), log10(range.high)}, 1, 0.015);
    return (sgc_axis_range){pow(10, range.low), pow(10, range.high)};
}

sgc_axis_range sgc_y_range(const sgc_panel *panel)
{
    if (is_window(panel->low.y, panel->high.y))
        return (sgc_axis_range){panel->low.y, panel->high.y};
    sgc_axis_range range = cover(nothing, panel, false);
    if (panel->axis.depth > 0)
        range.low = fmax(range.low, range.high - panel->axis.depth);
    return widen(range, panel->axis.least_span, panel->axis.roomy ? 0.16 : 0.06);
}

sgc_axis_range sgc_range_of_at_least(sgc_axis_range range, double span)
{
    return widen(range, span, 0);
}

double sgc_tick_interval(sgc_axis_range range, bool degrees, int most)
{
    static const double angles[] = {15, 30, 45, 90, 180, 360}, factors[] = {1, 2, 5};
    double least = (range.high - range.low) / most, decade = pow(10, floor(log10(least)));
    for (size_t i = 0; degrees && least > 10 && i < SGC_COUNT(angles); i++)
        if (angles[i] >= least)
            return angles[i];
    for (size_t i = 0; i < SGC_COUNT(factors); i++)
        if (factors[i] * decade >= least)
            return factors[i] * decade;
    return 10 * decade;
}
