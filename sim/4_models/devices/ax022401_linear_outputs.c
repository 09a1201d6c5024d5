/* The AX022401's linear model: its outputs, from the control source to the terminal. */
#include "4_models/devices/ax022401_linear.h"

#include <math.h>

/* An output while it is being composed. */
typedef struct {
    const sgc_ax_linear *linear;
    const sgc_ax_output *output;
    size_t n;
    sgc_cell mode, fv;
    sgc_cell demand; /* the current that a loop is to reach, or else the duty */
    bool off;        /* that current is 0, so the loop rests and the diode blocks */
} channel;

static sgc_linear_place place_of(const channel *self, const char *part)
{
    return sgc_linear_place_of(self->linear->device, "%s.%zu", part, self->n + 1);
}

static sgc_cell through(const channel *self, size_t block, sgc_cell x, const char *part)
{
    return sgc_ax_through(self->linear, self->linear->clock, self->n, block, x, part);
}

static sgc_cell unsettled(const channel *self, const char *why)
{
    return sgc_ax_unsettled(self->linear, "output", self->n, why);
}

static void require(channel *self, sgc_cell mode)
{
    self->mode = sgc_ax_plus(self->linear, self->mode, mode);
}

static double twin_command(const channel *self)
{
    return sgc_ax_twin_of(self->linear->device->model)->signals[sgc_ax_index(SGC_AX_FROM_COMMAND, self->n)];
}

static void keep_rule(channel *self, sgc_cell control_mode)
{
    const sgc_ax_output *output = self->output;
    if (output->rule == SGC_AX_IDLE)
        return;
    require(self, control_mode);
    require(self,
            sgc_ax_linear_switch(self->linear, &output->enable, output->enable_state.on, place_of(self, "enable")));
    require(self, sgc_ax_linear_switch(self->linear, &output->overrider, output->override_state.on,
                                       place_of(self, "override")));
}

/* A digital output asks only whether its control is 0. */
static void keep_state(channel *self, sgc_cell control)
{
    const sgc_ax_output *output = self->output;
    int value = self->linear->core->signals[output->control.signal].value;
    double low = value < 0 ? -INFINITY : fmin(value, 1), high = value > 0 ? INFINITY : fmax(value, -1);
    sgc_cell mode = sgc_ax_while(self->linear, control, low, high, place_of(self, "do"));
    sgc_network_leave_out(self->linear->device->network, mode,
                          sgc_linear_place_of(self->linear->device, "out%zu is a switch, and is taken as staying %s",
                                              self->n + 1, output->on ? "on" : "off")
                              .text);
    require(self, mode);
    if ((value != 0) != output->fv)
        require(self, unsettled(self, "is switching"));
    if (value != 0 && output->polarity.mode == SGC_POLARITY_BLINK && output->polarity.blink)
        require(self, unsettled(self, "blinks"));
}

static sgc_cell command(channel *self)
{
    const sgc_ax_linear *linear = self->linear;
    const sgc_ax_output *output = self->output;
    sgc_ax_cells control = sgc_ax_linear_read(linear, &output->control);
    bool digital = output->type >= SGC_AX_ON_OFF;
    keep_rule(self, control.mode);
    if (output->rule == SGC_AX_CONTROL && !digital) {
        sgc_cell x = sgc_ax_scaled(linear, control.value, 1, INT16_MIN, INT16_MAX, place_of(self, "ao.scaling"));
        x = through(self, SGC_AX_OUTPUT_SCALING, x, "ao.scaling");
        return sgc_ax_plus(linear, through(self, SGC_AX_RAMP, x, "ramp"), self->mode);
    }
    if (output->rule == SGC_AX_CONTROL)
        keep_state(self, control.value);
    if (output->rule == SGC_AX_FAULT && !digital && !output->fault_mode)
        require(self, unsettled(self, "holds the command that it had before a fault"));
    return sgc_ax_steady(linear, twin_command(self), self->mode);
}

static sgc_cell milliamps(const channel *self, sgc_cell x)
{
    return sgc_ax_scaled(self->linear, x, pow(10, -self->output->digits), 1, SGC_AX_MOST_CURRENT_MA,
                         place_of(self, "setpoint"));
}

/* The present command does not tell, since that of an unstable loop swings through 0. */
static bool rests_at_zero(const channel *self)
{
    if (self->output->rule != SGC_AX_CONTROL)
        return twin_command(self) <= 0;
    double *rest = &sgc_ax_twin_of(self->linear->device->model)->resting_commands[self->n];
    sgc_network_operate_at(self->linear->device->network, self->fv, rest);
    return *rest < 1e-6;
}

static sgc_cell current_demand(channel *self)
{
    self->off = rests_at_zero(self);
    if (self->off) {
        require(self, sgc_ax_while(self->linear, self->fv, -INFINITY, 0, place_of(self, "setpoint")));
        return self->mode;
    }
    sgc_cell dithered = through(self, SGC_AX_DITHER, milliamps(self, self->fv), "dither");
    return sgc_ax_scaled(self->linear, dithered, 1, 1, INT16_MAX, place_of(self, "dither"));
}

static sgc_cell hotshot_demand(channel *self)
{
    const sgc_ax_output *output = self->output;
    bool pulls_in = output->on && output->hotshot_state.age <= output->hotshot.time;
    int level = pulls_in ? output->hotshot.peak : output->hotshot.hold;
    if (pulls_in)
        require(self, unsettled(self, "is still at its hotshot current"));
    self->off = !output->on || level == 0;
    return self->off ? self->mode : milliamps(self, sgc_ax_steady(self->linear, level, self->mode));
}

/* The core divides by the supply in whole tenths of a volt, and the twin by the true one. */
static sgc_cell voltage_duty(const channel *self, sgc_cell hundredths)
{
    const sgc_ax_linear *linear = self->linear;
    sgc_network *network = linear->device->network;
    sgc_linear_place place = place_of(self, "duty");
    double supply = sgc_ax_supply_tenths(linear->device->model), measured = floor(supply + 0.5);
    if (supply == 0)
        return linear->zero;
    if (measured == 0)
        return unsettled(self, "has a supply that reads as 0");
    double off = SGC_FULL_DUTY * (1 - measured / supply);
    off = fabs(off) < 1e-9 ? 0 : off;
    sgc_cell duty = sgc_network_sum(network, linear->clock, SGC_FORM({1000 / supply, hundredths}));
    duty = sgc_network_round(network, linear->clock, duty,
                             (sgc_rounding_error){.low = fmin(off, 0), .high = fmax(off, 0)}, place.text);
    sgc_network_limit(network, duty, (sgc_limit){0, SGC_FULL_DUTY, SGC_SATURATES}, place.text);
    return sgc_network_round(network, linear->clock, duty, sgc_rounding_of(SGC_ROUND_NEAREST, 0), place.text);
}

static sgc_cell demand_of(channel *self)
{
    const sgc_ax_output *output = self->output;
    if (sgc_ax_is_regulated(output))
        return output->type == SGC_AX_HOTSHOT ? hotshot_demand(self) : current_demand(self);
    if (output->type == SGC_AX_ON_OFF)
        return sgc_ax_steady(self->linear, output->on * SGC_FULL_DUTY, self->mode);
    sgc_cell duty = sgc_ax_shifted(self->linear, self->fv, 2 - output->digits, place_of(self, "duty"));
    if (output->type == SGC_AX_VOLTAGE_OUT)
        return voltage_duty(self, duty);
    return sgc_ax_scaled(self->linear, duty, 1, 0, SGC_FULL_DUTY, place_of(self, "duty"));
}

/* Gives the terminal its value, and returns the current that the core measures. */
static sgc_cell drive(const channel *self)
{
    const sgc_ax_linear *linear = self->linear;
    sgc_linear_device *device = linear->device;
    bool loaded = sgc_ax_is_loaded(device->model, self->n);
    sgc_cell demand = self->demand;
    if (loaded && self->output->shorted)
        demand = sgc_ax_plus(linear, demand, unsettled(self, "waits to try again after a short circuit"));
    if (!sgc_ax_is_regulated(self->output) || self->off || !loaded) {
        sgc_cell no_current = self->off ? demand : linear->zero;
        sgc_ax_linear_terminal(linear, self->n, demand, no_current);
        return no_current;
    }
    sgc_cell amperes = sgc_network_held(device->network);
    sgc_linear_place sensing = place_of(self, "sensing");
    sgc_cell measured =
        sgc_network_round(device->network, linear->clock, sgc_ax_scaled(linear, amperes, 1000, 0, INT16_MAX, sensing),
                          sgc_rounding_of(SGC_ROUND_NEAREST, 0), sensing.text);
    sgc_cell duty = sgc_linear_block(device, linear->clock, sgc_ax_block(self->n, SGC_AX_LOOP),
                                     (const sgc_cell[]){demand, measured}, "loop.%zu", self->n + 1);
    sgc_ax_linear_terminal(linear, self->n, duty, sgc_ax_linear_coil(linear, self->n, duty, amperes));
    return measured;
}

/* The core holds 2370h against a range of recent commands, which has the present one in it. */
static sgc_cell fault_mode(const channel *self, sgc_cell feedback)
{
    const sgc_ax_linear *linear = self->linear;
    const sgc_ax_output *output = self->output;
    if (output->type != SGC_AX_CURRENT_OUT || !output->detect || self->off)
        return linear->zero;
    if (output->monitor_state.flag != SGC_SPAN_GOOD || output->shorted)
        return unsettled(self, "sees an open or a short circuit");
    sgc_cell distance =
        sgc_network_sum(linear->device->network, linear->clock, SGC_FORM({1, feedback}, {-1, self->fv}));
    return sgc_ax_while(linear, distance, -output->tolerance, output->tolerance, place_of(self, "ao.tolerance"));
}

static void offer(const channel *self, sgc_cell current)
{
    const sgc_ax_linear *linear = self->linear;
    const sgc_ax_output *output = self->output;
    sgc_cell feedback = output->type >= SGC_AX_ON_OFF ? sgc_ax_steady(linear, output->on, self->mode) : self->fv;
    if (output->type == SGC_AX_CURRENT_OUT) {
        sgc_cell mean = sgc_ax_steady(linear, 0, through(self, SGC_AX_AVERAGE, current, "averaging"));
        feedback = sgc_ax_shifted(linear, mean, output->digits, place_of(self, "averaging"));
    }
    sgc_cell faults = sgc_ax_plus(linear, self->mode, fault_mode(self, feedback));
    sgc_linear_publish(linear->device, 0x7330, (uint8_t)(self->n + 1),
                       sgc_ax_linear_offer(linear, SGC_AX_FROM_COMMAND, self->n, self->fv, self->mode));
    sgc_linear_publish(linear->device, 0x2370, (uint8_t)(self->n + 1),
                       sgc_ax_linear_offer(linear, SGC_AX_FROM_FEEDBACK, self->n, feedback, faults));
}

static void mirror(channel *self, const channel *first)
{
    const sgc_ax_linear *linear = self->linear;
    self->mode = first->mode;
    self->demand = sgc_network_sum(linear->device->network, linear->clock,
                                   SGC_FORM({SGC_FULL_DUTY, SGC_ONE}, {-1, first->demand}));
    self->fv = sgc_ax_shifted(linear, self->demand, self->output->digits - 2, place_of(self, "duty"));
}

void sgc_ax_linear_outputs(const sgc_ax_linear *self)
{
    channel channels[SGC_AX_CHANNELS];
    for (size_t n = 0; n < SGC_AX_CHANNELS; n++) {
        channel *each = &channels[n];
        *each = (channel){.linear = self, .output = &self->core->outputs[n], .n = n, .mode = self->zero};
        if (sgc_ax_mirrors(self->core, n)) {
            mirror(each, &channels[0]);
        } else {
            each->fv = command(each);
            each->demand = demand_of(each);
        }
        offer(each, drive(each));
    }
}
