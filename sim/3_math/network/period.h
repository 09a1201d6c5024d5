/* One common period of a network's clocks, as a list of events that each run a few rows: slot = sum of weight * slot.
 *
 * It holds only what lies between the chosen sources and one output. Continuous states move from instant to instant by
 * rows of their matrix exponential. A dead time hands each sample on to a later event, perhaps many periods later. So
 * running the events forward is the chain itself, and running them backward is its adjoint.
 */
#ifndef SGC_NETWORK_PERIOD_H
#define SGC_NETWORK_PERIOD_H

#include "3_math/network/parts.h"

#define SGC_NO_INDEX UINT32_MAX

/* Slot 0 is the constant 1. */
typedef struct {
    double weight;
    uint32_t slot;
} sgc_coefficient_at;

typedef struct {
    uint32_t slot;
    /* NO_INDEX, or the assignment of a rounding error. The entries are then its operand, and a linear run gives 0. */
    uint32_t rounding;
    size_t first, count; /* of the entries */
    bool adds_once;      /* as that rounding does */
} sgc_period_row;

typedef struct {
    int64_t time;        /* in units of the period's base */
    int64_t interval;    /* above 0: the states move on by this much from that time */
    size_t first, count; /* of the rows */
    bool reads_stimulus, gives_output;
} sgc_period_event;

/* At the start of a period, slot `to` has what slot `from` had at the end of the one `lag` periods before. */
typedef struct {
    uint32_t to, from;
    uint64_t lag;
} sgc_carry;

typedef struct {
    uint32_t slot;
    double delay_s;
} sgc_stimulus_slot;

/* What is to be followed, and to where. */
typedef struct {
    sgc_cell source; /* a stimulus or a constant; or SGC_NO_CELL */
    bool roundings;
    bool constants;  /* SGC_ONE and the opaque values. With the roundings too, their operands are computed */
    sgc_cell output; /* it has one assignment, or is continuous */
} sgc_period_request;

typedef struct {
    int64_t base, length; /* units of time in a second, and in the period */
    bool clocked;         /* otherwise the length means nothing */
    bool connected;       /* a source reaches the output. Otherwise there is no row */
    size_t slot_count;
    sgc_coefficient_at *entries;
    sgc_period_row *rows;
    sgc_period_event *events;
    sgc_carry *carries;
    sgc_stimulus_slot *stimuli; /* one for each dead time through which the stimulus comes */
    size_t entry_count, row_count, event_count, carry_count, stimulus_count;

    size_t first_slope, state_count; /* the rows that give each continuous state's slope. No event runs them */
    uint32_t output;                 /* the slot of a clocked output, or NO_INDEX */
    size_t output_row;               /* of a continuous one */
    size_t output_count;             /* of the events that give it */
    uint32_t *slot_of;               /* of each held cell of the network, or NO_INDEX */
    uint64_t work;                   /* the entries that one period runs */
} sgc_period;

/* Whether an analysis was made. SGC_NOT_DECIDED leaves the reason in the error: it is not linear, or too large. */
typedef enum { SGC_BROKEN = -1, SGC_NOT_DECIDED, SGC_DECIDED } sgc_outcome;

static inline sgc_outcome sgc_outcome_of(bool done)
{
    return done ? SGC_DECIDED : SGC_BROKEN;
}

#define SGC_UNDECIDE(...) (sgc_error_set(__VA_ARGS__), SGC_NOT_DECIDED)

/* The caller clears it, whatever the result. */
sgc_outcome sgc_period_compile(sgc_period *period, const sgc_network *network, sgc_period_request request,
                               sgc_error *error);
void sgc_period_clear(sgc_period *period);

static inline double sgc_period_seconds(const sgc_period *period, int64_t time)
{
    return (double)time / (double)period->base;
}

/* So many runs go side by side, each in a lane of every slot: values[slot * lanes + lane]. */
enum { SGC_LANES = 8 };

/* `lanes` should be a constant, so that the compiler can unroll them. */
static inline void sgc_run_event(const sgc_period *period, const sgc_period_event *event, double *values, size_t lanes)
{
    for (const sgc_period_row *row = period->rows + event->first, *end = row + event->count; row != end; row++) {
        double sum[SGC_LANES] = {0};
        const sgc_coefficient_at *entries = period->entries + row->first;
        for (size_t i = 0, count = row->rounding == SGC_NO_INDEX ? row->count : 0; i < count; i++)
            for (size_t lane = 0; lane < lanes; lane++)
                sum[lane] += entries[i].weight * values[entries[i].slot * lanes + lane];
        for (size_t lane = 0; lane < lanes; lane++)
            values[row->slot * lanes + lane] = sum[lane];
    }
}

/* What a run carries from period to period. */
typedef struct {
    double *rings; /* for each carry, `lag` values in each lane */
    size_t size, lanes;
    uint64_t turn;
} sgc_carried;

/* All zero. The caller frees `rings`. */
bool sgc_carried_new(sgc_carried *carried, const sgc_period *period, size_t lanes, sgc_error *error);

/* Between two periods of a run forward, or backward. */
void sgc_carry_forward(sgc_carried *carried, const sgc_period *period, double *values);
void sgc_carry_backward(sgc_carried *carried, const sgc_period *period, double *values);

#endif
