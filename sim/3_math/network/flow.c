#include "3_math/network/flow.h"

#include "3_math/network/lower.h"
#include "3_math/numerics/exponential.h"

#include <stdlib.h>
#include <string.h>

#define LEFT_OUT (SGC_NO_INDEX - 1)

static void list_slots(sgc_slope_matrix *matrix, const sgc_period *period, uint32_t *place)
{
    const sgc_period_row *slopes = period->rows + period->first_slope;
    for (size_t i = 0; i < period->state_count; i++) {
        place[slopes[i].slot] = (uint32_t)matrix->size;
        matrix->slots[matrix->size++] = slopes[i].slot;
    }
    for (size_t i = 0; i < period->state_count; i++) {
        for (size_t k = slopes[i].first; k < slopes[i].first + slopes[i].count; k++) {
            uint32_t slot = period->entries[k].slot;
            if (place[slot] != SGC_NO_INDEX)
                continue;
            place[slot] = (uint32_t)matrix->size;
            matrix->slots[matrix->size++] = slot;
        }
    }
}

bool sgc_slope_matrix_of(sgc_slope_matrix *matrix, const sgc_period *period, bool with_stimulus, sgc_error *error)
{
    *matrix = (sgc_slope_matrix){.slots = sgc_allocate(period->slot_count, sizeof(uint32_t), error)};
    uint32_t *place = matrix->slots ? sgc_allocate(period->slot_count, sizeof *place, error) : NULL;
    if (!place)
        return false;
    for (size_t i = 0; i < period->slot_count; i++)
        place[i] = SGC_NO_INDEX;
    for (size_t i = 0; !with_stimulus && i < period->stimulus_count; i++)
        place[period->stimuli[i].slot] = LEFT_OUT;
    if (period->state_count)
        list_slots(matrix, period, place);
    matrix->m = sgc_allocate(matrix->size * matrix->size, sizeof *matrix->m, error);
    for (size_t i = 0; matrix->m && i < period->state_count; i++) {
        const sgc_period_row *slope = &period->rows[period->first_slope + i];
        for (size_t k = slope->first; k < slope->first + slope->count; k++)
            if (place[period->entries[k].slot] != LEFT_OUT)
                matrix->m[i * matrix->size + place[period->entries[k].slot]] += period->entries[k].weight;
    }
    free(place);
    return matrix->m != NULL;
}

void sgc_slope_matrix_clear(sgc_slope_matrix *matrix)
{
    free(matrix->slots);
    free(matrix->m);
}

bool sgc_flows_open(sgc_flows *flows, sgc_period *period, sgc_error *error)
{
    *flows = (sgc_flows){.first_spare = (uint32_t)period->slot_count};
    period->slot_count += period->state_count;
    if (!sgc_slope_matrix_of(&flows->slopes, period, false, error))
        return false;
    flows->exponential = sgc_allocate(flows->slopes.size * flows->slopes.size, sizeof(double), error);
    return flows->exponential != NULL;
}

void sgc_flows_clear(sgc_flows *flows)
{
    sgc_slope_matrix_clear(&flows->slopes);
    free(flows->exponential);
    free(flows->known);
}

/* Every next value is formed before any state takes its own. */
static bool add_rows(sgc_flows *flows, sgc_period *period, int64_t interval, sgc_error *error)
{
    const sgc_slope_matrix *slopes = &flows->slopes;
    bool added = sgc_matrix_exponential(slopes->size, slopes->m, sgc_period_seconds(period, interval),
                                        flows->exponential, error);
    for (size_t i = 0; added && i < period->state_count; i++) {
        size_t first = period->entry_count;
        for (size_t k = 0; added && k < slopes->size; k++) {
            double weight = flows->exponential[i * slopes->size + k];
            /* A state that has decayed to 0 is still read, which makes it one that the period carries. */
            added = (weight == 0 && k != i) || sgc_period_add_entry(period, weight, slopes->slots[k], error);
        }
        added = added && sgc_period_add_row(period, flows->first_spare + (uint32_t)i, first, error);
    }
    for (size_t i = 0; added && i < period->state_count; i++)
        added = sgc_period_add_entry(period, 1, flows->first_spare + (uint32_t)i, error) &&
                sgc_period_add_row(period, slopes->slots[i], period->entry_count - 1, error);
    return added;
}

bool sgc_flows_find_rows(sgc_flows *flows, sgc_period *period, sgc_period_event *event, sgc_error *error)
{
    size_t low = 0, high = flows->known_count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (flows->known[middle].interval < event->interval)
            low = middle + 1;
        else
            high = middle;
    }
    if (low == flows->known_count || flows->known[low].interval != event->interval) {
        sgc_period_event made = {
            .interval = event->interval, .first = period->row_count, .count = 2 * period->state_count};
        if (!sgc_grow(&flows->known, flows->known_count, sizeof made, error) ||
            !add_rows(flows, period, event->interval, error))
            return false;
        memmove(&flows->known[low + 1], &flows->known[low], (flows->known_count++ - low) * sizeof made);
        flows->known[low] = made;
    }
    event->first = flows->known[low].first;
    event->count = flows->known[low].count;
    return true;
}
