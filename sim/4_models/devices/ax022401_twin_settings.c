/* Gives the blocks of the AX022401's twin the settings of the core, and restarts them when it restarts its own. */
#include "4_models/blocks/pid_reference.h"
#include "4_models/devices/ax022401.h"
#include "4_models/devices/object_text.h"
#include "model_names.h"

#include <stdio.h>

static bool tune_scale(sgc_model *model, size_t number, const sgc_scale_config *line, sgc_error *error)
{
    return sgc_twin_tune(model, number, &sgc_scale_descriptor, error, "x1=%d y1=%d x2=%d y2=%d ends=%s", line->x1,
                         line->y1, line->x2, line->y2, sgc_scale_ends_names[line->ends]);
}

static bool tune_share(sgc_model *model, size_t number, const sgc_ax_signal *limits, int16_t full, sgc_error *error)
{
    return tune_scale(model, number, &(sgc_scale_config){limits->low, 0, limits->high, full, SGC_SCALE_HOLD}, error);
}

static bool same_filter(const sgc_ax_twin_input *own, const sgc_ax_input *input)
{
    const sgc_iir3_config *a = &own->third_order, *b = &input->third_order;
    return own->filter == input->filter && own->filter_constant == input->filter_constant && a->b0 == b->b0 &&
           a->b1 == b->b1 && a->b2 == b->b2 && a->b3 == b->b3 && a->a1 == b->a1 && a->a2 == b->a2 && a->a3 == b->a3 &&
           a->shift == b->shift;
}

static void restart_filters(const sgc_model *model, size_t n, const sgc_ax_input *input)
{
    sgc_ax_twin_input *own = &sgc_ax_twin_of(model)->inputs[n];
    if (own->unit != input->unit) {
        own->filtered = 0;
        sgc_twin_restart(model, sgc_ax_block(n, SGC_AX_REJECTION));
    } else if (same_filter(own, input)) {
        return;
    }
    own->unit = input->unit;
    own->filter = input->filter;
    own->filter_constant = input->filter_constant;
    own->third_order = input->third_order;
    sgc_twin_restart(model, sgc_ax_block(n, SGC_AX_REPEATING));
    sgc_iir_rest_at(sgc_twin_block(model, sgc_ax_block(n, SGC_AX_MOVING)), own->filtered);
    sgc_iir_rest_at(sgc_twin_block(model, sgc_ax_block(n, SGC_AX_THIRD_ORDER)), own->filtered);
}

static bool tune_input(sgc_model *model, size_t n, const sgc_ax_input *input, sgc_error *error)
{
    const sgc_iir3_config *taps = &input->third_order;
    bool tuned = sgc_twin_tune(model, sgc_ax_block(n, SGC_AX_REJECTION), &sgc_boxcar_descriptor, error, "n=%d",
                               input->rejection.n) &&
                 sgc_twin_tune(model, sgc_ax_block(n, SGC_AX_MOVING), &sgc_moving_average_descriptor, error, "n=%d",
                               input->moving.n) &&
                 sgc_twin_tune(model, sgc_ax_block(n, SGC_AX_REPEATING), &sgc_block_average_descriptor, error, "n=%d",
                               input->repeating.n) &&
                 sgc_twin_tune(model, sgc_ax_block(n, SGC_AX_THIRD_ORDER), &sgc_iir3_descriptor, error,
                               "b0=%d b1=%d b2=%d b3=%d a1=%d a2=%d a3=%d shift=%d", taps->b0, taps->b1, taps->b2,
                               taps->b3, taps->a1, taps->a2, taps->a3, taps->shift) &&
                 tune_scale(model, sgc_ax_block(n, SGC_AX_INPUT_SCALING), &input->scaling, error);
    if (tuned)
        restart_filters(model, n, input);
    return tuned;
}

static bool tune_table(sgc_model *model, size_t z, const sgc_lookup_settings *table, sgc_error *error)
{
    char later[SGC_LOOKUP_POINTS * sizeof " x11=-2147483648 y11=-32768 response11=ignore"];
    int used = 0;
    for (int k = 1; k < SGC_LOOKUP_POINTS; k++)
        used += snprintf(later + used, sizeof later - (size_t)used, " x%d=%ld y%d=%d response%d=%s", k + 1,
                         (long)table->x[k], k + 1, table->y[k], k + 1, sgc_lookup_response_names[table->response[k]]);
    return sgc_twin_tune(model, SGC_AX_FIRST_TABLE_BLOCK + z, &sgc_lookup_descriptor, error, "axis=%s x1=%ld y1=%d%s",
                         sgc_lookup_axis_names[table->response[0]], (long)table->x[0], table->y[0], later);
}

static bool tune_pid(sgc_model *model, size_t n, const sgc_pid_percent_settings *pid, sgc_error *error)
{
    return sgc_twin_tune(model, sgc_ax_block(n, SGC_AX_PID), &sgc_pid_percent_descriptor, error,
                         "g=%d ki=%d kd=%d ti=%d td=%d cycle=%d tolerance=%d response=%d antiwindup=%s retune=%s",
                         pid->g, pid->ki, pid->kd, pid->ti_ms, pid->td_ms, pid->cycle_ms, pid->tolerance,
                         (int)pid->response, sgc_antiwindup_names[pid->modes.antiwindup],
                         sgc_retune_names[pid->retune]);
}

static bool tune_pid_inputs(sgc_model *model, const sgc_ax022401 *core, size_t n, sgc_error *error)
{
    const sgc_ax_pid *pid = &core->pids[n];
    const sgc_ax_signal *feedback = &core->signals[pid->feedback.signal];
    const sgc_ax_signal *target =
        pid->target.source == SGC_AX_FROM_CONSTANT ? feedback : &core->signals[pid->target.signal];
    return tune_share(model, sgc_ax_block(n, SGC_AX_TARGET_SHARE), target, 10000, error) &&
           tune_share(model, sgc_ax_block(n, SGC_AX_FEEDBACK_SHARE), feedback, 10000, error);
}

static long loop_setting(const sgc_ax_output *output, size_t which, double per_unit)
{
    return lround(per_unit * sgc_object_number(SGC_F32, output->gains[which]));
}

static void restart_output(const sgc_model *model, size_t n, const sgc_ax_output *output)
{
    sgc_ax_twin *twin = sgc_ax_twin_of(model);
    if (twin->output_types[n] == output->type)
        return;
    twin->output_types[n] = output->type;
    twin->resting_commands[n] = INFINITY;
    twin->signals[sgc_ax_index(SGC_AX_FROM_COMMAND, n)] = twin->signals[sgc_ax_index(SGC_AX_FROM_FEEDBACK, n)] = 0;
    for (size_t block = SGC_AX_RAMP; block <= SGC_AX_AVERAGE; block++)
        sgc_twin_restart(model, sgc_ax_block(n, block));
}

static bool tune_output(sgc_model *model, size_t n, const sgc_ax_output *output, sgc_error *error)
{
    restart_output(model, n, output);
    return tune_scale(model, sgc_ax_block(n, SGC_AX_OUTPUT_SCALING), &output->scaling, error) &&
           sgc_twin_tune(model, sgc_ax_block(n, SGC_AX_RAMP), &sgc_ramp_descriptor, error, "span=%d up=%d down=%d",
                         output->ramp.span, output->ramp.up, output->ramp.down) &&
           sgc_twin_tune(model, sgc_ax_block(n, SGC_AX_DITHER), &sgc_dither_descriptor, error, "hz=%d amplitude=%d",
                         output->dither.hz, output->dither.amplitude) &&
           sgc_twin_tune(model, sgc_ax_block(n, SGC_AX_PULL_IN), &sgc_hotshot_descriptor, error,
                         "peak=%d hold=%d time=%d", output->hotshot.peak, output->hotshot.hold, output->hotshot.time) &&
           sgc_twin_tune(model, sgc_ax_block(n, SGC_AX_LOOP), &sgc_current_loop_descriptor, error,
                         "kp=%ld ti=%ld td=%ld", loop_setting(output, 0, 1000), loop_setting(output, 1, 10000),
                         loop_setting(output, 2, 10000)) &&
           sgc_twin_tune(model, sgc_ax_block(n, SGC_AX_AVERAGE), &sgc_block_average_descriptor, error,
                         "n=%d rounding=nearest", output->average.n);
}

bool sgc_ax_twin_configure(sgc_model *model, uint16_t index, uint8_t sub, sgc_error *error)
{
    (void)sub;
    /* A wire may write these in every cycle, and no block depends on them. */
    if (index == 0x2500 || index == 0x5010 || index == 0x6220 || index == 0x7300)
        return true;
    const sgc_ax022401 *core = sgc_shell_core(model);
    bool tuned = true;
    for (size_t n = 0; tuned && n < SGC_AX_CHANNELS; n++)
        tuned = tune_input(model, n, &core->inputs[n], error) && tune_pid(model, n, &core->pids[n].settings, error) &&
                tune_pid_inputs(model, core, n, error) && tune_output(model, n, &core->outputs[n], error);
    for (size_t z = 0; tuned && z < SGC_AX_TABLES; z++)
        tuned = tune_table(model, z, &core->tables[z].settings, error) &&
                tune_share(model, SGC_AX_FIRST_TABLE_SHARE + z, &core->signals[sgc_ax_index(SGC_AX_FROM_TABLE, z)],
                           1000, error);
    return tuned;
}
