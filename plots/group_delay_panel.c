#include "response_set.h"

#include <math.h>

/* A zero near the axis has a spike of any height, where next to nothing passes. That must not set the scale. */
static const double counted_depth_db = 40;

/* A subject without a twin has only its measured points. */
static const sgc_bode_curve *curve_of(const sgc_labelled_response *member, const double **delays)
{
    bool dense = member->bode->analytic.count && member->delays.analytic;
    *delays = dense ? member->delays.analytic : member->delays.measured;
    return dense ? &member->bode->analytic : &member->bode->measured;
}

static void widen(const sgc_labelled_response *member, double *low, double *high)
{
    const double *delays;
    const sgc_bode_curve *curve = curve_of(member, &delays);
    double top_db = -INFINITY;
    for (size_t i = 0; i < curve->count; i++)
        top_db = fmax(top_db, curve->points[i].gain_db);
    /* An integrator's gain has no top to count from. */
    if (!isfinite(member->bode->dc_gain))
        top_db = fmin(top_db, 0);
    for (size_t i = 0; i < curve->count; i++) {
        if (curve->points[i].gain_db > top_db - counted_depth_db) {
            *low = fmin(*low, delays[i]);
            *high = fmax(*high, delays[i]);
        }
    }
}

/* The key of the expectations is a part of its own, and stays last. */
static void move_above_key(sgc_figure *figure)
{
    if (figure->incomplete || figure->count < 2 || !figure->panels[figure->count - 2].parted)
        return;
    sgc_panel *key = &figure->panels[figure->count - 2], added = key[1];
    key[1] = *key;
    *key = added;
}

void sgc_add_group_delay_panel(sgc_figure *figure, const sgc_response_set *set)
{
    static const char *const units[] = {"s", "ms", "µs", "ns"};
    double low = 0, high = 0, factor = 1;
    for (size_t i = 0; i < set->count; i++)
        widen(&set->each[i], &low, &high);
    size_t unit = 0;
    for (; high > low && (high - low) * factor < 1 && unit + 1 < SGC_COUNT(units); unit++)
        factor *= 1000;
    sgc_figure_panel(figure, "Group delay", units[unit], (sgc_y_axis){0});
    double room = 0.06 * (high - low);
    sgc_figure_window(figure, (sgc_xy){0, (low - room) * factor}, (sgc_xy){0, (high + room) * factor});
    for (size_t i = 0; i < set->count; i++) {
        const double *delays;
        const sgc_bode_curve *curve = curve_of(&set->each[i], &delays);
        bool dense = curve == &set->each[i].bode->analytic;
        sgc_figure_series(figure, (sgc_style){dense ? SGC_LINE : SGC_MARKERS, i, i}, "%s", "");
        for (size_t k = 0; k < curve->count; k++)
            sgc_figure_point(figure, curve->points[k].hz, delays[k] * factor);
    }
    move_above_key(figure);
}
