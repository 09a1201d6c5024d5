#include "4_models/programs/flow_graph.h"

#include "3_math/network/pencil.h"
#include "3_math/numerics/eigenvalues.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The eigenvalues of so many states take a second. */
enum { MOST_LOOP_STATES = 400 };

static void add_vertex(sgc_flow_graph *graph, size_t phase, size_t index)
{
    size_t period = graph->flow->period;
    const sgc_flow_node *node = &graph->flow->phases[phase].nodes[index];
    sgc_flow_vertex *vertex = &graph->vertices[graph->first[phase] + index];
    vertex->node = node;
    vertex->phase = (uint32_t)phase;
    vertex->edges = graph->edges + graph->edge_count;
    vertex->whole = vertex->whole_operand = true;
    for (size_t i = 0; i < node->term_count; i++) {
        sgc_flow_term term = node->terms[i];
        if (term.weight == 0)
            continue;
        uint32_t from = graph->first[(phase + period - term.delay % period) % period] + term.node;
        graph->edges[graph->edge_count++] = (sgc_flow_edge){term.weight, from, term.node, term.delay};
        vertex->edge_count++;
        if (graph->vertices[from].depth < term.delay)
            graph->vertices[from].depth = term.delay;
        if (graph->depth < term.delay)
            graph->depth = term.delay;
    }
}

static bool is_whole(double value)
{
    return value == floor(value);
}

/* Returns whether the vertex was taken to be whole, and is not. */
static bool revoke_wholeness(const sgc_flow_graph *graph, sgc_flow_vertex *vertex)
{
    const sgc_flow_node *node = vertex->node;
    bool was_whole = vertex->whole;
    for (const sgc_flow_edge *edge = vertex->edges; edge != vertex->edges + vertex->edge_count; edge++)
        vertex->whole_operand = vertex->whole_operand && is_whole(edge->weight) && graph->vertices[edge->from].whole;
    vertex->whole = vertex->whole_operand || node->kind == SGC_FLOW_ROUND;
    if (node->kind == SGC_FLOW_CLAMP)
        vertex->whole = vertex->whole && is_whole(node->low) && is_whole(node->high);
    return was_whole && !vertex->whole;
}

bool sgc_flow_graph_open(sgc_flow_graph *graph, const sgc_flow *flow, sgc_error *error)
{
    *graph = (sgc_flow_graph){.flow = flow, .first = sgc_allocate(flow->period + 1, sizeof *graph->first, error)};
    if (!graph->first)
        return false;
    size_t terms = 0;
    for (size_t phase = 0; phase < flow->period; phase++) {
        size_t count = flow->phases[phase].node_count;
        graph->count += count;
        graph->first[phase + 1] = (uint32_t)graph->count;
        graph->width = count > graph->width ? count : graph->width;
        for (size_t i = 0; i < count; i++)
            terms += flow->phases[phase].nodes[i].term_count;
    }
    graph->vertices = sgc_allocate(graph->count, sizeof *graph->vertices, error);
    graph->edges = sgc_allocate(terms, sizeof *graph->edges, error);
    if (!graph->vertices || !graph->edges)
        return false;
    for (size_t phase = 0; phase < flow->period; phase++)
        for (size_t i = 0; i < flow->phases[phase].node_count; i++)
            add_vertex(graph, phase, i);
    for (bool revoked = true; revoked;) {
        revoked = false;
        for (size_t i = 0; i < graph->count; i++)
            revoked = revoke_wholeness(graph, &graph->vertices[i]) || revoked;
    }
    return true;
}

void sgc_flow_graph_clear(sgc_flow_graph *graph)
{
    free(graph->vertices);
    free(graph->edges);
    free(graph->first);
    *graph = (sgc_flow_graph){0};
}

/* Column j has a row for each vertex that j reads. */
static cs_di *pattern_of(const sgc_flow_graph *graph, const bool *cut)
{
    cs_di *pattern = cs_di_spalloc((int)graph->count, (int)graph->count, (int)graph->edge_count + 1, 0, 0);
    int used = 0;
    for (size_t i = 0; pattern && i < graph->count; i++) {
        pattern->p[i] = used;
        for (size_t k = 0; !(cut && cut[i]) && k < graph->vertices[i].edge_count; k++)
            pattern->i[used++] = (int)graph->vertices[i].edges[k].from;
        pattern->p[i + 1] = used;
    }
    return pattern;
}

static void list_parts(sgc_flow_parts *parts, const cs_di *pattern, const cs_did *blocks)
{
    parts->count = (size_t)blocks->nb;
    for (int part = 0; part < blocks->nb; part++) {
        parts->first[part + 1] = (uint32_t)blocks->r[part + 1];
        for (int i = blocks->r[part]; i < blocks->r[part + 1]; i++) {
            parts->members[i] = (uint32_t)blocks->p[i];
            parts->part_of[blocks->p[i]] = (uint32_t)part;
            parts->position[blocks->p[i]] = (uint32_t)(i - blocks->r[part]);
        }
    }
    for (int i = 0; i < pattern->n; i++)
        for (int k = pattern->p[i]; k < pattern->p[i + 1]; k++)
            if (parts->part_of[pattern->i[k]] == parts->part_of[i])
                parts->loops[parts->part_of[i]] = true;
}

bool sgc_flow_parts_find(sgc_flow_parts *parts, const sgc_flow_graph *graph, const bool *cut, sgc_error *error)
{
    *parts = (sgc_flow_parts){.members = sgc_allocate(graph->count, sizeof *parts->members, error),
                              .first = sgc_allocate(graph->count + 1, sizeof *parts->first, error),
                              .part_of = sgc_allocate(graph->count, sizeof *parts->part_of, error),
                              .position = sgc_allocate(graph->count, sizeof *parts->position, error),
                              .loops = sgc_allocate(graph->count, sizeof *parts->loops, error)};
    cs_di *pattern = pattern_of(graph, cut);
    cs_did *blocks = pattern ? cs_di_scc(pattern) : NULL;
    bool found = blocks && parts->members && parts->first && parts->part_of && parts->position && parts->loops;
    if (found)
        list_parts(parts, pattern, blocks);
    cs_di_dfree(blocks);
    cs_di_spfree(pattern);
    return found || SGC_FAIL_MEMORY(error);
}

void sgc_flow_parts_clear(sgc_flow_parts *parts)
{
    free(parts->members);
    free(parts->first);
    free(parts->part_of);
    free(parts->position);
    free(parts->loops);
    *parts = (sgc_flow_parts){0};
}

/* A loop from period to period. Its states are the past values of its members, as far back as the loop reads them. */
typedef struct {
    const sgc_flow_graph *graph;
    const sgc_flow_parts *parts;
    const uint32_t *members;
    size_t part, size, order;
    size_t *first_state; /* of each member, and then the order */
} loop;

/* In periods. */
static size_t lag_of(const sgc_flow_graph *graph, const sgc_flow_vertex *vertex, const sgc_flow_edge *edge)
{
    return ((size_t)edge->delay + graph->vertices[edge->from].phase - vertex->phase) / graph->flow->period;
}

static void number_states(loop *self)
{
    for (size_t i = 0; i < self->size; i++) {
        const sgc_flow_vertex *vertex = &self->graph->vertices[self->members[i]];
        for (const sgc_flow_edge *edge = vertex->edges; edge != vertex->edges + vertex->edge_count; edge++) {
            if (self->parts->part_of[edge->from] != self->part)
                continue;
            size_t *count = &self->first_state[self->parts->position[edge->from] + 1];
            size_t lag = lag_of(self->graph, vertex, edge);
            *count = lag > *count ? lag : *count;
        }
    }
    for (size_t i = 0; i < self->size; i++)
        self->first_state[i + 1] += self->first_state[i];
    self->order = self->first_state[self->size];
}

/* Runs one period from a state that is 1 in this column. */
static void fill_column(const loop *self, size_t column, double *values, double *matrix)
{
    for (size_t i = 0; i < self->size; i++) {
        const sgc_flow_vertex *vertex = &self->graph->vertices[self->members[i]];
        values[i] = 0;
        for (const sgc_flow_edge *edge = vertex->edges; edge != vertex->edges + vertex->edge_count; edge++) {
            if (self->parts->part_of[edge->from] != self->part)
                continue;
            size_t from = self->parts->position[edge->from], lag = lag_of(self->graph, vertex, edge);
            values[i] += edge->weight * (lag ? self->first_state[from] + lag - 1 == column : values[from]);
        }
        for (size_t row = self->first_state[i]; row < self->first_state[i + 1]; row++)
            matrix[row * self->order + column] = row == self->first_state[i] ? values[i] : row - 1 == column;
    }
}

static bool find_poles(const loop *self, sgc_flow_modes *modes, sgc_error *error)
{
    double *values = sgc_allocate(self->size, sizeof *values, error);
    double *matrix = sgc_allocate(self->order * self->order, sizeof *matrix, error);
    modes->poles = sgc_allocate(self->order, sizeof *modes->poles, error);
    bool allocated = values && matrix && modes->poles;
    for (size_t column = 0; allocated && column < self->order; column++)
        fill_column(self, column, values, matrix);
    sgc_error unknown;
    if (allocated && sgc_eigenvalues(self->order, matrix, modes->poles, &unknown)) {
        modes->radius = 0;
        for (; modes->count < self->order; modes->count++)
            modes->radius = fmax(modes->radius, cabs(modes->poles[modes->count]));
    }
    free(values);
    free(matrix);
    return allocated;
}

/* If no state can gain more than a factor below 1 from all states together, each shrinks by that within the order. */
static bool bound_radius(const loop *self, sgc_flow_modes *modes, sgc_error *error)
{
    double *gains = sgc_allocate(self->size, sizeof *gains, error), largest = 0;
    for (size_t i = 0; gains && i < self->size; i++) {
        const sgc_flow_vertex *vertex = &self->graph->vertices[self->members[i]];
        for (const sgc_flow_edge *edge = vertex->edges; edge != vertex->edges + vertex->edge_count; edge++)
            if (self->parts->part_of[edge->from] == self->part)
                gains[i] += fabs(edge->weight) *
                            (lag_of(self->graph, vertex, edge) ? 1 : gains[self->parts->position[edge->from]]);
        if (self->first_state[i + 1] > self->first_state[i])
            largest = fmax(largest, gains[i]);
    }
    double radius = pow(largest, 1 / (double)self->order);
    modes->radius = gains && sgc_flow_dies_down(radius) ? radius : NAN;
    free(gains);
    return gains != NULL;
}

bool sgc_flow_loop_modes(const sgc_flow_graph *graph, const sgc_flow_parts *parts, size_t part, sgc_flow_modes *modes,
                         sgc_error *error)
{
    *modes = (sgc_flow_modes){.radius = NAN};
    loop self = {.graph = graph,
                 .parts = parts,
                 .members = parts->members + parts->first[part],
                 .part = part,
                 .size = parts->first[part + 1] - parts->first[part]};
    self.first_state = sgc_allocate(self.size + 1, sizeof *self.first_state, error);
    if (!self.first_state)
        return false;
    number_states(&self);
    bool done = self.order > MOST_LOOP_STATES ? bound_radius(&self, modes, error) : find_poles(&self, modes, error);
    free(self.first_state);
    return done;
}
