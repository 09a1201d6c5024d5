#include "7_analyses/source/compiled.h"

#include "4_models/model/descriptor.h"
#include "4_models/programs/child.h"
#include "7_analyses/target/replay.h"

#include <stdlib.h>

bool sgc_compiled_open(sgc_compiled *code, const sgc_model *model, const sgc_target_options *target, sgc_error *error)
{
    *code = (sgc_compiled){.model = model};
    if (sgc_names_a_target(target))
        code->build = sgc_target_build_open(target, error);
    return code->build || !sgc_names_a_target(target);
}

void sgc_compiled_clear(sgc_compiled *code)
{
    if (code->build)
        sgc_target_build_close(code->build);
    sgc_program_clear(&code->trapping);
    *code = (sgc_compiled){0};
}

static bool power_on(sgc_child *child, const sgc_program *program, const sgc_model *model, sgc_error *error)
{
    if (!sgc_child_start(child, program, error) || !sgc_child_order(child, SGC_ORDER_RESET, error))
        return false;
    for (size_t i = 0; i < model->descriptor->info.setting_count; i++)
        child->box->in[i] = (int32_t)sgc_number(model, i);
    return sgc_child_order(child, SGC_ORDER_CONFIGURE, error);
}

/* `outputs` may be NULL. */
static bool run_child(sgc_child *child, const sgc_model_info *info, const sgc_witness *input, double *outputs,
                      sgc_error *error)
{
    const size_t most = SGC_MAILBOX_WORDS / (info->input_count + info->output_count);
    for (size_t done = 0; done < input->ticks; done += most) {
        size_t load = input->ticks - done < most ? input->ticks - done : most;
        for (size_t i = 0; i < load * info->input_count; i++)
            child->box->in[i] = (int32_t)input->inputs[done * info->input_count + i];
        child->box->ticks = (int32_t)load;
        if (!sgc_child_order(child, SGC_ORDER_RUN, error))
            return false;
        for (size_t i = 0; outputs && i < load * info->output_count; i++)
            outputs[done * info->output_count + i] = child->box->out[i];
    }
    return true;
}

static bool run_on_host(const sgc_model *model, const sgc_witness *input, double *outputs, sgc_error *error)
{
    sgc_child child;
    bool ran = power_on(&child, model->descriptor->firmware.program, model, error) &&
               run_child(&child, &model->descriptor->info, input, outputs, error);
    sgc_child_stop(&child);
    return ran;
}

static bool run_on_target(const sgc_compiled *code, const sgc_witness *input, double *outputs, sgc_error *error)
{
    const sgc_model_info *info = &code->model->descriptor->info;
    sgc_journal journal = {0};
    sgc_replay replay = {0};
    sgc_model *twin = sgc_model_twin(code->model, SGC_FIXED, error);
    bool ran = twin && sgc_model_keep_journal(twin, &journal, error);
    for (size_t tick = 0; ran && tick < input->ticks; tick++) {
        int32_t row[SGC_MOST_PORTS];
        for (size_t i = 0; i < info->input_count; i++)
            row[i] = (int32_t)input->inputs[tick * info->input_count + i];
        sgc_journal_step(&journal, row, info->input_count, info->output_count);
    }
    ran = ran && sgc_replay_run(code->build, code->model, &journal, false, &replay, error);
    for (size_t i = 0; ran && i < input->ticks * info->output_count; i++)
        outputs[i] = replay.outputs[i];
    sgc_replay_free(&replay);
    sgc_model_free(twin);
    sgc_journal_clear(&journal);
    return ran;
}

double *sgc_compiled_run(const sgc_compiled *code, const sgc_witness *input, sgc_error *error)
{
    double *outputs = sgc_allocate(input->ticks * code->model->descriptor->info.output_count, sizeof *outputs, error);
    if (outputs &&
        (code->build ? run_on_target(code, input, outputs, error) : run_on_host(code->model, input, outputs, error)))
        return outputs;
    free(outputs);
    return NULL;
}

bool sgc_compiled_traps(sgc_compiled *code, const sgc_witness *input, size_t *tick)
{
    static const char flags[] =
        "-fsanitize=signed-integer-overflow,float-cast-overflow -fsanitize-undefined-trap-on-error";
    const sgc_descriptor *descriptor = code->model->descriptor;
    sgc_error ignored;
    if (!code->build && !code->tried_trapping)
        code->has_trapping = sgc_program_build(&code->trapping, descriptor->firmware.program->name, flags, &ignored);
    code->tried_trapping = true;
    if (!code->has_trapping)
        return false;
    sgc_child child;
    bool trapped = power_on(&child, &code->trapping, code->model, &ignored) &&
                   !run_child(&child, &descriptor->info, input, NULL, &ignored) && child.pid == 0;
    if (trapped)
        *tick = (size_t)child.ticks + (size_t)atomic_load(&child.box->tick);
    sgc_child_stop(&child);
    return trapped;
}
