#include "1_base/names.h"
#include "4_models/devices/parts.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

const sgc_device *sgc_shell_device(const sgc_model *model)
{
    return sgc_is_device(model) ? model->descriptor->device.shell->device : NULL;
}

void *sgc_shell_core(const sgc_model *model)
{
    return sgc_is_device(model) ? sgc_parts_of(model)->core : NULL;
}

void *sgc_shell_state(const sgc_model *model)
{
    return sgc_parts_of(model)->state;
}

static const sgc_value *named_setting(const sgc_model *model, const char *name)
{
    const sgc_model_info *info = &model->descriptor->info;
    size_t index = sgc_name_index(SGC_NAMES(info->settings, info->setting_count), name);
    return index < info->setting_count ? &model->values[index] : NULL;
}

const sgc_value *sgc_port_setting(const sgc_model *model, size_t port, const char *name)
{
    size_t inputs = model->descriptor->info.input_count;
    char full[64];
    snprintf(full, sizeof full, "%s%s.%zu", port < inputs ? "" : "out_", name,
             (port < inputs ? port : port - inputs) + 1);
    return named_setting(model, full);
}

static double number_or_zero(const sgc_value *value)
{
    return value ? value->number : 0;
}

static bool set_errors(sgc_model *model, size_t port, sgc_error *error)
{
    /* The multiplier keeps the ports of neighbouring seeds apart. */
    uint32_t seed = (uint32_t)number_or_zero(named_setting(model, "seed")) * UINT32_C(2654435761) + (uint32_t)port;
    sgc_converter_config config = {.bits = 1,
                                   .high = 1,
                                   .gain_error = number_or_zero(sgc_port_setting(model, port, "gain_error")) / 100,
                                   .offset_error = number_or_zero(sgc_port_setting(model, port, "offset_error")),
                                   .noise = number_or_zero(sgc_port_setting(model, port, "noise")),
                                   .seed = seed};
    return sgc_converter_configure(&sgc_parts_of(model)->converters[port], &config, error);
}

static bool make_parts(sgc_model *model, sgc_error *error)
{
    const sgc_shell *shell = model->descriptor->device.shell;
    sgc_shell_parts *parts = *(sgc_shell_parts **)model->state = sgc_allocate(1, sizeof *parts, error);
    if (parts && (parts->core = sgc_allocate(1, shell->device->size, error)) &&
        (parts->state = sgc_allocate(1, shell->state_size, error)))
        return true;
    sgc_shell_release(model);
    return false;
}

bool sgc_shell_prepare(sgc_model *model, sgc_error *error)
{
    const sgc_descriptor *descriptor = model->descriptor;
    bool prepared = sgc_filters_stay(model, error) && (sgc_parts_of(model) || make_parts(model, error));
    for (size_t port = 0; prepared && port < descriptor->info.input_count + descriptor->info.output_count; port++)
        prepared = set_errors(model, port, error);
    memcpy(model->clocks, descriptor->device.shell->clocks, sizeof model->clocks);
    return prepared;
}

void sgc_shell_release(sgc_model *model)
{
    sgc_shell_parts *parts = sgc_parts_of(model);
    if (!parts)
        return;
    for (size_t i = 0; i < SGC_COUNT(parts->converters); i++)
        sgc_converter_release(&parts->converters[i]);
    sgc_twin_free_blocks(parts);
    free(parts->core);
    free(parts->state);
    free(parts);
    *(sgc_shell_parts **)model->state = NULL;
}

void sgc_shell_power_off(sgc_model *model)
{
    const sgc_shell *shell = model->descriptor->device.shell;
    sgc_shell_parts *parts = sgc_parts_of(model);
    sgc_device_reset(shell->device, parts->core);
    memset(parts->state, 0, shell->state_size);
    sgc_twin_free_blocks(parts);
}

static double limit(double value, double low, double high)
{
    if (value > high)
        return high;
    return value > low ? value : low;
}

double sgc_shell_quantise(const sgc_model *model, double code, double step, double low, double high)
{
    return limit(model->variant == SGC_FIXED ? floor(code / step + 0.5) * step : code, low, high);
}

static void step_core(sgc_model *model, const double *in, double *out)
{
    const sgc_shell *shell = model->descriptor->device.shell;
    int32_t codes_in[SGC_MOST_PORTS], codes_out[SGC_MOST_PORTS];
    for (size_t i = 0; i < shell->code_inputs; i++)
        codes_in[i] = (int32_t)limit(floor(in[i] + 0.5), INT32_MIN, INT32_MAX);
    shell->device->step(sgc_parts_of(model)->core, model->due, codes_in, codes_out);
    for (size_t i = 0; i < shell->code_outputs; i++)
        out[i] = codes_out[i];
    if (model->variant != SGC_FIXED && shell->twin.step)
        shell->twin.step(model, model->due, in, out);
}

static bool ticks(const sgc_model *model, unsigned clocks)
{
    return !clocks || (model->due & clocks);
}

void sgc_shell_step(sgc_model *model, const double *in, double *out)
{
    const sgc_descriptor *descriptor = model->descriptor;
    const sgc_shell *shell = descriptor->device.shell;
    sgc_shell_parts *parts = sgc_parts_of(model);
    size_t inputs = descriptor->info.input_count;
    double codes_in[SGC_MOST_PORTS], codes_out[SGC_MOST_PORTS], ideal[SGC_MOST_PORTS];
    for (size_t i = 0; i < inputs && ticks(model, descriptor->device.sampling_clocks); i++)
        parts->sampled[i] = sgc_converter_disturb(&parts->converters[i], in[i]);
    if (shell->encode)
        shell->encode(model, parts->sampled, codes_in);
    else
        memset(codes_in, 0, sizeof codes_in);
    step_core(model, codes_in, codes_out);
    if (!shell->decode)
        return;
    shell->decode(model, codes_out, ideal);
    for (size_t i = 0; i < descriptor->info.output_count; i++) {
        if (ticks(model, shell->output_clocks) || ideal[i] != parts->ideal[i])
            out[i] = sgc_converter_disturb(&parts->converters[inputs + i], ideal[i]);
        parts->ideal[i] = ideal[i];
    }
}
