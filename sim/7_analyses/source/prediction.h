/* A flow run with the roundings that it hints at. That guides a search; only the compiled code can confirm a result. */
#ifndef SGC_SOURCE_PREDICTION_H
#define SGC_SOURCE_PREDICTION_H

#include "4_models/programs/flow_run.h"

#include <sigchain/prove.h>

/* Computes the next tick without moving on, which raising run->ticks does. With the weights of that tick's nodes, which
 * may be NULL, it returns what the tick's roundings add to the error.
 */
double sgc_predict_tick(sgc_flow_run *run, const double *in, const double *weights);

/* The first limit that an input passes. */
typedef struct {
    const sgc_flow_limit *limit; /* or NULL */
    size_t tick;
} sgc_passing;

/* `only` is NULL, or the one kind of limit to look at. */
bool sgc_predict_passing(const sgc_flow *flow, const sgc_witness *input, const sgc_flow_beyond *only,
                         sgc_passing *passing, sgc_error *error);

/* The row of a run's nodes so many ticks before its next one. */
static inline double *sgc_row_before(const sgc_flow_run *run, uint32_t delay)
{
    return run->values + ((run->ticks - delay) & (run->depth - 1)) * run->width;
}

#endif
