#include "3_math/network/lower.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

sgc_outcome sgc_period_compile(sgc_period *period, const sgc_network *network, sgc_period_request request,
                               sgc_error *error)
{
    *period = (sgc_period){.slot_count = 1, .output = SGC_NO_INDEX};
    if (!sgc_network_check(network, error))
        return SGC_BROKEN;
    sgc_tasks program = {0};
    sgc_outcome outcome = sgc_lower(period, &program, network, request, error);
    if (outcome == SGC_DECIDED)
        outcome = sgc_schedule(period, &program, error);
    free(program.tasks);
    free(program.queues);
    return outcome;
}

void sgc_period_clear(sgc_period *period)
{
    free(period->entries);
    free(period->rows);
    free(period->events);
    free(period->carries);
    free(period->stimuli);
    free(period->slot_of);
    *period = (sgc_period){0};
}

bool sgc_period_add_entry(sgc_period *period, double weight, uint32_t slot, sgc_error *error)
{
    if (!sgc_grow(&period->entries, period->entry_count, sizeof *period->entries, error))
        return false;
    period->entries[period->entry_count++] = (sgc_coefficient_at){weight, slot};
    return true;
}

bool sgc_period_add_row(sgc_period *period, uint32_t slot, size_t first, sgc_error *error)
{
    if (!sgc_grow(&period->rows, period->row_count, sizeof *period->rows, error))
        return false;
    period->rows[period->row_count++] = (sgc_period_row){slot, SGC_NO_INDEX, first, period->entry_count - first, false};
    return true;
}

bool sgc_carried_new(sgc_carried *carried, const sgc_period *period, size_t lanes, sgc_error *error)
{
    *carried = (sgc_carried){.lanes = lanes};
    for (size_t i = 0; i < period->carry_count; i++)
        carried->size += period->carries[i].lag * lanes;
    carried->rings = sgc_allocate(carried->size, sizeof *carried->rings, error);
    return carried->rings != NULL;
}

/* A ring gives back what went in lag - 1 turns ago. Backward, the slot that was read is left empty. */
static void carry(sgc_carried *carried, const sgc_period *period, double *values, bool forward)
{
    size_t lanes = carried->lanes, bytes = lanes * sizeof *values;
    double *ring = carried->rings;
    for (const sgc_carry *each = period->carries; each != period->carries + period->carry_count; each++) {
        if (each->to != each->from) {
            double *source = values + (forward ? each->from : each->to) * lanes;
            double *target = values + (forward ? each->to : each->from) * lanes;
            memcpy(ring + carried->turn % each->lag * lanes, source, bytes);
            memset(source, 0, bytes);
            memcpy(target, ring + (carried->turn + 1) % each->lag * lanes, bytes);
        }
        /* What has died down is made 0 before it turns subnormal, which processors take a hundred times as long for. */
        for (double *value = values + each->to * lanes; value != values + (each->to + 1) * lanes; value++)
            *value = fabs(*value) < 1e-150 ? 0 : *value;
        ring += each->lag * lanes;
    }
    carried->turn++;
}

void sgc_carry_forward(sgc_carried *carried, const sgc_period *period, double *values)
{
    carry(carried, period, values, true);
}

void sgc_carry_backward(sgc_carried *carried, const sgc_period *period, double *values)
{
    carry(carried, period, values, false);
}
