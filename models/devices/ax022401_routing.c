/* The signals between the AX022401's function blocks: tables 15 to 17 of its manual. */
#include "ax022401_parts.h"

typedef char every_signal_has_room[(int)SIGNALS == (int)SGC_AX_SIGNALS ? 1 : -1];

static const struct {
    uint8_t first, count;
} sources[SGC_AX_SOURCES] = {{NO_SIGNAL, 0},
                             {MESSAGES, SGC_AX_CHANNELS + SGC_AX_EXTRAS},
                             {INPUTS, SGC_AX_CHANNELS},
                             {CONSTANTS, SGC_AX_CONSTANTS},
                             {PIDS, SGC_AX_CHANNELS},
                             {TABLES, SGC_AX_TABLES},
                             {LOGIC, SGC_AX_LOGIC_BLOCKS},
                             {COMMANDS, SGC_AX_CHANNELS},
                             {FEEDBACKS, SGC_AX_CHANNELS},
                             {SUPPLY, 1},
                             {TEMPERATURE, 1},
                             {SELECTIONS, SGC_AX_LOGIC_BLOCKS}};

enum { SWITCH_DIGITS = 1, PID_DIGITS = 1 };

/* `digits` are those at which the reader takes a physical value. */
static uint8_t index_at(uint8_t source, uint8_t number, uint8_t digits)
{
    int first = sources[source].first, count = sources[source].count;
    int k = count == 1 && number == 0 ? 0 : number - 1;
    if (k < 0 || k >= count)
        return NO_SIGNAL;
    return (uint8_t)(first + (first >= CONSTANTS ? k * VIEWS + digits : k));
}

uint8_t sgc_ax_signal_index(uint8_t source, uint8_t number)
{
    return index_at(source, number, MOST_DIGITS);
}

static void connect(sgc_ax_route *route, uint8_t digits)
{
    route->signal = index_at(route->source, route->number, digits);
}

sgc_abort sgc_ax_check_number(const sgc_ax_route *route, sgc_change *change)
{
    if (route->source == SGC_AX_NOT_USED)
        return check_within(change, 0, sources[SGC_AX_FROM_MESSAGE].count, "no source has this number");
    uint8_t count = sources[route->source].count;
    return check_within(change, count > 1, count, "its source has no such number");
}

/* A physical argument takes the other's decimals, and two keep all of theirs. */
static void connect_condition(const sgc_ax022401 *core, sgc_ax_condition *condition)
{
    connect(&condition->a, MOST_DIGITS);
    connect(&condition->b, signal_of(core, &condition->a)->digits);
    connect(&condition->a, signal_of(core, &condition->b)->digits);
}

static void connect_all(sgc_ax022401 *core)
{
    for (sgc_ax_output *output = core->outputs; output != core->outputs + SGC_AX_CHANNELS; output++) {
        connect(&output->control, output->pv_digits);
        connect(&output->enable, SWITCH_DIGITS);
        connect(&output->overrider, SWITCH_DIGITS);
    }
    for (sgc_ax_pid *pid = core->pids; pid != core->pids + SGC_AX_CHANNELS; pid++) {
        connect(&pid->feedback, PID_DIGITS);
        bool constant = pid->target.source == SGC_AX_FROM_CONSTANT;
        connect(&pid->target, constant ? signal_of(core, &pid->feedback)->digits : (uint8_t)PID_DIGITS);
    }
    for (sgc_ax_table *table = core->tables; table != core->tables + SGC_AX_TABLES; table++)
        connect(&table->input,
                table->settings.response[0] == SGC_LOOKUP_TIME ? (uint8_t)SWITCH_DIGITS : table->x_digits);
    for (sgc_ax_logic *logic = core->logic; logic != core->logic + SGC_AX_LOGIC_BLOCKS; logic++)
        for (uint8_t k = 0; k < (uint8_t)(SGC_SELECTOR_FUNCTIONS * SGC_SELECTOR_CONDITIONS); k++)
            connect_condition(core, &logic->conditions[k]);
}

static void describe(sgc_ax_signal *signal, int16_t low, int16_t high, uint8_t digits)
{
    signal->low = low;
    signal->high = high;
    signal->digits = digits;
    offer(signal, signal->value, signal->status);
}

/* The limits are in whole units. */
static void describe_physical(sgc_ax_signal views[VIEWS], int16_t low, int16_t high)
{
    for (uint8_t digits = 0; digits < (uint8_t)VIEWS; digits++) {
        views[digits].low = sgc_shift_decimals(low, digits);
        views[digits].high = sgc_shift_decimals(high, digits);
        views[digits].digits = digits;
        views[digits].status = SGC_VALUE_GOOD;
    }
}

void sgc_ax_describe_physicals(sgc_ax022401 *core)
{
    for (uint8_t k = 0; k < (uint8_t)SGC_AX_CONSTANTS; k++)
        describe_physical(&core->signals[CONSTANTS + k * VIEWS], 0, 1);
    describe_physical(&core->signals[SUPPLY], 0, 70);
    describe_physical(&core->signals[TEMPERATURE], -50, 150);
}

static void describe_of_output(sgc_ax_signal *signal, const sgc_ax_output *output, uint8_t digits)
{
    if (is_digital(output))
        describe(signal, 0, 1, 0);
    else
        describe(signal, output->scaling.x1, output->scaling.x2, digits);
}

static void describe_channel(sgc_ax022401 *core, uint8_t n)
{
    const sgc_ax_input *input = &core->inputs[n];
    const sgc_ax_output *output = &core->outputs[n];
    if (input->mode >= SGC_AX_DIGITAL)
        describe(&core->signals[INPUTS + n], 0, 1, 0);
    else
        describe(&core->signals[INPUTS + n], input->scaling.x1, input->scaling.x2, input->digits);
    describe_of_output(&core->signals[MESSAGES + n], output, output->pv_digits);
    describe_of_output(&core->signals[COMMANDS + n], output, output->digits);
    describe_of_output(&core->signals[FEEDBACKS + n], output, output->digits);
    describe(&core->signals[PIDS + n], 0, FULL_PERCENT, 1);
}

void sgc_ax_wire(sgc_ax022401 *core)
{
    sgc_ax_signal *signals = core->signals;
    for (uint8_t n = 0; n < (uint8_t)SGC_AX_CHANNELS; n++)
        describe_channel(core, n);
    for (uint8_t k = 0; k < (uint8_t)SGC_AX_EXTRAS; k++)
        describe(&signals[EXTRAS + k], core->extras[k].low, core->extras[k].high, core->extras[k].digits);
    for (uint8_t k = 0; k < (uint8_t)SGC_AX_CONSTANTS; k++)
        sgc_ax_offer_physical(&signals[CONSTANTS + k * VIEWS], sgc_float_scaled(core->constants[k], 10000));
    for (uint8_t z = 0; z < (uint8_t)SGC_AX_TABLES; z++)
        describe(&signals[TABLES + z], core->tables[z].config.min, core->tables[z].config.max,
                 core->tables[z].y_digits);
    for (uint8_t k = 0; k < (uint8_t)SGC_AX_LOGIC_BLOCKS; k++) {
        describe(&signals[LOGIC + k], 0, FULL_PERCENT, 1);
        describe(&signals[SELECTIONS + k], 1, SGC_AX_TABLES, 0);
    }
    connect_all(core);
    sgc_ax_offer_messages(core);
}

void sgc_ax_offer_messages(sgc_ax022401 *core)
{
    uint8_t status = core->node.bus_fault ? SGC_VALUE_FAULTY : SGC_VALUE_GOOD;
    for (uint8_t n = 0; n < (uint8_t)SGC_AX_CHANNELS; n++) {
        const sgc_ax_output *output = &core->outputs[n];
        offer(&core->signals[MESSAGES + n], (int16_t)(is_digital(output) ? output->written_state : output->pv), status);
    }
    for (uint8_t k = 0; k < (uint8_t)SGC_AX_EXTRAS; k++)
        offer(&core->signals[EXTRAS + k], core->extras[k].pv, status);
}

void sgc_ax_offer_physical(sgc_ax_signal views[VIEWS], int32_t fine)
{
    for (uint8_t digits = 0; digits < (uint8_t)VIEWS; digits++) {
        uint16_t step = sgc_decades[MOST_DIGITS - digits];
        int32_t value = sgc_divide_rounded(fine, step, SGC_ROUND_NEAREST, NULL);
        views[digits].value = saturate(value);
        views[digits].fine = value * step;
    }
}

bool sgc_ax_read_switch(const sgc_ax_signal *signal, sgc_hysteresis_state *state)
{
    const sgc_hysteresis_config levels = {signal->low, signal->high};
    state->on = signal->status != SGC_VALUE_MISSING && sgc_hysteresis_step(&levels, state, signal->value);
    return state->on;
}
