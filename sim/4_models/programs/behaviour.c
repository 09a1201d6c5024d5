/* A user's code as a model's behaviour. Each power-on is a new process, so models never share its static variables. */
#include "4_models/programs/dut.h"
#include "4_models/programs/twin.h"

#include <string.h>

static sgc_child *child_of(const sgc_model *model)
{
    return &((sgc_program_state *)model->state)->child;
}

static size_t copy_settings(const sgc_model *model, int32_t *settings)
{
    for (size_t i = 0; i < model->descriptor->info.setting_count; i++)
        settings[i] = (int32_t)sgc_number(model, i);
    return model->descriptor->info.setting_count;
}

static bool configure(sgc_model *model, sgc_error *error)
{
    const sgc_model_info *info = &model->descriptor->info;
    sgc_child *child = child_of(model);
    copy_settings(model, child->box->in);
    if (sgc_child_order(child, SGC_ORDER_CONFIGURE, error))
        return true;
    sgc_error typed = {"it refuses"};
    for (size_t i = 0; i < info->setting_count; i++)
        sgc_error_append(&typed, " %s=%s", info->settings[i].name, sgc_text(model, i));
    return child->pid > 0 && SGC_FAIL_AT(error, "%s", typed.message);
}

/* Most models only hold settings, so the process starts when it is first needed. */
static bool power_on(sgc_model *model, sgc_error *error)
{
    sgc_child *child = child_of(model);
    if (sgc_child_start(child, model->descriptor->firmware.program, error) &&
        sgc_child_order(child, SGC_ORDER_RESET, error) && configure(model, error))
        return true;
    sgc_child_stop(child);
    return false;
}

bool sgc_dut_has_defaults(const sgc_model *model)
{
    const sgc_model_info *info = &model->descriptor->info;
    for (size_t i = 0; i < info->setting_count; i++)
        if (strcmp(sgc_text(model, i), info->settings[i].initial) != 0)
            return false;
    return true;
}

static bool prepare(sgc_model *model, sgc_error *error)
{
    const sgc_child *child = child_of(model);
    if (!(child->box ? configure(model, error) : sgc_dut_has_defaults(model) || power_on(model, error)))
        return false;
    /* A flow is read from power-on with one set of settings. */
    if (model->running || child->ticks > 0)
        sgc_program_forgo_reference(model, "its settings change while it runs");
    else
        sgc_twin_clear(model);
    int32_t settings[SGC_MOST_BOUND_SETTINGS];
    sgc_journal_note(model->journal, SGC_OP_CONFIGURE, NULL, 0, settings, copy_settings(model, settings));
    return true;
}

static void release(sgc_model *model)
{
    sgc_child_stop(child_of(model));
    sgc_twin_clear(model);
}

/* How many of these ticks the mailbox holds. */
static size_t load_of(const sgc_model_info *info, size_t ticks)
{
    size_t most = SGC_MAILBOX_WORDS / (info->input_count > info->output_count ? info->input_count : info->output_count);
    return ticks < most ? ticks : most;
}

static bool take_outputs(const sgc_model *model, size_t ticks, double *out, sgc_error *error)
{
    const sgc_model_info *info = &model->descriptor->info;
    const sgc_child *child = child_of(model);
    for (size_t i = 0; i < ticks * info->output_count; i++) {
        const sgc_port *port = &info->outputs[i % info->output_count];
        out[i] = child->box->out[i];
        if (out[i] < port->min || out[i] > port->max)
            return SGC_FAIL(error, "at tick %llu: %s is %.0f, outside the %.0f..%.0f that it declares",
                            (unsigned long long)(child->ticks - ticks + i / info->output_count), port->name, out[i],
                            port->min, port->max);
    }
    return true;
}

static bool run_load(sgc_model *model, const double *in, double *out, size_t ticks, sgc_error *error)
{
    const sgc_model_info *info = &model->descriptor->info;
    sgc_child *child = child_of(model);
    for (size_t i = 0; i < ticks * info->input_count; i++)
        child->box->in[i] = (int32_t)in[i];
    for (size_t tick = 0; model->journal && tick < ticks; tick++)
        sgc_journal_step(model->journal, child->box->in + tick * info->input_count, info->input_count,
                         info->output_count);
    child->box->ticks = (int32_t)ticks;
    return sgc_child_order(child, SGC_ORDER_RUN, error) && take_outputs(model, ticks, out, error);
}

static bool run_code(sgc_model *model, const double *in, double *out, size_t ticks, sgc_error *error)
{
    const sgc_model_info *info = &model->descriptor->info;
    bool going = child_of(model)->box || power_on(model, error);
    for (size_t done = 0, load; going && done < ticks; done += load) {
        load = load_of(info, ticks - done);
        going = run_load(model, in + done * info->input_count, out + done * info->output_count, load, error);
    }
    return going;
}

static bool run(sgc_model *model, const double *in, double *out, size_t ticks, sgc_error *error)
{
    bool ran = (!sgc_twin_needs_code(model) || run_code(model, in, out, ticks, error)) &&
               (model->variant == SGC_FIXED || sgc_twin_run(model, in, out, ticks, error));
    return ran || SGC_FAIL_AT(error, "%s", model->descriptor->info.name);
}

bool sgc_dut_time(sgc_model *model, const int32_t *in, size_t ticks, double *seconds, sgc_error *error)
{
    const sgc_model_info *info = &model->descriptor->info;
    sgc_child *child = child_of(model);
    bool going = child->box || power_on(model, error);
    *seconds = 0;
    for (size_t done = 0, load; going && done < ticks; done += load) {
        load = load_of(info, ticks - done);
        memcpy(child->box->in, in + done * info->input_count, load * info->input_count * sizeof *in);
        child->box->ticks = (int32_t)load;
        going = sgc_child_order(child, SGC_ORDER_TIME, error);
        *seconds += child->box->seconds;
    }
    return going || SGC_FAIL_AT(error, "%s", info->name);
}

const sgc_behaviour sgc_dut_behaviour = {
    .size = sizeof(sgc_program_state), .prepare = prepare, .release = release, .run = run};
