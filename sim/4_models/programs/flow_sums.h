/* The sums of the impulse responses from each source of a flow to each of its nodes.
 *
 * network/sums.h runs backward from one signal. A flow has a limit on nearly every node, and few sources that reach
 * far, so this runs forward from each source.
 *
 * The sources are the inputs, the errors of the roundings, and the vertices that are cut. Such a vertex passes nothing
 * on, and its sums are those of its operand. All other clamps are idle.
 */
#ifndef SGC_PROGRAMS_FLOW_SUMS_H
#define SGC_PROGRAMS_FLOW_SUMS_H

#include "4_models/programs/flow_graph.h"

typedef struct {
    double low, high;
} sgc_flow_interval;

/* Both sums are 0 or more, and one is above 0. The source of an input is its vertex in phase 0, for all phases. */
typedef struct {
    uint32_t source, vertex;
    double positive, negative;
} sgc_flow_gain;

typedef struct {
    const sgc_flow_graph *graph;
    bool *cut; /* the clamps that were asked for, and then each loop that does not die down */
    sgc_flow_gain *gains;
    size_t count;
    uint64_t ticks; /* of the longest response */
    bool resonant;  /* a loop may have more than one slow pole */
} sgc_flow_sums;

/* `clamps` marks the vertices to cut, or is NULL. It fails for responses that die down too slowly. The caller clears
 * the sums, whatever the result.
 */
bool sgc_flow_sums_find(sgc_flow_sums *sums, const sgc_flow_graph *graph, const bool *clamps, sgc_error *error);
void sgc_flow_sums_clear(sgc_flow_sums *sums);

/* The extremes of each vertex from power-on, if each has its `drive` added at every one of its ticks. */
bool sgc_flow_sums_drive(const sgc_flow_sums *sums, const double *drive, sgc_flow_interval *extremes, sgc_error *error);

/* How far a source that stays in an interval around 0 moves the vertex. An end may be infinite. */
sgc_flow_interval sgc_flow_gain_apply(const sgc_flow_gain *gain, sgc_flow_interval source);

#endif
