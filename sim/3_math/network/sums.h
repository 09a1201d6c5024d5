/* The sums of the positive and of the negative terms of each source's impulse response at a period's output.
 *
 * They differ with the tick of the period at which the output is read: its phase. One run of the adjoint, backward in
 * time from that tick, gives the weight of every earlier rounding and of every moment of the stimulus.
 */
#ifndef SGC_NETWORK_SUMS_H
#define SGC_NETWORK_SUMS_H

#include "3_math/network/modes.h"

/* Both are 0 or more. */
typedef struct {
    double positive, negative;
} sgc_signed_sums;

typedef struct {
    size_t phase_count, rounding_count;
    uint32_t *roundings;   /* the assignment of each, which stands for all its ticks */
    sgc_signed_sums *sums; /* for each phase: of each rounding, and then of the stimulus */
    double *peaks;         /* the largest term at any phase, of each rounding that adds something once */
    uint64_t periods;      /* after which nothing was left to add */
    double work;           /* the products in all lanes that it took, out of `most_work` */
} sgc_sums;

/* For a stable period with a clocked output. Unless `every_phase`, only a few evenly spread phases are taken, which
 * gives an estimate. The caller clears the sums, whatever the result.
 */
sgc_outcome sgc_period_sums(const sgc_period *period, const sgc_modes *modes, bool every_phase, double most_work,
                            sgc_sums *sums, sgc_error *error);
void sgc_sums_clear(sgc_sums *sums);

static inline const sgc_signed_sums *sgc_sums_at(const sgc_sums *sums, size_t phase)
{
    return sums->sums + phase * (sums->rounding_count + 1);
}

/* A row backward: its slot's weight passes to the slots that it reads. That of a rounding's row is left in `weight`. */
static inline void sgc_row_run_backward(const sgc_period *period, const sgc_period_row *row, double *values,
                                        double *weight, size_t lanes)
{
    for (size_t lane = 0; lane < lanes; lane++) {
        weight[lane] = values[row->slot * lanes + lane];
        values[row->slot * lanes + lane] = 0;
    }
    const sgc_coefficient_at *entries = period->entries + row->first;
    for (size_t i = 0, count = row->rounding == SGC_NO_INDEX ? row->count : 0; i < count; i++) {
        double factor = entries[i].weight, *read = values + entries[i].slot * lanes;
        for (size_t lane = 0; lane < lanes; lane++)
            read[lane] += factor * weight[lane];
    }
}

#endif
