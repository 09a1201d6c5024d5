#include "4_models/programs/twin.h"

#include "4_models/programs/dut.h"
#include "4_models/programs/reading.h"

#include <math.h>
#include <string.h>

/* Running sums that cancel grow without end. Up to here a double keeps 16 bits of their fractions. */
static const double largest_uncancelled = 0x1p36;

static bool has_branch(const sgc_flow *flow)
{
    for (const sgc_flow_phase *phase = flow->phases; phase != flow->phases + flow->period; phase++)
        for (size_t i = 0; i < phase->limit_count; i++)
            if (phase->limits[i].beyond == SGC_FLOW_BRANCHES)
                return true;
    return false;
}

static bool start(const sgc_model *model, sgc_program_state *state)
{
    sgc_flow *flow = &state->flow;
    if (!sgc_program_read(model, NULL, flow, &state->why))
        return false;
    if (flow->startup.ticks)
        return SGC_FAIL(&state->why, "%s: it computes something else for its first %llu tick%s",
                        flow->places.items[flow->startup.place], (unsigned long long)flow->startup.ticks,
                        flow->startup.ticks == 1 ? "" : "s");
    state->may_end = flow->horizon.ticks || flow->uncancelled || has_branch(flow);
    return sgc_flow_run_start(&state->reference, flow, &state->why);
}

const char *sgc_program_lacks_reference(const sgc_model *model)
{
    sgc_program_state *state = model->state;
    if (state->status == SGC_TWIN_UNREAD)
        state->status = start(model, state) ? SGC_TWIN_RUNS : SGC_TWIN_LACKING;
    return state->status == SGC_TWIN_LACKING ? state->why.message : NULL;
}

void sgc_program_forgo_reference(sgc_model *model, const char *why)
{
    sgc_program_state *state = model->state;
    if (state->status != SGC_TWIN_LACKING)
        sgc_error_set(&state->why, "%s", why);
    state->status = SGC_TWIN_LACKING;
}

bool sgc_twin_needs_code(const sgc_model *model)
{
    const sgc_program_state *state = model->state;
    return model->variant == SGC_FIXED || sgc_program_lacks_reference(model) || state->may_end ||
           model->descriptor->info.setting_count > 0;
}

/* Whether the flow still tells what the code computes in the tick that has just given these values. */
static bool still_holds(const sgc_flow_run *run, const double *values, sgc_error *why)
{
    const sgc_flow *flow = run->flow;
    unsigned long long tick = run->ticks - 1;
    const sgc_flow_phase *phase = &flow->phases[tick % flow->period];
    if (flow->horizon.ticks && tick >= flow->horizon.ticks)
        return SGC_FAIL(why, "%s: a counter wraps at tick %llu, after which nothing is known",
                        flow->places.items[flow->horizon.place], tick);
    for (size_t i = 0; i < phase->limit_count; i++) {
        const sgc_flow_limit *limit = &phase->limits[i];
        double value = values[limit->node];
        if (limit->beyond == SGC_FLOW_BRANCHES && !(value >= limit->low && value <= limit->high))
            return SGC_FAIL(why, "%s: at tick %llu it takes a branch of which nothing is known",
                            flow->places.items[limit->place], tick);
    }
    for (size_t i = 0; flow->uncancelled && i < phase->node_count; i++)
        if (fabs(values[i]) > largest_uncancelled)
            return SGC_FAIL(why, "at tick %llu its running sums have outgrown a double", tick);
    return true;
}

static void step_reference(sgc_program_state *state, const double *in, double *out)
{
    double outputs[SGC_MOST_PORTS];
    const double *values = sgc_flow_run_step(&state->reference, in, outputs);
    if (state->may_end && !still_holds(&state->reference, values, &state->why))
        state->status = SGC_TWIN_LACKING;
    else
        memcpy(out, outputs, state->flow.output_count * sizeof *out);
}

bool sgc_twin_run(sgc_model *model, const double *in, double *out, size_t ticks, sgc_error *error)
{
    const sgc_model_info *info = &model->descriptor->info;
    sgc_program_state *state = model->state;
    const sgc_stated_design *design = model->variant == SGC_IDEAL ? sgc_dut_design(model) : NULL;
    for (size_t tick = 0; tick < ticks; tick++, in += info->input_count, out += info->output_count) {
        if (!sgc_program_lacks_reference(model))
            step_reference(state, in, out);
        if (design && !sgc_design_run_step(&state->ideal, design, in, out, error))
            return false;
    }
    return true;
}

void sgc_twin_clear(sgc_model *model)
{
    sgc_program_state *state = model->state;
    sgc_flow_run_clear(&state->reference);
    sgc_flow_clear(&state->flow);
    sgc_design_run_clear(&state->ideal);
    state->status = SGC_TWIN_UNREAD;
}
