#include "4_models/programs/flow_network.h"

#include "4_models/programs/flow_range.h"
#include "4_models/programs/twin.h"

#include <math.h>
#include <stdlib.h>

/* A node's past is a row of held cells up to so many periods, and beyond that dead times, which add no states. */
enum { LONGEST_ROW = 128 };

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

/* Beyond any of these nothing is known of any output. One that no input in the ports' ranges reaches is left out. */
static void add_limits(const builder *self, size_t phase)
{
    const sgc_flow_phase *of = &self->flow->phases[phase];
    for (size_t i = 0; i < of->limit_count; i++) {
        const sgc_flow_limit *each = &of->limits[i];
        if (sgc_flow_within(sgc_flow_range_at(self->ranges, phase, each->node)->value, each->low, each->high))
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

static void add_flow(const builder *self)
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
    for (size_t phase = 0; self->ranges && phase < flow->period; phase++) {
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

bool sgc_flow_linearise(const sgc_flow *flow, uint64_t ticks, const sgc_port *ports, const sgc_linear_site *site,
                        sgc_error *error)
{
    sgc_flow_ranges ranges = {0};
    builder self = {flow, ticks, site, site->network, ports ? &ranges : NULL, NULL, 1, NULL};
    for (size_t phase = 0; phase < flow->period; phase++)
        self.width = flow->phases[phase].node_count > self.width ? flow->phases[phase].node_count : self.width;
    self.nodes = sgc_allocate(flow->period, self.width * sizeof *self.nodes, error);
    self.products = self.nodes ? sgc_allocate(find_pasts(&self), sizeof *self.products, error) : NULL;
    bool ready = self.products && (!ports || find_ranges(&ranges, flow, ports, error));
    if (ready)
        add_flow(&self);
    sgc_flow_ranges_clear(&ranges);
    free(self.products);
    free(self.nodes);
    return ready && sgc_network_check(site->network, error);
}

/* The code may well be linear, if only the reader is missing. */
bool sgc_program_linearise(sgc_model *model, const sgc_linear_site *site, sgc_error *error)
{
    const sgc_model_info *info = &model->descriptor->info;
    const sgc_program_state *state = model->state;
    const char *why = sgc_program_lacks_reference(model);
    if (!why && state->flow.uncancelled)
        why = "its running sums could not be cancelled";
    uint64_t ticks = model->variant == SGC_FIXED ? state->child.ticks : state->reference.ticks;
    if (!why)
        return sgc_flow_linearise(&state->flow, ticks, info->inputs, site, error);
    sgc_error reason;
    sgc_error_set(&reason, "%s has no linear model: %s", site->place, why);
    for (size_t i = 0; i < info->output_count; i++)
        site->out[i] = sgc_network_opaque(site->network, site->clocks[0], site->in, info->input_count,
                                          model->operating[info->input_count + i], reason.message);
    return true;
}
