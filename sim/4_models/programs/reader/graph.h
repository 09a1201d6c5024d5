/* The signal flow graph of flow.h, with exact weights. */
#ifndef SGC_READER_GRAPH_H
#define SGC_READER_GRAPH_H

#include "period.h"

typedef struct {
    uint32_t node, delay;
    mpq_t weight;
} edge;

typedef LIST(edge) edge_list;

/* No vertex is a NODE_STATE. The error of a rounding includes its bias, which its edges do not. */
typedef struct {
    node_kind kind;
    edge_list edges;
    interval by;
    const char *mode;
    int digits;
    bool only_masks;
    place where;
    size_t index; /* among all vertices, as number_vertices has left it */
} vertex;

typedef struct {
    uint32_t variable, node;
} holding;

typedef struct {
    LIST(vertex) vertices;
    LIST(limit) limits;
    LIST(node_id) outputs;
    LIST(holding) holdings;
} phase;

typedef struct {
    char *name;
    size_t bits;
    const char *type;
} variable;

typedef struct {
    phase *phases;
    size_t period;
    LIST(variable) variables;
    span startup, horizon;
    bool uncancelled;
} graph;

static inline size_t phase_before(const graph *of, size_t at, size_t delay)
{
    return (at + of->period - delay % of->period) % of->period;
}

static inline vertex *source_of(const graph *of, size_t at, const edge *into)
{
    return &of->phases[phase_before(of, at, into->delay)].vertices.each[into->node];
}

/* A vertex and its phase. */
typedef struct {
    vertex *is;
    size_t at;
} site;

/* All vertices in the order of their new indices. The caller frees the list. */
site *number_vertices(const graph *of, size_t *count);

void add_edge(edge_list *edges, uint32_t from, uint32_t delay, const mpq_t weight);
void clear_edges(edge_list *edges);

/* Sorts the edges, and joins those from one source. */
void tidy_edges(edge_list *edges);

/* Sets the flag of every vertex on which a flagged one depends. It looks behind those alone that `open` flags, if
 * given. */
void flag_ancestors(const graph *of, const site *sites, size_t count, const bool *open, bool *flags);

/* Flags the vertices that an output or a limit names, and with `holdings` those that a variable holds. */
bool *flag_observed(const graph *of, size_t count, bool holdings);

/* Keeps the shortest period after which the phases are the same, as those of a ring buffer are after one tick. */
void shorten_period(graph *of);

#endif
