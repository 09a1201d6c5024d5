#include "1_base/names.h"
#include "1_base/number.h"
#include "1_base/ratio.h"
#include "4_models/model/settings.h"
#include "4_models/model/writes.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static sgc_names setting_names(const sgc_model *model)
{
    return SGC_NAMES(model->descriptor->info.settings, model->descriptor->info.setting_count);
}

/* A scenario's members keep their settings pending, so the ports follow those. */
static void fit_ports(sgc_model *model)
{
    if (!model->descriptor->fit_ports)
        return;
    size_t width = sgc_name_index(setting_names(model), "width");
    model->fitted = model->descriptor->info;
    const sgc_value *value = model->pending[width].text ? &model->pending[width] : &model->values[width];
    if (value->text)
        model->descriptor->fit_ports(&model->fitted, (int)value->number);
}

static bool load_defaults(sgc_model *model, sgc_error *error)
{
    const sgc_model_info *info = &model->descriptor->info;
    for (size_t i = 0; i < info->setting_count; i++)
        if (!sgc_value_parse(&model->pending[i], model->descriptor, i, info->settings[i].initial, error))
            return false;
    model->pending_rate = (sgc_ratio){model->descriptor->rate_hz, 1};
    return true;
}

sgc_model *sgc_model_of(const sgc_descriptor *descriptor, sgc_variant variant, sgc_error *error)
{
    sgc_model *model = sgc_allocate(1, sizeof *model, error);
    if (!model)
        return NULL;
    if (descriptor->kind == SGC_KIND_PROGRAM)
        descriptor->firmware.count_user(descriptor, true);
    model->descriptor = descriptor;
    model->variant = variant;
    model->values = sgc_allocate(descriptor->info.setting_count, sizeof *model->values, error);
    model->pending = sgc_allocate(descriptor->info.setting_count, sizeof *model->pending, error);
    model->instance = sgc_allocate(1, sgc_is_bound(model) ? descriptor->firmware.binding->size : 0, error);
    model->operating =
        sgc_allocate(descriptor->info.input_count + descriptor->info.output_count, sizeof(double), error);
    model->state = sgc_allocate(1, descriptor->behaviour.size, error);
    if (model->values && model->pending && model->instance && model->operating && model->state &&
        load_defaults(model, error) && sgc_model_apply(model, error))
        return model;
    sgc_model_free(model);
    return NULL;
}

sgc_model *sgc_model_as_pending(const sgc_model *model, sgc_variant variant, sgc_error *error)
{
    sgc_model *twin = sgc_model_of(model->descriptor, variant, error);
    if (!twin)
        return NULL;
    bool copied = true;
    for (size_t i = 0; copied && i < model->descriptor->info.setting_count; i++)
        copied =
            sgc_value_copy(&twin->pending[i], model->pending[i].text ? &model->pending[i] : &model->values[i], error);
    for (size_t i = 0; copied && i < model->write_count; i++)
        copied = sgc_writes_add(twin, model->writes[i].key, model->writes[i].value, error);
    twin->pending_rate = model->pending_rate;
    fit_ports(twin);
    if (copied)
        return twin;
    sgc_model_free(twin);
    return NULL;
}

sgc_model *sgc_model_twin(const sgc_model *model, sgc_variant variant, sgc_error *error)
{
    sgc_model *twin = sgc_model_as_pending(model, variant, error);
    if (twin && sgc_model_apply(twin, error))
        return twin;
    sgc_model_free(twin);
    return NULL;
}

static void clear_values(sgc_value *values, size_t count)
{
    for (size_t i = 0; values && i < count; i++)
        sgc_value_clear(&values[i]);
}

void sgc_model_free(sgc_model *model)
{
    if (!model)
        return;
    if (model->state && model->descriptor->behaviour.release)
        model->descriptor->behaviour.release(model);
    sgc_writes_cut(model, 0);
    free(model->writes);
    clear_values(model->values, model->descriptor->info.setting_count);
    clear_values(model->pending, model->descriptor->info.setting_count);
    free(model->values);
    free(model->pending);
    free(model->instance);
    free(model->operating);
    free(model->state);
    if (sgc_is_program(model))
        model->descriptor->firmware.count_user(model->descriptor, false);
    free(model);
}

const sgc_model_info *sgc_model_describe(const sgc_model *model)
{
    return model->descriptor->fit_ports ? &model->fitted : &model->descriptor->info;
}

sgc_port sgc_model_port(const sgc_model *model, size_t port)
{
    const sgc_descriptor *descriptor = model->descriptor;
    const sgc_model_info *info = sgc_model_describe(model);
    sgc_port found = port < info->input_count ? info->inputs[port] : info->outputs[port - info->input_count];
    if (!descriptor->device.port_unit)
        return found;
    sgc_error unused; /* whoever applies the settings reports their refusal */
    sgc_model *twin = model->write_count > model->applied_count ? sgc_model_twin(model, SGC_FIXED, &unused) : NULL;
    found.unit = descriptor->device.port_unit(twin ? twin : model, port);
    sgc_model_free(twin);
    return found;
}

bool sgc_model_notes(const sgc_model *model, sgc_notes *notes, sgc_error *error)
{
    const sgc_descriptor *descriptor = model->descriptor;
    size_t filtered_ports = sgc_is_device(model) ? descriptor->info.input_count + descriptor->info.output_count : 0;
    if (descriptor->behaviour.notes)
        descriptor->behaviour.notes(model, notes);
    for (size_t port = 0; port < filtered_ports; port++) {
        sgc_model *filter = NULL;
        bool done = descriptor->device.port_filter(model, port, &filter, error) &&
                    (!filter || sgc_model_notes(filter, notes, error));
        sgc_model_free(filter);
        if (!done)
            return false;
    }
    return true;
}

static bool is_power_on_only(const sgc_model *model, const char *name)
{
    const char *const *listed = model->descriptor->power_on_only;
    while (listed && *listed && strcmp(*listed, name) != 0)
        listed++;
    return listed && *listed;
}

bool sgc_model_set(sgc_model *model, const char *key, const char *value, sgc_error *error)
{
    const sgc_model_info *info = &model->descriptor->info;
    const sgc_objects *objects = model->descriptor->device.objects;
    size_t index;
    if (!sgc_find_name(setting_names(model), "setting", key, &index, error))
        return objects && objects->takes(model, key, error) ? sgc_writes_add(model, key, value, error)
                                                            : SGC_FAIL_AT(error, "%s", info->name);
    if (model->running && is_power_on_only(model, info->settings[index].name))
        return SGC_FAIL(error, "%s refuses %s=%.200s: it cannot change while running", info->name, key, value);
    sgc_value parsed = {.typed = sgc_format_text(error, "%s=%s", key, value)};
    if (!parsed.typed || !sgc_value_parse(&parsed, model->descriptor, index, value, error)) {
        sgc_value_clear(&parsed);
        return SGC_FAIL_AT(error, "%s refuses %s=%.200s", info->name, key, value);
    }
    sgc_value_clear(&model->pending[index]);
    model->pending[index] = parsed;
    fit_ports(model);
    return true;
}

bool sgc_model_set_rate(sgc_model *model, sgc_ratio hz, sgc_error *error)
{
    const sgc_descriptor *descriptor = model->descriptor;
    if (descriptor->period_setting)
        return SGC_FAIL(error, "%s runs every %s, which its gains depend on; set that instead", descriptor->info.name,
                        descriptor->period_setting);
    if (sgc_is_device(model))
        return SGC_FAIL(error, "%s has the clocks of its manual", descriptor->info.name);
    if (hz.num <= 0 || hz.den <= 0)
        return SGC_FAIL(error, "a rate must be above 0");
    model->pending_rate = sgc_ratio_of(hz.num, hz.den);
    return true;
}

static bool configure(sgc_model *model, sgc_error *error)
{
    const sgc_descriptor *descriptor = model->descriptor;
    if (!sgc_is_bound(model))
        return !descriptor->behaviour.prepare || descriptor->behaviour.prepare(model, error) ||
               SGC_FAIL_AT(error, "%s", descriptor->info.name);
    int32_t settings[SGC_MOST_SETTING_OPERANDS];
    size_t count;
    if (!sgc_settings_as_operands(model, settings, &count, error))
        return false;
    sgc_refusal refusal = descriptor->firmware.binding->configure(model->instance, settings);
    if (refusal) {
        sgc_explain_refusal(model, refusal, error);
        return false;
    }
    sgc_journal_note(model->journal, SGC_OP_CONFIGURE, NULL, 0, settings, count);
    if (descriptor->behaviour.configure)
        descriptor->behaviour.configure(model);
    return true;
}

/* Exchanges the pending values with those in effect, and says whether any differs. A second call undoes it, unless the
 * model had no values yet.
 */
static bool swap_pending(sgc_model *model)
{
    bool changed = false;
    for (size_t i = 0; i < model->descriptor->info.setting_count; i++) {
        sgc_value before = model->values[i];
        if (!model->pending[i].text)
            continue;
        changed = changed || !before.text || strcmp(before.text, model->pending[i].text) != 0;
        model->values[i] = model->pending[i];
        model->pending[i] = before;
    }
    return changed;
}

static sgc_ratio rate_of(const sgc_model *model)
{
    const char *period = model->descriptor->period_setting;
    if (!period)
        return model->pending_rate;
    size_t index = sgc_name_index(setting_names(model), period);
    if (model->descriptor->info.settings[index].kind == SGC_REAL)
        return sgc_ratio_inverse(sgc_setting_as_fraction(sgc_number(model, index)));
    return sgc_ratio_of(1000, (int64_t)sgc_number(model, index));
}

/* Firmware does not know its rate, but a prepare may use it. */
static bool is_retimed(const sgc_model *model)
{
    sgc_ratio rate = rate_of(model);
    return !sgc_is_firmware(model) && (rate.num != model->rate.num || rate.den != model->rate.den);
}

bool sgc_model_apply(sgc_model *model, sgc_error *error)
{
    bool first = model->rate.den == 0, changed = swap_pending(model) || first || is_retimed(model);
    bool configured = !changed || configure(model, error);
    bool accepted = configured && sgc_writes_apply(model, changed, error);
    if (accepted) {
        model->rate = rate_of(model);
    } else {
        sgc_error unused;
        (void)swap_pending(model);
        model->pending_rate = model->rate;
        sgc_writes_cut(model, model->applied_count);
        /* These settings have been accepted before. */
        if (configured && !first && (!changed || configure(model, &unused)))
            (void)sgc_writes_apply(model, true, &unused);
    }
    clear_values(model->pending, model->descriptor->info.setting_count);
    fit_ports(model);
    return accepted;
}

const char *sgc_model_setting(const sgc_model *model, size_t index)
{
    return model->values[index].text;
}

sgc_ratio sgc_model_rate(const sgc_model *model)
{
    return model->clocks[0].num ? model->clocks[0] : model->rate;
}

size_t sgc_model_clocks(const sgc_model *model, sgc_ratio *hz)
{
    size_t count = 1;
    hz[0] = sgc_model_rate(model);
    for (; count < SGC_MOST_CLOCKS && model->clocks[count].num; count++)
        hz[count] = model->clocks[count];
    return count;
}

bool sgc_model_reset(sgc_model *model, sgc_error *error)
{
    const sgc_descriptor *descriptor = model->descriptor;
    if (descriptor->behaviour.release)
        descriptor->behaviour.release(model);
    memset(model->instance, 0, sgc_is_bound(model) ? descriptor->firmware.binding->size : 0);
    memset(model->state, 0, descriptor->behaviour.size);
    model->running = false;
    sgc_journal_note(model->journal, SGC_OP_RESET, NULL, 0, NULL, 0);
    return configure(model, error) && sgc_writes_apply(model, true, error);
}

bool sgc_model_keep_journal(sgc_model *model, sgc_journal *journal, sgc_error *error)
{
    model->journal = journal;
    return sgc_model_reset(model, error);
}

/* A continuous model and a device are moved by a simulation's time, not by ticks. */
static bool needs_simulation(const sgc_model *model)
{
    return sgc_is_continuous(model) || (sgc_is_device(model) && !model->due);
}

void sgc_model_operate_at(sgc_model *model, const double *in, const double *out)
{
    const sgc_model_info *info = &model->descriptor->info;
    for (size_t i = 0; i < info->input_count; i++)
        model->operating[i] = in[i];
    for (size_t i = 0; i < info->output_count; i++)
        model->operating[info->input_count + i] = out[i];
}

void sgc_model_step(sgc_model *model, const double *in, double *out)
{
    const sgc_descriptor *descriptor = model->descriptor;
    sgc_error unused;
    if (descriptor->behaviour.run && descriptor->behaviour.run(model, in, out, 1, &unused))
        return;
    if (descriptor->behaviour.run || needs_simulation(model)) {
        for (size_t i = 0; i < descriptor->info.output_count; i++)
            out[i] = NAN;
        return;
    }
    if (!sgc_is_bound(model) || (model->variant != SGC_FIXED && sgc_has_reference(model))) {
        descriptor->behaviour.step(model, in, out);
        if (model->variant != SGC_FIXED)
            sgc_model_operate_at(model, in, out);
        return;
    }
    int32_t codes_in[SGC_MOST_PORTS], codes_out[SGC_MOST_PORTS];
    for (size_t i = 0; i < descriptor->info.input_count; i++)
        codes_in[i] = (int32_t)in[i];
    descriptor->firmware.binding->step(model->instance, codes_in, codes_out);
    if (model->journal)
        sgc_journal_step(model->journal, codes_in, descriptor->info.input_count, descriptor->info.output_count);
    for (size_t i = 0; i < descriptor->info.output_count; i++)
        out[i] = codes_out[i];
}

/* Only fixed-point code has a port's limits. */
static bool check_inputs(const sgc_model *model, const double *in, size_t ticks, sgc_error *error)
{
    const sgc_model_info *info = sgc_model_describe(model);
    bool limited = model->variant == SGC_FIXED || !sgc_has_reference(model);
    for (size_t tick = 0; tick < ticks; tick++)
        for (const sgc_port *port = info->inputs; port != info->inputs + info->input_count; port++, in++)
            if (!isfinite(*in) || (limited && (*in < port->min || *in > port->max)))
                return SGC_FAIL(error, "%s: in row %zu, %s is %s, which does not fit the port (%s..%s)", info->name,
                                tick, port->name, SGC_NUMBER(*in), SGC_NUMBER(port->min), SGC_NUMBER(port->max));
    return true;
}

static bool check_outputs(const sgc_model_info *info, const double *out, size_t ticks, sgc_error *error)
{
    for (size_t i = 0; i < ticks * info->output_count; i++)
        if (!isfinite(out[i]))
            return SGC_FAIL(error, "%s: in row %zu, %s has grown past all bounds; is the model unstable?", info->name,
                            i / info->output_count, info->outputs[i % info->output_count].name);
    return true;
}

bool sgc_model_run(sgc_model *model, const double *in, double *out, size_t ticks, sgc_error *error)
{
    const sgc_descriptor *descriptor = model->descriptor;
    const sgc_model_info *info = &descriptor->info;
    if (needs_simulation(model))
        return SGC_FAIL(error, "%s is %s, which has no ticks of its own; run it in a simulation", info->name,
                        sgc_is_device(model) ? "a device" : "continuous");
    if (!check_inputs(model, in, ticks, error))
        return false;
    if (descriptor->behaviour.run)
        return descriptor->behaviour.run(model, in, out, ticks, error) &&
               (model->variant == SGC_FIXED || check_outputs(info, out, ticks, error));
    for (size_t tick = 0; tick < ticks; tick++)
        sgc_model_step(model, in + tick * info->input_count, out + tick * info->output_count);
    return check_outputs(info, out, ticks, error);
}

bool sgc_model_call(sgc_model *model, const char *name, const int32_t *arguments, size_t count, int32_t *result,
                    sgc_error *error)
{
    const sgc_binding *binding = model->descriptor->firmware.binding;
    size_t index;
    if (!sgc_is_bound(model))
        return SGC_FAIL(error, "%s has no calls", model->descriptor->info.name);
    if (!sgc_find_name(SGC_NAMES(binding->calls, binding->call_count), "call", name, &index, error))
        return SGC_FAIL_AT(error, "%s", model->descriptor->info.name);
    const sgc_binding_call *call = &binding->calls[index];
    if (count != call->argument_count)
        return SGC_FAIL(error, "%s takes %d arguments, not %zu", call->name, call->argument_count, count);
    for (size_t i = 0; i < count; i++)
        if (arguments[i] < call->min || arguments[i] > call->max)
            return SGC_FAIL(error, "%s: %ld is outside %ld..%ld", call->name, (long)arguments[i], (long)call->min,
                            (long)call->max);
    int32_t returned = call->run(model->instance, arguments);
    if (result)
        *result = returned;
    sgc_journal_note(model->journal, SGC_OP_CALL, &(int32_t){(int32_t)index}, 1, arguments, count);
    if (model->descriptor->behaviour.call)
        model->descriptor->behaviour.call(model, index, arguments);
    return true;
}
