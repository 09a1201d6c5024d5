/* What a unit at each node and earlier tick adds to one vertex, with idle clamps. */
#ifndef SGC_SOURCE_WEIGHTS_H
#define SGC_SOURCE_WEIGHTS_H

#include "4_models/programs/flow_graph.h"

#define SGC_NO_VERTEX UINT32_MAX

typedef struct {
    double *values;
    size_t ticks, width;
} sgc_weights;

/* For at most so many ticks: fewer if they would fill the memory, or grow past all bounds. The vertex `origin` passes
 * nothing back; it may be SGC_NO_VERTEX. The caller frees the values.
 */
bool sgc_weights_find(sgc_weights *weights, const sgc_flow_graph *graph, uint32_t vertex, uint32_t origin, size_t ticks,
                      sgc_error *error);

/* Of the nodes of the phase so many ticks before the vertex's. */
static inline const double *sgc_weights_at(const sgc_weights *weights, size_t lag)
{
    return weights->values + lag * weights->width;
}

#endif
