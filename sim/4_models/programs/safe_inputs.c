#include "4_models/programs/safe_inputs.h"

#include "4_models/programs/flow_range.h"
#include "4_models/programs/twin.h"

#include <math.h>

/* Of an output's largest value, for the roundings of the reference itself. */
static const double reference_precision = 1e-9;

typedef struct {
    const sgc_flow *flow;
    const sgc_port *ports;
    sgc_flow_ranges ranges;
    sgc_flow_interval inputs[SGC_MOST_PORTS]; /* the last that were tried */
    const char *place;                        /* of the first limit that they reach, or NULL */
    sgc_error *error;
} search;

/* The reference must keep off clamps and branches too, and only `summed` holds for it. */
static const char *first_limit_in(const search *self, size_t at)
{
    const sgc_flow_phase *phase = &self->flow->phases[at];
    for (size_t i = 0; i < phase->node_count; i++) {
        const sgc_flow_node *node = &phase->nodes[i];
        if (node->kind == SGC_FLOW_CLAMP &&
            !sgc_flow_within(sgc_flow_range_at(&self->ranges, at, i)->summed, node->low, node->high))
            return self->flow->places.items[node->place];
    }
    for (size_t i = 0; i < phase->limit_count; i++) {
        const sgc_flow_limit *limit = &phase->limits[i];
        const sgc_flow_range *range = sgc_flow_range_at(&self->ranges, at, limit->node);
        bool is_computed = phase->nodes[limit->node].kind > SGC_FLOW_INPUT;
        sgc_flow_interval reach = limit->beyond == SGC_FLOW_BRANCHES && is_computed ? range->summed : range->value;
        if (!sgc_flow_within(reach, limit->low, limit->high))
            return self->flow->places.items[limit->place];
    }
    return NULL;
}

/* Each input swings about the point of its port that is nearest to 0, or about the port's middle. */
static bool try_swing(search *self, bool about_middle, double swing)
{
    for (size_t i = 0; i < self->flow->input_count; i++) {
        const sgc_port *port = &self->ports[i];
        double centre = about_middle ? ceil((port->min + port->max) / 2) : fmin(fmax(0, port->min), port->max);
        self->inputs[i] = (sgc_flow_interval){fmax(centre - swing, port->min), fmin(centre + swing, port->max)};
    }
    if (!sgc_flow_ranges_find(&self->ranges, self->inputs, SGC_CLAMPS_IDLE, self->error))
        return false;
    self->place = NULL;
    for (size_t phase = 0; !self->place && phase < self->flow->period; phase++)
        self->place = first_limit_in(self, phase);
    return true;
}

/* Gives 0 if even a swing of 1 reaches a limit. */
static bool find_swing(search *self, bool about_middle, double unsafe, double *swing)
{
    *swing = 0;
    double tried = 1;
    while (tried > *swing) {
        if (!try_swing(self, about_middle, tried))
            return false;
        if (self->place)
            unsafe = tried;
        else
            *swing = tried;
        tried = floor((*swing + unsafe) / 2);
    }
    return true;
}

/* Leaves the ranges as they are for the inputs that it has found. */
static bool narrow_inputs(search *self)
{
    double widest = 1, about_zero, about_middle = 0;
    bool is_unipolar = false;
    for (size_t i = 0; i < self->flow->input_count; i++) {
        widest = fmax(widest, self->ports[i].max - self->ports[i].min);
        is_unipolar = is_unipolar || self->ports[i].min >= 0 || self->ports[i].max <= 0;
    }
    if (!try_swing(self, false, widest))
        return false;
    if (!self->place)
        return true;
    if (!find_swing(self, false, widest, &about_zero) ||
        (is_unipolar && !find_swing(self, true, widest, &about_middle)))
        return false;
    bool takes_middle = 2 * about_middle > about_zero;
    return try_swing(self, takes_middle, fmax(takes_middle ? about_middle : about_zero, 1)) &&
           (!self->place || SGC_FAIL(self->error, "%s: an input of 1 may reach this limit", self->place));
}

static double error_at(const sgc_flow_ranges *ranges, size_t vertex)
{
    sgc_flow_interval total = {0, 0};
    for (size_t i = 0; i < ranges->linear.count; i++) {
        const sgc_flow_gain *gain = &ranges->linear.gains[i];
        if (gain->vertex != vertex)
            continue;
        if (ranges->linear.cut[gain->source])
            return INFINITY;
        sgc_flow_interval added = ranges->each[gain->source].error;
        sgc_flow_interval moved =
            sgc_flow_gain_apply(gain, (sgc_flow_interval){fmin(added.low, 0), fmax(added.high, 0)});
        total = (sgc_flow_interval){total.low + moved.low, total.high + moved.high};
    }
    sgc_flow_interval value = ranges->each[vertex].value;
    double error = ranges->linear.cut[vertex] ? INFINITY : fmax(-total.low, total.high);
    return error > 0 ? error + reference_precision * fmax(-value.low, value.high) : 0;
}

static bool bound_error(const search *self, double *bound)
{
    *bound = 0;
    for (size_t phase = 0; phase < self->flow->period; phase++)
        for (size_t i = 0; i < self->flow->output_count; i++)
            *bound = fmax(*bound, error_at(&self->ranges,
                                           self->ranges.graph.first[phase] + self->flow->phases[phase].outputs[i]));
    return isfinite(*bound) || SGC_FAIL(self->error, "it is unstable, or integrates");
}

static bool of_program(const sgc_model *model, uint64_t ticks, sgc_safe_inputs *safe, sgc_error *error)
{
    const char *why = sgc_program_lacks_reference(model);
    const sgc_flow *flow = &((const sgc_program_state *)model->state)->flow;
    if (why)
        return SGC_FAIL(error, "%s", why);
    if (flow->uncancelled)
        return SGC_FAIL(error, "its running sums could not be cancelled");
    if (flow->horizon.ticks && flow->horizon.ticks < ticks)
        return SGC_FAIL(error, "%s: a counter wraps at tick %llu, after which nothing is known",
                        flow->places.items[flow->horizon.place], (unsigned long long)flow->horizon.ticks);
    search self = {.flow = flow, .ports = model->descriptor->info.inputs, .error = error};
    bool found =
        sgc_flow_ranges_open(&self.ranges, flow, error) && narrow_inputs(&self) && bound_error(&self, &safe->error);
    for (size_t i = 0; found && i < flow->input_count; i++) {
        safe->ports[i].min = self.inputs[i].low;
        safe->ports[i].max = self.inputs[i].high;
    }
    sgc_flow_ranges_clear(&self.ranges);
    return found;
}

static bool of_block(const sgc_model *model, uint64_t ticks, sgc_safe_inputs *safe, sgc_error *error)
{
    sgc_error_bound bound = sgc_model_error_bound(model, ticks);
    if (bound.missing)
        return SGC_FAIL(error, "%s", bound.missing);
    safe->error = bound.error;
    for (size_t i = 0; i < model->descriptor->info.input_count; i++) {
        safe->ports[i].min = fmax(safe->ports[i].min, ceil(-bound.input_limit));
        safe->ports[i].max = fmin(safe->ports[i].max, floor(bound.input_limit));
    }
    return true;
}

bool sgc_find_safe_inputs(const sgc_model *model, uint64_t ticks, sgc_safe_inputs *safe, sgc_error *error)
{
    const sgc_model_info *info = sgc_model_describe(model);
    *safe = (sgc_safe_inputs){.error = INFINITY};
    for (size_t i = 0; i < info->input_count; i++)
        safe->ports[i] = info->inputs[i];
    bool found = (sgc_is_program(model) ? of_program : of_block)(model, ticks, safe, error);
    for (size_t i = 0; i < info->input_count; i++)
        safe->narrowed |= safe->ports[i].min > info->inputs[i].min || safe->ports[i].max < info->inputs[i].max;
    return found;
}
