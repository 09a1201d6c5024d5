#include "4_models/programs/reading.h"

#include "1_base/installation.h"
#include "1_base/names.h"
#include "1_base/process.h"
#include "4_models/model/descriptor.h"
#include "4_models/programs/bitcode.h"

#include <pthread.h>
#include <stdlib.h>
#include <string.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER; /* of every program's readings and bitcode */

static sgc_texts reader_command(void)
{
    sgc_error unused;
    const char *named = getenv("SIGCHAIN_READER");
    char *path = named && *named ? sgc_copy_text(named, &unused) : sgc_tool_path("sigchain-reader", &unused);
    sgc_texts command = {.failed = !path};
    if (path)
        sgc_texts_add(&command, "%s", path);
    free(path);
    return command;
}

/* Clears the command. The caller frees what it has printed. */
static char *run_reader(sgc_texts *command, sgc_error *error)
{
    sgc_process_result result = {0};
    const sgc_process process = {
        .argv = (const char *const *)command->items, .time_limit_s = 300, .output_limit = 1 << 30};
    bool ran = sgc_texts_check(command, error) && sgc_process_run(&process, &result, error);
    if (result.missing)
        sgc_error_append(error, "; reading a source needs sigchain-reader, which is the Debian package of that name, "
                                "and is built where clang, llvm-dev and libgmp-dev are installed");
    char *printed = ran ? sgc_copy_text(result.out.bytes, error) : NULL;
    sgc_process_result_free(&result);
    sgc_texts_clear(command);
    return printed;
}

static char *find_clang(sgc_error *error)
{
    sgc_texts command = reader_command();
    sgc_texts_add(&command, "--compiler");
    char *path = run_reader(&command, error);
    if (path)
        path[strcspn(path, "\n")] = '\0';
    return path;
}

static char *read_bitcode(const sgc_model *model, const sgc_bitcode *code, sgc_error *error)
{
    sgc_texts command = reader_command();
    for (size_t i = 0; i < model->descriptor->info.setting_count; i++)
        sgc_texts_add(&command, "%.0f", sgc_number(model, i));
    sgc_texts_add(&command, "--");
    sgc_texts_add_all(&command, &code->files);
    return run_reader(&command, error);
}

/* A refusal names the first function that lacks its source. If that is one of ours, it is added for the next try. */
static char *read_with_models(const sgc_model *model, sgc_bitcode *code, sgc_error *error)
{
    for (;;) {
        char *answer = read_bitcode(model, code, error), function[128];
        const char *call = answer ? strstr(answer, "it calls sgc_") : NULL;
        if (!call || sscanf(call, "it calls %127[a-z0-9_]", function) != 1)
            return answer;
        size_t before = code->files.count;
        bool searched = sgc_bitcode_add_definition(code, function, error);
        if (searched && code->files.count == before)
            return answer;
        free(answer);
        if (!searched)
            return NULL;
    }
}

static char *ask_reader(const sgc_model *model, const char *target, sgc_error *error)
{
    sgc_bitcode code = {0};
    char *clang = find_clang(error), *answer = NULL;
    if (clang && sgc_bitcode_make(&code, model->descriptor->firmware.program, target, clang, error))
        answer = read_with_models(model, &code, error);
    sgc_bitcode_clear(&code);
    free(clang);
    return answer;
}

/* It lasts as long as the program. */
static const char *answer_for(const sgc_model *model, const char *target, sgc_error *error)
{
    char question[32 + 12 * SGC_MOST_BOUND_SETTINGS];
    int length = snprintf(question, sizeof question, "%.30s", target ? target : "");
    for (size_t i = 0; i < model->descriptor->info.setting_count; i++)
        length += snprintf(question + length, sizeof question - (size_t)length, " %.0f", sgc_number(model, i));
    sgc_texts *known = model->descriptor->firmware.program->readings;
    if (!sgc_texts_check(known, error))
        return NULL;
    for (size_t i = 0; i < known->count; i += 2)
        if (strcmp(known->items[i], question) == 0)
            return known->items[i + 1];
    char *answer = ask_reader(model, target, error);
    if (!answer)
        return NULL;
    sgc_texts_add(known, "%s", question);
    sgc_texts_add(known, "%s", answer);
    free(answer);
    return sgc_texts_check(known, error) ? known->items[known->count - 1] : NULL;
}

static bool has_floats(const sgc_flow *flow)
{
    for (const sgc_flow_phase *phase = flow->phases; phase != flow->phases + flow->period; phase++)
        for (size_t i = 0; i < phase->node_count; i++)
            if (phase->nodes[i].kind == SGC_FLOW_FLOAT)
                return true;
    return false;
}

bool sgc_program_read(const sgc_model *model, const char *target, sgc_flow *flow, sgc_error *error)
{
    *flow = (sgc_flow){0};
    const sgc_model_info *info = &model->descriptor->info;
    if (model->descriptor->firmware.program->recipe.sources.count == 0)
        return SGC_FAIL(error, "a shared object has no source to read");
    if (target && sgc_same_name(target, "host"))
        target = NULL;
    pthread_mutex_lock(&lock);
    const char *answer = answer_for(model, target, error);
    pthread_mutex_unlock(&lock);
    if (!answer || !sgc_flow_parse(answer, flow, error))
        return false;
    if (has_floats(flow) && !sgc_check_float_flags(model->descriptor->firmware.program, target, error))
        return false;
    return (flow->input_count == info->input_count && flow->output_count == info->output_count) ||
           SGC_FAIL(error, "its source has other ports for clang than for the compiler that has built it");
}
