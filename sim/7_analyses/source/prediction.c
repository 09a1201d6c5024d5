#include "7_analyses/source/prediction.h"

#include <math.h>

/* A whole operand that double has computed a little low must not be rounded down. */
static const double slack = 1e-7;

static double round_as_hinted(const sgc_flow_node *node, double operand)
{
    double hinted = round(operand);
    if (node->mode == SGC_FLOW_FLOOR)
        hinted = floor(operand + slack);
    else if (node->mode == SGC_FLOW_ZERO)
        hinted = trunc(operand + copysign(slack, operand));
    return fmin(fmax(hinted, ceil(operand + node->low - slack)), floor(operand + node->high + slack));
}

static double round_to_digits(double operand, int digits)
{
    int exponent;
    double fraction = frexp(operand, &exponent);
    return ldexp(nearbyint(ldexp(fraction, digits)), exponent - digits);
}

static double result_of(const sgc_flow_node *node, double operand)
{
    switch (node->kind) {
    case SGC_FLOW_ROUND:
        return round_as_hinted(node, operand);
    case SGC_FLOW_FLOAT:
        return round_to_digits(operand, node->digits);
    case SGC_FLOW_CLAMP:
        return fmin(fmax(operand, node->low), node->high);
    default:
        return operand;
    }
}

double sgc_predict_tick(sgc_flow_run *run, const double *in, const double *weights)
{
    const sgc_flow *flow = run->flow;
    const sgc_flow_phase *phase = &flow->phases[run->ticks % flow->period];
    double *now = sgc_row_before(run, 0), added = 0;
    now[0] = 1;
    for (size_t i = 0; i < flow->input_count; i++)
        now[i + 1] = in[i];
    for (size_t i = flow->input_count + 1; i < phase->node_count; i++) {
        const sgc_flow_node *node = &phase->nodes[i];
        double operand = 0;
        for (const sgc_flow_term *term = node->terms; term != node->terms + node->term_count; term++)
            operand += term->weight * sgc_row_before(run, term->delay)[term->node];
        now[i] = result_of(node, operand);
        if (weights && node->kind != SGC_FLOW_CLAMP)
            added += weights[i] * (now[i] - operand);
    }
    return added;
}

bool sgc_predict_passing(const sgc_flow *flow, const sgc_witness *input, const sgc_flow_beyond *only,
                         sgc_passing *passing, sgc_error *error)
{
    sgc_flow_run run;
    bool started = sgc_flow_run_start(&run, flow, error);
    *passing = (sgc_passing){0};
    for (; started && !passing->limit && run.ticks < input->ticks; run.ticks++) {
        const sgc_flow_phase *phase = &flow->phases[run.ticks % flow->period];
        (void)sgc_predict_tick(&run, input->inputs + run.ticks * flow->input_count, NULL);
        for (size_t i = 0; !passing->limit && i < phase->limit_count; i++) {
            const sgc_flow_limit *limit = &phase->limits[i];
            double value = sgc_row_before(&run, 0)[limit->node];
            if ((!only || limit->beyond == *only) && (value < limit->low - slack || value > limit->high + slack))
                *passing = (sgc_passing){limit, (size_t)run.ticks};
        }
    }
    sgc_flow_run_clear(&run);
    return started;
}
