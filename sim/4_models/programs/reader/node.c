#include "node.h"

#include <stdlib.h>

enum { LARGE_SIZE = 1 << 20, DEEPEST_LOOK = 8, FARTHEST_TWIN = 64 };

tick now;

typedef struct {
    node_id node;
    interval range;
} assumption;

static LIST(assumption) assumptions;

void begin_tick(void)
{
    now = (tick){0};
    assumptions.count = 0;
    source_node(NODE_ONE, point_at(1), true, 1);
}

void free_tick(tick *past)
{
    free(past->nodes.each);
    free(past->terms.each);
    free(past->limits.each);
    free(past->updates.each);
    free(past->outputs.each);
    *past = (tick){0};
}

node_id source_node(node_kind kind, interval range, bool whole, double rest)
{
    return (node_id)APPEND(
        now.nodes, (node){.kind = kind, .divisor = 1, .where = here, .range = range, .whole = whole, .rest = rest});
}

static double clamped(double value, interval ends)
{
    return fmin(fmax(value, ends.low), ends.high);
}

static interval rounded_range(const node *rounding, interval operand)
{
    switch (rounding->mode) {
    case ROUND_DOWN:
        return (interval){floor(operand.low), floor(operand.high)};
    case ROUND_UP:
        return (interval){ceil(operand.low), ceil(operand.high)};
    case ROUND_TO_ZERO:
        return (interval){trunc(operand.low), trunc(operand.high)};
    default:
        return interval_plus(operand, rounding->by);
    }
}

static interval result_range(const node *of, interval operand)
{
    if (of->kind == NODE_ROUND)
        return rounded_range(of, operand);
    if (of->kind == NODE_CLAMP)
        return (interval){clamped(operand.low, of->by), clamped(operand.high, of->by)};
    if (of->kind != NODE_FLOAT)
        return operand;
    double part = ldexp(1, 1 - of->digits);
    return hull(interval_times(operand, 1 - part), interval_times(operand, 1 + part));
}

static interval bounds_within(node_id id, int depth);

static interval range_from_terms(const node *of, int depth)
{
    interval sum = point_at(0);
    for (size_t i = 0; i < of->term_count; i++) {
        term each = term_at(&now, of, i);
        interval range = depth < 0 ? node_at(each.node)->range : bounds_within(each.node, depth);
        sum = interval_plus(sum, interval_times(range, each.weight));
    }
    interval range = result_range(of, interval_over(sum, of->divisor));
    return of->whole ? whole_numbers_in(range) : range;
}

static interval bounds_within(node_id id, int depth)
{
    const node *of = node_at(id);
    interval range = of->range;
    for (size_t i = 0; i < assumptions.count; i++)
        if (assumptions.each[i].node == id)
            range = overlap(range, assumptions.each[i].range);
    return depth > 0 && of->term_count ? overlap(range, range_from_terms(of, depth - 1)) : range;
}

interval bounds_of(node_id id)
{
    return assumptions.count ? bounds_within(id, DEEPEST_LOOK) : node_at(id)->range;
}

static bool is_twin(const node *known, const node *shape, const term *terms, size_t count)
{
    if (known->kind != shape->kind || known->term_count != count || known->divisor != shape->divisor ||
        known->mode != shape->mode || known->digits != shape->digits || !same_interval(known->by, shape->by))
        return false;
    for (size_t i = 0; i < count; i++)
        if (term_at(&now, known, i).node != terms[i].node || term_at(&now, known, i).weight != terms[i].weight)
            return false;
    return true;
}

/* A quotient and its remainder must share their rounding, and what an arm assumes of a sum holds where the code forms
 * it again. A float or a rounding that goes either way may differ each time.
 */
static size_t reach_for_twin(const node *shape)
{
    if (shape->kind == NODE_FLOAT || shape->mode == ROUND_SOMEHOW)
        return 0;
    return shape->kind == NODE_ROUND ? now.nodes.count : FARTHEST_TWIN;
}

static void derive(node *fresh)
{
    bool whole_terms = fresh->divisor == 1;
    for (size_t i = 0; i < fresh->term_count; i++) {
        term each = term_at(&now, fresh, i);
        const node *operand = node_at(each.node);
        whole_terms = whole_terms && operand->whole && each.weight == floor(each.weight);
        fresh->after_rounding |= operand->after_rounding;
        fresh->size = fresh->size < LARGE_SIZE ? fresh->size + operand->size + 1 : LARGE_SIZE;
        fresh->rest += each.weight * operand->rest / fresh->divisor;
    }
    if (fresh->kind == NODE_CLAMP) {
        whole_terms = whole_terms && same_interval(whole_numbers_in(fresh->by), fresh->by);
        fresh->rest = clamped(fresh->rest, fresh->by);
    }
    if (fresh->kind == NODE_ROUND)
        fresh->rest -= fresh->bias / fresh->divisor;
    fresh->after_rounding |= fresh->kind == NODE_ROUND;
    fresh->whole = fresh->kind == NODE_ROUND || whole_terms;
    fresh->range = range_from_terms(fresh, -1);
}

node_id add_node(node shape, const term *terms, size_t count)
{
    shape.divisor = shape.divisor != 0 ? shape.divisor : 1;
    for (size_t back = 1, reach = reach_for_twin(&shape); back <= reach && back <= now.nodes.count; back++)
        if (is_twin(&now.nodes.each[now.nodes.count - back], &shape, terms, count))
            return (node_id)(now.nodes.count - back);
    shape.first_term = (uint32_t)now.terms.count;
    shape.term_count = (uint32_t)count;
    shape.where = here;
    for (size_t i = 0; i < count; i++)
        APPEND(now.terms, terms[i]);
    derive(&shape);
    return (node_id)APPEND(now.nodes, shape);
}

node_id scaled_node(term a)
{
    return a.weight == 1 ? a.node : add_node((node){.kind = NODE_SUM}, &a, 1);
}

node_id sum_node(term a, term b)
{
    if (a.node == b.node &&
        same_interval(interval_plus(point_at(a.weight), point_at(b.weight)), point_at(a.weight + b.weight)))
        return scaled_node((term){a.weight + b.weight, a.node});
    if (a.weight == 0 || b.weight == 0)
        return scaled_node(a.weight == 0 ? b : a);
    return add_node((node){.kind = NODE_SUM}, (const term[]){a, b}, 2);
}

size_t assumption_count(void)
{
    return assumptions.count;
}

void assume(node_id id, interval range)
{
    APPEND(assumptions, (assumption){id, range});
}

void retract_to(size_t count)
{
    assumptions.count = count;
}

void take_for_granted(limit kept)
{
    if (assumptions.count)
        assume(kept.node, kept.range);
    else
        node_at(kept.node)->range = overlap(node_at(kept.node)->range, kept.range);
}

void require(node_id id, interval range, beyond then, place where)
{
    if (lies_within(bounds_of(id), range))
        return;
    const limit fresh = {id, range, then, where};
    APPEND(now.limits, fresh);
    take_for_granted(fresh);
}
