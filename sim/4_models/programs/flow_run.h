/* A flow's values tick by tick, in double and without its roundings: the reference. Clamps act, and limits do not. */
#ifndef SGC_PROGRAMS_FLOW_RUN_H
#define SGC_PROGRAMS_FLOW_RUN_H

#include "4_models/programs/flow.h"

typedef struct {
    const sgc_flow *flow;
    double *values; /* a ring of `depth` ticks, each with room for `width` nodes */
    size_t depth, width;
    uint64_t ticks; /* that it has run */
} sgc_flow_run;

/* At power-on. The flow must outlive it. The caller clears it, whatever the result. */
bool sgc_flow_run_start(sgc_flow_run *run, const sgc_flow *flow, sgc_error *error);
bool sgc_flow_run_copy(sgc_flow_run *copy, const sgc_flow_run *run, sgc_error *error);
void sgc_flow_run_clear(sgc_flow_run *run);

/* One tick. The result holds the values of that phase's nodes, until the next step. `out` may be NULL. */
const double *sgc_flow_run_step(sgc_flow_run *run, const double *in, double *out);

#endif
