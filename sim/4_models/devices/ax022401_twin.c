/* A cycle of the AX022401's twin. It has its own values, and the core still takes every decision: faults, switches, the
 * table that is selected, and what commands an output.
 */
#include "4_models/blocks/common.h"
#include "4_models/devices/ax022401.h"

static double step_block(const sgc_model *model, size_t number, double first, double second)
{
    double out;
    sgc_model_step(sgc_twin_block(model, number), (const double[]){first, second}, &out);
    return out;
}

static double through(const sgc_model *model, size_t n, size_t block, double x)
{
    return step_block(model, sgc_ax_block(n, block), x, 0);
}

static double shift(double value, int places)
{
    return sgc_saturate(value * pow(10, places));
}

static double *own_signal(const sgc_model *model, uint8_t source, size_t n)
{
    return &sgc_ax_twin_of(model)->signals[sgc_ax_index(source, n)];
}

double sgc_ax_twin_value(const sgc_model *model, const sgc_ax_route *route)
{
    const sgc_ax_signal *signals = ((const sgc_ax022401 *)sgc_shell_core(model))->signals;
    const sgc_ax_signal *signal = &signals[route->signal];
    uint8_t source = route->source;
    if (sgc_ax_is_physical(source))
        return signals[sgc_ax_signal_index(source, route->number)].fine * pow(10, signal->digits - 4);
    bool whole = source == SGC_AX_FROM_MESSAGE || source == SGC_AX_FROM_SELECTION;
    return whole ? signal->value : sgc_ax_twin_of(model)->signals[route->signal];
}

double sgc_ax_input_gain(const sgc_ax_input *input)
{
    if (input->type == SGC_AX_FREQUENCY_IN && input->pulses)
        return 6 * pow(10, input->filter_digits - 1) / input->pulses;
    if (sgc_ax_uses_timer(input))
        return pow(10, input->filter_digits - 2);
    return input->type == SGC_AX_RESISTANCE_IN ? 1 : (double)sgc_ax_range_top(input) / SGC_AX_TOP_CODE;
}

static double convert(const sgc_model *model, size_t n, const sgc_ax_input *input, double measured)
{
    double value = sgc_saturate(measured * sgc_ax_input_gain(input));
    return sgc_ax_uses_timer(input) ? value : through(model, n, SGC_AX_REJECTION, value);
}

/* The core's counters tell when a filter has a new value. */
static double filter(const sgc_model *model, size_t n, const sgc_ax_input *input, double x, double last)
{
    if (input->filter == THIRD_ORDER)
        return input->wait + 1 == input->filter_constant ? through(model, n, SGC_AX_THIRD_ORDER, x) : last;
    if (input->filter == REPEATING) {
        double mean = through(model, n, SGC_AX_REPEATING, x);
        return input->repeating_state.count == 0 ? mean : last;
    }
    return input->filter == MOVING ? through(model, n, SGC_AX_MOVING, x) : x;
}

static void step_input(const sgc_model *model, size_t n, const sgc_ax_input *input, double measured)
{
    sgc_ax_twin_input *own = &sgc_ax_twin_of(model)->inputs[n];
    own->measured = measured;
    own->fv = input->fv;
    if (sgc_ax_is_analog(input)) {
        own->filtered = filter(model, n, input, convert(model, n, input, measured), own->filtered);
        own->fv = shift(own->filtered, input->digits - input->filter_digits);
    }
    own->pv = input->mode == SGC_AX_INPUT_OFF ? 0 : through(model, n, SGC_AX_INPUT_SCALING, own->fv);
    *own_signal(model, SGC_AX_FROM_INPUT, n) = input->mode == SGC_AX_ANALOG ? own->fv : input->on;
}

static void step_table(const sgc_model *model, const sgc_ax022401 *core, size_t z)
{
    const sgc_ax_table *table = &core->tables[z];
    bool timed = table->settings.response[0] == SGC_LOOKUP_TIME;
    bool missing = core->signals[sgc_ax_index(SGC_AX_FROM_TABLE, z)].status == SGC_VALUE_MISSING;
    double x = timed ? table->switch_state.on : sgc_ax_twin_value(model, &table->input);
    double y = step_block(model, SGC_AX_FIRST_TABLE_BLOCK + z, x, 0);
    *own_signal(model, SGC_AX_FROM_TABLE, z) = missing ? 0 : y;
}

static double logic_value(const sgc_model *model, const sgc_ax_logic *logic)
{
    if (!logic->selected)
        return 0;
    size_t z = logic->selected - 1U;
    return step_block(model, SGC_AX_FIRST_TABLE_SHARE + z, *own_signal(model, SGC_AX_FROM_TABLE, z), 0);
}

static double control(const sgc_model *model, size_t n, const sgc_ax_pid *pid)
{
    double target = through(model, n, SGC_AX_TARGET_SHARE, sgc_ax_twin_value(model, &pid->target));
    double feedback = through(model, n, SGC_AX_FEEDBACK_SHARE, sgc_ax_twin_value(model, &pid->feedback));
    return step_block(model, sgc_ax_block(n, SGC_AX_PID), target, feedback);
}

static void step_pid(const sgc_model *model, const sgc_ax022401 *core, size_t n)
{
    sgc_ax_twin *twin = sgc_ax_twin_of(model);
    uint8_t index = sgc_ax_index(SGC_AX_FROM_PID, n), status = core->signals[index].status;
    if (status == SGC_VALUE_GOOD && core->pids[n].wait + 1 == core->pids[n].settings.cycle_ms)
        twin->signals[index] = control(model, n, &core->pids[n]);
    if (status == SGC_VALUE_MISSING && twin->pid_running[n]) {
        sgc_twin_restart(model, sgc_ax_block(n, SGC_AX_PID));
        twin->signals[index] = 0;
    }
    twin->pid_running[n] = status != SGC_VALUE_MISSING;
}

static void preset_ramp(const sgc_model *model, size_t n, double fv)
{
    int32_t whole = (int32_t)lround(fv), unused;
    sgc_error never; /* any field value fits the call */
    (void)sgc_model_call(sgc_twin_block(model, sgc_ax_block(n, SGC_AX_RAMP)), "preset", &whole, 1, &unused, &never);
}

static double command(const sgc_model *model, size_t n, const sgc_ax_output *output, double last)
{
    if (output->type >= SGC_AX_ON_OFF)
        return output->fv;
    if (output->rule == SGC_AX_CONTROL) {
        double x = sgc_saturate(sgc_ax_twin_value(model, &output->control));
        return through(model, n, SGC_AX_RAMP, through(model, n, SGC_AX_OUTPUT_SCALING, x));
    }
    double fv = output->rule == SGC_AX_FAULT && !output->fault_mode ? last : output->fv;
    preset_ramp(model, n, fv);
    return fv;
}

static double milliamps(const sgc_ax_output *output, double fv)
{
    return sgc_clamp(shift(fv, -output->digits), 0, SGC_AX_MOST_CURRENT_MA);
}

/* The current that a loop is to reach, or else the duty. */
static double demand_of(const sgc_model *model, size_t n, const sgc_ax_output *output, double fv, double supply)
{
    if (output->type == SGC_AX_HOTSHOT)
        return milliamps(output, through(model, n, SGC_AX_PULL_IN, output->on));
    if (output->type == SGC_AX_CURRENT_OUT) {
        double steady = milliamps(output, fv), dithered = through(model, n, SGC_AX_DITHER, steady);
        return steady > 0 ? fmax(dithered, fmin(steady, 1)) : 0;
    }
    double duty = output->type == SGC_AX_ON_OFF ? output->on * SGC_FULL_DUTY : shift(fv, 2 - output->digits);
    if (output->type == SGC_AX_VOLTAGE_OUT)
        duty = supply > 0 ? 1000 * duty / supply : 0;
    return sgc_clamp(duty, 0, SGC_FULL_DUTY);
}

static double drive(const sgc_model *model, size_t n, const sgc_ax_output *output, double demand, double current)
{
    double *feedback = own_signal(model, SGC_AX_FROM_FEEDBACK, n);
    if (output->type == SGC_AX_CURRENT_OUT)
        *feedback = shift(through(model, n, SGC_AX_AVERAGE, current), output->digits);
    else
        *feedback = output->type >= SGC_AX_ON_OFF ? output->on : *own_signal(model, SGC_AX_FROM_COMMAND, n);
    if (output->shorted && output->duty == 0)
        demand = 0;
    return sgc_ax_is_regulated(output) ? step_block(model, sgc_ax_block(n, SGC_AX_LOOP), demand, current) : demand;
}

static void step_outputs(const sgc_model *model, const sgc_ax022401 *core, const double *in, double *out)
{
    double demand = 0;
    for (size_t n = 0; n < SGC_AX_CHANNELS; n++) {
        const sgc_ax_output *output = &core->outputs[n];
        double *fv = own_signal(model, SGC_AX_FROM_COMMAND, n);
        if (sgc_ax_mirrors(core, n)) {
            demand = SGC_FULL_DUTY - demand;
            *fv = shift(demand, output->digits - 2);
            preset_ramp(model, n, *fv);
        } else {
            *fv = command(model, n, output, *fv);
            demand = demand_of(model, n, output, *fv, in[SGC_AX_SUPPLY]);
        }
        out[SGC_AX_DUTY + n] = drive(model, n, output, demand, in[SGC_AX_LOAD_CURRENT + n]);
    }
}

void sgc_ax_twin_step(sgc_model *model, unsigned due, const double *in, double *out)
{
    (void)due; /* there is one clock */
    const sgc_ax022401 *core = sgc_shell_core(model);
    for (size_t n = 0; n < SGC_AX_CHANNELS; n++)
        step_input(model, n, &core->inputs[n], in[SGC_AX_MEASURED + n]);
    for (size_t z = 0; z < SGC_AX_TABLES; z++)
        step_table(model, core, z);
    for (size_t k = 0; k < SGC_AX_LOGIC_BLOCKS; k++)
        *own_signal(model, SGC_AX_FROM_LOGIC, k) = logic_value(model, &core->logic[k]);
    for (size_t n = 0; n < SGC_AX_CHANNELS; n++)
        step_pid(model, core, n);
    step_outputs(model, core, in, out);
}

bool sgc_ax_twin_read(const sgc_model *model, uint16_t index, uint8_t sub, double *value)
{
    static const struct {
        uint16_t index;
        uint8_t source;
    } arrays[] = {{0x2370, SGC_AX_FROM_FEEDBACK},
                  {0x2460, SGC_AX_FROM_PID},
                  {0x4020, SGC_AX_FROM_LOGIC},
                  {0x7330, SGC_AX_FROM_COMMAND}};
    const sgc_ax_twin_input *inputs = sgc_ax_twin_of(model)->inputs;
    const double *own = NULL;
    if ((index & 0xFF0F) == 0x3007)
        own = own_signal(model, SGC_AX_FROM_TABLE, (index - 0x3017U) / 16);
    if (sub > 0 && (index == 0x7100 || index == 0x7130))
        own = index == 0x7100 ? &inputs[sub - 1].fv : &inputs[sub - 1].pv;
    for (size_t i = 0; sub > 0 && i < SGC_COUNT(arrays); i++)
        if (arrays[i].index == index)
            own = own_signal(model, arrays[i].source, sub - 1U);
    if (own)
        *value = *own;
    return own != NULL;
}
