/* Beside each value of the reference runs a radius, within which the code's value lies while the limits hold. It is the
 * lesser of what interval arithmetic gives and, until a clamp may have acted, the bound from the sums.
 */
#include "7_analyses/source/beside.h"

#include "7_analyses/source/prediction.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    const sgc_study *study;
    const sgc_regime *regime;
    sgc_flow_run reference, radii;
    bool idle; /* no clamp can have acted yet */
} pair;

/* For the reference's own roundings. */
static double allowance(double value)
{
    return 1e-6 + 1e-9 * fabs(value);
}

static double clamp_radius(pair *self, const sgc_flow_node *node, double operand, double radius)
{
    if (self->regime != &self->study->safe && (operand - radius < node->low || operand + radius > node->high))
        self->idle = false;
    double value = fmin(fmax(operand, node->low), node->high);
    return fmax(0, fmax(fmin(operand + radius, node->high) - value, value - fmax(operand - radius, node->low)));
}

/* After the reference's step, which has moved that on by a tick. */
static const double *step_radii(pair *self, size_t phase)
{
    const sgc_flow_graph *graph = &self->study->ranges.graph;
    double *now = sgc_row_before(&self->radii, 0);
    for (uint32_t i = graph->first[phase], node = 0; i < graph->first[phase + 1]; i++, node++) {
        const sgc_flow_vertex *vertex = &graph->vertices[i];
        bool clamps = vertex->node->kind == SGC_FLOW_CLAMP;
        double radius = sgc_magnitude(self->regime->ranges[i].error), operand = 0;
        for (const sgc_flow_edge *edge = vertex->edges; edge != vertex->edges + vertex->edge_count; edge++) {
            radius += fabs(edge->weight) * sgc_row_before(&self->radii, edge->delay)[edge->node];
            if (clamps)
                operand += edge->weight * sgc_row_before(&self->reference, edge->delay + 1)[edge->node];
        }
        if (self->idle && !(clamps && self->study->ranges.linear.cut[i]))
            radius = fmin(radius, sgc_magnitude(self->regime->departures[i]));
        now[node] = clamps ? clamp_radius(self, vertex->node, operand, radius) : radius;
    }
    self->radii.ticks++;
    return now;
}

static void note_doubts(const pair *self, size_t tick, const double *values, const double *radii, sgc_comparison *found)
{
    const sgc_flow *flow = self->study->flow;
    const sgc_flow_phase *phase = &flow->phases[tick % flow->period];
    const sgc_flow_range *ranges = self->regime->ranges + self->study->ranges.graph.first[tick % flow->period];
    for (size_t i = 0; i < phase->limit_count; i++) {
        const sgc_flow_limit *limit = &phase->limits[i];
        double value = values[limit->node], radius = radii[limit->node];
        if (sgc_flow_within(ranges[limit->node].value, limit->low, limit->high) ||
            sgc_flow_within((sgc_flow_interval){value - radius, value + radius}, limit->low, limit->high))
            continue;
        found->doubt = sgc_fewer(found->doubt, tick);
        if (limit->beyond == SGC_FLOW_BRANCHES)
            found->branch = sgc_fewer(found->branch, tick);
    }
}

static void judge_outputs(const pair *self, size_t tick, const double *outputs, const double *values,
                          const double *radii, sgc_comparison *found)
{
    const sgc_flow *flow = self->study->flow;
    const sgc_port *ports = self->study->code.model->descriptor->info.outputs;
    for (size_t i = 0; i < flow->output_count; i++) {
        uint32_t node = flow->phases[tick % flow->period].outputs[i];
        double error = fabs(outputs[i] - values[node]);
        if (error > radii[node] + allowance(values[node]))
            found->departure = sgc_fewer(found->departure, tick);
        if (outputs[i] < ports[i].min || outputs[i] > ports[i].max)
            found->excess = sgc_fewer(found->excess, tick);
        if (i == self->study->proof->error_output && tick < found->doubt && error > found->worst) {
            found->worst = error;
            found->worst_tick = tick;
        }
    }
}

bool sgc_hold_beside(const sgc_study *study, const sgc_regime *regime, const sgc_witness *input, const double *outputs,
                     size_t first, sgc_comparison *found, double *errors)
{
    const sgc_flow *flow = study->flow;
    pair self = {.study = study, .regime = regime, .idle = true};
    bool started =
        sgc_flow_run_start(&self.reference, flow, study->error) && sgc_flow_run_start(&self.radii, flow, study->error);
    *found = (sgc_comparison){input->ticks, input->ticks, input->ticks, input->ticks, 0, 0};
    for (size_t tick = 0; started && tick < input->ticks; tick++, outputs += flow->output_count) {
        double exact[SGC_MOST_PORTS];
        const double *values = sgc_flow_run_step(&self.reference, input->inputs + tick * flow->input_count, exact);
        const double *radii = step_radii(&self, tick % flow->period);
        if (!regime->keeps_limits)
            note_doubts(&self, tick, values, radii, found);
        if (tick >= first)
            judge_outputs(&self, tick, outputs, values, radii, found);
        if (errors)
            errors[tick] = outputs[study->proof->error_output] - exact[study->proof->error_output];
    }
    sgc_flow_run_clear(&self.reference);
    sgc_flow_run_clear(&self.radii);
    return started;
}

bool sgc_accept_comparison(const sgc_study *study, const sgc_comparison *found, size_t first)
{
    if (found->departure < found->doubt)
        return SGC_FAIL(study->error,
                        "at tick %zu of a test input, the compiled code is further from what was read of its source "
                        "than its roundings allow, so nothing is proven. That is a fault of sigchain, unless the code "
                        "depends on its compiler; please report it",
                        found->departure);
    study->proof->checked_ticks += found->doubt > first ? found->doubt - first : 0;
    return true;
}

/* A later witness is longer, so it must be clearly worse. */
bool sgc_keep_if_worst(const sgc_study *study, const sgc_witness *input, const sgc_comparison *found)
{
    sgc_source_proof *proof = study->proof;
    if (isnan(proof->error_bound) || found->doubt == 0 || found->worst <= 1.001 * proof->error_reached)
        return true;
    size_t ticks = found->worst_tick + 1, count = ticks * study->flow->input_count;
    double *inputs = sgc_allocate(count, sizeof *inputs, study->error);
    if (!inputs)
        return false;
    free(proof->error_witness.inputs);
    proof->error_witness = (sgc_witness){memcpy(inputs, input->inputs, count * sizeof *inputs), ticks};
    proof->error_reached = found->worst;
    return true;
}
