/* The RM 200's floating-point twin. The core decides when a channel converts, and whether it fails. */
#include "4_models/devices/rm200.h"
#include "model_names.h"

#include <math.h>

static const sgc_rm200 *core_of(const sgc_model *model)
{
    return sgc_shell_core(model);
}

bool sgc_rm_twin_configure(sgc_model *model, uint16_t index, uint8_t sub, sgc_error *error)
{
    const sgc_rm200 *core = core_of(model);
    bool tuned = true;
    (void)index, (void)sub;
    for (size_t n = 0; tuned && n < core->input_count; n++) {
        const sgc_rm_input *input = &core->inputs[n];
        sgc_rm_twin_input *twin = sgc_rm_twin_of(model, n);
        twin->has_codes = twin->has_codes && input->has_codes;
        twin->has_value = twin->has_value && input->has_value;
        if (input->range == SGC_RM_PT100)
            tuned = sgc_twin_tune(model, sgc_rm_curve_block(input, n), &sgc_pt100_descriptor, error, "%s", "");
        else if (input->range > SGC_RM_PT100)
            tuned = sgc_twin_tune(model, sgc_rm_curve_block(input, n), &sgc_thermocouple_descriptor, error, "type=%c",
                                  "BEJKLNRSTW"[input->range - SGC_RM_THERMOCOUPLE]);
    }
    return tuned;
}

static double despiked(sgc_rm_twin_input *twin, bool despike, double code)
{
    if (!twin->has_codes)
        twin->codes[0] = twin->codes[1] = code;
    double middle = fmin(fmax(code, fmin(twin->codes[0], twin->codes[1])), fmax(twin->codes[0], twin->codes[1]));
    twin->codes[1] = twin->codes[0];
    twin->codes[0] = code;
    twin->has_codes = true;
    return despike ? middle : code;
}

static void convert(const sgc_model *model, size_t n, const double *in)
{
    const sgc_rm_input *input = &core_of(model)->inputs[n];
    const sgc_rm_converter *converter = sgc_rm_converter_of(input->range);
    sgc_rm_twin_input *twin = sgc_rm_twin_of(model, n);
    double code = despiked(twin, input->despike, in[SGC_RM_CODES + n]);
    double x = converter->low + (code - converter->zero) * converter->num / converter->den;
    if (input->range >= SGC_RM_PT100) {
        sgc_model *curve = sgc_twin_block(model, sgc_rm_curve_block(input, n));
        const double signals[] = {x, in[SGC_RM_COLD_JUNCTION]};
        sgc_model_step(curve, signals, &x);
        sgc_model_operate_at(curve, signals, &x);
    }
    twin->value = twin->has_value ? twin->value + (x - twin->value) / input->average.n : x;
    twin->has_value = input->has_value;
}

void sgc_rm_twin_step(sgc_model *model, unsigned due, const double *in, double *out)
{
    const sgc_rm200 *core = core_of(model);
    for (size_t n = 0; due && n < core->input_count; n++)
        if (core->inputs[n].converted)
            convert(model, n, in);
    for (size_t n = 0; n < core->output_count; n++) {
        const sgc_rm_converter *range = sgc_rm_converter_of(core->outputs[n].range);
        out[n] = sgc_shell_quantise(model, 4095.0 * (core->outputs[n].driven - range->low) / (range->high - range->low),
                                    1, 0, 4095);
    }
}

bool sgc_rm_twin_read(const sgc_model *model, uint16_t index, uint8_t sub, double *value)
{
    if (index != 0x6401)
        return false;
    const sgc_rm_input *input = &core_of(model)->inputs[sub - 1];
    *value = input->value; /* before the first conversion, and while the input fails */
    if (!sgc_rm_twin_of(model, sub - 1U)->has_value)
        return true;
    *value = sgc_rm_twin_of(model, sub - 1U)->value;
    if (input->range >= SGC_RM_PT100 && input->unit != SGC_RM_CELSIUS)
        *value = fmin(input->unit == SGC_RM_KELVIN ? *value + 2731.5 : 1.8 * *value + 320, INT16_MAX);
    return true;
}
