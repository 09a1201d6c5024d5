#include "3_math/network/loop.h"

#include "1_base/ratio.h"
#include "3_math/curves/crossings.h"
#include "3_math/curves/extremes.h"
#include "3_math/network/gain_margin.h"
#include "3_math/network/reach.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Whether `cell` leads back to itself on a way that avoids `without`. */
static bool returns(const sgc_reach *reach, sgc_cell cell, sgc_cell without, bool *marks)
{
    memset(marks, 0, reach->count * sizeof *marks);
    if (without != SGC_NO_CELL)
        marks[without] = true;
    sgc_reach_mark(reach, cell, SGC_DOWNSTREAM, marks);
    return marks[cell];
}

bool sgc_network_has_loop(const sgc_network *network, sgc_cell cell, bool *found, sgc_error *error)
{
    sgc_reach reach;
    bool *marks = sgc_reach_open(&reach, network, SGC_THROUGH_OPAQUE, error)
                      ? sgc_allocate(network->cell_count, sizeof *marks, error)
                      : NULL;
    *found = marks && returns(&reach, cell, SGC_NO_CELL, marks);
    sgc_reach_clear(&reach);
    free(marks);
    return marks != NULL;
}

static double period_of(const sgc_network *network, sgc_cell cell)
{
    const sgc_assignment *only = sgc_only_assignment(network, cell);
    return only ? sgc_ratio_value(only->clock.period) : 0;
}

/* A factor has the same effect at two cells if each lies on every loop through the other. Of those this finds the one
 * with the slowest clock, where the loop has the fewest samples and so the fewest images.
 */
static bool choose_cut(const sgc_network *network, sgc_cell cell, sgc_cell *cut, sgc_error *error)
{
    sgc_reach reach;
    bool *marks = sgc_reach_open(&reach, network, SGC_THROUGH_OPAQUE, error)
                      ? sgc_allocate(network->cell_count, sizeof *marks, error)
                      : NULL;
    *cut = cell;
    for (sgc_cell other = 0; marks && other < network->cell_count; other++)
        if (period_of(network, other) > period_of(network, *cut) && !returns(&reach, cell, other, marks) &&
            !returns(&reach, other, cell, marks))
            *cut = other;
    sgc_reach_clear(&reach);
    free(marks);
    return marks != NULL;
}

/* Whole at each odd multiple of 180 degrees. */
static double turns(const sgc_locus_point *point)
{
    return (point->phase_deg + 180) / 360;
}

/* A gain below 1 that the locus is sure to have at some crossing of -180 degrees. No smaller gain can decide anything.
 */
static double deciding_gain(const sgc_locus *locus)
{
    double gain = locus->floor;
    for (const sgc_locus_point *at = locus->points + 1; at < locus->points + locus->count; at++)
        if (floor(turns(at)) != floor(turns(at - 1)) && fmax(cabs(at->gain), cabs(at[-1].gain)) < 1)
            gain = fmax(gain, fmin(cabs(at->gain), cabs(at[-1].gain)));
    return gain;
}

/* A dead time turns the locus many times between its points. Where the gain may decide, this fills them in. */
static bool fill_in(const sgc_locus *locus, double least_gain, sgc_locus *dense, sgc_error *error)
{
    enum { MOST_POINTS = 1 << 20, DEGREES_APART = 20 };
    *dense = *locus;
    dense->points = NULL;
    dense->count = 0;
    bool added = sgc_locus_add(dense, locus->points[0], error);
    for (const sgc_locus_point *at = locus->points + 1; added && at < locus->points + locus->count; at++) {
        double wanted = ceil(fabs(at->phase_deg - at[-1].phase_deg) / DEGREES_APART);
        size_t parts = fmax(cabs(at->gain), cabs(at[-1].gain)) < least_gain ? 1 : (size_t)fmin(wanted, MOST_POINTS);
        dense->cut_short = dense->cut_short || dense->count + parts > MOST_POINTS;
        for (size_t i = 1; added && !dense->cut_short && i < parts; i++) {
            double hz = at[-1].hz + (at->hz - at[-1].hz) * (double)i / (double)parts;
            double complex gain = locus->response(locus->context, hz);
            added = sgc_locus_add(dense, (sgc_locus_point){hz, gain, sgc_locus_phase(locus, hz, gain)}, error);
        }
        added = added && sgc_locus_add(dense, *at, error);
    }
    return added;
}

typedef struct {
    sgc_figure_at *each;
    size_t count;
} factors;

static bool add_factor(factors *list, double hz, double complex gain, sgc_error *error)
{
    if (!(creal(gain) < 0 && isfinite(creal(gain))))
        return true;
    if (!sgc_grow(&list->each, list->count, sizeof *list->each, error))
        return false;
    list->each[list->count++] = (sgc_figure_at){1 / cabs(gain), hz};
    return true;
}

static int by_value(const void *left, const void *right)
{
    double a = ((const sgc_figure_at *)left)->value, b = ((const sgc_figure_at *)right)->value;
    return (a > b) - (a < b);
}

/* The locus meets its mirror image at both ends, so it crosses there what it only reaches. */
static bool find_factors(const sgc_locus *dense, double least_gain, factors *list, sgc_error *error)
{
    const sgc_locus_point *last = dense->points + dense->count - 1;
    bool added = add_factor(list, 0, dense->dc, error) &&
                 (last->hz != dense->nyquist_hz || add_factor(list, last->hz, last->gain, error));
    for (const sgc_locus_point *at = dense->points + 1; added && at <= last; at++) {
        double turn = fmax(floor(turns(at)), floor(turns(at - 1)));
        sgc_locus_point found;
        if (floor(turns(at)) != floor(turns(at - 1)) && fmax(cabs(at->gain), cabs(at[-1].gain)) >= least_gain &&
            sgc_refine_crossing(dense, (sgc_level){SGC_PHASE_LEVEL, (2 * turn - 1) * M_PI}, at - 1, at, &found))
            added = add_factor(list, found.hz, found.gain, error);
    }
    if (added && list->count)
        qsort(list->each, list->count, sizeof *list->each, by_value);
    return added;
}

/* A further dead time turns the locus clockwise, so a crossing that leads must go nearly all the way round. */
static void find_phase_and_delay(sgc_loop *loop, const sgc_locus *dense)
{
    const sgc_locus_point *last = dense->points + dense->count - 1;
    loop->phase_deg = loop->delay_s = (sgc_figure_at){INFINITY, NAN};
    for (const sgc_locus_point *at = dense->points + 1; at <= last; at++) {
        sgc_locus_point found;
        if ((cabs(at->gain) > 1) == (cabs(at[-1].gain) > 1) ||
            !sgc_refine_crossing(dense, (sgc_level){SGC_GAIN_LEVEL, 0}, at - 1, at, &found))
            continue;
        double margin = remainder(found.phase_deg + 180, 360), delay_s = fmod(margin + 360, 360) / 360 / found.hz;
        if (fabs(margin) < loop->phase_deg.value)
            loop->phase_deg = (sgc_figure_at){fabs(margin), found.hz};
        if (delay_s < loop->delay_s.value)
            loop->delay_s = (sgc_figure_at){delay_s, found.hz};
    }
    /* A gain that never falls below 1 takes no dead time, or if it is sampled none that costs it a tick. */
    if (cabs(last->gain) >= 1)
        loop->delay_s = (sgc_figure_at){0, dense->nyquist_hz > 0 ? last->hz : NAN};
}

static double sensitivity_at(void *transfer, double hz)
{
    double complex gain = sgc_transfer_at(transfer, hz);
    return isinf(cabs(gain)) ? 0 : 1 / cabs(1 + gain);
}

static sgc_figure_at find_sensitivity_peak(sgc_transfer *open, const sgc_locus *dense)
{
    sgc_extremes extremes = sgc_extremes_start(sensitivity_at, open, 0);
    extremes.only_highest = true;
    for (const sgc_locus_point *at = dense->points; at != dense->points + dense->count; at++)
        sgc_extremes_add_known(&extremes, (sgc_curve_point){at->hz, 1 / cabs(1 + at->gain)});
    sgc_extremes_finish(&extremes);
    return (sgc_figure_at){extremes.highest.y, extremes.highest.x};
}

/* The crossing that a margin belongs to gets its factor, and joins the list if that was too short to reach it. */
static void list_margin(sgc_loop *loop, sgc_figure_at margin)
{
    sgc_margins *list = &loop->gain_margins;
    if (isnan(margin.hz))
        return;
    size_t at = 0;
    while (at < list->count && list->each[at].hz < margin.hz * (1 - 1e-6))
        at++;
    if (at == SGC_MOST_MARGINS)
        at--;
    if (at == list->count || list->each[at].hz > margin.hz * (1 + 1e-6)) {
        list->count += list->count < SGC_MOST_MARGINS;
        memmove(&list->each[at + 1], &list->each[at], (list->count - at - 1) * sizeof *list->each);
    }
    double phase_deg = sgc_locus_phase(&loop->locus, margin.hz, sgc_transfer_at(&loop->open, margin.hz));
    list->each[at] = (sgc_margin){margin.hz, margin.value, phase_deg};
}

static sgc_outcome find_margins(sgc_loop *loop, sgc_gain_trial *trial, sgc_error *error)
{
    const sgc_period *period = &loop->open.period;
    bool exact = !period->clocked || period->output_count == 1;
    double least_gain = deciding_gain(&loop->locus);
    sgc_locus dense;
    factors list = {0};
    sgc_outcome outcome = sgc_outcome_of(fill_in(&loop->locus, least_gain, &dense, error) &&
                                         find_factors(&dense, least_gain, &list, error));
    if (outcome == SGC_DECIDED && dense.cut_short)
        outcome = SGC_UNDECIDE(error, "its phase turns too often to be followed");
    if (outcome == SGC_DECIDED)
        outcome = sgc_find_gain_margin(trial, list.each, list.count, exact, true, &loop->gain_up);
    if (outcome == SGC_DECIDED)
        outcome = sgc_find_gain_margin(trial, list.each, list.count, exact, false, &loop->gain_down);
    if (outcome == SGC_DECIDED) {
        list_margin(loop, loop->gain_up);
        list_margin(loop, loop->gain_down);
        find_phase_and_delay(loop, &dense);
        loop->sensitivity_peak = find_sensitivity_peak(&loop->open, &dense);
    }
    free(list.each);
    free(dense.points);
    return outcome;
}

static sgc_outcome trace(sgc_loop *loop, const sgc_network *network, sgc_cell cut, sgc_error *error)
{
    sgc_outcome outcome = sgc_transfer_open_loop(&loop->open, network, cut, error);
    if (outcome != SGC_DECIDED)
        return outcome;
    if (!sgc_transfer_trace(&loop->open, 0, &loop->locus, error))
        return SGC_BROKEN;
    if (loop->locus.count < 2)
        return SGC_UNDECIDE(error, "its gain is 0");
    loop->more_gain_margins = !sgc_find_gain_margins(&loop->locus, &loop->gain_margins);
    loop->more_phase_margins = !sgc_find_phase_margins(&loop->locus, &loop->phase_margins);
    return SGC_DECIDED;
}

sgc_outcome sgc_loop_analyse(sgc_loop *loop, const sgc_network *network, sgc_cell cell, sgc_error *error)
{
    const sgc_figure_at none = {NAN, NAN};
    *loop =
        (sgc_loop){.gain_up = none, .gain_down = none, .phase_deg = none, .delay_s = none, .sensitivity_peak = none};
    sgc_cell cut;
    if (!choose_cut(network, cell, &cut, error))
        return SGC_BROKEN;
    sgc_gain_trial trial;
    sgc_outcome outcome = sgc_gain_trial_open(&trial, network, cut, error);
    if (outcome == SGC_DECIDED)
        outcome = sgc_gain_trial_test(&trial, 1, &loop->stable);
    if (outcome == SGC_DECIDED)
        outcome = trace(loop, network, cut, error);
    if (outcome == SGC_DECIDED && loop->stable)
        outcome = find_margins(loop, &trial, error);
    sgc_gain_trial_clear(&trial);
    return outcome;
}

void sgc_loop_clear(sgc_loop *loop)
{
    sgc_transfer_clear(&loop->open);
    free(loop->locus.points);
    loop->locus = (sgc_locus){0};
}
