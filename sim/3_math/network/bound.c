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

sgc_outcome sgc_network_error_bound(const sgc_network *network, sgc_cell from, sgc_cell to, bool every_phase,
                                    sgc_signal_bound *bound, sgc_error *error)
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
        outcome = sgc_outcome_of(list_shares(copy, network, &sums, bound, error));
    }
    sgc_sums_clear(&sums);
    free(modes.poles);
    sgc_period_clear(&period);
    sgc_network_free(copy);
    return outcome;
}
