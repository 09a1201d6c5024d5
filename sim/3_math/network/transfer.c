#include "3_math/network/transfer.h"

#include "1_base/ratio.h"
#include "3_math/network/reach.h"

#include <math.h>
#include <stdlib.h>

static bool shorten(const sgc_network *network, sgc_cell cell, sgc_products operands, double *delays)
{
    const sgc_cell_entry *entry = &network->cells[cell];
    double own = entry->kind == SGC_SIGNAL_DELAYED ? sgc_ratio_value(entry->delay) : 0, before = delays[cell];
    for (size_t i = operands.first; i < operands.first + operands.count; i++)
        delays[cell] = fmin(delays[cell], delays[network->products[i].cell] + own);
    return delays[cell] < before;
}

/* Bellman and Ford's search. Signals mostly flow in the order of their cells, so it takes few rounds. */
static bool find_dead_time(sgc_transfer *transfer, sgc_period_request request, sgc_error *error)
{
    const sgc_network *network = transfer->network;
    double *delays = sgc_allocate(network->cell_count, sizeof *delays, error);
    if (!delays)
        return false;
    for (size_t i = 0; i < network->cell_count; i++)
        delays[i] = i == request.source ? 0 : INFINITY;
    for (bool shortened = true; shortened;) {
        shortened = false;
        for (sgc_cell cell = 0; cell < network->cell_count; cell++)
            shortened = shorten(network, cell, network->cells[cell].definition, delays) || shortened;
        for (const sgc_assignment *at = network->assignments; at != network->assignments + network->assignment_count;
             at++)
            shortened = (at->kind == SGC_ASSIGN_SUM && shorten(network, at->cell, at->operands, delays)) || shortened;
    }
    transfer->dead_time_s = transfer->connected ? delays[request.output] : 0;
    free(delays);
    return true;
}

static void find_clocks(sgc_transfer *transfer, sgc_cell output)
{
    const sgc_network *network = transfer->network;
    double slowest_s = 0;
    for (size_t i = 0; i < network->assignment_count; i++)
        if (transfer->period.slot_of[network->assignments[i].cell] != SGC_NO_INDEX)
            slowest_s = fmax(slowest_s, sgc_ratio_value(network->assignments[i].clock.period));
    transfer->sampler_hz = slowest_s > 0 ? 1 / slowest_s : 0;
    const sgc_assignment *last = sgc_only_assignment(network, output);
    transfer->nyquist_hz = last ? 0.5 / sgc_ratio_value(last->clock.period) : 0;
}

static sgc_outcome analyse(sgc_transfer *transfer, sgc_period_request request, sgc_error *error)
{
    sgc_outcome outcome = sgc_period_compile(&transfer->period, transfer->network, request, error);
    transfer->connected = transfer->period.connected;
    if (outcome == SGC_DECIDED)
        outcome = sgc_period_modes(&transfer->period, &transfer->modes, error);
    if (outcome == SGC_DECIDED)
        outcome = sgc_continuous_modes(&transfer->period, &transfer->continuous, error);
    if (outcome != SGC_DECIDED)
        return outcome;
    find_clocks(transfer, request.output);
    return sgc_outcome_of(find_dead_time(transfer, request, error) &&
                          sgc_steady_open(&transfer->steady, &transfer->period, error));
}

/* Without `to`, the loop is opened at `from`. */
static sgc_outcome open_transfer(sgc_transfer *transfer, const sgc_network *network, sgc_cell from, sgc_cell to,
                                 sgc_error *error)
{
    bool open_loop = to == SGC_NO_CELL;
    *transfer = (sgc_transfer){.network = sgc_network_copy(network, error), .sign = open_loop ? -1 : 1};
    if (!transfer->network)
        return SGC_BROKEN;
    sgc_cell stimulus = sgc_network_cell(transfer->network, SGC_SIGNAL_STIMULUS);
    sgc_cell returned = sgc_network_inject(transfer->network, from, open_loop ? 0 : 1, stimulus);
    sgc_period_request request = {.source = stimulus, .output = open_loop ? returned : to};
    sgc_resting_value rest;
    sgc_outcome outcome = analyse(transfer, request, error);
    if (outcome == SGC_DECIDED)
        outcome = sgc_network_rest(transfer->network, from, request.output, &rest, error);
    if (outcome == SGC_DECIDED)
        transfer->dc_gain = transfer->sign * rest.mean;
    return outcome;
}

sgc_outcome sgc_transfer_open(sgc_transfer *transfer, const sgc_network *network, sgc_cell from, sgc_cell to,
                              sgc_error *error)
{
    return open_transfer(transfer, network, from, to, error);
}

sgc_outcome sgc_transfer_open_loop(sgc_transfer *transfer, const sgc_network *network, sgc_cell cut, sgc_error *error)
{
    return open_transfer(transfer, network, cut, SGC_NO_CELL, error);
}

void sgc_transfer_clear(sgc_transfer *transfer)
{
    sgc_steady_clear(&transfer->steady);
    sgc_period_clear(&transfer->period);
    sgc_network_free(transfer->network);
    free(transfer->modes.poles);
    free(transfer->continuous.poles);
    *transfer = (sgc_transfer){0};
}

/* Over a period, a multiple of its rate looks like 0 Hz, where an integrator makes the equations singular. Unless the
 * response has a pole there, it is the mean of those on both sides.
 */
static double complex beside_integrator(sgc_transfer *transfer, double hz, double period_s)
{
    double apart_hz = 1e-6 / period_s;
    double complex below = sgc_steady_response(&transfer->steady, hz - apart_hz);
    double complex above = sgc_steady_response(&transfer->steady, hz + apart_hz);
    double complex farther = sgc_steady_response(&transfer->steady, hz + 4 * apart_hz);
    return cabs(above) > 2 * cabs(farther) ? INFINITY : (below + above) / 2;
}

double complex sgc_transfer_at(void *context, double hz)
{
    sgc_transfer *transfer = context;
    if (hz == 0)
        return isnan(transfer->dc_gain) ? INFINITY : transfer->dc_gain;
    const sgc_period *period = &transfer->period;
    double period_s = period->clocked ? sgc_period_seconds(period, period->length) : 0, turns = hz * period_s;
    if (!transfer->modes.stable && turns > 0.5 && fabs(remainder(turns, 1)) < 1e-7)
        return transfer->sign * beside_integrator(transfer, hz, period_s);
    return transfer->sign * sgc_steady_response(&transfer->steady, hz);
}

bool sgc_network_note_omissions(const sgc_network *network, sgc_cell cell, sgc_notes *notes, sgc_error *error)
{
    bool *cone = sgc_network_cone(network, cell, error);
    for (size_t i = 0; cone && i < network->omission_count; i++)
        if (cone[network->omissions[i].cell])
            sgc_note(notes, "%s", sgc_network_text(network, network->omissions[i].sentence));
    free(cone);
    return cone != NULL;
}
