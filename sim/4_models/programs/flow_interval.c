#include "4_models/programs/flow_interval.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* Products for the growth of all loops together, and the most terms of one loop that is written out. */
enum { MOST_WORK = 1 << 23, MOST_TERMS = 1 << 16 };

/* A weight on a vertex's value, now or earlier, or on the error that it adds. */
typedef struct {
    double weight;
    uint32_t vertex, delay;
    bool of_error;
} leaf;

/* Each member's operand, written out through the members of the same tick: y + (x - y)/8 has y once. */
typedef struct {
    leaf *leaves;
    size_t count;
    size_t *first; /* leaf of each member, and then their count */
} loop_forms;

/* A sum of intervals, and the magnitude that its roundings are relative to at each end. */
typedef struct {
    sgc_flow_interval sum, size;
    size_t count;
} total;

static sgc_flow_interval meet(sgc_flow_interval a, sgc_flow_interval b)
{
    return (sgc_flow_interval){fmax(a.low, b.low), fmin(a.high, b.high)};
}

static sgc_flow_interval join(sgc_flow_interval a, sgc_flow_interval b)
{
    return (sgc_flow_interval){fmin(a.low, b.low), fmax(a.high, b.high)};
}

/* Weights such as a tenth cancel only nearly in double, which must not cost an end its whole number. */
static sgc_flow_interval whole_if(bool whole, sgc_flow_interval interval)
{
    return whole ? (sgc_flow_interval){ceil(interval.low - 1e-6), floor(interval.high + 1e-6)} : interval;
}

/* Before tick 0 every node is 0. */
static void add(total *self, double weight, sgc_flow_interval term, bool delayed)
{
    if (weight == 0)
        return;
    if (delayed)
        term = join(term, (sgc_flow_interval){0, 0});
    double low = weight * (weight > 0 ? term.low : term.high), high = weight * (weight > 0 ? term.high : term.low);
    self->sum = (sgc_flow_interval){self->sum.low + low, self->sum.high + high};
    self->size = (sgc_flow_interval){self->size.low + fabs(low), self->size.high + fabs(high)};
    self->count++;
}

static sgc_flow_interval outward(total self)
{
    double share = (double)(self.count + 4) * DBL_EPSILON;
    return (sgc_flow_interval){self.sum.low - share * self.size.low, self.sum.high + share * self.size.high};
}

/* What a vertex makes of an operand, within what is known of it. */
static sgc_flow_range apply(const sgc_flow_vertex *vertex, sgc_flow_range known, total operand)
{
    const sgc_flow_node *node = vertex->node;
    known.operand = whole_if(vertex->whole_operand, meet(known.operand, outward(operand)));
    sgc_flow_interval value = known.operand;
    if (node->kind == SGC_FLOW_CLAMP) {
        value.low = fmin(fmax(value.low, node->low), node->high);
        value.high = fmin(fmax(value.high, node->low), node->high);
    } else if (node->kind != SGC_FLOW_SUM) {
        total rounded = {0};
        add(&rounded, 1, value, false);
        add(&rounded, 1, known.error, false);
        value = outward(rounded);
    }
    known.value = whole_if(vertex->whole, meet(known.value, value));
    return known;
}

static void narrow_vertex(sgc_flow_ranges *ranges, uint32_t index)
{
    const sgc_flow_vertex *vertex = &ranges->graph.vertices[index];
    if (vertex->node->kind == SGC_FLOW_ONE || vertex->node->kind == SGC_FLOW_INPUT)
        return;
    total operand = {0};
    for (const sgc_flow_edge *edge = vertex->edges; edge != vertex->edges + vertex->edge_count; edge++)
        add(&operand, edge->weight, ranges->each[edge->from].value, edge->delay > 0);
    ranges->each[index] = apply(vertex, ranges->each[index], operand);
}

static bool add_leaf(loop_forms *forms, size_t member, leaf added, sgc_error *error)
{
    for (size_t i = forms->first[member]; i < forms->count; i++) {
        leaf *each = &forms->leaves[i];
        if (each->vertex == added.vertex && each->delay == added.delay && each->of_error == added.of_error) {
            each->weight += added.weight;
            return true;
        }
    }
    if (!sgc_grow(&forms->leaves, forms->count, sizeof added, error))
        return false;
    forms->leaves[forms->count++] = added;
    return true;
}

static bool write_out(const sgc_flow_ranges *ranges, loop_forms *forms, uint32_t index, sgc_flow_edge edge,
                      sgc_error *error)
{
    const sgc_flow_parts *parts = &ranges->parts;
    size_t member = parts->position[index], from = parts->position[edge.from];
    if (edge.delay > 0 || parts->part_of[edge.from] != parts->part_of[index] ||
        ranges->graph.vertices[edge.from].node->kind == SGC_FLOW_CLAMP)
        return add_leaf(forms, member, (leaf){edge.weight, edge.from, edge.delay, false}, error);
    bool added = add_leaf(forms, member, (leaf){edge.weight, edge.from, 0, true}, error);
    for (size_t i = forms->first[from]; added && i < forms->first[from + 1]; i++) {
        leaf scaled = forms->leaves[i];
        scaled.weight *= edge.weight;
        added = add_leaf(forms, member, scaled, error);
    }
    return added;
}

/* One period. Returns whether an interval has grown. */
static bool grow(const sgc_flow_ranges *ranges, size_t part, const loop_forms *forms, sgc_flow_range *grown)
{
    const sgc_flow_parts *parts = &ranges->parts;
    bool grew = false;
    for (size_t i = 0; i < parts->first[part + 1] - parts->first[part]; i++) {
        uint32_t index = parts->members[parts->first[part] + i];
        total operand = {0};
        for (size_t k = forms->first[i]; k < forms->first[i + 1]; k++) {
            const leaf *each = &forms->leaves[k];
            const sgc_flow_range *read = parts->part_of[each->vertex] == part && !each->of_error
                                             ? &grown[parts->position[each->vertex]]
                                             : &ranges->each[each->vertex];
            add(&operand, each->weight, each->of_error ? read->error : read->value, each->delay > 0);
        }
        sgc_flow_range next = apply(&ranges->graph.vertices[index], ranges->each[index], operand);
        grew = grew || !sgc_flow_within(next.value, grown[i].value.low, grown[i].value.high);
        grown[i].value = join(grown[i].value, next.value);
        grown[i].operand = join(grown[i].operand, next.operand);
    }
    return grew;
}

/* From power-on, the intervals grow period by period. Once they stop, they hold for ever. */
static void settle(sgc_flow_ranges *ranges, size_t part, const loop_forms *forms, sgc_flow_range *grown, size_t work)
{
    const sgc_flow_parts *parts = &ranges->parts;
    size_t size = parts->first[part + 1] - parts->first[part];
    for (size_t i = 0; i < size; i++)
        grown[i].value = grown[i].operand = (sgc_flow_interval){INFINITY, -INFINITY};
    for (size_t spent = 0; grow(ranges, part, forms, grown); spent += forms->count + 4 * size)
        if (spent > work)
            return;
    for (size_t i = 0; i < size; i++) {
        sgc_flow_range *range = &ranges->each[parts->members[parts->first[part] + i]];
        range->value = grown[i].value;
        range->operand = grown[i].operand;
    }
}

static bool narrow_loop(sgc_flow_ranges *ranges, size_t part, size_t work, sgc_error *error)
{
    const sgc_flow_parts *parts = &ranges->parts;
    const uint32_t *members = parts->members + parts->first[part];
    size_t size = parts->first[part + 1] - parts->first[part];
    loop_forms forms = {.first = sgc_allocate(size + 1, sizeof *forms.first, error)};
    sgc_flow_range *grown = sgc_allocate(size, sizeof *grown, error);
    bool done = forms.first && grown;
    for (size_t i = 0; done && i < size && forms.count < MOST_TERMS; i++) {
        const sgc_flow_vertex *vertex = &ranges->graph.vertices[members[i]];
        for (size_t k = 0; done && k < vertex->edge_count; k++)
            done = write_out(ranges, &forms, members[i], vertex->edges[k], error);
        forms.first[i + 1] = forms.count;
    }
    if (done && forms.count < MOST_TERMS)
        settle(ranges, part, &forms, grown, work);
    free(forms.leaves);
    free(forms.first);
    free(grown);
    return done;
}

bool sgc_flow_tighten(sgc_flow_ranges *ranges, sgc_error *error)
{
    const sgc_flow_parts *parts = &ranges->parts;
    size_t loops = 0;
    for (size_t part = 0; part < parts->count; part++)
        loops += parts->loops[part];
    for (size_t part = 0; part < parts->count; part++) {
        if (parts->loops[part] && !narrow_loop(ranges, part, MOST_WORK / (loops ? loops : 1), error))
            return false;
        /* In a loop, the second pass takes what the first has found round it. */
        for (int pass = 0; pass < (parts->loops[part] ? 2 : 1); pass++)
            for (size_t i = parts->first[part]; i < parts->first[part + 1]; i++)
                narrow_vertex(ranges, parts->members[i]);
    }
    return true;
}
