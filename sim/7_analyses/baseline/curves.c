#include "7_analyses/baseline/curves.h"

#include <math.h>

bool sgc_is_sound_point(const sgc_bode_point *point)
{
    return point->hz > 0 && !point->aliased && !point->saturated && !point->unsettled && !point->at_floor &&
           !isnan(point->gain_db);
}

static double greatest_db(const sgc_bode_curve *curve)
{
    double greatest = NAN;
    for (size_t i = 0; i < curve->count; i++)
        if (sgc_is_sound_point(&curve->points[i]))
            greatest = fmax(greatest, curve->points[i].gain_db);
    return greatest;
}

/* Under an integrator, the greatest gain would only tell where the curve starts. */
double sgc_peak_gain_db(const sgc_bode *bode)
{
    double greatest = greatest_db(sgc_best_curve(bode));
    if (!isfinite(bode->dc_gain) || isnan(greatest))
        return NAN;
    return fmax(greatest, 20 * log10(fabs(bode->dc_gain)));
}

bool sgc_passes_dc(const sgc_bode *bode)
{
    return 20 * log10(fabs(bode->dc_gain)) > sgc_peak_gain_db(bode) - 60;
}

static double phase_delay(const sgc_bode *bode, const sgc_bode_point *point)
{
    return ((bode->dc_gain < 0 ? 180 : 0) - point->phase_deg) / (360 * point->hz);
}

/* The phase delay is even in the frequency, so two points of a computed curve give its limit at 0 Hz. */
double sgc_delay_at_dc(const sgc_bode *bode)
{
    const sgc_bode_curve *curve = sgc_best_curve(bode);
    size_t first = 0;
    while (first < curve->count && !sgc_is_sound_point(&curve->points[first]))
        first++;
    if (first + 1 >= curve->count)
        return NAN;
    const sgc_bode_point *low = &curve->points[first], *next = low + 1;
    if (!sgc_is_computed(bode) || !(next->hz > low->hz))
        return phase_delay(bode, low);
    double ratio = pow(next->hz / low->hz, 2);
    double delay = (ratio * phase_delay(bode, low) - phase_delay(bode, next)) / (ratio - 1);
    return fabs(delay) < 1e-12 ? 0 : delay;
}

/* The magnitude is interpolated, with a change of sign where the phase jumps, since that is straight through a zero.
 * Close to the zero, little but the interpolation's error is left, and the result is NaN.
 */
static double gain_between(const sgc_bode_point *low, const sgc_bode_point *high, double hz)
{
    if (!sgc_is_sound_point(low) || !sgc_is_sound_point(high))
        return NAN;
    double share = log(hz / low->hz) / log(high->hz / low->hz);
    double from = pow(10, low->gain_db / 20), to = pow(10, high->gain_db / 20);
    bool jumps = fabs(remainder(high->phase_deg - low->phase_deg, 360)) > 135;
    double gain = fabs((1 - share) * from + share * (jumps ? -to : to));
    return gain > 0.1 * fmax(from, to) ? 20 * log10(gain) : NAN;
}

/* A curve that starts near its gain at DC approaches that with the square of the frequency. */
static double gain_below(const sgc_bode *bode, const sgc_bode_point *first, double hz)
{
    double dc_db = 20 * log10(fabs(bode->dc_gain)), rise = first->gain_db - dc_db;
    return sgc_is_sound_point(first) && fabs(rise) < 0.5 ? dc_db + rise * pow(hz / first->hz, 2) : NAN;
}

/* `next` is where the search goes on, for frequencies that rise. */
static double gain_at(const sgc_bode *bode, double hz, size_t *next)
{
    const sgc_bode_curve *curve = sgc_best_curve(bode);
    while (*next < curve->count && curve->points[*next].hz < hz)
        ++*next;
    if (*next == curve->count)
        return NAN;
    const sgc_bode_point *high = &curve->points[*next];
    if (high->hz == hz)
        return sgc_is_sound_point(high) ? high->gain_db : NAN;
    return *next ? gain_between(high - 1, high, hz) : gain_below(bode, high, hz);
}

/* Interpolating within the interval that ends at `high` errs by less than doing so over twice its width. */
static double interpolation_error_db(const sgc_bode_curve *curve, size_t high, double hz)
{
    if (high == curve->count || curve->points[high].hz == hz)
        return 0;
    double error = 0;
    for (size_t middle = high > 1 ? high - 1 : 1; middle <= high && middle + 1 < curve->count; middle++) {
        const sgc_bode_point *at = &curve->points[middle];
        error = fmax(error, fabs(gain_between(at - 1, at + 1, at->hz) - at->gain_db));
    }
    return fmin(error, SGC_COARSEST_DB);
}

static bool outweighs(sgc_gain_difference a, sgc_gain_difference b)
{
    if (isnan(a.db) || isnan(b.db))
        return isnan(b.db);
    return a.resolved == b.resolved ? fabs(a.db) > fabs(b.db) : a.resolved;
}

static sgc_gain_difference largest_at_points(const sgc_bode_curve *own, const sgc_bode *other, double floor_db)
{
    sgc_gain_difference largest = {NAN, NAN, NAN, false};
    size_t next = 0;
    for (size_t i = 0; i < own->count; i++) {
        const sgc_bode_point *point = &own->points[i];
        double other_db = gain_at(other, point->hz, &next);
        if (!sgc_is_sound_point(point) || isnan(other_db))
            continue;
        double db = fmax(point->gain_db, floor_db) - fmax(other_db, floor_db);
        double doubt_db = SGC_NEGLIGIBLE_DB + interpolation_error_db(sgc_best_curve(other), next, point->hz);
        sgc_gain_difference here = {point->hz, fmax(other_db, floor_db), db, fabs(db) > doubt_db};
        if (outweighs(here, largest))
            largest = here;
    }
    return largest;
}

sgc_gain_difference sgc_largest_gain_difference(const sgc_bode *before, const sgc_bode *after)
{
    const sgc_bode_curve *old = sgc_best_curve(before), *new = sgc_best_curve(after);
    double floor_db = fmax(greatest_db(old), greatest_db(new)) - SGC_COMPARED_DEPTH_DB;
    sgc_gain_difference at_new = largest_at_points(new, before, floor_db),
                        at_old = largest_at_points(old, after, floor_db);
    at_old = (sgc_gain_difference){at_old.hz, at_old.before_db + at_old.db, -at_old.db, at_old.resolved};
    return outweighs(at_old, at_new) ? at_old : at_new;
}
