/* The types of the AX022401's outputs, and what a write to an output does. */
#include "ax022401_parts.h"

typedef struct {
    uint16_t type;
    int16_t top; /* table 14, in whole units */
    uint8_t digits;
    int16_t low, high, fault, overridden, tolerance;
} output_type;

static const output_type *type_of(const sgc_ax_output *output)
{
    static const output_type types[] = {{SGC_AX_OUTPUT_OFF, INT16_MAX, 0, 0, 0, 0, 0, 0},
                                        {SGC_AX_VOLTAGE_OUT, 70, 1, 0, 120, 0, 60, 10},
                                        {SGC_AX_CURRENT_OUT, MOST_CURRENT_MA, 0, 300, 1500, 500, 750, 100},
                                        {SGC_AX_PWM_OUT, 100, 1, 0, 1000, 0, 500, 10},
                                        {SGC_AX_ON_OFF, 1, 0, 0, 1, 0, 1, 0},
                                        {SGC_AX_HOTSHOT, 1, 0, 0, 1, 0, 1, 0}};
    for (size_t i = 0; i < sizeof types / sizeof *types; i++)
        if (types[i].type == output->type)
            return &types[i];
    return NULL;
}

int32_t sgc_ax_output_top(const sgc_ax_output *output)
{
    const output_type *type = type_of(output);
    return type ? sgc_shift_wide(type->top, is_digital(output) ? 0 : output->digits) : 0;
}

static int16_t largest_tolerance(const sgc_scale_config *line)
{
    return (int16_t)((line->y1 > line->y2 ? line->y1 : line->y2) / 10);
}

/* The current loop's gain in thousandths, or a time in 0.1 ms. */
static int32_t loop_setting(const sgc_ax_output *output, uint16_t index)
{
    return sgc_float_scaled(output->gains[index - LOOP_GAIN], index == LOOP_GAIN ? 1000 : 10000);
}

void sgc_ax_derive_output(const sgc_ax022401 *core, sgc_ax_output *output)
{
    bool steady = output->type == SGC_AX_HOTSHOT && output->polarity_mode == SGC_POLARITY_BLINK;
    output->polarity.mode = steady ? SGC_POLARITY_NORMAL : (sgc_polarity_mode)output->polarity_mode;
    output->ramp.span = (uint16_t)magnitude32((int32_t)output->scaling.y2 - output->scaling.y1);
    output->dither.hz = core->dither_hz;
    const sgc_block_average_config average = {output->averaging_ms, SGC_ROUND_NEAREST};
    output->average = average;
    const sgc_current_loop_settings loop = {(uint16_t)loop_setting(output, LOOP_GAIN),
                                            (uint16_t)loop_setting(output, LOOP_TI),
                                            (uint16_t)loop_setting(output, LOOP_TD)};
    (void)sgc_current_loop_configure(&output->loop, &loop); /* check_loop has passed each */
}

static sgc_abort check_loop(const sgc_ax_output *output, sgc_change *change)
{
    static const uint16_t most[] = {30000, 60000U, 1000};
    int32_t value = loop_setting(output, change->index);
    if (value >= 0 && value <= most[change->index - LOOP_GAIN])
        return 0;
    return refuse(
        change, value < 0 ? SGC_ABORT_TOO_LOW : SGC_ABORT_TOO_HIGH,
        "the current loop takes a gain of 0..30, an integral time of 0..6 s and a derivative time of 0..0.1 s");
}

static sgc_abort check_field_value(const sgc_ax_output *output, sgc_change *change)
{
    const sgc_scale_config *line = &output->scaling;
    switch (change->index) {
    case LOW_FV:
    case HIGH_FV:
    case FAULT_FV:
    case OVERRIDE_FV:
        return check_within(change, 0, sgc_ax_output_top(output),
                            "it must lie in the range of the output's type, at the decimals of 6332h");
    case LOW_PV:
        return check_within(change, INT16_MIN, (int32_t)line->x2 - 1, "it must lie below 7322h");
    case HIGH_PV:
        return check_within(change, (int32_t)line->x1 + 1, INT16_MAX, "it must lie above 7320h");
    case HOTSHOT_CURRENT:
        return check_within(change, output->hotshot.hold, sgc_shift_wide(MOST_CURRENT_MA, output->digits),
                            "the hotshot current lies between the hold current and 3 A");
    case HOLD_CURRENT:
        return check_within(change, 0, output->hotshot.peak, "the hold current is at most the hotshot current");
    case OUTPUT_TOLERANCE:
        return check_within(change, 0, largest_tolerance(line), "it is at most 10 % of the larger of 7321h and 7323h");
    default:
        return 0;
    }
}

static sgc_abort check(const sgc_ax022401 *core, uint8_t n, sgc_change *change)
{
    const sgc_ax_output *output = &core->outputs[n];
    if (!type_of(output))
        return refuse(change, SGC_ABORT_VALUE,
                      "the types are 0 off, 10 voltage, 20 current, 40 PWM, 1000 on/off and 1020 hotshot");
    if (change->index == OUTPUT_TYPE && n > 0 && core->linked)
        return refuse(change, SGC_ABORT_CONFLICT, "output 2 stays PWM while 2301h links it to output 1");
    if (change->index >= LOOP_GAIN && change->index <= LOOP_TD)
        return check_loop(output, change);
    if (change->index == CONTROL_NUMBER)
        return sgc_ax_check_number(&output->control, change);
    if (change->index == ENABLE_NUMBER || change->index == OVERRIDE_NUMBER)
        return sgc_ax_check_number(change->index == ENABLE_NUMBER ? &output->enable : &output->overrider, change);
    return check_field_value(output, change);
}

static void take_type(sgc_ax_output *output, bool automatic)
{
    const output_type *type = type_of(output);
    /* All that follows the settings is state. A fault stays, so that the next cycle reports its end. */
    clear_between(output, offsetof(sgc_ax_output, enable_state), offsetof(sgc_ax_output, fault));
    if (!automatic || !type || output->type == SGC_AX_OUTPUT_OFF)
        return;
    output->digits = type->digits;
    output->scaling.y1 = type->low;
    output->scaling.y2 = type->high;
    output->fault_fv = type->fault;
    output->override_fv = type->overridden;
    output->tolerance = type->tolerance;
}

void sgc_ax_reconcile_link(sgc_ax022401 *core)
{
    sgc_ax_output *second = &core->outputs[1];
    if (core->outputs[0].type != SGC_AX_PWM_OUT)
        core->linked = false;
    if (core->linked && second->type != SGC_AX_PWM_OUT) {
        second->type = SGC_AX_PWM_OUT;
        take_type(second, core->automatic);
    }
}

void sgc_ax_reconcile_output(sgc_ax_output *output)
{
    const output_type *type = type_of(output);
    if (type && output->override_fv > sgc_ax_output_top(output))
        output->override_fv =
            sgc_shift_decimals(type->overridden, is_digital(output) ? 0 : output->digits - type->digits);
    if (output->tolerance > largest_tolerance(&output->scaling))
        output->tolerance = largest_tolerance(&output->scaling);
    sgc_hotshot_config *hotshot = &output->hotshot;
    hotshot->peak = (int16_t)clamp32(hotshot->peak, 0, sgc_shift_wide(MOST_CURRENT_MA, output->digits));
    hotshot->hold = (int16_t)clamp32(hotshot->hold, 0, hotshot->peak);
}

sgc_abort sgc_ax_output_changed(sgc_ax022401 *core, uint8_t n, sgc_change *change)
{
    sgc_ax_output *output = &core->outputs[n];
    uint16_t index = change->index;
    sgc_abort refused = check(core, n, change);
    if (refused)
        return refused;
    if (index == OUTPUT_TYPE) {
        take_type(output, core->automatic);
        core->linked = false;
    } else if (index == LINKED) {
        sgc_ax_reconcile_link(core);
    } else if (index == LOW_FV || index == HIGH_FV || index == RAMP_UP || index == RAMP_DOWN) {
        sgc_ramp_restart(&output->ramp, &output->ramp_state);
    } else if (index == AVERAGING_TIME) {
        sgc_block_average_restart(&output->average, &output->average_state);
    }
    for (uint8_t k = 0; k < (uint8_t)SGC_AX_CHANNELS; k++)
        sgc_ax_derive_output(core, &core->outputs[k]);
    return 0;
}
