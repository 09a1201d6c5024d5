#include "4_models/devices/linear.h"

#include "3_math/network/noise.h"
#include "3_math/network/parts.h"
#include "4_models/devices/parts.h"
#include "4_models/model/width.h"

#include <math.h>
#include <stdarg.h>

static sgc_linear_place place_of(const sgc_linear_device *self, const char *joint, const char *format, va_list values)
    SGC_PRINTF(3, 0);

static sgc_linear_place place_of(const sgc_linear_device *self, const char *joint, const char *format, va_list values)
{
    sgc_linear_place place;
    size_t length = (size_t)snprintf(place.text, sizeof place.text, "%.100s%s", self->site->place, joint);
    vsnprintf(place.text + length, sizeof place.text - length, format, values);
    return place;
}

sgc_linear_place sgc_linear_place_of(const sgc_linear_device *self, const char *part, ...)
{
    va_list values;
    va_start(values, part);
    sgc_linear_place place = place_of(self, ".", part, values);
    va_end(values);
    return place;
}

/* Both twins draw the same noise, so it is no part of their difference. */
static sgc_cell disturb(sgc_linear_device *self, sgc_clock clock, size_t port, sgc_cell ideal, const char *name)
{
    const sgc_converter_config *config = &sgc_parts_of(self->model)->converters[port].config;
    sgc_cell cell = sgc_network_sum(self->network, clock,
                                    SGC_FORM({1 + config->gain_error, ideal}, {config->offset_error, SGC_ONE}));
    sgc_network_add_noise(self->network, cell, config->noise);
    if (config->noise > 0)
        sgc_network_leave_out(self->network, cell,
                              sgc_linear_place_of(self, "%s: the noise of its converter is left out.", name).text);
    return cell;
}

sgc_cell sgc_linear_sample(sgc_linear_device *self, sgc_clock clock, size_t input)
{
    return disturb(self, clock, input, self->site->in[input], self->model->descriptor->info.inputs[input].name);
}

/* The limit is on the code before it is rounded, since that is what the twin limits. */
static sgc_cell quantise(sgc_linear_device *self, sgc_clock clock, sgc_form code, sgc_linear_converter converter,
                         double fractions, const char *place)
{
    sgc_cell exact = sgc_network_sum(self->network, clock, code);
    sgc_network_limit(self->network, exact, (sgc_limit){converter.low, converter.high, SGC_SATURATES}, place);
    sgc_rounding_error unit = sgc_rounding_of(SGC_ROUND_NEAREST, fractions);
    sgc_rounding_error error = {unit.low * converter.step, unit.high * converter.step, converter.step, unit.mode};
    sgc_cell rounded = sgc_network_round(self->network, clock, exact, error, place);
    int bits = sgc_bits_between(converter.low, converter.high, converter.step);
    sgc_network_name_cells(self->network, exact, (sgc_stage_label){.name = place, .type = "converter", .bits = bits});
    return rounded;
}

sgc_cell sgc_linear_quantise(sgc_linear_device *self, sgc_clock clock, sgc_cell value, sgc_linear_converter converter,
                             const char *place)
{
    return quantise(self, clock, SGC_FORM({converter.gain, value}, {converter.offset, SGC_ONE}), converter, 0, place);
}

sgc_cell sgc_linear_adc(sgc_linear_device *self, sgc_clock clock, size_t input, sgc_linear_converter converter)
{
    sgc_linear_place place = sgc_linear_place_of(self, "adc.%zu", input + 1);
    sgc_cell code = sgc_linear_quantise(self, clock, sgc_linear_sample(self, clock, input), converter, place.text);
    if (converter.step == round(converter.step))
        return code;
    return sgc_network_round(self->network, clock, code, sgc_rounding_of(SGC_ROUND_NEAREST, 0), place.text);
}

void sgc_linear_drive(sgc_linear_device *self, sgc_clock clock, size_t output, sgc_form ideal)
{
    const sgc_model_info *info = &self->model->descriptor->info;
    self->site->out[output] = disturb(self, clock, info->input_count + output,
                                      sgc_network_sum(self->network, clock, ideal), info->outputs[output].name);
}

void sgc_linear_dac(sgc_linear_device *self, sgc_clock clock, size_t output, sgc_cell value,
                    sgc_linear_converter converter)
{
    sgc_cell code = quantise(self, clock, SGC_FORM({1, value}), converter, converter.step,
                             sgc_linear_place_of(self, "dac.%zu", output + 1).text);
    sgc_linear_drive(self, clock, output,
                     SGC_FORM({1 / converter.gain, code}, {-converter.offset / converter.gain, SGC_ONE}));
}

sgc_cell sgc_linear_block(sgc_linear_device *self, sgc_clock clock, size_t number, const sgc_cell *in, const char *part,
                          ...)
{
    va_list values;
    va_start(values, part);
    sgc_linear_place place = place_of(self, ".", part, values);
    va_end(values);
    sgc_cell out[SGC_MOST_PORTS] = {SGC_ONE};
    const sgc_linear_site site = {self->network, place.text, &clock, in, out, NULL, 0};
    sgc_model *block = sgc_twin_block(self->model, number);
    const sgc_cell first = (sgc_cell)self->network->cell_count;
    if (!self->failed)
        self->failed = !(block ? sgc_model_linearise(block, &site, self->error)
                               : SGC_FAIL(self->error, "the twin has no block for %s", place.text));
    if (block)
        sgc_network_name_cells(
            self->network, first,
            (sgc_stage_label){.name = place.text, .type = block->descriptor->info.name, .bits = sgc_model_bits(block)});
    return out[0];
}

sgc_cell sgc_linear_constant(sgc_linear_device *self, sgc_clock clock, double value)
{
    return sgc_network_sum(self->network, clock, SGC_FORM({value, SGC_ONE}));
}

sgc_cell sgc_linear_frozen(sgc_linear_device *self, sgc_clock clock, double value, const char *part, ...)
{
    va_list values;
    va_start(values, part);
    sgc_linear_place place = place_of(self, ".", part, values);
    va_end(values);
    sgc_error sentence;
    sgc_error_set(&sentence, "%s holds its last value; the error that this had by then is left out.", place.text);
    sgc_cell cell = sgc_linear_constant(self, clock, value);
    sgc_network_leave_out(self->network, cell, sentence.message);
    return cell;
}

sgc_cell sgc_linear_opaque(sgc_linear_device *self, sgc_clock clock, const sgc_cell *operands, size_t count,
                           double value, const char *why, ...)
{
    va_list values;
    va_start(values, why);
    sgc_linear_place reason = place_of(self, " is not linear: ", why, values);
    va_end(values);
    return sgc_network_opaque(self->network, clock, operands, count, value, reason.text);
}

/* NULL unless the scenario drives or reads it. */
static sgc_linear_object *find_object(const sgc_linear_device *self, uint16_t index, uint8_t sub)
{
    for (size_t i = 0; i < self->site->object_count; i++)
        if (sgc_shell_is_object(self->model, self->site->objects[i].handle, index, sub))
            return &self->site->objects[i];
    return NULL;
}

sgc_cell sgc_linear_setting(sgc_linear_device *self, sgc_clock clock, uint16_t index, uint8_t sub, double present)
{
    sgc_linear_object *object = find_object(self, index, sub);
    if (object && object->written != SGC_NO_CELL) {
        object->taken = true;
        return object->written;
    }
    sgc_cell cell = sgc_linear_constant(self, clock, present);
    if (sgc_parts_of(self->model)->slave)
        sgc_network_leave_out(
            self->network, cell,
            sgc_linear_place_of(self, "%04X.%u is taken as constant, though frames may write it.", index, sub).text);
    sgc_linear_publish(self, index, sub, cell);
    return cell;
}

void sgc_linear_publish(sgc_linear_device *self, uint16_t index, uint8_t sub, sgc_cell cell)
{
    sgc_linear_object *object = find_object(self, index, sub);
    if (object)
        object->read = cell;
}

bool sgc_shell_linearise(sgc_model *model, const sgc_linear_site *site, sgc_error *error)
{
    const sgc_shell *shell = model->descriptor->device.shell;
    if (model->variant == SGC_FIXED)
        return SGC_FAIL(error, "a device's linear model is composed from its floating-point twin");
    sgc_linear_device device = {model, site, site->network, error, false};
    sgc_model_opaque(model, site, "no linear model of this output is known");
    if (shell->linearise)
        shell->linearise(&device);
    return !device.failed;
}
