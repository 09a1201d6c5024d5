#include "7_analyses/source/weights.h"

#include <math.h>

enum { MOST_WEIGHTS = 1 << 23 };

/* Returns the largest weight of that tick. */
static double pass_back(sgc_weights *weights, const sgc_flow_graph *graph, size_t lag, size_t phase, uint32_t origin)
{
    double *row = weights->values + lag * weights->width, largest = 0;
    for (uint32_t i = graph->first[phase + 1]; i-- > graph->first[phase];) {
        const sgc_flow_vertex *vertex = &graph->vertices[i];
        double weight = row[i - graph->first[phase]];
        if (i == origin || fabs(weight) < 1e-150)
            continue;
        largest = fmax(largest, fabs(weight));
        for (const sgc_flow_edge *edge = vertex->edges; edge != vertex->edges + vertex->edge_count; edge++)
            if (lag + edge->delay < weights->ticks)
                row[edge->delay * weights->width + edge->node] += edge->weight * weight;
    }
    return largest;
}

bool sgc_weights_find(sgc_weights *weights, const sgc_flow_graph *graph, uint32_t vertex, uint32_t origin, size_t ticks,
                      sgc_error *error)
{
    size_t room = MOST_WEIGHTS / graph->width + 1, phase = graph->vertices[vertex].phase;
    *weights = (sgc_weights){.ticks = ticks < room ? ticks : room, .width = graph->width};
    weights->values = sgc_allocate(weights->ticks * weights->width, sizeof *weights->values, error);
    if (!weights->values)
        return false;
    weights->values[vertex - graph->first[phase]] = 1;
    for (size_t lag = 0; lag < weights->ticks; lag++) {
        if (pass_back(weights, graph, lag, phase, origin) > 1e100)
            weights->ticks = lag + 1;
        phase = (phase ? phase : graph->flow->period) - 1;
    }
    return true;
}
