/* The AX022401's outputs while they run: sections 1.4 and 1.5 of its manual. */
#include "ax022401_parts.h"

enum { RETRY_MS = 5000, DISABLE_WHEN_ON = 1, OVERRIDE_WHEN_OFF = 1 };

static sgc_ax_rule choose_rule(const sgc_ax022401 *core, sgc_ax_output *output)
{
    bool enable_on = sgc_ax_read_switch(signal_of(core, &output->enable), &output->enable_state);
    bool override_on = sgc_ax_read_switch(signal_of(core, &output->overrider), &output->override_state);
    uint8_t control = signal_of(core, &output->control)->status, enable = signal_of(core, &output->enable)->status,
            overrider = signal_of(core, &output->overrider)->status;
    if (core->node.state != SGC_OPERATIONAL || output->type == SGC_AX_OUTPUT_OFF)
        return SGC_AX_IDLE;
    if (control == SGC_VALUE_FAULTY || enable == SGC_VALUE_FAULTY || overrider == SGC_VALUE_FAULTY)
        return SGC_AX_FAULT;
    if (overrider == SGC_VALUE_GOOD && override_on != (output->override_response == OVERRIDE_WHEN_OFF))
        return SGC_AX_OVERRIDE;
    bool disabled = enable == SGC_VALUE_GOOD && enable_on == (output->enable_response == DISABLE_WHEN_ON);
    return disabled || control == SGC_VALUE_MISSING ? SGC_AX_DISABLED : SGC_AX_CONTROL;
}

static void command_analog(sgc_ax_output *output, sgc_ax_rule chosen, int16_t control)
{
    if (chosen == SGC_AX_CONTROL)
        output->fv = sgc_ramp_step(&output->ramp, &output->ramp_state, sgc_scale_step(&output->scaling, control));
    else if (chosen != SGC_AX_FAULT || output->fault_mode)
        output->fv = (int16_t)(chosen == SGC_AX_FAULT      ? output->fault_fv
                               : chosen == SGC_AX_OVERRIDE ? output->override_fv
                                                           : 0);
    if (chosen != SGC_AX_CONTROL)
        sgc_ramp_preset(&output->ramp_state, output->fv);
}

static void command_digital(sgc_ax_output *output, sgc_ax_rule chosen, int16_t control)
{
    static const sgc_polarity_state at_power_on = {0, false, false};
    if (chosen == SGC_AX_CONTROL) {
        output->fv = (int16_t)(control != 0);
        output->on = sgc_polarity_step(&output->polarity, &output->polarity_state, control != 0);
    } else if (chosen != SGC_AX_FAULT || output->digital_fault_mode) {
        output->on =
            chosen == SGC_AX_FAULT ? output->fault_state : chosen == SGC_AX_OVERRIDE && output->override_fv != 0;
        output->fv = output->on;
    }
    if (chosen == SGC_AX_IDLE)
        output->polarity_state = at_power_on;
}

static int16_t milliamps(const sgc_ax_output *output, int16_t fv)
{
    return (int16_t)clamp32(sgc_shift_wide(fv, -output->digits), 0, MOST_CURRENT_MA);
}

/* The current that a loop is to reach, or else the duty. */
static int16_t demand_of(sgc_ax_output *output, int16_t supply)
{
    if (output->type == SGC_AX_HOTSHOT)
        return milliamps(output, sgc_hotshot_step(&output->hotshot, &output->hotshot_state, output->on));
    if (output->type == SGC_AX_CURRENT_OUT) {
        int16_t steady = milliamps(output, output->fv),
                dithered = sgc_dither_step(&output->dither, &output->dither_state, steady);
        return (int16_t)(steady > 0 && dithered < 1 ? 1 : dithered);
    }
    int32_t duty = sgc_shift_decimals(output->fv, 2 - output->digits);
    if (output->type == SGC_AX_VOLTAGE_OUT)
        duty = supply > 0 ? sgc_nearest_quotient(1000 * duty, (uint16_t)supply) : 0;
    return (int16_t)clamp32(output->type == SGC_AX_ON_OFF ? output->on * SGC_FULL_DUTY : duty, 0, SGC_FULL_DUTY);
}

/* Whether the driver must stay off. */
static bool waits_after_short(sgc_ax_output *output, int16_t demand, bool tripped)
{
    if (demand == 0 || tripped) {
        output->shorted = demand != 0;
        output->retry_ms = demand != 0 ? RETRY_MS : 0;
    } else if (output->duty > 0) {
        output->shorted = false;
    }
    if (output->retry_ms == 0)
        return false;
    output->retry_ms--;
    return true;
}

static void widen(sgc_ax_interval *interval, int16_t value)
{
    if (value < interval->low)
        interval->low = value;
    if (value > interval->high)
        interval->high = value;
}

static void measure_current(sgc_ax_output *output, int16_t current)
{
    if (output->average_state.count == 0)
        output->in_mean.low = output->in_mean.high = output->fv;
    widen(&output->in_mean, output->fv);
    output->feedback =
        sgc_shift_decimals(sgc_block_average_step(&output->average, &output->average_state, current), output->digits);
    if (output->average_state.count == 0)
        output->recent = output->in_mean;
    widen(&output->recent, output->fv);
}

static void drive(sgc_ax_output *output, int16_t demand, int16_t current, bool tripped)
{
    if (waits_after_short(output, demand, tripped))
        demand = 0;
    bool regulated = output->type == SGC_AX_CURRENT_OUT || output->type == SGC_AX_HOTSHOT;
    output->duty =
        (int16_t)(regulated ? sgc_current_loop_step(&output->loop, &output->loop_state, demand, current) : demand);
    if (output->type == SGC_AX_CURRENT_OUT)
        measure_current(output, current);
    else
        output->feedback = (int16_t)(is_digital(output) ? output->on : output->fv);
}

/* 2370h is a mean that is up to two averaging times old, so the present command alone is no measure for it. */
static sgc_span watch(sgc_ax_output *output)
{
    static const sgc_span_monitor_state at_power_on = {0, 0};
    if (output->type != SGC_AX_CURRENT_OUT || !output->detect) {
        output->monitor_state = at_power_on;
        return SGC_SPAN_GOOD;
    }
    int32_t closest = clamp32(output->feedback, output->recent.low, output->recent.high);
    int32_t distance = output->fv > 0 ? (int32_t)magnitude32(closest - output->feedback) : 0;
    const sgc_span_monitor_config span = {0, output->tolerance, 0, output->fault_delay_ms};
    return sgc_span_monitor_step(&span, &output->monitor_state, saturate(output->shorted ? -1 : distance));
}

static int16_t command(const sgc_ax022401 *core, sgc_ax_output *output)
{
    sgc_ax_rule chosen = choose_rule(core, output);
    output->rule = (uint8_t)chosen;
    int16_t control = signal_of(core, &output->control)->value;
    (is_digital(output) ? command_digital : command_analog)(output, chosen, control);
    return demand_of(output, core->signals[SUPPLY + 1].value); /* in tenths */
}

static int16_t mirror(sgc_ax_output *output, int16_t first_duty)
{
    int16_t duty = (int16_t)(SGC_FULL_DUTY - first_duty);
    output->fv = sgc_shift_decimals(duty, output->digits - 2);
    sgc_ramp_preset(&output->ramp_state, output->fv);
    return duty;
}

void sgc_ax_step_outputs(sgc_ax022401 *core, const int32_t *in)
{
    int16_t demand = 0;
    for (uint8_t n = 0; n < (uint8_t)SGC_AX_CHANNELS; n++) {
        sgc_ax_output *output = &core->outputs[n];
        bool linked = n > 0 && core->linked && core->node.state == SGC_OPERATIONAL;
        demand = (int16_t)(linked ? mirror(output, demand) : command(core, output));
        drive(output, demand, saturate(in[SGC_AX_LOAD_CURRENT + n]), in[SGC_AX_SHORT_PIN + n] != 0);
        sgc_ax_report(core, true, n, watch(output));
        uint8_t status = output->type == SGC_AX_OUTPUT_OFF ? SGC_VALUE_MISSING : SGC_VALUE_GOOD;
        offer(&core->signals[COMMANDS + n], output->fv, status);
        offer(&core->signals[FEEDBACKS + n], output->feedback, output->fault ? (uint8_t)SGC_VALUE_FAULTY : status);
    }
}
