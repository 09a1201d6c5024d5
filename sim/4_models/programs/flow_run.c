#include "4_models/programs/flow_run.h"

#include <stdlib.h>
#include <string.h>

bool sgc_flow_run_start(sgc_flow_run *run, const sgc_flow *flow, sgc_error *error)
{
    *run = (sgc_flow_run){.flow = flow, .depth = 1, .width = 1};
    for (const sgc_flow_phase *phase = flow->phases; phase != flow->phases + flow->period; phase++) {
        if (phase->node_count > run->width)
            run->width = phase->node_count;
        for (size_t i = 0; i < phase->node_count; i++)
            for (size_t k = 0; k < phase->nodes[i].term_count; k++)
                while (run->depth <= phase->nodes[i].terms[k].delay)
                    run->depth *= 2;
    }
    run->values = sgc_allocate(run->depth, run->width * sizeof *run->values, error);
    return run->values != NULL;
}

bool sgc_flow_run_copy(sgc_flow_run *copy, const sgc_flow_run *run, sgc_error *error)
{
    if (!sgc_flow_run_start(copy, run->flow, error))
        return false;
    memcpy(copy->values, run->values, run->depth * run->width * sizeof *run->values);
    copy->ticks = run->ticks;
    return true;
}

void sgc_flow_run_clear(sgc_flow_run *run)
{
    free(run->values);
    *run = (sgc_flow_run){0};
}

/* The depth is a power of two, so a tick before 0 finds a row that is still zero. */
static double *row_of(const sgc_flow_run *run, uint32_t delay)
{
    return run->values + ((run->ticks - delay) & (run->depth - 1)) * run->width;
}

static double evaluate(const sgc_flow_run *run, const sgc_flow_node *node)
{
    double sum = 0;
    for (size_t k = 0; k < node->term_count; k++)
        sum += node->terms[k].weight * row_of(run, node->terms[k].delay)[node->terms[k].node];
    if (node->kind == SGC_FLOW_CLAMP && sum < node->low)
        return node->low;
    return node->kind == SGC_FLOW_CLAMP && sum > node->high ? node->high : sum;
}

const double *sgc_flow_run_step(sgc_flow_run *run, const double *in, double *out)
{
    const sgc_flow *flow = run->flow;
    const sgc_flow_phase *phase = &flow->phases[run->ticks % flow->period];
    double *now = row_of(run, 0);
    now[0] = 1;
    for (size_t i = 1; i < phase->node_count; i++)
        now[i] = i <= flow->input_count ? in[i - 1] : evaluate(run, &phase->nodes[i]);
    for (size_t i = 0; out && i < phase->output_count; i++)
        out[i] = now[phase->outputs[i]];
    run->ticks++;
    return now;
}
