/* The AX022401's inputs while they run: sections 1.2 and 1.3 of its manual. */
#include "ax022401_parts.h"

enum { PULL_UP = 1 };
enum { NO_FILTER, MOVING, REPEATING, THIRD_ORDER };

/* To `filter_digits` decimals. */
static int16_t convert(sgc_ax_input *input, int32_t measured)
{
    measured = clamp32(measured, 0, INT32_C(2000000));
    if (input->type == SGC_AX_FREQUENCY_IN && input->pulses)
        return sgc_nearest_quotient(6 * measured, (uint16_t)(input->pulses * (input->filter_digits ? 1U : 10U)));
    if (input->type == SGC_AX_FREQUENCY_IN || input->type == SGC_AX_PWM_IN)
        return sgc_shift_decimals(measured, input->filter_digits - 2);
    int16_t value = saturate(measured);
    if (input->type != SGC_AX_RESISTANCE_IN)
        value = sgc_scale_step(&input->converter, (int16_t)clamp32(value, 0, SGC_AX_FULL_CODE));
    if (input->rejection_steps <= SGC_BOXCAR_LONGEST)
        input->rejection_steps++;
    return sgc_boxcar_step(&input->rejection, &input->rejection_state, value);
}

static int16_t filter(sgc_ax_input *input, int16_t x)
{
    if (input->filter == MOVING)
        return sgc_moving_average_step(&input->moving, &input->moving_state, x);
    if (input->filter == REPEATING)
        return sgc_block_average_step(&input->repeating, &input->repeating_state, x);
    if (input->filter == NO_FILTER)
        return x;
    bool due = input->wait == 0;
    input->wait = (uint16_t)((due ? input->filter_constant : input->wait) - 1U);
    return (int16_t)(due ? sgc_iir3_step(&input->third_order, &input->third_order_state, x) : input->filtered);
}

static void read_analog(sgc_ax_input *input, int32_t measured)
{
    input->filtered = filter(input, convert(input, measured));
    input->fv = sgc_shift_decimals(input->filtered, input->digits - input->filter_digits);
    const sgc_hysteresis_config levels = {input->scaling.x1, input->scaling.x2};
    input->on = input->mode == SGC_AX_ANALOG_SWITCH && sgc_hysteresis_step(&levels, &input->switch_state, input->fv);
}

/* The mean rises from 0 as it fills. That must not leave a value just inside the span flagged for good. */
static sgc_span watch(sgc_ax_input *input)
{
    sgc_span_monitor_config span = input->span;
    if (input->rejection_steps > 0 && input->rejection_steps <= input->rejection.n)
        span.hysteresis = 0;
    return sgc_span_monitor_step(&span, &input->span_state, input->fv);
}

void sgc_ax_step_input(sgc_ax022401 *core, uint8_t n, int32_t measured)
{
    static const sgc_span_monitor_state at_power_on = {0, 0};
    sgc_ax_input *input = &core->inputs[n];
    bool off = input->mode == SGC_AX_INPUT_OFF, analog = !off && input->mode != SGC_AX_DIGITAL;
    if (analog) {
        read_analog(input, measured);
    } else {
        input->on = !off && sgc_polarity_step(&input->polarity, &input->polarity_state,
                                              (measured > 0) != (input->pull == PULL_UP));
        input->fv = input->on;
    }
    input->switch_state.on = input->mode == SGC_AX_ANALOG_SWITCH && input->on;
    input->pv = (int16_t)(off ? 0 : sgc_scale_step(&input->scaling, input->fv));

    sgc_span fault = SGC_SPAN_GOOD;
    if (analog && input->detect)
        fault = watch(input);
    else
        input->span_state = at_power_on;
    sgc_ax_report(core, false, n, fault);
    offer(&core->signals[INPUTS + n], (int16_t)(input->mode >= SGC_AX_DIGITAL ? input->on : input->fv),
          off     ? SGC_VALUE_MISSING
          : fault ? SGC_VALUE_FAULTY
                  : SGC_VALUE_GOOD);
}
