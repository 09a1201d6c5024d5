#include "3_math/network/flow.h"
#include "3_math/network/modes.h"

#include <stdlib.h>
#include <string.h>

/* A matrix without entries still needs room for one. */
static cs_di *new_entries(size_t size)
{
    return cs_di_spalloc((int)size, (int)size, 1, 1, 1);
}

static cs_di *compress(cs_di *entries, bool filled, sgc_error *error)
{
    cs_di *matrix = filled ? cs_di_compress(entries) : NULL;
    cs_di_spfree(entries);
    if (!matrix)
        sgc_error_set_no_memory(error);
    return matrix;
}

static bool add_columns(const sgc_period *period, size_t first, double *values, cs_di *entries)
{
    size_t lanes = period->carry_count - first < SGC_LANES ? period->carry_count - first : SGC_LANES;
    memset(values, 0, period->slot_count * SGC_LANES * sizeof *values);
    for (size_t lane = 0; lane < lanes; lane++)
        values[(size_t)period->carries[first + lane].to * SGC_LANES + lane] = 1;
    for (size_t i = 0; i < period->event_count; i++)
        sgc_run_event(period, &period->events[i], values, SGC_LANES);
    for (size_t row = 0; row < period->carry_count; row++) {
        for (size_t lane = 0; lane < lanes; lane++) {
            double value = values[(size_t)period->carries[row].from * SGC_LANES + lane];
            if (value != 0 && !cs_di_entry(entries, (int)row, (int)(first + lane), value))
                return false;
        }
    }
    return true;
}

cs_di *sgc_period_matrix(const sgc_period *period, sgc_error *error)
{
    cs_di *entries = new_entries(period->carry_count);
    double *values = calloc(period->slot_count * SGC_LANES, sizeof *values);
    bool filled = entries && values;
    for (size_t first = 0; filled && first < period->carry_count; first += SGC_LANES)
        filled = add_columns(period, first, values, entries);
    free(values);
    return compress(entries, filled, error);
}

cs_di *sgc_state_matrix(const sgc_period *period, sgc_error *error)
{
    sgc_slope_matrix slopes;
    cs_di *entries = new_entries(period->state_count);
    bool filled = sgc_slope_matrix_of(&slopes, period, false, error) && entries;
    for (size_t row = 0; filled && row < period->state_count; row++) {
        for (size_t column = 0; filled && column < period->state_count; column++) {
            double value = slopes.m[row * slopes.size + column];
            filled = value == 0 || cs_di_entry(entries, (int)row, (int)column, value);
        }
    }
    sgc_slope_matrix_clear(&slopes);
    return compress(entries, filled, error);
}
