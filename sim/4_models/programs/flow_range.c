/* All of it is an induction over the operations since power-on. Suppose that so far no idle clamp has acted, and that
 * each float's error was within its interval. Then the ranges hold for the next operand. If those keep each idle clamp
 * idle and each error within its interval, the supposition holds for ever. Otherwise it is weakened, and tried again.
 */
#include "4_models/programs/flow_range.h"

#include "4_models/programs/flow_interval.h"

#include <math.h>
#include <stdlib.h>

/* After so many tries, an error that still grows is infinite, and every clamp that can act is cut at once. */
enum { MOST_ERROR_TRIES = 24, MOST_CUT_TRIES = 16 };

static const sgc_flow_interval unknown = {-INFINITY, INFINITY};

typedef struct {
    sgc_flow_ranges *ranges;
    const sgc_flow_interval *inputs;
    const sgc_flow_sums *sums;
    double *drive;                       /* of each source: the point of its interval that is nearest to 0 */
    sgc_flow_interval *swings, *reaches; /* of each source about its drive, and of each vertex by the sums */
    sgc_error *error;
} search;

bool sgc_flow_ranges_open(sgc_flow_ranges *ranges, const sgc_flow *flow, sgc_error *error)
{
    *ranges = (sgc_flow_ranges){0};
    if (!sgc_flow_graph_open(&ranges->graph, flow, error))
        return false;
    ranges->each = sgc_allocate(ranges->graph.count, sizeof *ranges->each, error);
    return ranges->each && sgc_flow_parts_find(&ranges->parts, &ranges->graph, NULL, error) &&
           sgc_flow_sums_find(&ranges->linear, &ranges->graph, NULL, error);
}

void sgc_flow_ranges_clear(sgc_flow_ranges *ranges)
{
    sgc_flow_sums_clear(&ranges->linear);
    sgc_flow_parts_clear(&ranges->parts);
    sgc_flow_graph_clear(&ranges->graph);
    free(ranges->each);
    ranges->each = NULL;
}

static void forget_values(const search *self)
{
    const sgc_flow_graph *graph = &self->ranges->graph;
    for (size_t i = 0; i < graph->count; i++) {
        const sgc_flow_node *node = graph->vertices[i].node;
        sgc_flow_range *range = &self->ranges->each[i];
        range->value = range->operand = range->summed = unknown;
        if (node->kind == SGC_FLOW_ONE)
            range->value = (sgc_flow_interval){1, 1};
        else if (node->kind == SGC_FLOW_INPUT)
            range->value = self->inputs[i - graph->first[graph->vertices[i].phase] - 1];
        else if (node->kind == SGC_FLOW_CLAMP)
            range->value = (sgc_flow_interval){node->low, node->high};
    }
}

/* An error is taken about 0, so that the sums hold for the reference too. */
static void describe_source(const search *self, size_t index)
{
    sgc_flow_kind kind = self->ranges->graph.vertices[index].node->kind;
    const sgc_flow_range *range = &self->ranges->each[index];
    bool is_free = self->sums->cut[index] || kind == SGC_FLOW_ONE || kind == SGC_FLOW_INPUT;
    sgc_flow_interval interval = is_free ? range->value : range->error;
    double drive = self->drive[index] = is_free ? fmin(fmax(0, interval.low), interval.high) : 0;
    self->swings[index] = (sgc_flow_interval){fmin(interval.low - drive, 0), fmax(interval.high - drive, 0)};
}

static void narrow(sgc_flow_interval *interval, sgc_flow_interval other)
{
    *interval = (sgc_flow_interval){fmax(interval->low, other.low), fmin(interval->high, other.high)};
}

static bool narrow_by_sums(const search *self)
{
    const sgc_flow_graph *graph = &self->ranges->graph;
    for (size_t i = 0; i < graph->count; i++)
        describe_source(self, i);
    if (!sgc_flow_sums_drive(self->sums, self->drive, self->reaches, self->error))
        return false;
    for (size_t i = 0; i < self->sums->count; i++) {
        const sgc_flow_gain *gain = &self->sums->gains[i];
        sgc_flow_interval moved = sgc_flow_gain_apply(gain, self->swings[gain->source]);
        self->reaches[gain->vertex].low += moved.low;
        self->reaches[gain->vertex].high += moved.high;
    }
    for (size_t i = 0; i < graph->count; i++) {
        sgc_flow_range *range = &self->ranges->each[i];
        narrow(&range->operand, self->reaches[i]);
        narrow(&range->summed, self->reaches[i]);
        if (!self->sums->cut[i] && graph->vertices[i].node->kind != SGC_FLOW_CLAMP)
            narrow(&range->value, self->reaches[i]);
    }
    return true;
}

/* What is cut is a source to the sums, so they gain from a second turn after interval arithmetic has narrowed it. */
static bool find_values(const search *self)
{
    bool has_cuts = false;
    for (size_t i = 0; i < self->ranges->graph.count; i++)
        has_cuts = has_cuts || self->sums->cut[i];
    forget_values(self);
    for (int turn = 0; turn < (has_cuts ? 2 : 1); turn++)
        if (!narrow_by_sums(self) || !sgc_flow_tighten(self->ranges, self->error))
            return false;
    return true;
}

/* Of IEEE 754's format with these digits, whose exponent ends at 15, 127 or at least 1023. */
static double half_ulp(const sgc_flow_vertex *vertex, sgc_flow_interval operand)
{
    int digits = vertex->node->digits, top = digits <= 24 ? 127 : 1023;
    if (digits <= 11)
        top = 15;
    double largest = fmax(fabs(operand.low), fabs(operand.high));
    if (!(largest < ldexp(1, top)))
        return INFINITY;
    if (vertex->whole_operand && largest <= ldexp(1, digits))
        return 0;
    return fmax(ldexp(1, ilogb(fmax(largest, ldexp(1, 1 - top))) - digits), 1e-100);
}

/* Returns whether the error of a float had to be widened. */
static bool widen_errors(sgc_flow_ranges *ranges, bool for_good)
{
    bool widened = false;
    for (size_t i = 0; i < ranges->graph.count; i++) {
        const sgc_flow_vertex *vertex = &ranges->graph.vertices[i];
        sgc_flow_range *range = &ranges->each[i];
        double needed = vertex->node->kind == SGC_FLOW_FLOAT ? half_ulp(vertex, range->operand) : -INFINITY;
        if (needed > range->error.high) {
            range->error = for_good ? unknown : (sgc_flow_interval){-needed, needed};
            widened = true;
        }
    }
    return widened;
}

static bool find_errors_and_values(const search *self)
{
    for (size_t i = 0; i < self->ranges->graph.count; i++) {
        const sgc_flow_node *node = self->ranges->graph.vertices[i].node;
        self->ranges->each[i].error =
            node->kind == SGC_FLOW_ROUND ? (sgc_flow_interval){node->low, node->high} : (sgc_flow_interval){0, 0};
    }
    for (int tries = 1; find_values(self); tries++)
        if (!widen_errors(self->ranges, tries >= MOST_ERROR_TRIES))
            return true;
    return false;
}

static bool reads_marked_part(const sgc_flow_ranges *ranges, size_t part, const bool *marked)
{
    const sgc_flow_parts *parts = &ranges->parts;
    for (size_t i = parts->first[part]; i < parts->first[part + 1]; i++) {
        const sgc_flow_vertex *vertex = &ranges->graph.vertices[parts->members[i]];
        for (size_t k = 0; k < vertex->edge_count; k++)
            if (marked[parts->part_of[vertex->edges[k].from]])
                return true;
    }
    return false;
}

/* Marks the clamps that can act, and returns whether one is new. One behind another waits for the next try, unless
 * `all` are asked for: it may stay idle once the first has been cut. `changed` has room for a mark on each part.
 */
static bool mark_clamps(const sgc_flow_ranges *ranges, bool *clamps, bool *changed, bool all)
{
    const sgc_flow_parts *parts = &ranges->parts;
    bool marked = false;
    for (size_t part = 0; part < parts->count; part++) {
        changed[part] = false;
        changed[part] = !all && reads_marked_part(ranges, part, changed);
        bool waits = changed[part];
        for (size_t i = parts->first[part]; !waits && i < parts->first[part + 1]; i++) {
            uint32_t index = parts->members[i];
            const sgc_flow_node *node = ranges->graph.vertices[index].node;
            if (node->kind == SGC_FLOW_CLAMP && !clamps[index] &&
                !sgc_flow_within(ranges->each[index].operand, node->low, node->high))
                marked = changed[part] = clamps[index] = true;
        }
    }
    return marked;
}

static bool let_clamps_act(search self)
{
    const sgc_flow_graph *graph = &self.ranges->graph;
    bool *clamps = sgc_allocate(graph->count, sizeof *clamps, self.error);
    bool *changed = sgc_allocate(graph->count, sizeof *changed, self.error);
    bool done = clamps && changed;
    for (int tries = 1; done && mark_clamps(self.ranges, clamps, changed, tries >= MOST_CUT_TRIES); tries++) {
        sgc_flow_sums sums;
        self.sums = &sums;
        done = sgc_flow_sums_find(&sums, graph, clamps, self.error) && find_errors_and_values(&self);
        sgc_flow_sums_clear(&sums);
        self.sums = NULL;
    }
    free(clamps);
    free(changed);
    return done;
}

bool sgc_flow_ranges_find(sgc_flow_ranges *ranges, const sgc_flow_interval *inputs, sgc_flow_clamps clamps,
                          sgc_error *error)
{
    size_t count = ranges->graph.count;
    search self = {.ranges = ranges,
                   .inputs = inputs,
                   .sums = &ranges->linear,
                   .drive = sgc_allocate(count, sizeof *self.drive, error),
                   .swings = sgc_allocate(count, sizeof *self.swings, error),
                   .reaches = sgc_allocate(count, sizeof *self.reaches, error),
                   .error = error};
    bool found = self.drive && self.swings && self.reaches && find_errors_and_values(&self) &&
                 (clamps == SGC_CLAMPS_IDLE || let_clamps_act(self));
    free(self.drive);
    free(self.swings);
    free(self.reaches);
    return found;
}
