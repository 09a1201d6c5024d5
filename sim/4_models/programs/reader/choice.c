#include "choice.h"

#include "counter.h"
#include "rounding.h"

#include <stdlib.h>

enum { MOST_LEAVES = 32, DEEPEST_WAY = 12 };

static LIST(choice *) choices;
static size_t open_ways;

void forget_choices(void)
{
    while (choices.count)
        free(choices.each[--choices.count]);
}

static size_t leaves_of(value of)
{
    return of.kind == VALUE_CHOICE ? ((const choice *)of.to)->leaves : 1;
}

static value choice_of(condition on, value no, value yes)
{
    choice *made = zeroed(1, sizeof *made);
    *made = (choice){on, {no, yes}, leaves_of(no) + leaves_of(yes), {0}};
    APPEND(choices, made);
    return (value){.kind = VALUE_CHOICE, .bits = no.bits > yes.bits ? no.bits : yes.bits, .to = made};
}

/* What is assumed of x + c or of -x says nothing of x, so the condition is put on x itself. */
static condition on_operand(condition on, bool *flipped)
{
    const node *sum = node_at(on.node);
    if (sum->kind != NODE_SUM || !sum->whole || sum->divisor != 1 || sum->term_count == 0 || sum->term_count > 2)
        return on;
    term first = term_at(&now, sum, 0), second = sum->term_count == 2 ? term_at(&now, sum, 1) : (term){0, ONE_NODE};
    term operand = first.node == ONE_NODE ? second : first, constant = first.node == ONE_NODE ? first : second;
    if (constant.node != ONE_NODE || operand.node == ONE_NODE || fabs(operand.weight) != 1 ||
        fabs(constant.weight) + fabs(on.ways[1].low) >= 0x1p52)
        return on;
    bool flips = operand.weight < 0;
    condition moved = {.node = operand.node, .where = on.where};
    for (size_t i = 0; i < 2; i++)
        moved.ways[i ^ flips] = interval_times(interval_plus(on.ways[i], point_at(-constant.weight)), operand.weight);
    *flipped ^= flips;
    return on_operand(moved, flipped);
}

/* Whether node > edge, or node >= edge. A real node is a double, or the difference of two with an edge of 0. */
static value passes(node_id id, double edge, bool or_equal)
{
    condition on = {.node = id, .where = here};
    double below = or_equal ? nextafter(edge, -INFINITY) : edge, above = or_equal ? edge : nextafter(edge, INFINITY);
    if (node_at(id)->whole) {
        below = floor(below);
        above = ceil(above);
    }
    on.ways[0] = (interval){-INFINITY, below};
    on.ways[1] = (interval){above, INFINITY};
    value truth = settled(choice_of(on, number(0, 1), number(1, 1)));
    if (node_at(id)->whole && fabs(edge) >= 0x1p53 && truth.kind == VALUE_CHOICE)
        refuse(UNDECIDED, "a signal is compared with a number beyond 2^53");
    if (truth.kind != VALUE_CHOICE)
        return truth;
    bool flipped = false;
    on = on_operand(on, &flipped);
    return settled(choice_of(on, number(flipped, 1), number(!flipped, 1)));
}

value is_above(term a, term b)
{
    if (b.node == ONE_NODE)
        return passes(scaled_node(a), b.weight, false);
    if (a.node == ONE_NODE)
        return selected(passes(b.node, a.weight, true), number(0, 1), number(1, 1));
    return passes(sum_node(a, (term){-1, b.node}), 0, false);
}

value settled(value of)
{
    while (of.kind == VALUE_CHOICE) {
        const choice *open = of.to;
        interval bounds = bounds_of(open->on.node);
        bool holds = lies_within(bounds, open->on.ways[1]);
        if (!holds && !lies_within(bounds, open->on.ways[0]))
            break;
        of = open->values[holds];
    }
    return of;
}

static interval bounds_if(node_id id, condition on, bool holds)
{
    size_t before = assumption_count();
    assume(on.node, on.ways[holds]);
    interval bounds = bounds_of(id);
    retract_to(before);
    return bounds;
}

static node_id clamp_node(node_id id, interval ends)
{
    const node *inner = node_at(id);
    interval both = overlap(inner->by, ends);
    if (inner->kind == NODE_CLAMP && both.low <= both.high)
        return add_node((node){.kind = NODE_CLAMP, .by = both}, &(term){1, term_at(&now, inner, 0).node}, 1);
    return add_node((node){.kind = NODE_CLAMP, .by = ends}, &(term){1, id}, 1);
}

/* It is a clamp if the signal would be at or past the constant just where the code takes the constant. */
static bool as_clamp(condition on, bool takes_constant, value constant, value signal, value *made)
{
    if (constant.kind != VALUE_NUMBER || signal.kind != VALUE_SIGNAL || constant.bits != signal.bits)
        return false;
    node_id id = (node_id)signal.raw;
    interval taken = bounds_if(id, on, takes_constant), passed = bounds_if(id, on, !takes_constant);
    const double readings[] = {signal.real ? real_number(constant) : (double)signed_number(constant),
                               signal.real ? NAN : (double)constant.raw};
    for (const double *end = readings; end != readings + COUNT(readings); end++) {
        bool upper = taken.low >= *end && passed.high <= *end, lower = taken.high <= *end && passed.low >= *end;
        if ((!upper && !lower) || !isfinite(*end) || (!signal.real && fabs(*end) >= 0x1p53))
            continue;
        *made = signal;
        made->raw = clamp_node(id, upper ? (interval){-INFINITY, *end} : (interval){*end, INFINITY});
        return true;
    }
    return false;
}

static bool as_rounding(value no, value yes, bool any_pair, value *made)
{
    node_id id;
    if (no.kind != VALUE_SIGNAL || yes.kind != VALUE_SIGNAL || no.bits != yes.bits || no.real != yes.real ||
        !covering_node((node_id)no.raw, (node_id)yes.raw, any_pair, &id))
        return false;
    *made = no;
    made->raw = id;
    return true;
}

static bool as_step(condition on, value no, value yes, value *made)
{
    node_id id;
    if (no.kind != VALUE_SIGNAL || yes.kind != VALUE_SIGNAL || no.bits != yes.bits || no.real != yes.real ||
        !stepped_node(on.node, on.ways[1].low, (node_id)no.raw, (node_id)yes.raw, &id))
        return false;
    *made = no;
    made->raw = id;
    return true;
}

static value settled_if(value of, condition on, bool holds)
{
    size_t before = assumption_count();
    assume(on.node, on.ways[holds]);
    of = settled(of);
    retract_to(before);
    return of;
}

value joined(condition on, value no, value yes)
{
    if (same_value(no, yes))
        return no;
    no = settled_if(no, on, false);
    yes = settled_if(yes, on, true);
    if (same_value(no, yes))
        return no;
    no = seen_whole(no);
    yes = seen_whole(yes);
    place before = here;
    here = on.where;
    value made;
    if (!as_clamp(on, true, yes, no, &made) && !as_clamp(on, false, no, yes, &made) && !as_step(on, no, yes, &made) &&
        !as_rounding(no, yes, false, &made))
        made = choice_of(on, no, yes);
    here = before;
    return made;
}

bool way_at_rest(condition on)
{
    return node_at(on.node)->rest > on.ways[0].high / 2 + on.ways[1].low / 2 ||
           node_at(on.node)->rest >= on.ways[1].low;
}

void commit_to_rest(condition on)
{
    require(on.node, on.ways[way_at_rest(on)], BEYOND_BRANCHES, on.where);
}

/* The value of a choice whose ways all have one linear part, however deeply they are nested. All its uses share it. */
static value covered(value of)
{
    if (of.kind != VALUE_CHOICE || leaves_of(of) > MOST_LEAVES)
        return of;
    choice *open = of.to;
    if (open->cover.kind == VALUE_UNSET) {
        place before = here;
        here = open->on.where;
        open->cover = of;
        as_rounding(covered(open->values[0]), covered(open->values[1]), true, &open->cover);
        here = before;
    }
    return open->cover;
}

value forced(value of)
{
    while ((of = covered(settled(of))).kind == VALUE_CHOICE) {
        const choice *open = of.to;
        commit_to_rest(open->on);
        of = open->values[way_at_rest(open->on)];
    }
    return of;
}

bool may_enter_way(void)
{
    return open_ways < DEEPEST_WAY;
}

way enter_way(condition on, bool holds)
{
    way entered = {assumption_count(), now.limits.count, holds == way_at_rest(on)};
    assume(on.node, on.ways[holds]);
    open_ways++;
    return entered;
}

bool leave_way(way entered)
{
    open_ways--;
    retract_to(entered.assumptions);
    for (size_t i = entered.limits; i < now.limits.count && !refused(); i++)
        take_for_granted(now.limits.each[i]);
    if (!refused())
        return true;
    if (!entered.at_rest && refused() == NONLINEAR) {
        withdraw_refusal();
        now.limits.count = entered.limits;
    }
    return false;
}

static value lifted_over(const choice *open, size_t index, operation *compute, const void *context, value *operands,
                         size_t count)
{
    const bool rest = way_at_rest(open->on);
    value results[2];
    way entered = enter_way(open->on, !rest);
    operands[index] = open->values[!rest];
    results[!rest] = lifted(compute, context, operands, count);
    operands[index] = open->values[rest];
    if (!leave_way(entered)) {
        commit_to_rest(open->on);
        return lifted(compute, context, operands, count);
    }
    entered = enter_way(open->on, rest);
    results[rest] = lifted(compute, context, operands, count);
    return leave_way(entered) ? joined(open->on, results[0], results[1]) : (value){0};
}

value lifted(operation *compute, const void *context, const value *operands, size_t count)
{
    value own[MOST_OPERANDS] = {{0}};
    size_t leaves = 1, first = count;
    if (refused())
        return (value){0};
    for (size_t i = count; i-- > 0;) {
        own[i] = settled(operands[i]);
        if (own[i].kind == VALUE_CHOICE && (leaves * leaves_of(own[i]) > MOST_LEAVES || !may_enter_way()))
            own[i] = forced(own[i]);
        leaves *= leaves_of(own[i]);
        first = own[i].kind == VALUE_CHOICE ? i : first;
    }
    return first < count ? lifted_over(own[first].to, first, compute, context, own, count) : compute(context, own);
}

static value pick(const void *context, const value *truth)
{
    const value *values = context;
    if (truth->kind != VALUE_NUMBER)
        refuse(NONLINEAR, "it decides by a bit of a signal, or by a value that was never set");
    return settled(values[truth->raw & 1]);
}

value selected(value truth, value yes, value no)
{
    return lifted(pick, (const value[]){no, yes}, &truth, 1);
}
