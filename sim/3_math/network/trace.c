/* Where a response must be looked at, so that nothing in it is missed. */
#include "3_math/network/transfer.h"

#include "1_base/progress.h"
#include "3_math/curves/extremes.h"

#include <gsl/gsl_sort.h>
#include <math.h>
#include <stdlib.h>

/* With a stop at every mode that is sharper than a stride, strides may be this long. */
static const double longest_stride = 0.1;

/* Under a long common period, each mode has very many aliases, but few modes are still sharp after so long. */
enum { MOST_STOPS = 30000 };

typedef struct {
    double low, high;
    double *hz;
    size_t count;
    sgc_error *error;
} stops;

/* A mode on the axis is passed at a distance of 1e-7. */
static bool add_stops(stops *list, double hz, double width)
{
    for (int side = -1; side <= 1 && width < longest_stride * hz; side++) {
        double at = hz + side * fmax(width, 1e-7 * hz);
        if (at <= list->low || at >= list->high || (side == 0 && width < 1e-7 * hz) || list->count == MOST_STOPS)
            continue;
        if (!sgc_grow(&list->hz, list->count, sizeof at, list->error))
            return false;
        list->hz[list->count++] = at;
    }
    return true;
}

/* `repeat_hz` is the distance between a mode's aliases, or 0. One that is wider than that blends with them. */
static bool add_modes(stops *list, const sgc_modes *modes, double repeat_hz)
{
    bool added = true;
    for (size_t i = 0; added && i < modes->count; i++) {
        double hz = fabs(cimag(modes->poles[i])) / (2 * M_PI), width = fabs(creal(modes->poles[i])) / (2 * M_PI);
        if (cimag(modes->poles[i]) < 0 || (repeat_hz > 0 && width > 4 * repeat_hz))
            continue;
        added = add_stops(list, hz, width);
        double first = repeat_hz > 0 ? fmax(1, floor(list->low / repeat_hz)) : 0;
        for (size_t k = 0; added && repeat_hz > 0 && k < MOST_STOPS; k++) {
            double centre = (first + (double)k) * repeat_hz;
            if (centre - hz > list->high)
                break;
            added = add_stops(list, centre - hz, width) && (hz == 0 || add_stops(list, centre + hz, width));
        }
    }
    return added;
}

bool sgc_transfer_resonances(const sgc_transfer *transfer, double low_hz, double high_hz, double **hz, size_t *count,
                             sgc_error *error)
{
    const sgc_period *period = &transfer->period;
    stops list = {low_hz, high_hz, NULL, 0, error};
    bool added =
        add_modes(&list, &transfer->continuous, 0) &&
        (!period->clocked || add_modes(&list, &transfer->modes, 1 / sgc_period_seconds(period, period->length)));
    if (added && list.count)
        gsl_sort(list.hz, 1, list.count);
    *hz = list.hz;
    *count = list.count;
    return added;
}

static double fastest_hz(const sgc_transfer *transfer)
{
    double hz = fmax(transfer->sampler_hz, transfer->dead_time_s > 0 ? 1 / transfer->dead_time_s : 0);
    for (size_t i = 0; i < transfer->continuous.count; i++)
        hz = fmax(hz, cabs(transfer->continuous.poles[i]) / (2 * M_PI));
    return hz > 0 ? hz : 1;
}

/* Zeros are not known, so this starts far below the slowest pole. Beyond 1e-7 of a rate, rounding takes over. */
static double lowest_hz(const sgc_transfer *transfer)
{
    double floor_hz = 1e-7 * (transfer->sampler_hz > 0 ? transfer->sampler_hz / 2 : fastest_hz(transfer)),
           hz = floor_hz;
    for (size_t i = 0; i < transfer->modes.count; i++) {
        double pole_hz = cabs(transfer->modes.poles[i]) / (2 * M_PI);
        if (pole_hz > floor_hz / 10 || transfer->modes.stable)
            hz = fmin(hz, pole_hz / 100);
    }
    return transfer->dead_time_s > 0 ? fmin(hz, 1e-3 / transfer->dead_time_s) : hz;
}

/* Beyond the corners the gain is a power of the frequency. This goes on along it until a gain of 1 is passed. */
static double past_unity(sgc_transfer *transfer, double hz, double factor)
{
    double here = log(cabs(sgc_transfer_at(transfer, hz)));
    double change = log(cabs(sgc_transfer_at(transfer, hz * factor))) - here;
    return fabs(change) > 0.3 && -here / change > -1 ? hz * pow(factor, fmin(-here / change, 60) + 2) : hz;
}

/* Behind a hold the images go on for ever, so a continuous output is followed only as far as the clock's rate. */
static double highest_hz(sgc_transfer *transfer)
{
    if (transfer->nyquist_hz > 0)
        return transfer->nyquist_hz;
    if (transfer->sampler_hz > 0)
        return transfer->sampler_hz / 2;
    return past_unity(transfer, 1000 * fastest_hz(transfer), 2);
}

/* An unstable real pole turns the phase the other way, so it starts a turn lower. */
static sgc_phase_walk start_walk(sgc_transfer *transfer, double hz)
{
    size_t unstable = 0;
    for (size_t i = 0; i < transfer->modes.count; i++)
        unstable += creal(transfer->modes.poles[i]) > 2 * M_PI * hz && cimag(transfer->modes.poles[i]) == 0;
    sgc_phase_walk walk = sgc_phase_start(sgc_transfer_at, transfer, hz);
    walk.dead_time_s = transfer->dead_time_s;
    walk.follows_gain = true;
    walk.longest_stride = longest_stride;
    double slope = round(log2(cabs(walk.gain) / cabs(sgc_transfer_at(transfer, hz / 2))));
    if (unstable % 2 && walk.phase_deg > 90 * slope + 90)
        walk.phase_deg -= 360;
    return walk;
}

/* A decimator's stop band has thousands of zeros, and each takes a hundred points. A loop's margins need them all. */
static size_t enough_points(const sgc_transfer *transfer)
{
    const double products = 3e8, products_of_event = 20, fewest = 2000;
    double of_point = 1 + (double)transfer->period.work + products_of_event * (double)transfer->period.event_count;
    return transfer->sign < 0 ? 0 : (size_t)fmax(fewest, products / of_point);
}

bool sgc_transfer_trace(sgc_transfer *transfer, double hz, sgc_locus *locus, sgc_error *error)
{
    double low = past_unity(transfer, lowest_hz(transfer), 0.5), high = fmax(highest_hz(transfer), hz), *resonances;
    *locus = (sgc_locus){.response = sgc_transfer_at,
                         .context = transfer,
                         .precision = 1e-9,
                         .floor = 1e-12,
                         .dc = transfer->dc_gain,
                         .nyquist_hz = transfer->nyquist_hz,
                         .enough = enough_points(transfer)};
    size_t count;
    bool traced = sgc_transfer_resonances(transfer, low, high, &resonances, &count, error);
    sgc_phase_walk walk = start_walk(transfer, low);
    for (size_t i = 0; traced && transfer->connected && i <= count; i++) {
        traced = sgc_locus_follow(locus, &walk, i < count ? resonances[i] : high, error);
        sgc_progress_tell("Tracing the response", (double)i / (double)(count + 1));
    }
    free(resonances);
    return traced && sgc_locus_add_extremes(locus, error);
}

/* How long a response can go on without any pole, as through the taps of a filter or along two dead times. Its gain can
 * ripple once in the inverse of that.
 */
static double span_s(const sgc_period *period)
{
    double periods = 1, longest_lag = 0, latest_s = 0;
    for (size_t i = 0; i < period->carry_count; i++) {
        periods += period->carries[i].lag == 1;
        longest_lag = fmax(longest_lag, (double)period->carries[i].lag);
    }
    for (size_t i = 0; period->stimulus_count > 1 && i < period->stimulus_count; i++)
        latest_s = fmax(latest_s, period->stimuli[i].delay_s);
    return latest_s + (period->clocked ? (periods + longest_lag) * sgc_period_seconds(period, period->length) : 0);
}

static double magnitude_at(void *transfer, double hz)
{
    return cabs(sgc_transfer_at(transfer, hz));
}

/* So many entries are about ten seconds. */
static const double most_work = 3e9;

sgc_outcome sgc_transfer_gain_range(sgc_transfer *transfer, double low_hz, double high_hz, sgc_gain_range *range,
                                    sgc_error *error)
{
    /* Eight points to a ripple, and fifty to a factor of e. */
    double spacing = 1 / (8 * span_s(&transfer->period)), ratio = 1.02, least_hz = lowest_hz(transfer), *resonances;
    if ((high_hz - low_hz) / spacing * (double)(transfer->period.work + 300) > most_work)
        return SGC_UNDECIDE(error, "its gain may ripple too often in so wide a band; narrow the band");
    size_t count, next = 0;
    if (!sgc_transfer_resonances(transfer, low_hz, high_hz, &resonances, &count, error)) {
        free(resonances);
        return SGC_BROKEN;
    }
    sgc_extremes extremes = sgc_extremes_start(magnitude_at, transfer, low_hz);
    for (double hz = low_hz; hz < high_hz;) {
        while (next < count && resonances[next] <= hz)
            next++;
        hz = fmin(fmin(hz + spacing, fmax(hz * ratio, least_hz)), next < count ? resonances[next] : high_hz);
        sgc_extremes_add(&extremes, hz);
        sgc_progress_tell("Searching the band", (hz - low_hz) / (high_hz - low_hz));
    }
    free(resonances);
    sgc_extremes_finish(&extremes);
    range->lowest = (sgc_locus_point){extremes.lowest.x, extremes.lowest.y, NAN};
    range->highest = (sgc_locus_point){extremes.highest.x, extremes.highest.y, NAN};
    return extremes.broken ? SGC_UNDECIDE(error, "its gain is not a number within the band") : SGC_DECIDED;
}
