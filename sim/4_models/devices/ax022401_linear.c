/* The AX022401's linear model: its inputs, tables, logic blocks and PIDs, from the blocks of its twin. */
#include "4_models/devices/ax022401_linear.h"

#include <math.h>

static sgc_cell filter(const sgc_ax_linear *self, size_t n, const sgc_ax_input *input, sgc_cell x)
{
    sgc_network *network = self->device->network;
    if (input->filter == NO_FILTER)
        return x;
    if (input->filter != THIRD_ORDER)
        return sgc_ax_through(self, self->clock, n, input->filter == MOVING ? SGC_AX_MOVING : SGC_AX_REPEATING, x,
                              "filter");
    sgc_clock slow = sgc_network_divide_clock(network, self->clock, input->filter_constant, input->wait);
    return sgc_ax_through(self, slow, n, SGC_AX_THIRD_ORDER, sgc_network_sum(network, slow, SGC_FORM({1, x})),
                          "filter");
}

static sgc_cell read_analog(const sgc_ax_linear *self, size_t n, const sgc_ax_input *input)
{
    sgc_cell x = sgc_ax_scaled(self, sgc_ax_linear_measure(self, n), sgc_ax_input_gain(input), INT16_MIN, INT16_MAX,
                               sgc_linear_place_of(self->device, "unit.%zu", n + 1));
    if (!sgc_ax_uses_timer(input))
        x = sgc_ax_through(self, self->clock, n, SGC_AX_REJECTION, x, "mains");
    x = sgc_ax_steady(self, 0, filter(self, n, input, x));
    return sgc_ax_shifted(self, x, input->digits - input->filter_digits,
                          sgc_linear_place_of(self->device, "digits.%zu", n + 1));
}

static sgc_cell span_mode(const sgc_ax_linear *self, size_t n, const sgc_ax_input *input, sgc_cell fv)
{
    const sgc_span_monitor_config *span = &input->span;
    sgc_linear_place place = sgc_linear_place_of(self->device, "span.%zu", n + 1);
    if (!sgc_ax_is_analog(input) || !input->detect)
        return self->zero;
    if (input->span_state.flag != input->fault)
        return sgc_ax_unsettled(self, "input", n, "has left its span, and the fault is still to come");
    if (input->fault == SGC_SPAN_LOW)
        return sgc_ax_while(self, fv, -INFINITY, fmin(span->low + span->hysteresis - 1, span->high), place);
    if (input->fault == SGC_SPAN_HIGH)
        return sgc_ax_while(self, fv, fmax(span->high - span->hysteresis + 1, span->low), INFINITY, place);
    return sgc_ax_while(self, fv, span->low, span->high, place);
}

static void add_input(const sgc_ax_linear *self, size_t n)
{
    const sgc_ax_input *input = &self->core->inputs[n];
    sgc_cell fv = self->zero, pv = fv, switched = fv;
    if (sgc_ax_is_analog(input))
        fv = read_analog(self, n, input);
    if (input->mode == SGC_AX_DIGITAL) {
        switched = sgc_ax_linear_pin(self, n);
        fv = sgc_ax_steady(self, input->on, switched);
    }
    if (input->mode == SGC_AX_ANALOG_SWITCH)
        switched = sgc_ax_while_switched(self, fv, input->scaling.x1, input->scaling.x2, input->on,
                                         sgc_linear_place_of(self->device, "switch.%zu", n + 1));
    if (input->mode != SGC_AX_INPUT_OFF)
        pv = sgc_ax_through(self, self->clock, n, SGC_AX_INPUT_SCALING, fv, "ai.scaling");
    sgc_linear_publish(self->device, 0x7100, (uint8_t)(n + 1), fv);
    sgc_linear_publish(self->device, 0x7130, (uint8_t)(n + 1), pv);
    sgc_cell value = input->mode == SGC_AX_ANALOG ? fv : sgc_ax_steady(self, input->on, switched);
    (void)sgc_ax_linear_offer(self, SGC_AX_FROM_INPUT, n, value, span_mode(self, n, input, fv));
}

/* A table over time is constant before it starts and after its last point. */
static sgc_cell profile_mode(const sgc_ax_linear *self, size_t z, const sgc_ax_table *table)
{
    bool on = table->switch_state.on;
    if (on && table->state.time <= table->config.table.x[table->config.last])
        return sgc_ax_unsettled(self, "table", z, "is running through its profile in time");
    return sgc_ax_linear_switch(self, &table->input, on, sgc_linear_place_of(self->device, "table%zu", z + 1));
}

static uint8_t status_of(const sgc_ax_linear *self, uint8_t source, size_t n)
{
    return self->core->signals[sgc_ax_index(source, n)].status;
}

static void add_table(const sgc_ax_linear *self, size_t z)
{
    const sgc_ax_table *table = &self->core->tables[z];
    sgc_ax_cells read = sgc_ax_linear_read(self, &table->input);
    sgc_cell y, mode = read.mode;
    if (status_of(self, SGC_AX_FROM_TABLE, z) == SGC_VALUE_MISSING) {
        y = mode;
    } else if (table->settings.response[0] == SGC_LOOKUP_TIME) {
        mode = profile_mode(self, z, table);
        y = sgc_ax_steady(self, table->pv, mode);
    } else {
        y = sgc_linear_block(self->device, self->clock, SGC_AX_FIRST_TABLE_BLOCK + z, &read.value, "table%zu", z + 1);
    }
    sgc_linear_publish(self->device, (uint16_t)(0x3017 + 16 * z), 0,
                       sgc_ax_linear_offer(self, SGC_AX_FROM_TABLE, z, y, mode));
}

/* Whether a condition holds where its first argument, with four decimals, is so much above the second. */
static sgc_truth truth_at(const sgc_ax_condition *condition, int difference)
{
    return sgc_condition_step(&condition->config, difference, SGC_VALUE_GOOD, 0, SGC_VALUE_GOOD);
}

/* From a difference's sign on, how far the difference can go in a direction, 1 or -1, before the truth changes. */
static double last_alike(const sgc_ax_condition *condition, int sign, int direction)
{
    while (sign != direction && truth_at(condition, sign + direction) == truth_at(condition, sign))
        sign += direction;
    return sign == direction ? direction * (double)INFINITY : sign;
}

static sgc_cell condition_mode(const sgc_ax_linear *self, const sgc_ax_condition *condition, sgc_truth *truth,
                               sgc_linear_place place)
{
    const sgc_ax_signal *a = &self->core->signals[condition->a.signal], *b = &self->core->signals[condition->b.signal];
    sgc_ax_cells left = sgc_ax_linear_read(self, &condition->a), right = sgc_ax_linear_read(self, &condition->b);
    sgc_cell mode = sgc_ax_plus(self, left.mode, right.mode);
    *truth = sgc_condition_step(&condition->config, a->fine, (sgc_value_status)a->status, b->fine,
                                (sgc_value_status)b->status);
    if (*truth != SGC_TRUTH_TRUE && *truth != SGC_TRUTH_FALSE)
        return mode;
    sgc_cell difference =
        sgc_network_sum(self->device->network, self->clock,
                        SGC_FORM({pow(10, 4 - a->digits), left.value}, {-pow(10, 4 - b->digits), right.value}));
    int sign = (a->fine > b->fine) - (a->fine < b->fine);
    return sgc_ax_plus(
        self, mode,
        sgc_ax_while(self, difference, last_alike(condition, sign, -1), last_alike(condition, sign, 1), place));
}

/* Each condition keeps its truth, up to the first function that always holds. */
static sgc_cell selection_mode(const sgc_ax_linear *self, size_t k, const sgc_ax_logic *logic)
{
    sgc_truth truths[SGC_COUNT(logic->conditions)] = {SGC_TRUTH_FALSE};
    sgc_cell mode = self->zero;
    for (size_t i = 0; i < SGC_COUNT(truths); i++) {
        size_t function = i / SGC_SELECTOR_CONDITIONS;
        if (logic->selector.join[function] == SGC_JOIN_DEFAULT)
            break;
        sgc_linear_place place = sgc_linear_place_of(self->device, "logic%zu.%c%zu", k + 1, "abc"[function],
                                                     i % SGC_SELECTOR_CONDITIONS + 1);
        mode = sgc_ax_plus(self, mode, condition_mode(self, &logic->conditions[i], &truths[i], place));
    }
    if (logic->tables[sgc_selector_step(&logic->selector, truths)] != logic->selected)
        return sgc_ax_unsettled(self, "logic block", k, "is changing its table");
    return mode;
}

static void add_logic(const sgc_ax_linear *self, size_t k)
{
    const sgc_ax_logic *logic = &self->core->logic[k];
    sgc_cell chosen = self->zero, mode = chosen, pv = chosen;
    if (logic->selected) {
        size_t z = logic->selected - 1U;
        const sgc_ax_cells *table = &self->signals[sgc_ax_index(SGC_AX_FROM_TABLE, z)];
        chosen = selection_mode(self, k, logic);
        mode = sgc_ax_plus(self, chosen, table->mode);
        pv =
            sgc_linear_block(self->device, self->clock, SGC_AX_FIRST_TABLE_SHARE + z, &table->value, "logic%zu", k + 1);
    }
    sgc_cell selected = sgc_ax_steady(self, logic->selected, chosen);
    sgc_linear_publish(self->device, 0x4020, (uint8_t)(k + 1),
                       sgc_ax_linear_offer(self, SGC_AX_FROM_LOGIC, k, sgc_ax_plus(self, pv, chosen), mode));
    sgc_linear_publish(self->device, 0x4010, (uint8_t)(k + 1),
                       sgc_ax_linear_offer(self, SGC_AX_FROM_SELECTION, k, selected, chosen));
}

static sgc_cell control(const sgc_ax_linear *self, size_t n, sgc_cell target, sgc_cell feedback)
{
    sgc_network *network = self->device->network;
    const sgc_ax_pid *pid = &self->core->pids[n];
    sgc_clock slow = sgc_network_divide_clock(network, self->clock, pid->settings.cycle_ms, pid->wait);
    sgc_cell w = sgc_network_sum(network, slow, SGC_FORM({1, target}));
    sgc_cell x = sgc_network_sum(network, slow, SGC_FORM({1, feedback}));
    w = sgc_ax_through(self, slow, n, SGC_AX_TARGET_SHARE, w, "pid.target");
    x = sgc_ax_through(self, slow, n, SGC_AX_FEEDBACK_SHARE, x, "pid.feedback");
    return sgc_linear_block(self->device, slow, sgc_ax_block(n, SGC_AX_PID), (const sgc_cell[]){w, x}, "pid.%zu",
                            n + 1);
}

/* Of a push-pull pair one is always cut off at 0, and its integral is no part of the loop. */
static sgc_cell idle_half(const sgc_ax_linear *self, size_t n, sgc_cell target, sgc_cell feedback)
{
    return sgc_linear_opaque(self->device, self->clock, (const sgc_cell[]){target, feedback}, 2, 0,
                             "PID %zu acts on one side of its target only, and is now cut off at 0", n + 1);
}

static void add_pid(const sgc_ax_linear *self, size_t n)
{
    const sgc_ax_pid *pid = &self->core->pids[n];
    sgc_ax_cells target = sgc_ax_linear_read(self, &pid->target), feedback = sgc_ax_linear_read(self, &pid->feedback);
    sgc_cell mode = sgc_ax_plus(self, target.mode, feedback.mode), y = self->zero;
    uint8_t status = status_of(self, SGC_AX_FROM_PID, n);
    double present = sgc_ax_twin_of(self->device->model)->signals[sgc_ax_index(SGC_AX_FROM_PID, n)];
    if (status == SGC_VALUE_FAULTY)
        y = sgc_ax_steady(self, present,
                          sgc_ax_unsettled(self, "PID", n, "stands still, since an input of it is faulty"));
    else if (status == SGC_VALUE_GOOD && pid->settings.response != SGC_RESPONSE_SINGLE && present == 0)
        y = idle_half(self, n, target.value, feedback.value);
    else if (status == SGC_VALUE_GOOD)
        y = control(self, n, target.value, feedback.value);
    sgc_linear_publish(self->device, 0x2460, (uint8_t)(n + 1),
                       sgc_ax_linear_offer(self, SGC_AX_FROM_PID, n, sgc_ax_plus(self, y, mode), mode));
}

void sgc_ax_linearise(sgc_linear_device *device)
{
    sgc_ax_linear self;
    sgc_ax_linear_open(&self, device);
    for (size_t n = 0; n < SGC_AX_CHANNELS; n++)
        add_input(&self, n);
    for (size_t z = 0; z < SGC_AX_TABLES; z++)
        add_table(&self, z);
    for (size_t k = 0; k < SGC_AX_LOGIC_BLOCKS; k++)
        add_logic(&self, k);
    for (size_t n = 0; n < SGC_AX_CHANNELS; n++)
        add_pid(&self, n);
    sgc_ax_linear_outputs(&self);
}
