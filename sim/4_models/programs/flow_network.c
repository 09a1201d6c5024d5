#include "4_models/programs/flow_network.h"

#include "4_models/programs/flow_range.h"
#include "4_models/programs/twin.h"

#include <math.h>
#include <stdlib.h>

/* A node's past is a row of held cells up to so many periods, and beyond that dead times, which add no states. */
enum { LONGEST_ROW = 128 };

/* In counts. Code that branches on a smaller swing of its inputs, as a median does, has no small-signal response. */
static const double least_swing = 16;

typedef struct {
    sgc_cell cell;    /* its latest value, and in the cells behind it those of the periods before */
    uint32_t periods; /* how far back it is read */
} node_cells;

typedef struct {
    const sgc_flow *flow;
    uint64_t ticks;
    const sgc_linear_site *site;
    sgc_network *network;
    const sgc_flow_ranges *ranges; /* NULL: without roundings and limits */
    node_cells *nodes;             /* `width` for each phase */
    size_t width;
    sgc_product *products; /* room for any node's terms */
    sgc_flow_run ahead;    /* the reference, to be run on under the inputs at which it operates */
    const double *operating;
} builder;

static node_cells *cells_of(const builder *self, size_t phase, size_t node)
{
    return &self->nodes[phase * self->width + node];
}

static node_cells *source_of(const builder *self, size_t phase, const sgc_flow_term *term)
{
    size_t period = self->flow->period;
    return cells_of(self, (phase + period - term->delay % period) % period, term->node);
}

static uint32_t row_length(const node_cells *node)
{
    return node->periods <= LONGEST_ROW ? node->periods : 0;
}

static sgc_clock clock_of(const builder *self, size_t phase)
{
    size_t period = self->flow->period, wait = (phase + period - self->ticks % period) % period;
    return sgc_network_divide_clock(self->network, self->site->clocks[0], (int64_t)period, (int64_t)wait);
}

/* Gives the most terms that a node has. */
static size_t find_pasts(const builder *self)
{
    const sgc_flow *flow = self->flow;
    size_t most = 0;
    for (size_t phase = 0; phase < flow->period; phase++)
        for (size_t i = 0; i < flow->phases[phase].node_count; i++) {
            const sgc_flow_node *node = &flow->phases[phase].nodes[i];
            most = node->term_count > most ? node->term_count : most;
            for (size_t k = 0; k < node->term_count; k++) {
                node_cells *source = source_of(self, phase, &node->terms[k]);
                uint32_t periods = (uint32_t)(node->terms[k].delay / flow->period);
                source->periods = periods > source->periods ? periods : source->periods;
            }
        }
    return most;
}

/* A network has no power-on, so the constant's past is the constant. */
static void make_cells(const builder *self)
{
    for (size_t phase = 0; phase < self->flow->period; phase++) {
        *cells_of(self, phase, 0) = (node_cells){SGC_ONE, 0};
        for (size_t i = 1; i < self->flow->phases[phase].node_count; i++) {
            node_cells *node = cells_of(self, phase, i);
            node->cell = sgc_network_held(self->network);
            for (uint32_t k = 0; k < row_length(node); k++)
                (void)sgc_network_held(self->network);
        }
    }
}

static sgc_cell cell_of_term(const builder *self, size_t phase, const sgc_flow_term *term)
{
    const node_cells *source = source_of(self, phase, term);
    uint32_t periods = term->node ? (uint32_t)(term->delay / self->flow->period) : 0;
    if (periods <= row_length(source))
        return source->cell + periods;
    sgc_clock span = sgc_network_divide_clock(self->network, self->site->clocks[0], term->delay, 0);
    return sgc_network_delay(self->network, source->cell, span.period);
}

static sgc_rounding_error rounding_of(const sgc_flow_node *node)
{
    static const sgc_rounding modes[] = {SGC_ROUND_FLOOR, SGC_ROUND_ZERO, SGC_ROUND_NEAREST, SGC_ROUND_NEAREST};
    return (sgc_rounding_error){node->low, node->high, node->mode != SGC_FLOW_OTHER, modes[node->mode]};
}

static bool is_float_bounded(const builder *self, size_t phase, size_t index)
{
    return isfinite(sgc_flow_range_at(self->ranges, phase, index)->error.high);
}

static sgc_rounding_error float_rounding_of(const builder *self, size_t phase, size_t index)
{
    double half =
        is_float_bounded(self, phase, index) ? sgc_flow_range_at(self->ranges, phase, index)->error.high : INFINITY;
    return (sgc_rounding_error){.low = -half, .high = half};
}

static void add_node(const builder *self, size_t phase, size_t index, sgc_clock clock)
{
    const sgc_flow_node *node = &self->flow->phases[phase].nodes[index];
    sgc_cell cell = cells_of(self, phase, index)->cell;
    if (node->kind == SGC_FLOW_INPUT) {
        sgc_network_assign(self->network, clock, cell, SGC_FORM({1, self->site->in[index - 1]}));
        return;
    }
    for (size_t k = 0; k < node->term_count; k++)
        self->products[k] = (sgc_product){node->terms[k].weight, cell_of_term(self, phase, &node->terms[k])};
    sgc_form sum = {self->products, node->term_count};
    if (!self->ranges || node->kind == SGC_FLOW_SUM || node->kind == SGC_FLOW_CLAMP) {
        sgc_network_assign(self->network, clock, cell, sum);
        return;
    }
    sgc_cell operand = sgc_network_sum(self->network, clock, sum);
    sgc_rounding_error interval =
        node->kind == SGC_FLOW_ROUND ? rounding_of(node) : float_rounding_of(self, phase, index);
    sgc_cell error = sgc_network_error(self->network, clock, operand, interval, self->flow->places.items[node->place]);
    sgc_network_assign(self->network, clock, cell, SGC_FORM({1, operand}, {1, error}));
}

static void add_phase(const builder *self, size_t phase, const sgc_cell *outputs)
{
    const sgc_flow_phase *of = &self->flow->phases[phase];
    sgc_clock clock = clock_of(self, phase);
    for (size_t i = 1; i < of->node_count; i++) {
        const node_cells *node = cells_of(self, phase, i);
        for (uint32_t k = row_length(node); k > 0; k--)
            sgc_network_assign(self->network, clock, node->cell + k, SGC_FORM({1, node->cell + k - 1}));
    }
    for (size_t i = 1; i < of->node_count; i++)
        add_node(self, phase, i, clock);
    for (size_t i = 0; i < of->output_count; i++)
        sgc_network_assign(self->network, clock, outputs[i],
                           SGC_FORM({1, cells_of(self, phase, of->outputs[i])->cell}));
}

/* Clamps are exact, so one counts only where its value does. A float's half unit holds up to a power of two. */
static void add_node_limits(const builder *self, size_t phase)
{
    const sgc_flow_phase *of = &self->flow->phases[phase];
    for (size_t i = 1; i < of->node_count; i++) {
        const sgc_flow_node *node = &of->nodes[i];
        sgc_limit limit = {node->low, node->high, SGC_SATURATES};
        if (node->kind == SGC_FLOW_FLOAT && is_float_bounded(self, phase, i)) {
            double largest = ldexp(float_rounding_of(self, phase, i).high, node->digits + 1);
            limit = (sgc_limit){-largest, largest, SGC_BRANCHES};
        }
        if (node->kind == SGC_FLOW_CLAMP || (limit.beyond == SGC_BRANCHES && limit.high > 0))
            sgc_network_limit(self->network, cells_of(self, phase, i)->cell, limit,
                              self->flow->places.items[node->place]);
    }
}

static bool is_reachable(const sgc_flow_ranges *ranges, size_t phase, const sgc_flow_limit *limit)
{
    return !sgc_flow_within(sgc_flow_range_at(ranges, phase, limit->node)->value, limit->low, limit->high);
}

/* Beyond any of these nothing is known of any output. One that no input in the ports' ranges reaches is left out. */
static void add_limits(const builder *self, size_t phase)
{
    const sgc_flow_phase *of = &self->flow->phases[phase];
    for (size_t i = 0; i < of->limit_count; i++) {
        const sgc_flow_limit *each = &of->limits[i];
        if (!is_reachable(self->ranges, phase, each))
            continue;
        sgc_cell cell = cells_of(self, phase, each->node)->cell;
        if (cell == SGC_ONE)
            cell = sgc_network_sum(self->network, clock_of(self, phase), SGC_FORM({1, SGC_ONE}));
        sgc_limit limit = {each->low, each->high, each->beyond <= SGC_FLOW_WRAPS ? SGC_WRAPS : SGC_BRANCHES};
        for (size_t k = 0; k < of->output_count; k++)
            sgc_network_condition(self->network, self->site->out[k], cell, limit,
                                  self->flow->places.items[each->place]);
    }
}

/* The response stands until the horizon, but no bound does, since a bound is for ever. */
static sgc_cell with_horizon(const builder *self, sgc_cell output)
{
    const sgc_flow_span *horizon = &self->flow->horizon;
    const char *place = self->flow->places.items[horizon->place];
    sgc_error text;
    sgc_error_set(&text, "the counter that wraps at %s", place);
    sgc_cell cell = sgc_network_round(self->network, self->site->clocks[0], output,
                                      (sgc_rounding_error){.low = -INFINITY, .high = INFINITY}, text.message);
    sgc_error_set(&text, "The linear model of %s holds for %llu ticks from power-on, until a counter wraps at %s.",
                  self->site->place, (unsigned long long)horizon->ticks, place);
    sgc_network_leave_out(self->network, cell, text.message);
    return cell;
}

/* Of the inputs, which are vertices 1 and on. */
static bool reaches_an_output(const builder *self, uint32_t input)
{
    const sgc_flow_graph *graph = &self->ranges->graph;
    for (size_t i = 0; i < self->ranges->linear.count; i++) {
        const sgc_flow_gain *gain = &self->ranges->linear.gains[i];
        size_t phase = graph->vertices[gain->vertex].phase;
        for (size_t k = 0; gain->source == input && k < self->flow->output_count; k++)
            if (gain->vertex == graph->first[phase] + self->flow->phases[phase].outputs[k])
                return true;
    }
    return false;
}

/* How far a vertex moves under the least swing of each input. An input that acts only by way of a branch, as beyond a
 * dead band, needs any swing. What an integrator adds is up to the loop around it.
 */
static double swing_of(const builder *self, size_t vertex, const double *swings)
{
    double swing = 0;
    for (size_t i = 0; i < self->ranges->linear.count; i++) {
        const sgc_flow_gain *gain = &self->ranges->linear.gains[i];
        if (gain->vertex == vertex && gain->source >= 1 && gain->source <= self->flow->input_count)
            swing += (gain->positive + gain->negative) * swings[gain->source - 1];
    }
    return swing;
}

/* The outputs become opaque functions of what this branch compares, which does not matter while that stands still. */
static void add_doubt(const builder *self, size_t phase, const sgc_flow_limit *limit)
{
    sgc_error reason;
    sgc_error_set(&reason, "%s is not linear: %s: it branches on a signal close to where that rests", self->site->place,
                  self->flow->places.items[limit->place]);
    sgc_cell doubt = sgc_network_opaque(self->network, self->site->clocks[0], &cells_of(self, phase, limit->node)->cell,
                                        1, 0, reason.message);
    for (sgc_cell *out = self->site->out; out != self->site->out + self->flow->output_count; out++)
        *out = sgc_network_sum(self->network, self->site->clocks[0], SGC_FORM({1, *out}, {1, doubt}));
}

static void add_near_branches(builder *self)
{
    double swings[SGC_MOST_PORTS];
    for (uint32_t i = 0; i < self->flow->input_count; i++)
        swings[i] = reaches_an_output(self, i + 1) ? least_swing : INFINITY;
    for (size_t tick = 0; tick < self->flow->period; tick++) {
        size_t phase = self->ahead.ticks % self->flow->period;
        const sgc_flow_phase *of = &self->flow->phases[phase];
        const double *values = sgc_flow_run_step(&self->ahead, self->operating, NULL);
        for (size_t i = 0; i < of->limit_count; i++) {
            const sgc_flow_limit *each = &of->limits[i];
            if (each->beyond != SGC_FLOW_BRANCHES || !is_reachable(self->ranges, phase, each))
                continue;
            double room = fmin(values[each->node] - each->low, each->high - values[each->node]);
            if (!(room > swing_of(self, self->ranges->graph.first[phase] + each->node, swings)))
                add_doubt(self, phase, each);
        }
    }
}

static void add_flow(builder *self)
{
    const sgc_flow *flow = self->flow;
    sgc_cell *out = self->site->out;
    make_cells(self);
    for (size_t i = 0; i < flow->output_count; i++)
        out[i] = sgc_network_held(self->network);
    for (size_t phase = 0; phase < flow->period; phase++)
        add_phase(self, phase, out);
    for (size_t i = 0; i < flow->output_count; i++)
        out[i] = self->ranges && flow->horizon.ticks
                     ? with_horizon(self, out[i])
                     : sgc_network_sum(self->network, self->site->clocks[0], SGC_FORM({1, out[i]}));
    if (!self->ranges)
        return;
    add_near_branches(self);
    for (size_t phase = 0; phase < flow->period; phase++) {
        add_node_limits(self, phase);
        add_limits(self, phase);
    }
}

static bool find_ranges(sgc_flow_ranges *ranges, const sgc_flow *flow, const sgc_port *ports, sgc_error *error)
{
    sgc_flow_interval inputs[SGC_MOST_PORTS];
    for (size_t i = 0; i < flow->input_count; i++)
        inputs[i] = (sgc_flow_interval){ports[i].min, ports[i].max};
    return sgc_flow_ranges_open(ranges, flow, error) && sgc_flow_ranges_find(ranges, inputs, SGC_CLAMPS_ACT, error);
}

static bool build(builder *self, sgc_error *error)
{
    const sgc_flow *flow = self->flow;
    self->network = self->site->network;
    for (size_t phase = 0; phase < flow->period; phase++)
        if (flow->phases[phase].node_count > self->width)
            self->width = flow->phases[phase].node_count;
    self->nodes = sgc_allocate(flow->period, self->width * sizeof *self->nodes, error);
    self->products = self->nodes ? sgc_allocate(find_pasts(self), sizeof *self->products, error) : NULL;
    bool ready = self->products != NULL;
    if (ready)
        add_flow(self);
    free(self->products);
    free(self->nodes);
    return ready && sgc_network_check(self->network, error);
}

bool sgc_flow_add_response(const sgc_flow *flow, const sgc_linear_site *site, sgc_error *error)
{
    return build(&(builder){.flow = flow, .site = site}, error);
}

static bool add_program(const sgc_model *model, const sgc_flow_ranges *ranges, const sgc_linear_site *site,
                        sgc_error *error)
{
    const sgc_program_state *state = model->state;
    builder self = {.flow = &state->flow,
                    .ticks = model->variant == SGC_FIXED ? state->child.ticks : state->reference.ticks,
                    .site = site,
                    .ranges = ranges,
                    .operating = model->operating};
    bool added = sgc_flow_run_copy(&self.ahead, &state->reference, error) && build(&self, error);
    sgc_flow_run_clear(&self.ahead);
    return added;
}

/* The code may well be linear, if only the reader is missing. */
static void add_opaque(const sgc_model *model, const sgc_linear_site *site, const char *why)
{
    const sgc_model_info *info = &model->descriptor->info;
    sgc_error reason;
    sgc_error_set(&reason, "%s has no linear model: %s", site->place, why);
    for (size_t i = 0; i < info->output_count; i++)
        site->out[i] = sgc_network_opaque(site->network, site->clocks[0], site->in, info->input_count,
                                          model->operating[info->input_count + i], reason.message);
}

bool sgc_program_linearise(sgc_model *model, const sgc_linear_site *site, sgc_error *error)
{
    const sgc_program_state *state = model->state;
    const char *why = sgc_program_lacks_reference(model);
    sgc_flow_ranges ranges = {0};
    if (!why && state->flow.uncancelled)
        why = "its running sums could not be cancelled";
    if (!why && !find_ranges(&ranges, &state->flow, model->descriptor->info.inputs, error))
        why = error->message;
    if (why)
        add_opaque(model, site, why);
    bool added = why || add_program(model, &ranges, site, error);
    sgc_flow_ranges_clear(&ranges);
    return added;
}

bool sgc_program_follows_reference(const sgc_model *model)
{
    const sgc_program_state *state = model->state;
    const sgc_flow *flow = &state->flow;
    sgc_flow_ranges ranges = {0};
    sgc_error unused;
    bool follows = !sgc_program_lacks_reference(model) && !state->may_end &&
                   find_ranges(&ranges, flow, model->descriptor->info.inputs, &unused);
    for (size_t phase = 0; follows && phase < flow->period; phase++)
        for (size_t i = 0; i < flow->phases[phase].limit_count; i++)
            follows = follows && !is_reachable(&ranges, phase, &flow->phases[phase].limits[i]);
    sgc_flow_ranges_clear(&ranges);
    return follows;
}
