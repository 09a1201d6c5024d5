#include "simplify.h"

#include <stdlib.h>

/* How deeply sums are folded into one, which keeps the stack small and ends in a loop that nothing else would break. */
enum { DEEPEST_FOLD = 4096 };

static bool is_pure_delay(const vertex *of)
{
    return of->edges.count == 1 && of->edges.each->delay > 0;
}

/* A sum that is used twice, or later, stays. So folding makes nothing larger, and every loop keeps a vertex. */
static bool *flag_kept(const graph *of, const site *sites, size_t count)
{
    bool *kept = flag_observed(of, count, true), *needed = flag_observed(of, count, true);
    bool *used = zeroed(count, sizeof *used);
    flag_ancestors(of, sites, count, NULL, needed);
    for (size_t i = 0; i < count; i++) {
        kept[i] |= sites[i].is->kind != NODE_SUM;
        for (size_t k = 0; needed[i] && k < sites[i].is->edges.count; k++) {
            const edge *into = &sites[i].is->edges.each[k];
            const vertex *source = source_of(of, sites[i].at, into);
            kept[source->index] |=
                (used[source->index] && source->edges.count > 1) || (into->delay && !is_pure_delay(source));
            used[source->index] = true;
        }
    }
    free(used);
    free(needed);
    return kept;
}

typedef struct {
    const graph *of;
    const bool *kept;
    edge_list *folded;
} folder;

static void fold(const folder *with, site sum, uint32_t delay, const mpq_t factor, int depth)
{
    mpq_t weight;
    mpq_init(weight);
    for (const edge *into = sum.is->edges.each; into != sum.is->edges.each + sum.is->edges.count; into++) {
        site source = {source_of(with->of, sum.at, into), phase_before(with->of, sum.at, into->delay)};
        mpq_mul(weight, factor, into->weight);
        if (with->kept[source.is->index] || depth == DEEPEST_FOLD)
            add_edge(with->folded, into->node, delay + into->delay, weight);
        else
            fold(with, source, delay + into->delay, weight, depth + 1);
    }
    mpq_clear(weight);
}

static void fold_sums(const graph *of, const site *sites, size_t count)
{
    bool *kept = flag_kept(of, sites, count);
    mpq_t one;
    mpq_init(one);
    mpq_set_ui(one, 1, 1);
    for (size_t i = 0; i < count; i++) {
        if (!kept[i])
            continue;
        edge_list folded = {0};
        fold(&(folder){of, kept, &folded}, sites[i], 0, one, 0);
        tidy_edges(&folded);
        clear_edges(&sites[i].is->edges);
        sites[i].is->edges = folded;
    }
    mpq_clear(one);
    free(kept);
}

static void renumber(phase *at, const uint32_t *numbers)
{
    for (size_t i = 0; i < at->outputs.count; i++)
        at->outputs.each[i] = numbers[at->vertices.each[at->outputs.each[i]].index];
    for (size_t i = 0; i < at->limits.count; i++)
        at->limits.each[i].node = numbers[at->vertices.each[at->limits.each[i].node].index];
    for (size_t i = 0; i < at->holdings.count; i++)
        at->holdings.each[i].node = numbers[at->vertices.each[at->holdings.each[i].node].index];
}

static void drop_unneeded(const graph *of, const site *sites, size_t count)
{
    bool *needed = flag_observed(of, count, true);
    for (size_t i = 0; i < count; i++)
        needed[i] |= sites[i].is->kind == NODE_ONE || sites[i].is->kind == NODE_INPUT;
    flag_ancestors(of, sites, count, NULL, needed);
    uint32_t *numbers = zeroed(count, sizeof *numbers);
    for (size_t i = 1; i < count; i++)
        numbers[i] = sites[i].at == sites[i - 1].at ? numbers[i - 1] + needed[i - 1] : 0;
    for (size_t i = 0; i < count; i++)
        for (edge *into = sites[i].is->edges.each; into != sites[i].is->edges.each + sites[i].is->edges.count; into++)
            into->node = numbers[source_of(of, sites[i].at, into)->index];
    for (phase *at = of->phases; at != of->phases + of->period; at++) {
        renumber(at, numbers);
        size_t kept = 0;
        for (size_t i = 0; i < at->vertices.count; i++)
            if (needed[at->vertices.each[i].index])
                at->vertices.each[kept++] = at->vertices.each[i];
        at->vertices.count = kept;
    }
    free(numbers);
    free(needed);
}

void simplify(graph *of)
{
    size_t count;
    site *sites = number_vertices(of, &count);
    fold_sums(of, sites, count);
    drop_unneeded(of, sites, count);
    free(sites);
}
