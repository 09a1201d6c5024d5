#include "cancel.h"

#include <stdlib.h>

enum { MOST_VALUES = 1 << 21, MOST_WORK = 40 * 1000 * 1000 };

typedef struct {
    graph *of;
    site *sites;
    size_t count;
    bool *summed;   /* the sums that are looked through. All else is a source */
    bool *steadied; /* sums that a loop through a rounding may hold, as in y += (x - y)/8 */
    bool *looped;   /* sums in or after a loop of sums */
    bool *involved; /* those, and all that they sum */
    bool *endless;
    edge_list *responses;
    size_t order;  /* how many values cross from one period to the next */
    mpq_t *values; /* of each vertex, in 2·order + 2 periods */
} canceller;

static bool has_looped_operand(const canceller *with, site sum)
{
    for (size_t i = 0; i < sum.is->edges.count; i++)
        if (with->looped[source_of(with->of, sum.at, &sum.is->edges.each[i])->index])
            return true;
    return false;
}

static size_t find_loops(canceller *with)
{
    size_t count = 0;
    for (size_t i = 0; i < with->count; i++)
        count += with->looped[i] = with->summed[i];
    for (size_t before = 0; before != count;) {
        before = count;
        for (size_t i = 0; i < with->count; i++)
            if (with->looped[i] && !has_looped_operand(with, with->sites[i])) {
                with->looped[i] = false;
                count--;
            }
    }
    for (size_t i = 0; i < with->count; i++)
        with->involved[i] = with->looped[i];
    flag_ancestors(with->of, with->sites, with->count, with->summed, with->involved);
    return count;
}

static bool is_involved_sum(const canceller *with, size_t index)
{
    return with->involved[index] && with->summed[index];
}

static size_t find_order(const canceller *with)
{
    size_t *crossings = zeroed(with->count, sizeof *crossings), order = 0;
    for (size_t i = 0; i < with->count; i++)
        for (size_t k = 0; is_involved_sum(with, i) && k < with->sites[i].is->edges.count; k++) {
            const edge *into = &with->sites[i].is->edges.each[k];
            size_t source = source_of(with->of, with->sites[i].at, into)->index;
            size_t crossed = (with->sites[source].at + into->delay) / with->of->period;
            order += crossed > crossings[source] ? crossed - crossings[source] : 0;
            crossings[source] = crossed > crossings[source] ? crossed : crossings[source];
        }
    free(crossings);
    return order;
}

static void evaluate(const canceller *with, size_t round, size_t index, mpq_t product)
{
    site sum = with->sites[index];
    size_t period = with->of->period, at = round * period + sum.at;
    mpq_ptr result = with->values[round * with->count + index];
    mpq_set_ui(result, 0, 1);
    for (const edge *into = sum.is->edges.each; into != sum.is->edges.each + sum.is->edges.count; into++) {
        if (into->delay > at)
            continue;
        mpq_srcptr operand =
            with->values[(at - into->delay) / period * with->count + source_of(with->of, sum.at, into)->index];
        if (mpq_sgn(operand) == 0)
            continue;
        mpq_mul(product, operand, into->weight);
        mpq_add(result, result, product);
    }
}

/* After the first period the response is C·A^k·B with A of that order. What dies out has done so within `order`
 * periods, and by Cayley and Hamilton what is 0 for as many more stays 0.
 */
static void respond_to(const canceller *with, size_t source)
{
    site from = with->sites[source];
    uint32_t own = (uint32_t)(from.is - with->of->phases[from.at].vertices.each);
    mpq_t product;
    mpq_init(product);
    mpq_set_ui(with->values[source], 1, 1);
    for (size_t round = 0; round < 2 * with->order + 2; round++)
        for (size_t i = 0; i < with->count; i++) {
            if (!is_involved_sum(with, i))
                continue;
            evaluate(with, round, i, product);
            mpq_srcptr response = with->values[round * with->count + i];
            if (!with->looped[i] || with->endless[i] || mpq_sgn(response) == 0)
                continue;
            with->endless[i] = round > with->order;
            add_edge(&with->responses[i], own, (uint32_t)(round * with->of->period + with->sites[i].at - from.at),
                     response);
        }
    mpq_set_ui(with->values[source], 0, 1);
    mpq_clear(product);
}

/* Flags the endless sums that lead back to a source which they answer. */
static void find_steadied(const canceller *with, size_t source)
{
    bool *feeds = zeroed(with->count, sizeof *feeds);
    feeds[source] = true;
    flag_ancestors(with->of, with->sites, with->count, NULL, feeds);
    for (size_t round = with->order + 1; round < 2 * with->order + 2; round++)
        for (size_t i = 0; i < with->count; i++)
            with->steadied[i] |= feeds[i] && with->looped[i] && mpq_sgn(with->values[round * with->count + i]) != 0;
    free(feeds);
}

static bool find_responses(canceller *with)
{
    with->order = find_order(with);
    size_t value_count = (2 * with->order + 2) * with->count, sources = 0;
    for (size_t i = 0; i < with->count; i++)
        sources += with->involved[i] && !is_involved_sum(with, i);
    if (value_count > MOST_VALUES || sources * value_count > MOST_WORK)
        return false;
    with->values = zeroed(value_count, sizeof(mpq_t));
    for (size_t i = 0; i < value_count; i++)
        mpq_init(with->values[i]);
    for (size_t i = 0; i < with->count; i++)
        if (with->involved[i] && !is_involved_sum(with, i)) {
            respond_to(with, i);
            find_steadied(with, i);
        }
    for (size_t i = 0; i < value_count; i++)
        mpq_clear(with->values[i]);
    free(with->values);
    return true;
}

static void drop_wrapping_holdings(const canceller *with)
{
    bool *seen = flag_observed(with->of, with->count, false), *wraps = zeroed(with->of->variables.count, sizeof *wraps);
    flag_ancestors(with->of, with->sites, with->count, NULL, seen);
    for (const phase *at = with->of->phases; at != with->of->phases + with->of->period; at++)
        for (const holding *each = at->holdings.each; each != at->holdings.each + at->holdings.count; each++) {
            size_t index = at->vertices.each[each->node].index;
            wraps[each->variable] |= with->endless[index] && !seen[index];
        }
    for (phase *at = with->of->phases; at != with->of->phases + with->of->period; at++) {
        size_t kept = 0;
        for (size_t i = 0; i < at->holdings.count; i++)
            if (!wraps[at->holdings.each[i].variable])
                at->holdings.each[kept++] = at->holdings.each[i];
        at->holdings.count = kept;
    }
    free(seen);
    free(wraps);
}

static void rewrite_finite_sums(const canceller *with)
{
    for (size_t i = 0; i < with->count; i++) {
        if (!with->looped[i] || with->endless[i]) {
            clear_edges(&with->responses[i]);
            continue;
        }
        clear_edges(&with->sites[i].is->edges);
        with->sites[i].is->edges = with->responses[i];
        tidy_edges(&with->sites[i].is->edges);
    }
}

/* Takes the steadied sums for sources, and flags those that it finds. */
static void cancel_once(graph *of, site *sites, size_t count, bool *steadied, bool rewrites)
{
    canceller with = {of, sites, count, .steadied = steadied, .responses = zeroed(count, sizeof(edge_list))};
    bool **lists[] = {&with.summed, &with.looped, &with.involved, &with.endless};
    for (size_t i = 0; i < COUNT(lists); i++)
        *lists[i] = zeroed(count, sizeof(bool));
    for (size_t i = 0; i < count; i++)
        with.summed[i] = sites[i].is->kind == NODE_SUM && !steadied[i];
    of->uncancelled = find_loops(&with) && !find_responses(&with);
    if (rewrites && !of->uncancelled) {
        rewrite_finite_sums(&with);
        drop_wrapping_holdings(&with);
    }
    for (size_t i = 0; i < COUNT(lists); i++)
        free(*lists[i]);
    for (size_t i = 0; i < count && !rewrites; i++)
        clear_edges(&with.responses[i]);
    free(with.responses);
}

/* The first round only finds the steadied sums: a running sum of one is finite in it, though not in its rounding. */
void cancel_exact_loops(graph *of)
{
    size_t count;
    site *sites = number_vertices(of, &count);
    bool *steadied = zeroed(count, sizeof *steadied);
    cancel_once(of, sites, count, steadied, false);
    cancel_once(of, sites, count, steadied, true);
    free(steadied);
    free(sites);
}
