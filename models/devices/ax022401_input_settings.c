/* The ranges of the AX022401's inputs, and what a write to an input does: tables 5, 6 and 9 to 11 of its manual. */
#include "ax022401_parts.h"

typedef struct {
    uint8_t digits;
    int16_t span_start, low, high, span_end, hysteresis; /* table 10 */
    int16_t least_start, bottom;                         /* table 11 */
    uint16_t top;
} range;

enum { VOLTAGE = 0, CURRENT = 4, RESISTANCE = 6, FREQUENCY, RPM = 10, PWM, DIGITAL };

/* Each kind from the row of its name on, in the order of 2100h. */
static const range ranges[] = {
    {3, 50, 100, 1000, 1050, 25, 0, 0, 1000},
    {3, 100, 250, 2500, 2600, 50, 0, 0, 2500},
    {3, 200, 500, 4500, 4800, 100, 0, 0, 5000},
    {3, 200, 500, 9500, 9800, 200, 0, 0, 10000},
    {3, 0, 0, 20000, 20000, 250, 0, 0, 20000},
    {3, 1000, 4000, 20000, 21000, 250, 0, 4000, 20000},
    {2, 2, 10, 20000, 25000, 1, 2, 0, 25000},
    {2, 100, 500, 5000, 5500, 20, 10, 50, 5000},
    {1, 50, 100, 10000, 11000, 50, 50, 100, 10000},
    {0, 50, 100, 10000, 10500, 10, 50, 100, 10000},
    {1, 500, 1000, 30000, INT16_MAX, 100, 0, 0, 60000U},
    {1, 10, 50, 950, 990, 10, 0, 0, 1000},
    {0, 0, 0, 1, 1, 0, 0, 0, 1},
};

typedef struct {
    uint16_t type;
    uint8_t first_row, last_range, usual_range;
} sensor;

static const sensor *sensor_of(uint16_t type)
{
    static const sensor sensors[] = {{SGC_AX_VOLTAGE_IN, VOLTAGE, 3, 2},
                                     {SGC_AX_CURRENT_IN, CURRENT, 1, 1},
                                     {SGC_AX_FREQUENCY_IN, FREQUENCY, 2, 1},
                                     {SGC_AX_RESISTANCE_IN, RESISTANCE, 0, 0},
                                     {SGC_AX_PWM_IN, PWM, 1, 0}};
    for (size_t i = 0; i < sizeof sensors / sizeof *sensors; i++)
        if (sensors[i].type == type)
            return &sensors[i];
    return NULL;
}

static const range *range_of(const sgc_ax_input *input)
{
    const sensor *kind = sensor_of(input->type);
    if (input->mode == SGC_AX_DIGITAL || !kind)
        return &ranges[DIGITAL];
    if (input->type == SGC_AX_PWM_IN || (input->type == SGC_AX_FREQUENCY_IN && input->pulses))
        return &ranges[input->type == SGC_AX_PWM_IN ? PWM : RPM];
    return &ranges[kind->first_row + (input->range < kind->last_range ? input->range : kind->last_range)];
}

int32_t sgc_ax_range_top(const sgc_ax_input *input)
{
    return range_of(input)->top;
}

uint8_t sgc_ax_range_digits(const sgc_ax_input *input)
{
    return range_of(input)->digits;
}

/* What the filters hold means nothing in another unit. */
static void derive_unit(sgc_ax_input *input)
{
    const sensor *kind = sensor_of(input->type);
    const range *row = range_of(input);
    bool rpm = row == &ranges[RPM];
    input->filter_digits = rpm && input->digits == 0 ? 0 : row->digits;
    uint8_t unit = 0;
    if (kind && input->mode != SGC_AX_INPUT_OFF && input->mode != SGC_AX_DIGITAL)
        unit = (uint8_t)(1 + (rpm ? (int)RPM : kind->first_row) * VIEWS + input->filter_digits);
    if (unit != input->unit)
        clear_between(input, offsetof(sgc_ax_input, rejection_state), offsetof(sgc_ax_input, span_state));
    input->unit = unit;
}

void sgc_ax_derive_input(sgc_ax_input *input)
{
    static const uint8_t mains_cycles[] = {1, 20, 50, 100};
    const sgc_scale_config line = {0, 0, SGC_AX_TOP_CODE, saturate(sgc_ax_range_top(input)), SGC_SCALE_EXTEND};
    input->converter = line;
    input->scaling.ends = SGC_SCALE_EXTEND;
    input->rejection.n = mains_cycles[input->mains];
    const sgc_moving_average_config moving = {input->filter_constant, SGC_ROUND_CARRY};
    input->moving = moving;
    const sgc_block_average_config average = {input->filter_constant, SGC_ROUND_ZERO};
    input->repeating = average;
    derive_unit(input);
    sgc_boxcar_restart(&input->rejection, &input->rejection_state);
}

static void load_range(sgc_ax_input *input)
{
    const range *row = range_of(input);
    input->digits = input->pv_digits = row->digits;
    const sgc_scale_config line = {row->low, row->low, row->high, row->high, SGC_SCALE_EXTEND};
    input->scaling = line;
    const sgc_span_monitor_config span = {row->span_start, row->span_end, row->hysteresis, input->span.delay};
    input->span = span;
}

static void update_dependants(sgc_ax022401 *core, uint8_t n)
{
    sgc_ax_input *input = &core->inputs[n];
    load_range(input);
    for (sgc_ax_output *output = core->outputs; output != core->outputs + SGC_AX_CHANNELS; output++) {
        if (output->control.signal != INPUTS + n)
            continue;
        output->pv_digits = input->digits;
        output->scaling.x1 = input->scaling.x1;
        output->scaling.x2 = input->scaling.x2;
    }
}

static void update(sgc_ax022401 *core, uint8_t n, const sgc_change *change)
{
    sgc_ax_input *input = &core->inputs[n];
    bool timed = input->type == SGC_AX_FREQUENCY_IN || input->type == SGC_AX_PWM_IN;
    if (change->index == SENSOR_TYPE) {
        input->range = sensor_of(input->type)->usual_range;
        input->pull = timed ? input->pull : 0;
    }
    if (change->index == SENSOR_TYPE || change->index == INPUT_RANGE ||
        (change->index == PULSES && input->type == SGC_AX_FREQUENCY_IN && (!change->value || !change->previous)))
        update_dependants(core, n);
    if (change->index == INPUT_MODE && (change->value == SGC_AX_DIGITAL || change->previous == SGC_AX_DIGITAL))
        load_range(input);
}

static sgc_abort check_limit(const sgc_ax_input *input, sgc_change *change)
{
    const range *row = range_of(input);
    int places = input->digits - row->digits;
    int32_t top = sgc_shift_wide(row->top, places), bottom = sgc_shift_wide(row->bottom, places);
    switch (change->index) {
    case SPAN_START:
        return check_within(change, sgc_shift_wide(row->least_start, places), input->scaling.x1,
                            "the span starts between what the sensor can measure and 7120h");
    case INPUT_LOW:
        return check_within(change, input->span.low > bottom ? input->span.low : bottom, input->scaling.x2,
                            "it must lie in the sensor's range, from 7148h to 7122h");
    case INPUT_HIGH:
        return check_within(change, input->scaling.x1, input->span.high < top ? input->span.high : top,
                            "it must lie in the sensor's range, from 7120h to 7149h");
    case SPAN_END:
        return check_within(change, input->scaling.x2, top + top / 10,
                            "the span ends between 7122h and 110 % of the range");
    case INPUT_HYSTERESIS:
        return check_within(change, 0, top / 10, "the hysteresis is at most 10 % of the range");
    default:
        return 0;
    }
}

static sgc_abort check(const sgc_ax_input *input, sgc_change *change)
{
    const sensor *kind = sensor_of(input->type);
    if (!kind)
        return refuse(change, SGC_ABORT_VALUE,
                      "the types are 40 voltage, 50 current, 60 frequency, 100 resistance and 10000 PWM");
    if (input->mode > SGC_AX_ANALOG && input->mode != SGC_AX_DIGITAL && input->mode != SGC_AX_ANALOG_SWITCH)
        return refuse(change, SGC_ABORT_VALUE, "the modes are 0 off, 1 analog, 10 digital and 20 analog as on/off");
    if (change->index == INPUT_RANGE)
        return check_within(change, 0, kind->last_range, "this sensor type has no such range");
    return check_limit(input, change);
}

static bool takes(const sgc_ax_input *input, uint16_t index, int16_t value)
{
    sgc_change change = {index, 0, true, value, value, NULL};
    return !check_limit(input, &change);
}

void sgc_ax_reconcile_input(sgc_ax022401 *core, uint8_t n)
{
    sgc_ax_input *input = &core->inputs[n];
    const sensor *kind = sensor_of(input->type);
    if (kind && input->range > kind->last_range)
        input->range = kind->usual_range;
    if (core->automatic)
        input->digits = range_of(input)->digits;
    if (!takes(input, SPAN_START, input->span.low) || !takes(input, INPUT_LOW, input->scaling.x1) ||
        !takes(input, INPUT_HIGH, input->scaling.x2) || !takes(input, SPAN_END, input->span.high))
        update_dependants(core, n);
    if (!takes(input, INPUT_HYSTERESIS, input->span.hysteresis))
        input->span.hysteresis =
            sgc_shift_decimals(range_of(input)->hysteresis, input->digits - range_of(input)->digits);
}

/* From the last value, so that a running input neither jumps nor leaves its span. */
static void restart_filters(sgc_ax_input *input)
{
    int16_t y = input->filtered;
    const sgc_moving_average_state moving = {y, 0};
    input->moving_state = moving;
    const sgc_block_average_state repeating = {0, 0, 0, y};
    input->repeating_state = repeating;
    const sgc_iir3_state third_order = {y, y, y, y, y, y, 0};
    input->third_order_state = third_order;
    input->wait = 0;
}

sgc_abort sgc_ax_input_changed(sgc_ax022401 *core, uint8_t n, sgc_change *change)
{
    sgc_ax_input *input = &core->inputs[n];
    sgc_abort refused = check(input, change);
    if (refused)
        return refused;
    if (core->automatic)
        update(core, n, change);
    if (change->index == FILTER_TYPE || change->index == FILTER_CONSTANT ||
        (change->index >= FILTER_POWER && change->index <= LAST_COEFFICIENT))
        restart_filters(input);
    sgc_ax_derive_input(input);
    return 0;
}
