/* What the steps of a source's proof share. */
#ifndef SGC_SOURCE_STUDY_H
#define SGC_SOURCE_STUDY_H

#include "4_models/programs/flow_range.h"
#include "7_analyses/source/compiled.h"
#include "7_analyses/source/source_proof.h"

#include <math.h>

/* What is known under some ranges of the inputs. */
typedef struct {
    sgc_flow_interval inputs[SGC_MOST_PORTS];
    sgc_flow_range *ranges;        /* of each vertex; NULL if there are no such inputs */
    sgc_flow_interval *departures; /* of each vertex from the reference, while the clamps are idle */
    bool keeps_limits;
} sgc_regime;

typedef struct {
    sgc_source_proof *proof;
    const sgc_flow *flow;
    sgc_flow_ranges ranges;
    sgc_compiled code;
    sgc_regime declared, safe; /* with clamps that act, and with idle ones */
    bool every_output;         /* counts for the error */
    double effort;
    size_t most_ticks; /* of one run of the code */
    sgc_error *error;
} sgc_study;

/* The steps, in their order. Each fills in its part of the proof. */
bool sgc_study_stability(sgc_study *study);
bool sgc_study_limits(sgc_study *study);
bool sgc_study_response(sgc_study *study);
bool sgc_study_error_bound(sgc_study *study);
bool sgc_study_agreement(sgc_study *study);
bool sgc_study_overflow(sgc_study *study);
bool sgc_study_rest(sgc_study *study);

sgc_named_limit sgc_name_limit(const sgc_flow *flow, const sgc_flow_limit *limit);

static inline uint32_t sgc_output_vertex(const sgc_study *study, size_t phase, size_t port)
{
    return study->ranges.graph.first[phase] + study->flow->phases[phase].outputs[port];
}

static inline double sgc_magnitude(sgc_flow_interval interval)
{
    return fmax(fabs(interval.low), fabs(interval.high));
}

static inline size_t sgc_fewer(size_t a, size_t b)
{
    return a < b ? a : b;
}

#endif
