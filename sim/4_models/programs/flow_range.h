/* For given ranges of its inputs, an interval for each node of a flow that holds at every tick from power-on, for all
 * errors that its roundings allow. docs/own-proof.md tells how.
 *
 *   sgc_flow_ranges ranges;
 *   if (sgc_flow_ranges_open(&ranges, flow, error) && sgc_flow_ranges_find(&ranges, inputs, SGC_CLAMPS_ACT, error))
 *       half_ulp = sgc_flow_range_at(&ranges, phase, node)->error.high;
 *   sgc_flow_ranges_clear(&ranges);
 */
#ifndef SGC_PROGRAMS_FLOW_RANGE_H
#define SGC_PROGRAMS_FLOW_RANGE_H

#include "4_models/programs/flow_sums.h"

/* An end is infinite where nothing is known, as behind a loop that is unstable. */
typedef struct {
    sgc_flow_interval value;
    sgc_flow_interval operand; /* the sum of its terms */
    sgc_flow_interval error;   /* that a rounding adds: for a float, half a unit in its last place. Otherwise 0 */
    sgc_flow_interval summed;  /* the operand of a clamp by the sums alone, which holds for the reference too */
} sgc_flow_range;

/* With idle clamps, the intervals hold until the first clamp acts, and for ever if no operand can leave its bounds. */
typedef enum { SGC_CLAMPS_ACT, SGC_CLAMPS_IDLE } sgc_flow_clamps;

/* It must not move in memory, and the flow must outlive it. */
typedef struct {
    sgc_flow_graph graph;
    sgc_flow_parts parts;
    sgc_flow_sums linear; /* with every clamp idle */
    sgc_flow_range *each; /* for each vertex */
} sgc_flow_ranges;

/* The caller clears them, whatever the result. */
bool sgc_flow_ranges_open(sgc_flow_ranges *ranges, const sgc_flow *flow, sgc_error *error);
void sgc_flow_ranges_clear(sgc_flow_ranges *ranges);

/* For whole inputs within a finite interval for each port. It may be called again for others. */
bool sgc_flow_ranges_find(sgc_flow_ranges *ranges, const sgc_flow_interval *inputs, sgc_flow_clamps clamps,
                          sgc_error *error);

static inline const sgc_flow_range *sgc_flow_range_at(const sgc_flow_ranges *ranges, size_t phase, size_t node)
{
    return &ranges->each[ranges->graph.first[phase] + node];
}

static inline bool sgc_flow_within(sgc_flow_interval interval, double low, double high)
{
    return interval.low >= low && interval.high <= high;
}

#endif
