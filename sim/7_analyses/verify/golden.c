#include "7_analyses/verify/golden.h"

#include "1_base/names.h"
#include "1_base/number.h"
#include "4_models/model/descriptor.h"
#include "7_analyses/target/replay.h"
#include "7_analyses/vectors/golden_judge.h"
#include "7_analyses/vectors/vector.h"
#include "7_analyses/verify/checks.h"

#include <stdlib.h>
#include <string.h>

/* A user's code runs in another process, so ticks go to it in blocks. */
enum { BLOCK_TICKS = 1024 };

typedef struct {
    sgc_verification *verification;
    const sgc_golden_request *request;
    const sgc_verify_options *options;
    sgc_target_build *build; /* NULL on the host */
    bool among_targets;      /* so each check names its own */
} golden_run;

/* One check while it runs. */
typedef struct {
    sgc_golden_data data;
    sgc_golden_judge judge;
    sgc_model *model;
    size_t width; /* of a row */
    sgc_golden_cell *rows;
    double *inputs, *outputs; /* of a block, like the rows */
    size_t count;             /* of the block's ticks */
    /* For a target, which answers all ticks at once. */
    sgc_journal journal;
    sgc_golden_cell *kept;
    size_t kept_count;
} golden_check;

static bool prepare(golden_check *check, FILE *description, sgc_error *error)
{
    const sgc_model_info *info = check->data.info;
    check->width = sgc_vector_port_count(info);
    check->rows = sgc_allocate(BLOCK_TICKS * check->width, sizeof *check->rows, error);
    check->inputs = sgc_allocate(BLOCK_TICKS * info->input_count, sizeof *check->inputs, error);
    check->outputs = sgc_allocate(BLOCK_TICKS * info->output_count, sizeof *check->outputs, error);
    check->model = sgc_model_twin(check->data.request->model, SGC_FIXED, error);
    return check->rows && check->inputs && check->outputs && check->model &&
           sgc_golden_judge_open(&check->judge, &check->data, description, error);
}

static void release(golden_check *check)
{
    sgc_golden_judge_close(&check->judge);
    sgc_model_free(check->model);
    sgc_golden_close(&check->data);
    sgc_journal_clear(&check->journal);
    free(check->rows);
    free(check->inputs);
    free(check->outputs);
    free(check->kept);
}

/* Reads a block and runs it on the host. The last one comes with SGC_END, and may be empty. */
static sgc_next run_block(golden_check *check, sgc_error *error)
{
    size_t inputs = check->data.info->input_count;
    sgc_next next = SGC_MORE;
    for (check->count = 0; check->count < BLOCK_TICKS; check->count++) {
        sgc_golden_cell *row = check->rows + check->count * check->width;
        next = sgc_golden_read(&check->data, row, error);
        if (next != SGC_MORE)
            break;
        for (size_t i = 0; i < inputs; i++)
            check->inputs[check->count * inputs + i] = row[i].value;
    }
    if (next == SGC_FAILED || check->count == 0 ||
        sgc_model_run(check->model, check->inputs, check->outputs, check->count, error))
        return next;
    sgc_error_locate(error, "%s: from tick %llu on", sgc_golden_file_name(check->data.files),
                     (unsigned long long)(check->data.tick_count - check->count));
    return SGC_FAILED;
}

static bool judge_on_host(golden_check *check, sgc_error *error)
{
    sgc_next next = SGC_MORE;
    while (next == SGC_MORE && (next = run_block(check, error)) != SGC_FAILED)
        for (size_t i = 0; i < check->count; i++)
            sgc_golden_judge_tick(&check->judge, check->rows + i * check->width,
                                  check->outputs + i * check->data.info->output_count);
    return next == SGC_END;
}

static bool keep_block(golden_check *check, sgc_error *error)
{
    if (check->data.tick_count > SGC_VECTOR_MOST_TICKS)
        return SGC_FAIL(error, "%s: a target takes at most %d ticks; split the data, or verify it on the host",
                        sgc_golden_file_name(check->data.files), SGC_VECTOR_MOST_TICKS);
    size_t size = check->width * sizeof *check->kept;
    for (size_t i = 0; i < check->count; i++) {
        if (!sgc_grow(&check->kept, check->kept_count, size, error))
            return false;
        memcpy(check->kept + check->kept_count++ * check->width, check->rows + i * check->width, size);
    }
    return true;
}

static bool write_journal(golden_check *check, sgc_error *error)
{
    if (!sgc_model_keep_journal(check->model, &check->journal, error))
        return false;
    sgc_next next = SGC_MORE;
    while (next == SGC_MORE && (next = run_block(check, error)) != SGC_FAILED)
        if (!keep_block(check, error))
            return false;
    return next == SGC_END;
}

static bool judge_on_target(golden_check *check, sgc_target_build *build, sgc_error *error)
{
    if (!write_journal(check, error))
        return false;
    sgc_replay replay = {0};
    bool ran = sgc_replay_run(build, check->data.request->model, &check->journal, false, &replay, error) ||
               SGC_FAIL_AT(error, "%s: on %s, from tick %zu on", sgc_golden_file_name(check->data.files),
                           sgc_target_build_target(build), replay.tick_count);
    size_t outputs = check->data.info->output_count;
    for (size_t tick = 0; ran && tick < check->kept_count; tick++) {
        for (size_t i = 0; i < outputs; i++)
            check->outputs[i] = replay.outputs[tick * outputs + i];
        sgc_golden_judge_tick(&check->judge, check->kept + tick * check->width, check->outputs);
    }
    sgc_replay_free(&replay);
    return ran;
}

static void note_idle_tolerance(sgc_golden_data *data)
{
    double tolerance = data->request->tolerance;
    for (size_t i = data->info->input_count; tolerance > 0 && i < sgc_vector_port_count(data->info); i++) {
        const sgc_port *port = sgc_vector_port(data->info, i);
        if (data->columns[i].kind != SGC_FROM_NOWHERE && tolerance >= port->max - port->min)
            sgc_note(&data->unchecked, "%s: a tolerance of %s spans all that %s carries (%s..%s).",
                     sgc_golden_file_name(data->columns[i].file), SGC_NUMBER(tolerance), port->name,
                     SGC_NUMBER(port->min), SGC_NUMBER(port->max));
    }
}

static void conclude(const golden_run *run, golden_check *check, sgc_check *result)
{
    FILE *description = check->judge.description;
    bool passed = sgc_golden_judge_finish(&check->judge);
    note_idle_tolerance(&check->data);
    for (size_t i = 0; run->options->strict && sgc_notes_at(&check->data.unchecked, i); i++) {
        fprintf(description, "%s%s", passed ? "" : "\n", sgc_notes_at(&check->data.unchecked, i));
        passed = false;
    }
    if (!passed && run->among_targets)
        fprintf(description, "\nThat was on %s.", sgc_target_build_target(run->build));
    result->verdict = passed ? SGC_VERDICT_PASSED : SGC_VERDICT_FAILED;
    result->ticks = check->judge.tick_count;
    result->error = check->judge.worst;
    result->bound = run->request->tolerance;
    sgc_note_all(sgc_verification_notes(run->verification), &check->data.notes);
    sgc_note_all(sgc_verification_notes(run->verification), &check->data.unchecked);
}

static bool judge(const golden_run *run, golden_check *check, sgc_check *result, FILE *description, sgc_error *error)
{
    if (run->build && !sgc_target_build_takes(run->build, run->request->model)) {
        result->verdict = SGC_VERDICT_SKIPPED;
        fputs(sgc_why_not_on_target(run->request->model), description);
        return true;
    }
    if (!prepare(check, description, error) ||
        !(run->build ? judge_on_target(check, run->build, error) : judge_on_host(check, error)))
        return false;
    conclude(run, check, result);
    return true;
}

static char *name_check(const golden_run *run, const sgc_golden_data *data, sgc_error *error)
{
    char *files = sgc_golden_name(data, error);
    if (!files || !run->among_targets)
        return files;
    char *name = sgc_format_text(error, "%s on %s", files, sgc_target_build_target(run->build));
    free(files);
    return name;
}

static bool check_table(const golden_run *run, const char *table, sgc_error *error)
{
    golden_check check = {0};
    sgc_draft draft;
    char *name = sgc_golden_open(&check.data, run->request, table, error) ? name_check(run, &check.data, error) : NULL;
    bool checked = name && sgc_draft_open(&draft, error);
    if (checked) {
        sgc_check result = sgc_new_check(SGC_CHECK_VECTOR, check.data.info->name, name);
        result.origin = "recording";
        checked = judge(run, &check, &result, draft.stream, error);
        char *message = sgc_draft_finish(&draft, error);
        result.message = message;
        checked = checked && message && sgc_verification_add(run->verification, &result, error);
        free(message);
    }
    free(name);
    release(&check);
    return checked;
}

/* On the host, or on one target. */
static bool check_tables(golden_run run, const sgc_target_options *target, sgc_error *error)
{
    if (sgc_names_a_target(target) && !(run.build = sgc_target_build_open(target, error)))
        return false;
    bool checked = run.options->path_count > 0 || check_table(&run, NULL, error);
    for (size_t i = 0; checked && i < run.options->path_count; i++)
        checked = check_table(&run, run.options->paths[i], error);
    sgc_target_build_close(run.build);
    return checked;
}

static bool check_on_targets(golden_run run, sgc_error *error)
{
    sgc_target_options target = run.options->target;
    run.among_targets = target.name && sgc_same_name(target.name, "all");
    if (!run.among_targets)
        return check_tables(run, &target, error);
    bool checked = !target.runner || SGC_FAIL(error, "a runner is for one target, and not for all");
    for (size_t i = 0; checked && (target.name = sgc_target_name(i)) != NULL; i++)
        checked = check_tables(run, &target, error);
    return checked;
}

sgc_verification *sgc_verify_golden(const sgc_golden_request *request, const sgc_verify_options *options,
                                    sgc_error *error)
{
    const golden_run run = {sgc_verification_new(options->strict, error), request, options, NULL, false};
    if (run.verification && check_on_targets(run, error)) {
        sgc_verification_finish(run.verification);
        return run.verification;
    }
    sgc_verification_free(run.verification);
    return NULL;
}
