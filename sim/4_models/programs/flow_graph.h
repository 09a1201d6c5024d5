/* The nodes of all phases of a flow as one graph, and its loops. */
#ifndef SGC_PROGRAMS_FLOW_GRAPH_H
#define SGC_PROGRAMS_FLOW_GRAPH_H

#include "4_models/programs/flow.h"

#include <complex.h>

/* A term, and the vertex that it reads. */
typedef struct {
    double weight;
    uint32_t from, node, delay;
} sgc_flow_edge;

typedef struct {
    const sgc_flow_node *node;
    const sgc_flow_edge *edges;
    size_t edge_count;
    uint32_t phase;
    uint32_t depth; /* the longest delay with which it is read */
    bool whole, whole_operand;
} sgc_flow_vertex;

/* The flow must outlive it. */
typedef struct {
    const sgc_flow *flow;
    sgc_flow_vertex *vertices; /* phase by phase */
    sgc_flow_edge *edges;
    uint32_t *first; /* vertex of each phase, and then their count */
    size_t count, edge_count;
    size_t width, depth; /* the most nodes in a phase, and the longest delay */
} sgc_flow_graph;

/* The caller clears it, whatever the result. */
bool sgc_flow_graph_open(sgc_flow_graph *graph, const sgc_flow *flow, sgc_error *error);
void sgc_flow_graph_clear(sgc_flow_graph *graph);

/* The strongly connected parts. Each reads only itself and earlier ones. */
typedef struct {
    uint32_t *members;            /* part by part, and in rising order within each */
    uint32_t *first;              /* member of each part, and then their count */
    uint32_t *part_of, *position; /* of each vertex: its part, and where it stands in that */
    bool *loops;                  /* whether each part reads itself */
    size_t count;
} sgc_flow_parts;

/* A vertex that is `cut` reads nothing; that may be NULL. The caller clears the parts, whatever the result. */
bool sgc_flow_parts_find(sgc_flow_parts *parts, const sgc_flow_graph *graph, const bool *cut, sgc_error *error);
void sgc_flow_parts_clear(sgc_flow_parts *parts);

/* By which factors a loop's modes grow in one period, with its clamps idle. */
typedef struct {
    double complex *poles;
    size_t count;
    /* The largest magnitude. A loop with too many states has no poles, and here a bound below 1, or NAN. */
    double radius;
} sgc_flow_modes;

/* The caller frees the poles, whatever the result. */
bool sgc_flow_loop_modes(const sgc_flow_graph *graph, const sgc_flow_parts *parts, size_t part, sgc_flow_modes *modes,
                         sgc_error *error);

/* Rounding moves an integrator's pole by far less than this margin. */
static inline bool sgc_flow_dies_down(double radius)
{
    return radius < 1 - 1e-11;
}

#endif
