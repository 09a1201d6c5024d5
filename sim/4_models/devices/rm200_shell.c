/* The analog side of the RM 200's modules, from their data sheets. */
#include "1_base/names.h"
#include "4_models/blocks/common.h"
#include "4_models/blocks/temperature.h"
#include "4_models/devices/rm200.h"

#include <math.h>
#include <string.h>

/* What a Pt100 reads without its compensation lead: about -173 degrees, where the manual says below -150. */
static const double lead_broken_mohm = 30000;

/* Far past the range, and short of where the standard's parabola falls back into it. */
static const double hottest_pt100 = 3000;

static const sgc_rm200 *core_of(const sgc_model *model)
{
    return sgc_shell_core(model);
}

bool sgc_rm_takes_celsius(const sgc_model *model, const sgc_rm_input *input)
{
    return input->range >= SGC_RM_PT100 && sgc_number(model, SGC_RM_SET_SENSORS) != 0;
}

/* Past its type's range a thermocouple keeps the slope of the last kelvin, so that it can overflow. */
static double couple_uv(sgc_thermocouple_type type, double celsius)
{
    sgc_temperature_range range = sgc_thermocouple_range(type);
    double end = sgc_clamp(celsius, range.low, range.high), uv = sgc_thermocouple_uv(type, end);
    if (celsius == end)
        return uv;
    return uv + fabs(celsius - end) * (uv - sgc_thermocouple_uv(type, celsius > end ? end - 1 : end + 1));
}

bool sgc_rm_follows_terminal(const sgc_model *model, size_t n)
{
    double state = sgc_number(model, SGC_RM_SET_FIRST_SENSOR + n);
    return state == SGC_RM_CONNECTED || (state == SGC_RM_LEAD && core_of(model)->inputs[n].range != SGC_RM_PT100);
}

/* In the converter's unit, which is a thousandth of the terminal's. */
static double quantity_at(const sgc_model *model, size_t n, double terminal)
{
    const sgc_rm_input *input = &core_of(model)->inputs[n];
    double state = sgc_number(model, SGC_RM_SET_FIRST_SENSOR + n);
    /* The sensor current drives an open temperature input past its range. */
    if (state == SGC_RM_OPEN || state == SGC_RM_SHORT)
        return state == SGC_RM_OPEN && input->range >= SGC_RM_PT100 ? INFINITY : 0;
    if (!sgc_rm_follows_terminal(model, n))
        return lead_broken_mohm;
    if (!sgc_rm_takes_celsius(model, input))
        return 1000 * terminal;
    if (input->range == SGC_RM_PT100)
        return 1000 * sgc_pt100_ohms(fmin(terminal, hottest_pt100));
    sgc_thermocouple_type type = (sgc_thermocouple_type)(input->range - SGC_RM_THERMOCOUPLE);
    return couple_uv(type, terminal) - sgc_thermocouple_uv(type, sgc_number(model, SGC_RM_SET_TERMINALS));
}

double sgc_rm_code_at(const sgc_model *model, size_t n, double terminal)
{
    const sgc_rm_converter *converter = sgc_rm_converter_of(core_of(model)->inputs[n].range);
    return converter->zero + (quantity_at(model, n, terminal) - converter->low) * converter->den / converter->num;
}

static double setting_or_zero(const sgc_model *model, const char *name)
{
    const sgc_model_info *info = sgc_model_describe(model);
    size_t index = sgc_name_index(SGC_NAMES(info->settings, info->setting_count), name);
    return index < info->setting_count ? sgc_number(model, index) : 0;
}

void sgc_rm_encode(sgc_model *model, const double *terminals, double *codes)
{
    const sgc_rm200 *core = core_of(model);
    memset(codes, 0, SGC_RM_INPUTS * sizeof *codes);
    for (size_t n = 0; n < core->input_count; n++) {
        const sgc_rm_converter *converter = sgc_rm_converter_of(core->inputs[n].range);
        codes[SGC_RM_CODES + n] =
            sgc_shell_quantise(model, sgc_rm_code_at(model, n, terminals[n]), 1, 0, converter->last_code);
        sgc_rm_twin_of(model, n)->terminal = terminals[n];
    }
    for (size_t n = 0; n < core->input_byte_count; n++)
        codes[SGC_RM_INPUT_BYTES + n] = terminals[SGC_RM_CHANNELS + n];
    codes[SGC_RM_COLD_JUNCTION] = core->input_count ? 10 * sgc_number(model, SGC_RM_SET_TERMINALS) : 0;
    codes[SGC_RM_OUTPUT_FAULTS] = core->output_count ? setting_or_zero(model, "output_faults") : 0;
    codes[SGC_RM_DIGITAL_FAULTS] = core->output_byte_count ? setting_or_zero(model, "module_faults") : 0;
}

/* A single module has only its own channels. */
void sgc_rm_decode(sgc_model *model, const double *codes, double *terminals)
{
    const sgc_rm200 *core = core_of(model);
    size_t count = sgc_model_describe(model)->output_count;
    memcpy(terminals, codes, count * sizeof *codes);
    for (size_t n = 0; n < core->output_count; n++) {
        const sgc_rm_converter *range = sgc_rm_converter_of(core->outputs[n].range);
        terminals[n] = (range->low + codes[n] / 4095 * (range->high - range->low)) / 1000;
    }
}

static const char *unit_of(uint8_t range)
{
    static const char *const units[] = {"mA", "mA", "V", "V", "ohm", "mV"};
    return units[range < SGC_RM_THERMOCOUPLE ? range : SGC_RM_THERMOCOUPLE];
}

const char *sgc_rm_port_unit(const sgc_model *model, size_t port)
{
    const sgc_rm200 *core = core_of(model);
    size_t inputs = sgc_model_describe(model)->input_count;
    if (port < core->input_count)
        return sgc_rm_takes_celsius(model, &core->inputs[port]) ? "°C" : unit_of(core->inputs[port].range);
    return port >= inputs && port - inputs < core->output_count ? unit_of(core->outputs[port - inputs].range) : "";
}

sgc_input_channel sgc_rm_input_channel(const sgc_model *model, size_t n)
{
    static const char *const values[] = {"6401.1", "6401.2", "6401.3", "6401.4", "6401.5", "6401.6",
                                         "6401.7", "6401.8", "6401.9", "6401.A", "6401.B", "6401.C",
                                         "6401.D", "6401.E", "6401.F", "6401.10"};
    if (n >= core_of(model)->input_count)
        return (sgc_input_channel){0};
    const sgc_rm_input *input = &core_of(model)->inputs[n];
    const sgc_rm_converter *converter = sgc_rm_converter_of(input->range);
    if (input->range < SGC_RM_PT100)
        return (sgc_input_channel){values[n], converter->low / 1000.0, converter->high / 1000.0};
    /* A stretch that every type has. */
    if (sgc_rm_takes_celsius(model, input))
        return (sgc_input_channel){values[n], 300, 400};
    return input->range == SGC_RM_PT100 ? (sgc_input_channel){values[n], 100, 200}
                                        : (sgc_input_channel){values[n], 2, 10};
}

bool sgc_rm_has_filter(const sgc_model *model, size_t port, const char *setting)
{
    const sgc_rm200 *core = core_of(model);
    if (port >= core->input_count)
        return port >= sgc_model_describe(model)->input_count;
    return (core->inputs[port].range >= SGC_RM_PT100) == (strcmp(setting, "pole1") == 0);
}
