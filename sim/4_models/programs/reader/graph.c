#include "graph.h"

#include <stdlib.h>

site *number_vertices(const graph *of, size_t *count)
{
    LIST(site) sites = {0};
    for (size_t at = 0; at < of->period; at++)
        for (size_t i = 0; i < of->phases[at].vertices.count; i++) {
            vertex *each = &of->phases[at].vertices.each[i];
            each->index = APPEND(sites, (site){each, at});
        }
    *count = sites.count;
    return sites.each;
}

void add_edge(edge_list *edges, uint32_t from, uint32_t delay, const mpq_t weight)
{
    size_t index = APPEND(*edges, (edge){.node = from, .delay = delay});
    mpq_init(edges->each[index].weight);
    mpq_set(edges->each[index].weight, weight);
}

void clear_edges(edge_list *edges)
{
    for (size_t i = 0; i < edges->count; i++)
        mpq_clear(edges->each[i].weight);
    free(edges->each);
    *edges = (edge_list){0};
}

static int by_source(const void *one, const void *other)
{
    const edge *a = one, *b = other;
    if (a->delay != b->delay)
        return a->delay < b->delay ? -1 : 1;
    return (a->node > b->node) - (a->node < b->node);
}

void tidy_edges(edge_list *edges)
{
    if (edges->count > 1)
        qsort(edges->each, edges->count, sizeof(edge), by_source);
    size_t kept = 0;
    for (size_t i = 0; i < edges->count; i++) {
        edge *each = &edges->each[i];
        bool goes_on = i + 1 < edges->count && by_source(each, each + 1) == 0;
        if (goes_on)
            mpq_add(each[1].weight, each[1].weight, each->weight);
        if (goes_on || mpq_sgn(each->weight) == 0)
            mpq_clear(each->weight);
        else
            edges->each[kept++] = *each;
    }
    edges->count = kept;
}

void flag_ancestors(const graph *of, const site *sites, size_t count, const bool *open, bool *flags)
{
    LIST(size_t) due = {0};
    for (size_t i = 0; i < count; i++)
        if (flags[i])
            APPEND(due, i);
    while (due.count) {
        site next = sites[due.each[--due.count]];
        for (size_t i = 0; i < next.is->edges.count && (!open || open[next.is->index]); i++) {
            size_t source = source_of(of, next.at, &next.is->edges.each[i])->index;
            if (!flags[source])
                APPEND(due, source);
            flags[source] = true;
        }
    }
    free(due.each);
}

bool *flag_observed(const graph *of, size_t count, bool holdings)
{
    bool *flags = zeroed(count, sizeof *flags);
    for (const phase *at = of->phases; at != of->phases + of->period; at++) {
        for (size_t i = 0; i < at->outputs.count; i++)
            flags[at->vertices.each[at->outputs.each[i]].index] = true;
        for (size_t i = 0; i < at->limits.count; i++)
            flags[at->vertices.each[at->limits.each[i].node].index] = true;
        for (size_t i = 0; holdings && i < at->holdings.count; i++)
            flags[at->vertices.each[at->holdings.each[i].node].index] = true;
    }
    return flags;
}

static bool same_vertex(const vertex *a, const vertex *b)
{
    bool same = a->kind == b->kind && a->edges.count == b->edges.count && same_interval(a->by, b->by) &&
                a->mode == b->mode && a->digits == b->digits && (a->kind == NODE_SUM || a->where == b->where);
    for (size_t i = 0; same && i < a->edges.count; i++)
        same = by_source(&a->edges.each[i], &b->edges.each[i]) == 0 &&
               mpq_equal(a->edges.each[i].weight, b->edges.each[i].weight);
    return same;
}

static bool same_phase(const phase *a, const phase *b)
{
    bool same = a->vertices.count == b->vertices.count && a->limits.count == b->limits.count &&
                a->holdings.count == b->holdings.count;
    for (size_t i = 0; same && i < a->vertices.count; i++)
        same = same_vertex(&a->vertices.each[i], &b->vertices.each[i]);
    for (size_t i = 0; same && i < a->limits.count; i++) {
        limit one = a->limits.each[i], other = b->limits.each[i];
        same = one.node == other.node && same_interval(one.range, other.range) && one.then == other.then &&
               one.where == other.where;
    }
    for (size_t i = 0; same && i < a->outputs.count; i++)
        same = a->outputs.each[i] == b->outputs.each[i];
    for (size_t i = 0; same && i < a->holdings.count; i++)
        same = a->holdings.each[i].variable == b->holdings.each[i].variable &&
               a->holdings.each[i].node == b->holdings.each[i].node;
    return same;
}

void shorten_period(graph *of)
{
    for (size_t period = 1; period < of->period; period++) {
        size_t alike = period;
        while (of->period % period == 0 && alike < of->period &&
               same_phase(&of->phases[alike], &of->phases[alike - period]))
            alike++;
        if (alike == of->period)
            of->period = period;
    }
}
