#include "3_math/network/bound.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The twin has no error at all, so 0 always counts among a rounding's. */
static double share_of(sgc_rounding_error error, sgc_signed_sums sums, int sign)
{
    double high = fmax(error.high, 0), low = fmin(error.low, 0);
    return sign > 0 ? high * sums.positive - low * sums.negative : high * sums.negative - low * sums.positive;
}

static double total_of(const sgc_network *network, const sgc_sums *sums, size_t phase, int sign)
{
    double total = 0;
    for (size_t i = 0; i < sums->rounding_count; i++)
        total += share_of(network->assignments[sums->roundings[i]].error, sgc_sums_at(sums, phase)[i], sign);
    return total;
}

static void find_worst_phase(const sgc_network *network, const sgc_sums *sums, sgc_signal_bound *bound)
{
    bound->sign = 1;
    for (size_t phase = 0; phase < sums->phase_count; phase++) {
        sgc_signed_sums gain = sgc_sums_at(sums, phase)[sums->rounding_count];
        double up = total_of(network, sums, phase, 1), down = total_of(network, sums, phase, -1);
        bound->gain =
            (sgc_signed_sums){fmax(bound->gain.positive, gain.positive), fmax(bound->gain.negative, gain.negative)};
        bound->peak_gain = fmax(bound->peak_gain, gain.positive + gain.negative);
        bound->up = fmax(bound->up, up);
        bound->down = fmax(bound->down, down);
        if (fmax(up, down) > bound->error) {
            bound->error = fmax(up, down);
            bound->sign = up >= down ? 1 : -1;
            bound->phase = phase;
        }
    }
}

static int by_falling_share(const void *left, const void *right)
{
    const sgc_share *a = left, *b = right;
    return a->share != b->share ? (a->share < b->share) - (a->share > b->share) : strcmp(a->place, b->place);
}

/* `texts` is the caller's network, of which `network` is a copy with the same texts. */
static bool list_shares(const sgc_network *network, const sgc_network *texts, const sgc_sums *sums,
                        sgc_signal_bound *bound, sgc_error *error)
{
    bound->shares = sgc_allocate(sums->rounding_count, sizeof *bound->shares, error);
    if (!bound->shares)
        return false;
    for (size_t i = 0; i < sums->rounding_count; i++) {
        const sgc_assignment *rounding = &network->assignments[sums->roundings[i]];
        const char *place = sgc_network_text(texts, rounding->text);
        size_t at = 0;
        while (at < bound->share_count && strcmp(bound->shares[at].place, place) != 0)
            at++;
        bound->share_count += at == bound->share_count;
        bound->shares[at].place = place;
        bound->shares[at].share += share_of(rounding->error, sgc_sums_at(sums, bound->phase)[i], bound->sign);
    }
    qsort(bound->shares, bound->share_count, sizeof *bound->shares, by_falling_share);
    return true;
}

static bool is_reached_by_stimulus(const sgc_period *period)
{
    return period->stimulus_count > 0;
}

static sgc_outcome check_intervals(const sgc_network *network, const sgc_period *period, sgc_error *error)
{
    for (size_t i = 0; i < period->row_count; i++) {
        if (period->rows[i].rounding == SGC_NO_INDEX)
            continue;
        const sgc_assignment *rounding = &network->assignments[period->rows[i].rounding];
        if (!isfinite(rounding->error.high - rounding->error.low))
            return SGC_UNDECIDE(error, "no bound is known for what %s adds", sgc_network_text(network, rounding->text));
    }
    return SGC_DECIDED;
}

/* An error of 1 in this cell, at the tick in which it is added once, moves a signal by at most `gain`. */
typedef struct {
    sgc_cell cell;
    double gain;
    size_t place;
} kick;

typedef struct {
    kick *each;
    size_t count;
} kicks;

static bool list_kicks(const sgc_network *network, const sgc_sums *sums, kicks *list, sgc_error *error)
{
    for (size_t i = 0; list && i < sums->rounding_count; i++) {
        const sgc_assignment *rounding = &network->assignments[sums->roundings[i]];
        if (rounding->once.weight == 0)
            continue;
        if (!sgc_grow(&list->each, list->count, sizeof *list->each, error))
            return false;
        list->each[list->count++] =
            (kick){rounding->once.cell, fabs(rounding->once.weight) * sums->peaks[i], rounding->text};
    }
    return true;
}

/* `list` may be NULL. The caller frees it and the shares, whatever the result. */
static sgc_outcome sum_responses(const sgc_network *network, sgc_cell from, sgc_cell to, bool every_phase,
                                 sgc_signal_bound *bound, kicks *list, sgc_error *error)
{
    *bound = (sgc_signal_bound){0};
    if (!sgc_only_assignment(network, to))
        return SGC_UNDECIDE(error, "a bound needs a signal that one clock assigns");
    sgc_network *copy = sgc_network_copy(network, error);
    if (!copy)
        return SGC_BROKEN;
    sgc_period_request request = {
        .source = sgc_network_cell(copy, SGC_SIGNAL_STIMULUS), .roundings = true, .output = to};
    if (from != SGC_NO_CELL)
        (void)sgc_network_inject(copy, from, 1, request.source);
    sgc_period period;
    sgc_modes modes = {0};
    sgc_sums sums = {0};
    sgc_outcome outcome = sgc_period_compile(&period, copy, request, error);
    if (outcome == SGC_DECIDED)
        outcome = check_intervals(copy, &period, error);
    if (outcome == SGC_DECIDED)
        outcome = sgc_period_modes(&period, &modes, error);
    if (outcome == SGC_DECIDED && modes.stable)
        outcome = sgc_period_sums(&period, &modes, every_phase, network->most_summing, &sums, error);
    if (outcome == SGC_DECIDED) {
        *bound = (sgc_signal_bound){.connected = is_reached_by_stimulus(&period),
                                    .stable = modes.stable,
                                    .periods = sums.periods,
                                    .work = sums.work};
        find_worst_phase(copy, &sums, bound);
        outcome =
            sgc_outcome_of(list_shares(copy, network, &sums, bound, error) && list_kicks(copy, &sums, list, error));
    }
    sgc_sums_clear(&sums);
    free(modes.poles);
    sgc_period_clear(&period);
    sgc_network_free(copy);
    return outcome;
}

sgc_outcome sgc_network_steady_bound(const sgc_network *network, sgc_cell from, sgc_cell to, bool every_phase,
                                     sgc_signal_bound *bound, sgc_error *error)
{
    return sum_responses(network, from, to, every_phase, bound, NULL, error);
}

/* The error of the cell of one kick: `steady` without any kick, and in `gains` what each of the others adds to it. */
static sgc_outcome bound_kicking_cell(const sgc_network *network, const kicks *all, size_t index, bool every_phase,
                                      double *steady, double *gains, sgc_error *error)
{
    sgc_signal_bound bound;
    kicks found = {0};
    sgc_outcome outcome =
        sum_responses(network, SGC_NO_CELL, all->each[index].cell, every_phase, &bound, &found, error);
    *steady = bound.stable ? bound.error : INFINITY;
    for (size_t i = 0; i < all->count; i++)
        for (size_t k = 0; i != index && k < found.count; k++)
            gains[i] += found.each[k].cell == all->each[i].cell ? found.each[k].gain : 0;
    free(bound.shares);
    free(found.each);
    return outcome;
}

/* Only earlier kicks move a cell before its own, so after round r the errors hold for the first r + 1 in time. */
static void spread_kicks(size_t count, const double *steady, const double *gains, double *errors)
{
    for (size_t round = 0; round < count; round++) {
        for (size_t i = 0; i < count; i++) {
            errors[i] = steady[i];
            for (size_t k = 0; k < count; k++)
                errors[i] += gains[i * count + k] > 0 ? gains[i * count + k] * errors[k] : 0;
        }
    }
}

static void widen(sgc_signal_bound *bound, const char *place, double by)
{
    bound->up += by;
    bound->down += by;
    bound->error += by;
    for (size_t i = 0; i < bound->share_count; i++)
        bound->shares[i].share += strcmp(bound->shares[i].place, place) == 0 ? by : 0;
    qsort(bound->shares, bound->share_count, sizeof *bound->shares, by_falling_share);
}

static sgc_outcome add_kicks(const sgc_network *network, const kicks *all, bool every_phase, sgc_signal_bound *bound,
                             sgc_error *error)
{
    size_t count = all->count;
    double *steady = sgc_allocate(count * (count + 2), sizeof *steady, error);
    if (!steady)
        return SGC_BROKEN;
    double *errors = steady + count, *gains = errors + count;
    sgc_outcome outcome = SGC_DECIDED;
    for (size_t i = 0; outcome == SGC_DECIDED && i < count; i++)
        outcome = bound_kicking_cell(network, all, i, every_phase, &steady[i], gains + i * count, error);
    spread_kicks(count, steady, gains, errors);
    for (size_t i = 0; outcome == SGC_DECIDED && i < count; i++)
        if (all->each[i].gain > 0)
            widen(bound, sgc_network_text(network, all->each[i].place), all->each[i].gain * errors[i]);
    free(steady);
    return outcome;
}

sgc_outcome sgc_network_error_bound(const sgc_network *network, sgc_cell from, sgc_cell to, bool every_phase,
                                    sgc_signal_bound *bound, sgc_error *error)
{
    kicks all = {0};
    sgc_outcome outcome = sum_responses(network, from, to, every_phase, bound, &all, error);
    if (outcome == SGC_DECIDED && all.count > 0)
        outcome = add_kicks(network, &all, every_phase, bound, error);
    free(all.each);
    return outcome;
}
