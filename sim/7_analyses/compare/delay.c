#include "7_analyses/compare/delay.h"

#include <math.h>
#include <stdlib.h>

enum {
    WINDOW = 16384,  /* ticks that each delay is judged on: many times SGC_MOST_DELAY, so that the edges weigh little */
    CHECK_EVERY = 64 /* ticks between looks at whether a delay has lost already, as each takes a division */
};

/* Mean squares, as multiples of the best delay's. Twice its RMS error fits badly, and a fifth more fits as well. The
 * gap between the two keeps noise on the best delay's flank from passing for a repeat.
 */
static const double FITS_BADLY = 4, FITS_AS_WELL = 1.5;

typedef struct {
    size_t first, end;
} window;

/* The sum of the early signal's steps. */
static double movement(const sgc_delay_problem *problem, window ticks)
{
    const sgc_pair_rows *early = &problem->early;
    double sum = 0;
    for (size_t tick = ticks.first + 1; tick < ticks.end; tick++) {
        const double *now = early->cells + tick * early->width + problem->column, *before = now - early->width;
        for (size_t i = 0; i < problem->late.width; i++)
            sum += isnan(now[i] - before[i]) ? 0 : fabs(now[i] - before[i]);
    }
    return sum;
}

/* The stretch in which the early signal moves most, since a still one tells nothing. */
static window busiest(const sgc_delay_problem *problem)
{
    const sgc_pair_rows *early = &problem->early;
    size_t end = problem->late.ticks < early->ticks ? problem->late.ticks : early->ticks;
    window best = {0, 0};
    double most = -1;
    for (uint64_t first = problem->skip; first < end; first += WINDOW / 2) {
        window each = {first, end - first < WINDOW ? end : first + WINDOW};
        double moved = movement(problem, each);
        if (moved > most) {
            most = moved;
            best = each;
        }
    }
    return best;
}

static inline double error_at(const sgc_delay_problem *problem, size_t tick, size_t output, size_t column,
                              int64_t delay)
{
    const sgc_pair_rows *early = &problem->early;
    int64_t from = (int64_t)tick - delay < (int64_t)early->ticks ? (int64_t)tick - delay : (int64_t)early->ticks - 1;
    return problem->late.cells[tick * problem->late.width + output] -
           (from < 0 ? 0 : early->cells[(size_t)from * early->width + column + output]);
}

/* One output's sum of squared errors about their mean, so that an offset does not pass for a delay. Every delay is
 * judged on the same captured ticks, with 0 before power-on and the last value after the end; otherwise a delay could
 * win by pushing a captured value out of sight. It stops once it has reached `enough`.
 */
static double scatter(const sgc_delay_problem *problem, window ticks, size_t output, size_t column, int64_t delay,
                      double enough)
{
    double origin = NAN, count = 0, sum = 0, squares = 0;
    for (size_t tick = ticks.first; tick < ticks.end; tick++) {
        double error = error_at(problem, tick, output, column, delay);
        if (isnan(error))
            continue;
        origin = count++ > 0 ? origin : error;
        sum += error - origin;
        squares += (error - origin) * (error - origin);
        if (tick % CHECK_EVERY == 0 && squares - sum * sum / count >= enough)
            break;
    }
    return count > 0 ? squares - sum * sum / count : INFINITY;
}

/* Over all outputs, for the candidate that does best. */
static double least_scatter(const sgc_delay_problem *problem, window ticks, int64_t delay, double enough)
{
    size_t outputs = problem->late.width;
    for (size_t candidate = 0; candidate < problem->candidates; candidate++) {
        double total = 0;
        for (size_t i = 0; i < outputs && total < enough; i++)
            total += scatter(problem, ticks, i, problem->column + candidate * outputs, delay, enough - total);
        enough = fmin(enough, total);
    }
    return enough;
}

/* Whether a scatter is at most half of the late signal's own. Nothing explains a signal that stands still. */
static bool explains(const sgc_delay_problem *problem, window ticks, double left)
{
    /* So long a delay leaves nothing but the late signal. */
    double own = least_scatter(problem, ticks, (int64_t)ticks.end, INFINITY);
    return own > 0 && isfinite(left) && left <= own / 2;
}

/* Those of the ticks that lie within `bounds` once it is moved. */
static window within(window ticks, window bounds, int64_t moved)
{
    int64_t first = (int64_t)bounds.first + moved, end = (int64_t)bounds.end + moved;
    if (first > (int64_t)ticks.first)
        ticks.first = (size_t)first;
    if (end < (int64_t)ticks.end)
        ticks.end = end > 0 ? (size_t)end : 0;
    return ticks;
}

/* The early ticks that have a partner at a delay. A log has no value before its first frame. */
static window partnered(const sgc_delay_problem *problem, int64_t delay)
{
    window late = {problem->skip < problem->late.ticks ? problem->skip : problem->late.ticks, problem->late.ticks};
    while (late.first < late.end && isnan(problem->late.cells[late.first * problem->late.width]))
        late.first++;
    return within((window){0, problem->early.ticks}, late, -delay);
}

static double mean_error(const sgc_delay_problem *problem, window ticks, size_t output, int64_t delay)
{
    double sum = 0, count = 0;
    for (size_t tick = ticks.first; tick < ticks.end; tick++) {
        double error = error_at(problem, tick, output, problem->column, delay);
        sum += isnan(error) ? 0 : error;
        count += !isnan(error);
    }
    return count > 0 ? sum / count : 0;
}

/* The mean square that a delay leaves on some ticks, about each output's offset; infinite if it does not explain them.
 */
static double residue(const sgc_delay_problem *problem, window ticks, int64_t delay, const double *offsets)
{
    double left = least_scatter(problem, ticks, delay, INFINITY);
    /* Stricter than for the best delay, since a repeat may rest on few ticks: an eighth of the signal's scatter. */
    if (!explains(problem, ticks, 4 * left))
        return INFINITY;
    left /= (double)(ticks.end - ticks.first);
    for (size_t i = 0; i < problem->late.width; i++)
        left += pow(mean_error(problem, ticks, i, delay) - offsets[i], 2);
    return left;
}

/* A signal that repeats fits again a period further on, where the cycle that differs may have no partner. This is the
 * shortest delay, on the way from the best to 0 or to a lag as long, that fits as well: on the ticks that both compare,
 * or on those that the best leaves out.
 */
static int64_t shortest_repeat(const sgc_delay_problem *problem, window ticks, int64_t best, double best_residue)
{
    window all = partnered(problem, 0), kept = partnered(problem, best);
    window lost = best < 0 ? (window){all.first, kept.first} : (window){kept.end, all.end};
    int64_t found = best, step = best < 0 ? 1 : -1, end = best < 0 ? -best : -1;
    double least = INFINITY, offsets[SGC_MOST_PORTS] = {0};
    for (size_t i = 0; i < problem->late.width; i++)
        offsets[i] = mean_error(problem, ticks, i, best);
    bool parted = false; /* from the best by a delay that fits badly, so that it is no mere neighbour */
    for (int64_t delay = best + step; delay != end; delay += step) {
        double here = fmin(residue(problem, within(within(ticks, kept, best), kept, delay), delay, offsets),
                           residue(problem, within(ticks, lost, delay), delay, offsets));
        if (here > FITS_BADLY * best_residue) {
            parted = true;
            least = INFINITY;
        } else if (parted && here <= FITS_AS_WELL * best_residue && here < least && llabs(delay) < llabs(found)) {
            found = delay;
            least = here;
        }
    }
    return found;
}

bool sgc_delay_discards(const sgc_delay_problem *problem, int64_t delay)
{
    return movement(problem, partnered(problem, delay)) < movement(problem, partnered(problem, 0)) / 2;
}

sgc_delay sgc_find_delay(const sgc_delay_problem *problem)
{
    window ticks = busiest(problem);
    int64_t most = ticks.end / 2 < SGC_MOST_DELAY ? (int64_t)ticks.end / 2 : SGC_MOST_DELAY, best = 0;
    double least = INFINITY;
    /* In the order 0, 1, -1, 2, -2. A longer delay must win by more than the sums' rounding. */
    for (int64_t delay = 0; delay <= most && least > 0; delay = (delay <= 0) - delay) {
        double total = least_scatter(problem, ticks, delay, least);
        if (total < least * (1 - 1e-9)) {
            least = total;
            best = delay;
        }
    }
    if (best == 0 && least == 0)
        return (sgc_delay){SGC_DELAY_FITS, 0, 0};
    if (!explains(problem, ticks, least))
        return (sgc_delay){SGC_DELAY_NONE, best, 0};
    int64_t taken = best ? shortest_repeat(problem, ticks, best, least / (double)(ticks.end - ticks.first)) : 0;
    if (sgc_delay_discards(problem, taken))
        return (sgc_delay){SGC_DELAY_DISCARDS, best, 0};
    return (sgc_delay){taken == best ? SGC_DELAY_FITS : SGC_DELAY_REPEATS, best, taken};
}
