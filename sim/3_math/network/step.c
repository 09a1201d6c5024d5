#include "3_math/network/transfer.h"

#include "1_base/progress.h"
#include "1_base/ratio.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A held 1 that is assigned before all else. Unlike a constant, it takes its time through a dead time. */
static sgc_cell add_step(sgc_network *network, sgc_clock clock, sgc_cell source)
{
    sgc_cell step = sgc_network_sum(network, clock, SGC_FORM({1, source}));
    if (!network->failed)
        sgc_network_move_last_assignment(network, 0);
    return step;
}

static bool run(const sgc_period *period, double *response, size_t count, sgc_error *error)
{
    sgc_carried carried;
    double *values = sgc_allocate(period->slot_count, sizeof *values, error);
    bool ready = sgc_carried_new(&carried, period, 1, error) && values;
    if (ready)
        values[0] = 1;
    for (size_t done = 0; ready && done < count; sgc_carry_forward(&carried, period, values)) {
        for (const sgc_period_event *event = period->events;
             done < count && event != period->events + period->event_count; event++) {
            sgc_run_event(period, event, values, 1);
            if (event->gives_output)
                response[done++] = values[period->output];
        }
        if (carried.turn % 256 == 0)
            sgc_progress_tell("Running the linear model", (double)done / (double)count);
    }
    free(carried.rings);
    free(values);
    return ready;
}

sgc_outcome sgc_network_step(const sgc_network *network, sgc_cell from, sgc_cell to, sgc_ratio rate, double *response,
                             size_t count, sgc_error *error)
{
    sgc_network *copy = sgc_network_copy(network, error);
    if (!copy)
        return SGC_BROKEN;
    sgc_clock rows = {sgc_ratio_inverse(rate), {0, 1}};
    sgc_period_request request = {.source = sgc_network_cell(copy, SGC_SIGNAL_CONSTANT)};
    (void)sgc_network_inject(copy, from, 1, add_step(copy, rows, request.source));
    request.output = sgc_network_sum(copy, rows, SGC_FORM({1, to}));
    sgc_period period;
    sgc_outcome outcome = sgc_period_compile(&period, copy, request, error);
    memset(response, 0, count * sizeof *response);
    if (outcome == SGC_DECIDED && period.connected)
        outcome = sgc_outcome_of(run(&period, response, count, error));
    sgc_period_clear(&period);
    sgc_network_free(copy);
    return outcome;
}
