/* The RM 200's linear model. */
#include "4_models/blocks/linear.h"
#include "4_models/devices/rm200.h"
#include "model_names.h"

#include <math.h>

static const sgc_rm200 *core_of(const sgc_linear_device *self)
{
    return sgc_shell_core(self->model);
}

static double cold_junction_of(const sgc_linear_device *self)
{
    return 10 * sgc_number(self->model, SGC_RM_SET_TERMINALS);
}

/* Asked of a copy of the core, whose range check depends on the sensor and on the cold junction. */
static bool is_accepted(const sgc_linear_device *self, size_t n, int32_t code)
{
    sgc_rm200 core = *core_of(self);
    int32_t in[SGC_RM_INPUTS] = {[SGC_RM_COLD_JUNCTION] = (int32_t)floor(cold_junction_of(self) + 0.5)};
    int32_t out[SGC_RM_OUTPUTS];
    in[SGC_RM_CODES + n] = code;
    core.inputs[n].wait = 0;
    core.inputs[n].despike = false;
    sgc_rm200_core_step(&core, 1, in, out);
    return core.inputs[n].has_value;
}

static int32_t last_accepted(const sgc_linear_device *self, size_t n, int32_t accepted, int32_t refused)
{
    for (int32_t middle; (middle = accepted + (refused - accepted) / 2) != accepted;)
        *(is_accepted(self, n, middle) ? &accepted : &refused) = middle;
    return accepted;
}

/* The codes that pass the range check. False if there are none. Every thermocouple can give 0 uV. */
static bool find_accepted_codes(const sgc_linear_device *self, size_t n, sgc_limit *codes)
{
    uint8_t range = core_of(self)->inputs[n].range;
    const sgc_rm_converter *converter = sgc_rm_converter_of(range);
    int32_t inside = converter->last_code / 2;
    if (range >= SGC_RM_THERMOCOUPLE)
        inside = converter->zero - (int32_t)((double)converter->low * converter->den / converter->num);
    if (!is_accepted(self, n, inside))
        return false;
    *codes = (sgc_limit){last_accepted(self, n, inside, -1), last_accepted(self, n, inside, converter->last_code + 1),
                         SGC_BRANCHES};
    return true;
}

/* A terminal in degrees has the sensor's curve before the converter, and is taken along its tangent. */
static sgc_cell add_converter(sgc_linear_device *self, sgc_clock clock, size_t n)
{
    const sgc_rm_input *input = &core_of(self)->inputs[n];
    sgc_cell sample = sgc_linear_sample(self, clock, n);
    double at = 0, span = 1;
    if (sgc_rm_takes_celsius(self->model, input)) {
        double *terminal = &sgc_rm_twin_of(self->model, n)->terminal;
        sgc_network_operate_at(self->network, sample, terminal);
        sgc_network_leave_out(
            self->network, sample,
            sgc_linear_place_of(self, "in%zu: the sensor's curve is taken as its tangent at %.1f °C.", n + 1, *terminal)
                .text);
        at = *terminal;
        span = 0.01;
    }
    double gain = (sgc_rm_code_at(self->model, n, at + span) - sgc_rm_code_at(self->model, n, at - span)) / (2 * span);
    const sgc_linear_converter converter = {gain, sgc_rm_code_at(self->model, n, at) - gain * at, 1, 0,
                                            sgc_rm_converter_of(input->range)->last_code};
    return sgc_linear_quantise(self, clock, sample, converter, sgc_linear_place_of(self, "adc.%zu", n + 1).text);
}

static sgc_cell add_quantity(sgc_linear_device *self, sgc_clock clock, size_t n, sgc_cell code, sgc_limit accepted)
{
    const sgc_rm_converter *converter = sgc_rm_converter_of(core_of(self)->inputs[n].range);
    sgc_linear_place place = sgc_linear_place_of(self, "range.%zu", n + 1);
    const sgc_linear_site site = {.network = self->network, .place = place.text, .clocks = &clock};
    return sgc_site_line(&site, sgc_site_limit(&site, code, accepted),
                         (sgc_whole_line){converter->zero, converter->low, converter->num, converter->den});
}

/* The core gets whole tenths of a degree. */
static sgc_cell add_cold_junction(sgc_linear_device *self, sgc_clock clock)
{
    double tenths = cold_junction_of(self), added = floor(tenths + 0.5) - tenths;
    return sgc_network_round(self->network, clock, sgc_linear_constant(self, clock, tenths),
                             (sgc_rounding_error){fmin(added, 0), fmax(added, 0), 1, SGC_ROUND_NEAREST},
                             sgc_linear_place_of(self, "cold_junction").text);
}

/* The twin's own average starts at its first value, which no block does. So this block serves the model alone. */
static sgc_cell add_average(sgc_linear_device *self, sgc_clock clock, size_t n, sgc_cell x)
{
    self->failed =
        self->failed || !sgc_twin_tune(self->model, SGC_RM_AVERAGE_BLOCKS + n, &sgc_moving_average_descriptor,
                                       self->error, "n=%d rounding=carry", core_of(self)->inputs[n].average.n);
    return sgc_linear_block(self, clock, SGC_RM_AVERAGE_BLOCKS + n, &x, "average.%zu", n + 1);
}

static sgc_cell add_unit(sgc_linear_device *self, sgc_clock clock, size_t n, sgc_cell celsius)
{
    static const struct {
        double gain, offset, fractions;
    } units[] = {[SGC_RM_CELSIUS] = {1, 0, 1}, [SGC_RM_FAHRENHEIT] = {1.8, 320, 5}, [SGC_RM_KELVIN] = {1, 2731.5, 2}};
    uint8_t unit = core_of(self)->inputs[n].unit;
    sgc_linear_place place = sgc_linear_place_of(self, "unit.%zu", n + 1);
    sgc_cell exact =
        sgc_network_sum(self->network, clock, SGC_FORM({units[unit].gain, celsius}, {units[unit].offset, SGC_ONE}));
    sgc_network_limit(self->network, exact, (sgc_limit){INT16_MIN, INT16_MAX, SGC_SATURATES}, place.text);
    return sgc_network_round(self->network, clock, exact, sgc_rounding_of(SGC_ROUND_NEAREST, units[unit].fractions),
                             place.text);
}

static sgc_cell opaque_input(sgc_linear_device *self, sgc_clock clock, size_t n, const char *why)
{
    double value = 0;
    (void)sgc_rm_twin_read(self->model, 0x6401, (uint8_t)(n + 1), &value);
    return sgc_linear_opaque(self, clock, &self->site->in[n], 1, value, "input %zu %s", n + 1, why);
}

static sgc_cell add_input(sgc_linear_device *self, size_t n)
{
    const sgc_rm_input *input = &core_of(self)->inputs[n];
    sgc_clock clock = sgc_network_divide_clock(self->network, self->site->clocks[0], input->period, input->wait);
    sgc_limit accepted;
    if (!sgc_rm_follows_terminal(self->model, n))
        return opaque_input(self, clock, n, "has a broken sensor");
    if (!find_accepted_codes(self, n, &accepted))
        return opaque_input(self, clock, n, "has failed with its cold junction");
    if (input->despike)
        return opaque_input(self, clock, n, "removes spikes, by a median");
    sgc_cell quantity = add_quantity(self, clock, n, add_converter(self, clock, n), accepted);
    if (input->range < SGC_RM_PT100)
        return add_average(self, clock, n, quantity);
    const sgc_cell signals[] = {quantity, add_cold_junction(self, clock)};
    sgc_cell celsius = sgc_linear_block(self, clock, sgc_rm_curve_block(input, n), signals, "curve.%zu", n + 1);
    return add_unit(self, clock, n, add_average(self, clock, n, celsius));
}

static void add_output(sgc_linear_device *self, size_t n)
{
    const sgc_rm200 *core = core_of(self);
    const sgc_rm_output *output = &core->outputs[n];
    const sgc_rm_converter *range = sgc_rm_converter_of(output->range);
    sgc_clock clock =
        sgc_network_divide_clock(self->network, self->site->clocks[0], core->output_period, core->output_wait);
    sgc_cell value = sgc_linear_setting(self, clock, 0x6411, (uint8_t)(n + 1), output->value);
    if (core->node.bus_fault)
        value = sgc_linear_constant(self, clock, output->hold ? output->driven : 0);
    double gain = 4095.0 / (range->high - range->low);
    sgc_cell code =
        sgc_linear_quantise(self, clock, value, (sgc_linear_converter){gain, -gain * range->low, 1, 0, 4095},
                            sgc_linear_place_of(self, "dac.%zu", n + 1).text);
    sgc_linear_drive(self, clock, n, SGC_FORM({1 / (1000 * gain), code}, {range->low / 1000.0, SGC_ONE}));
}

/* Each byte depends on its own module alone, so that it stands in the way of no analog signal. */
static void add_digital(sgc_linear_device *self)
{
    const sgc_rm200 *core = core_of(self);
    sgc_clock clock = self->site->clocks[0];
    for (size_t n = 0; n < core->input_byte_count; n++)
        sgc_linear_publish(self, 0x6000, (uint8_t)(n + 1),
                           sgc_linear_opaque(self, clock, &self->site->in[SGC_RM_CHANNELS + n], 1, core->input_bytes[n],
                                             "di%zu is a set of bits", n + 1));
    for (size_t n = 0; n < core->output_byte_count; n++) {
        sgc_cell bits = sgc_linear_setting(self, clock, 0x6200, (uint8_t)(n + 1), core->output_bytes[n]);
        size_t port = SGC_RM_OUTPUT_BYTES + n;
        double present = self->model->operating[sgc_model_describe(self->model)->input_count + port];
        self->site->out[port] = sgc_linear_opaque(self, clock, &bits, 1, present, "do%zu is a set of bits", n + 1);
    }
}

void sgc_rm_linearise(sgc_linear_device *self)
{
    const sgc_rm200 *core = core_of(self);
    for (size_t n = 0; n < core->input_count; n++)
        sgc_linear_publish(self, 0x6401, (uint8_t)(n + 1), add_input(self, n));
    for (size_t n = 0; n < core->output_count; n++)
        add_output(self, n);
    add_digital(self);
}
