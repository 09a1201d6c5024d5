/* The AX022401's tables, logic blocks and PIDs: sections 1.6 to 1.8 of its manual. */
#include "ax022401_parts.h"

#include "../blocks/pid_core.h"

enum { PID_INPUT_RANGE = 10000, CONDITIONS = SGC_SELECTOR_FUNCTIONS * SGC_SELECTOR_CONDITIONS };
enum { INTEGRAL_TIME, DERIVATIVE_TIME, CYCLE_TIME };

static int16_t percent(int16_t value, const sgc_ax_signal *limits, int16_t full)
{
    const sgc_scale_config line = {limits->low, 0, limits->high, full, SGC_SCALE_HOLD};
    return sgc_scale_step(&line, value);
}

/* A table's x has 32 bits, so a physical value need not saturate. */
static int32_t wide_value(const sgc_ax_signal *signal)
{
    if (signal->value > INT16_MIN && signal->value < INT16_MAX)
        return signal->value;
    return sgc_shift_wide(signal->fine, signal->digits - MOST_DIGITS);
}

static void step_table(sgc_ax022401 *core, uint8_t z)
{
    sgc_ax_table *table = &core->tables[z];
    const sgc_ax_signal *input = signal_of(core, &table->input);
    uint8_t status = input->status;
    if (status == SGC_VALUE_MISSING) {
        table->state.time = 0;
        table->switch_state.on = false;
        table->pv = 0;
    } else {
        int32_t x = table->settings.response[0] == SGC_LOOKUP_TIME ? sgc_ax_read_switch(input, &table->switch_state)
                                                                   : wide_value(input);
        table->pv = sgc_lookup_step(&table->config, &table->state, x);
    }
    offer(&core->signals[TABLES + z], table->pv, status);
}

static sgc_truth evaluate(const sgc_ax022401 *core, const sgc_ax_condition *condition)
{
    const sgc_ax_signal *a = signal_of(core, &condition->a), *b = signal_of(core, &condition->b);
    return sgc_condition_step(&condition->config, a->fine, (sgc_value_status)a->status, b->fine,
                              (sgc_value_status)b->status);
}

static void step_logic(sgc_ax022401 *core, uint8_t k)
{
    sgc_ax_logic *logic = &core->logic[k];
    uint8_t status = SGC_VALUE_MISSING;
    logic->selected = 0;
    logic->pv = 0;
    if (logic->enabled) {
        sgc_truth results[CONDITIONS];
        for (uint8_t i = 0; i < (uint8_t)CONDITIONS; i++)
            results[i] = evaluate(core, &logic->conditions[i]);
        logic->selected = logic->tables[sgc_selector_step(&logic->selector, results)];
        const sgc_ax_signal *table = &core->signals[TABLES + logic->selected - 1];
        logic->pv = percent(table->value, table, FULL_PERCENT);
        status = table->status;
    }
    offer(&core->signals[LOGIC + k], logic->pv, status);
    offer(&core->signals[SELECTIONS + k], logic->selected, logic->enabled ? SGC_VALUE_GOOD : SGC_VALUE_MISSING);
}

static int16_t control(const sgc_ax022401 *core, sgc_ax_pid *pid)
{
    const sgc_ax_signal *feedback = signal_of(core, &pid->feedback), *target = signal_of(core, &pid->target);
    const sgc_ax_signal *limits = pid->target.source == SGC_AX_FROM_CONSTANT ? feedback : target;
    if (!pid->state.started) /* an empty sum fits any gain, which spares the first step a long division */
        adopt_gain(&pid->config.pid, &pid->state);
    return sgc_pid_percent_step(&pid->config, &pid->state, percent(target->value, limits, PID_INPUT_RANGE),
                                percent(feedback->value, feedback, PID_INPUT_RANGE));
}

static void step_pid(sgc_ax022401 *core, uint8_t n)
{
    static const sgc_pid_state at_power_on = SGC_PID_AT_POWER_ON;
    sgc_ax_pid *pid = &core->pids[n];
    uint8_t status = worse(signal_of(core, &pid->target)->status, signal_of(core, &pid->feedback)->status);
    if (status == SGC_VALUE_MISSING || core->node.state != SGC_OPERATIONAL) {
        status = SGC_VALUE_MISSING;
        pid->state = at_power_on;
        pid->wait = 0;
        pid->fv = 0;
    } else if (status == SGC_VALUE_GOOD && pid->wait > 0) {
        pid->wait--;
    } else if (status == SGC_VALUE_GOOD) {
        pid->fv = control(core, pid);
        pid->wait = (uint16_t)(pid->settings.cycle_ms - 1U);
    }
    offer(&core->signals[PIDS + n], pid->fv, status);
}

void sgc_ax_step_functions(sgc_ax022401 *core)
{
    for (uint8_t z = 0; z < (uint8_t)SGC_AX_TABLES; z++)
        step_table(core, z);
    for (uint8_t k = 0; k < (uint8_t)SGC_AX_LOGIC_BLOCKS; k++)
        step_logic(core, k);
    for (uint8_t n = 0; n < (uint8_t)SGC_AX_CHANNELS; n++)
        step_pid(core, n);
}

static sgc_abort check_point(const sgc_ax022401 *core, const sgc_ax_table *table, sgc_change *change)
{
    if (table->settings.response[0] == SGC_LOOKUP_TIME)
        return change->sub == 1 ? check_within(change, 0, 0, "a profile in time starts at 0")
                                : check_within(change, 1, SGC_LOOKUP_MOST_X, "an interval lasts from 1 ms to 24 hours");
    if (table->input.signal == NO_SIGNAL || table->input.source == SGC_AX_FROM_CONSTANT)
        return 0;
    const sgc_ax_signal *source = signal_of(core, &table->input);
    int places = table->input.signal >= CONSTANTS ? source->digits : 0;
    source -= places; /* a physical value's limits in whole units, which have not saturated */
    return check_within(change, sgc_shift_wide(source->low < 0 ? source->low : 0, places),
                        sgc_shift_wide(source->high, places), "a point lies within the limits of its source");
}

sgc_abort sgc_ax_table_changed(sgc_ax022401 *core, sgc_change *change)
{
    sgc_ax_table *table = &core->tables[(change->index - FIRST_TABLE) / 16];
    unsigned object = change->index % 16U;
    if (object == TABLE_NUMBER)
        return sgc_ax_check_number(&table->input, change);
    bool of_axis = object == TABLE_RESPONSE && change->sub == 1;
    sgc_abort refused = object == TABLE_X ? check_point(core, table, change)
                        : of_axis ? check_within(change, 0, SGC_LOOKUP_TIME, "the axis is 0 for data or 1 for time")
                                  : 0;
    if (refused)
        return refused;
    sgc_lookup_settings settings = table->settings;
    bool to_time = of_axis && change->value == SGC_LOOKUP_TIME && core->automatic;
    if (to_time) {
        settings.x[0] = 0;
        settings.y[0] = 0;
    }
    if (sgc_lookup_configure(&table->config, &settings))
        return refuse(change, SGC_ABORT_CONFLICT,
                      settings.response[0] == SGC_LOOKUP_TIME
                          ? "each interval in use must last 1 ms or more"
                          : "the x of the points in use must not fall, so write the last point first");
    table->settings = settings;
    table->x_digits = to_time ? 0 : table->x_digits;
    return 0;
}

sgc_abort sgc_ax_logic_changed(const sgc_ax022401 *core, sgc_change *change)
{
    enum { A_NUMBER = 2, B_NUMBER = 4, RELATION };
    unsigned function = change->index >> 4 & 15U, which = change->index & 15U;
    if (function == 0)
        return 0;
    const sgc_ax_condition *condition = &core->logic[(change->index - FIRST_LOGIC) >> 8]
                                             .conditions[(function - 1) * SGC_SELECTOR_CONDITIONS + which - 1];
    if (change->sub == A_NUMBER || change->sub == B_NUMBER)
        return sgc_ax_check_number(change->sub == A_NUMBER ? &condition->a : &condition->b, change);
    return change->sub == RELATION
               ? check_within(change, 0, SGC_IS_LESS_OR_EQUAL, "the operators are 0 to 5: =, !=, >, >=, < and <=")
               : 0;
}

void sgc_ax_derive_pid(sgc_ax_pid *pid)
{
    pid->settings.ti_ms = (uint16_t)sgc_shift_decimals(pid->times[INTEGRAL_TIME], 3 - pid->time_digits);
    pid->settings.td_ms = (uint16_t)sgc_shift_decimals(pid->times[DERIVATIVE_TIME], 3 - pid->time_digits);
    pid->settings.cycle_ms = (uint16_t)sgc_shift_decimals(pid->times[CYCLE_TIME], 3 - pid->time_digits);
    pid->settings.retune = SGC_RETUNE_SUM;
    (void)sgc_pid_percent_configure(&pid->config, &pid->settings); /* the dictionary has checked each range */
    if (pid->wait >= pid->settings.cycle_ms)
        pid->wait = (uint16_t)(pid->settings.cycle_ms - 1U);
}

static sgc_abort check_times(const sgc_ax_pid *pid, sgc_change *change)
{
    int32_t second = sgc_decades[pid->time_digits], least = pid->time_digits == 4 ? 10 : 1;
    for (uint8_t k = INTEGRAL_TIME; k <= (uint8_t)CYCLE_TIME; k++) {
        int32_t time = pid->times[k];
        if ((time >= least && time <= second) || (time == 0 && k != CYCLE_TIME))
            continue;
        if (change->index == PID_TIME_DIGITS)
            return refuse(change, SGC_ABORT_CONFLICT,
                          "with these decimals one of 7452h, 7454h and 7456h leaves 1 ms to 1 s");
        return refuse(change, time > second ? SGC_ABORT_TOO_HIGH : SGC_ABORT_TOO_LOW,
                      "a time lies from 1 ms to 1 s, at the decimals of 6459h");
    }
    return 0;
}

sgc_abort sgc_ax_pid_changed(sgc_ax_pid *pid, sgc_change *change)
{
    if (change->index == TARGET_NUMBER || change->index == FEEDBACK_NUMBER)
        return sgc_ax_check_number(change->index == TARGET_NUMBER ? &pid->target : &pid->feedback, change);
    sgc_abort refused = check_times(pid, change);
    if (!refused)
        sgc_ax_derive_pid(pid);
    return refused;
}
