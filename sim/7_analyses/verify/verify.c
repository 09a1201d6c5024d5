/* Which checks a verification holds, and in what order. */
#include "1_base/error.h"
#include "1_base/installation.h"
#include "1_base/names.h"
#include "1_base/search.h"
#include "4_models/catalogue/catalogue.h"
#include "4_models/programs/dut.h"
#include "5_scenarios/file/file.h"
#include "7_analyses/export/export.h"
#include "7_analyses/firmware/part.h"
#include "7_analyses/target/batch.h"
#include "7_analyses/vectors/judge.h"
#include "7_analyses/verify/checks.h"
#include "7_analyses/verify/paths.h"
#include "7_analyses/verify/program.h"
#include "7_analyses/verify/reference.h"
#include "7_analyses/verify/scenario.h"
#include "7_analyses/verify/selection.h"
#include "7_analyses/verify/twin.h"

#include <stdlib.h>
#include <string.h>

/* A model with power-on settings, which awaits its reference check. */
typedef struct {
    sgc_model *model;
    char *settings;
} subject;

typedef struct {
    sgc_verification *verification;
    const sgc_selection *selection; /* NULL: every model */
    bool references;
    sgc_target_build *build; /* NULL on the host */
    bool among_targets;      /* so each check names its own */
    sgc_batch waiting;       /* vectors of one model, which share an image */
    subject *subjects;
    size_t subject_count, file_count;
    size_t unnamed; /* how much of a path's start is left out of a check's name */
} campaign;

static char *changed_settings(const sgc_model *model, sgc_error *error)
{
    const sgc_model_info *info = sgc_model_describe(model);
    sgc_draft draft;
    if (!sgc_draft_open(&draft, error))
        return NULL;
    size_t changed = 0;
    for (size_t i = 0; i < info->setting_count; i++)
        if (strcmp(sgc_model_setting(model, i), info->settings[i].initial) != 0)
            fprintf(draft.stream, "%s%s=%s", changed++ ? " " : "", info->settings[i].name, sgc_model_setting(model, i));
    if (!changed)
        fputs("defaults", draft.stream);
    return sgc_draft_finish(&draft, error);
}

static bool is_listed(const campaign *run, const sgc_model *model, const char *settings)
{
    for (size_t i = 0; i < run->subject_count; i++)
        if (strcmp(run->subjects[i].settings, settings) == 0 &&
            strcmp(sgc_model_describe(run->subjects[i].model)->name, sgc_model_describe(model)->name) == 0)
            return true;
    return false;
}

static bool is_selected(const campaign *run, const sgc_model *model)
{
    return !run->selection || run->selection->takes(run->selection->context, sgc_model_describe(model)->name);
}

static bool list_subject(campaign *run, const sgc_model *model, sgc_error *error)
{
    char *settings = changed_settings(model, error);
    if (!settings)
        return false;
    bool listed = is_listed(run, model, settings);
    if (listed || !sgc_grow(&run->subjects, run->subject_count, sizeof *run->subjects, error)) {
        free(settings);
        return listed;
    }
    subject *added = &run->subjects[run->subject_count++];
    *added = (subject){sgc_model_twin(model, SGC_FIXED, error), settings};
    return added->model != NULL;
}

static bool list_catalogue(campaign *run, sgc_error *error)
{
    bool listed = true;
    for (size_t i = 0; listed && sgc_catalogue_name(i); i++) {
        sgc_model *model = sgc_model_new(sgc_catalogue_name(i), SGC_FIXED, error);
        listed = model && (!sgc_is_bound(model) || !is_selected(run, model) || list_subject(run, model, error));
        sgc_model_free(model);
    }
    return listed;
}

static sgc_check new_check(sgc_check_kind kind, const sgc_model *model, const char *name)
{
    return sgc_new_check(kind, sgc_model_describe(model)->name, name);
}

/* Finishes the draft, and adds the check with that message if it was made. */
static bool conclude(campaign *run, bool made, sgc_check check, sgc_draft *draft, sgc_error *error)
{
    char *message = sgc_draft_finish(draft, error);
    check.message = message;
    bool added = made && message && sgc_verification_add(run->verification, &check, error);
    free(message);
    return added;
}

/* Without answers, the vector was skipped. */
static bool judge_vector(campaign *run, const sgc_vector *vector, const sgc_answers *answers, sgc_error *error)
{
    sgc_draft draft;
    const char *target = run->among_targets ? sgc_target_build_target(run->build) : "";
    char *name = sgc_format_text(error, "%s%s%s", vector->path + run->unnamed, *target ? " on " : "", target);
    if (!name || !sgc_draft_open(&draft, error)) {
        free(name);
        return false;
    }
    sgc_check check = new_check(SGC_CHECK_VECTOR, vector->model, name);
    check.origin = vector->origin;
    check.verdict = SGC_VERDICT_SKIPPED;
    if (answers) {
        check.ticks = vector->tick_count;
        check.verdict = sgc_judge_answers(vector, answers, draft.stream) ? SGC_VERDICT_PASSED : SGC_VERDICT_FAILED;
    } else {
        fputs(sgc_why_not_on_target(vector->model), draft.stream);
    }
    if (*target && check.verdict == SGC_VERDICT_FAILED)
        fprintf(draft.stream, "\nThat was on %s.", target);
    bool added = conclude(run, true, check, &draft, error);
    free(name);
    return added;
}

static bool check_on_host(campaign *run, const sgc_vector *vector, sgc_error *error)
{
    sgc_answers answers;
    bool checked = sgc_answers_allocate(vector, &answers, error) &&
                   sgc_execute_on_host(vector, &answers, NULL, error) && judge_vector(run, vector, &answers, error);
    sgc_answers_free(&answers);
    return checked && (!run->references || list_subject(run, vector->model, error));
}

static bool check_waiting(campaign *run, sgc_error *error)
{
    sgc_batch *batch = &run->waiting;
    bool fits = batch->count > 0 && sgc_target_build_takes(run->build, batch->vectors[0]->model);
    bool checked = !fits || sgc_batch_replay(batch, run->build, false, error);
    for (size_t i = 0; checked && i < batch->count; i++) {
        sgc_answers answers = fits ? sgc_batch_answers(batch, i) : (sgc_answers){0};
        checked = judge_vector(run, batch->vectors[i], fits ? &answers : NULL, error);
    }
    sgc_batch_clear(batch);
    return checked;
}

static bool check_reference(campaign *run, const subject *of, sgc_error *error)
{
    sgc_draft draft;
    if (!sgc_draft_open(&draft, error))
        return false;
    sgc_check check = new_check(SGC_CHECK_REFERENCE, of->model, of->settings);
    bool judged = sgc_judge_reference(of->model, of->model, &check, draft.stream, error);
    return conclude(run, judged, check, &draft, error);
}

static bool check_twin(void *context, const sgc_scenario *device, const char *from, const char *to, const char *name,
                       sgc_error *error)
{
    sgc_draft draft;
    if (!sgc_draft_open(&draft, error))
        return false;
    sgc_check check = sgc_new_check(SGC_CHECK_REFERENCE, sgc_scenario_name(device), name);
    bool judged = sgc_judge_twin(device, device, from, to, &check, draft.stream, error);
    return conclude(context, judged, check, &draft, error);
}

/* A core has no reference of its own, but each device around it has a twin. */
static bool check_core(campaign *run, const subject *of, sgc_error *error)
{
    bool found = false;
    for (size_t i = 0; sgc_catalogue_name(i); i++) {
        const sgc_descriptor *device = sgc_catalogue_find(sgc_catalogue_name(i), error);
        if (!device)
            return false;
        if (device->kind != SGC_KIND_DEVICE || strcmp(device->device.core, of->model->descriptor->info.name) != 0)
            continue;
        found = true;
        if (!sgc_visit_paths(device->info.name, check_twin, run, error))
            return false;
    }
    return found || check_reference(run, of, error);
}

static bool check_subject(campaign *run, const subject *of, sgc_error *error)
{
    if (sgc_kind_of(of->model) == SGC_KIND_CORE)
        return check_core(run, of, error);
    if (sgc_is_program(of->model))
        return sgc_check_program(run->verification, of->model, of->settings, false, error);
    return check_reference(run, of, error);
}

static bool is_checkable(const char *path)
{
    return sgc_has_ending(path, SGC_VECTOR_ENDING) || sgc_has_ending(path, SGC_SCENARIO_ENDING);
}

/* Takes the vector over, also when it fails. */
static bool wait_for_target(campaign *run, sgc_vector *vector, sgc_error *error)
{
    if (sgc_batch_takes(&run->waiting, vector) || check_waiting(run, error))
        return sgc_batch_add(&run->waiting, vector, error);
    sgc_vector_free(vector);
    return false;
}

/* Its exported code is held to the vector that an export would write. */
static bool check_firmware(campaign *run, const sgc_scenario *scenario, const char *name, sgc_error *error)
{
    sgc_vector *vector = sgc_firmware_vector(scenario, sgc_verification_notes(run->verification), error);
    if (!vector) {
        const sgc_error why = *error;
        sgc_check check = sgc_new_check(SGC_CHECK_VECTOR, name, "its firmware");
        check.verdict = SGC_VERDICT_SKIPPED;
        check.message = why.message;
        return sgc_verification_add(run->verification, &check, error);
    }
    char *path = sgc_format_text(error, "%s, exported", name);
    if (!path) {
        sgc_vector_free(vector);
        return false;
    }
    free(vector->path);
    vector->path = path;
    return wait_for_target(run, vector, error);
}

static bool check_scenario(campaign *run, const sgc_scenario *scenario, const char *name, sgc_error *error)
{
    bool exports = run->build && sgc_has_firmware_part(scenario);
    if (exports && !check_firmware(run, scenario, name, error))
        return false;
    return (exports && scenario->expectation_count == 0) ||
           sgc_check_scenario(run->verification, scenario, name, run->build != NULL, error);
}

static bool check_scenario_file(campaign *run, const char *path, sgc_error *error)
{
    sgc_scenario *scenario = sgc_scenario_read(path, error);
    bool checked = scenario && check_scenario(run, scenario, path + run->unnamed, error);
    sgc_scenario_free(scenario);
    return checked;
}

static bool check_program_file(campaign *run, const char *path, sgc_error *error)
{
    if (!run->references)
        return SGC_FAIL(error, "%s: code without a vector is checked against its reference only, and on the host",
                        path);
    sgc_model *model = sgc_model_new(path, SGC_FIXED, error);
    bool checked = model && sgc_check_program(run->verification, model, "defaults", true, error);
    sgc_model_free(model);
    return checked;
}

static bool check_file(void *context, const char *path, sgc_error *error)
{
    campaign *run = context;
    run->file_count++;
    if (sgc_has_ending(path, SGC_SCENARIO_ENDING))
        return check_scenario_file(run, path, error);
    if (sgc_names_a_program(path))
        return check_program_file(run, path, error);
    sgc_vector *vector = sgc_vector_read(path, error);
    if (vector && run->build)
        return wait_for_target(run, vector, error);
    bool checked = vector && (!is_selected(run, vector->model) || check_on_host(run, vector, error));
    sgc_vector_free(vector);
    return checked;
}

static bool check_path(campaign *run, const char *path, sgc_error *error)
{
    size_t before = run->file_count;
    if (!sgc_search_path(&(sgc_search){is_checkable, check_file, run}, path, error))
        return false;
    return run->file_count > before || SGC_FAIL(error, "%s: holds no vector or scenario; their names end in %s and %s",
                                                path, SGC_VECTOR_ENDING, SGC_SCENARIO_ENDING);
}

/* These are named as in the source tree, so that results from two machines can be compared. */
static bool check_own(campaign *run, const char *folder, sgc_error *error)
{
    char *path = sgc_data_path(folder, error);
    if (!path)
        return false;
    run->unnamed = strlen(path) - strlen(folder);
    bool checked = check_path(run, path, error);
    free(path);
    return checked;
}

static bool check_what_ships(campaign *run, bool examples, sgc_error *error)
{
    return (!run->references || list_catalogue(run, error)) && check_own(run, SGC_OWN_VECTORS, error) &&
           (!examples || check_own(run, SGC_OWN_SCENARIOS, error));
}

/* On the host, or on one target. */
static bool check_all(sgc_verification *verification, const sgc_verify_options *wanted, const sgc_selection *selection,
                      bool among_targets, sgc_error *error)
{
    bool on_target = sgc_names_a_target(&wanted->target);
    campaign run = {.verification = verification,
                    .selection = selection,
                    .references = !wanted->no_reference && !on_target,
                    .among_targets = among_targets};
    bool checked = (!on_target || (run.build = sgc_target_build_open(&wanted->target, error))) &&
                   (wanted->path_count > 0 || wanted->scenario_count > 0 ||
                    check_what_ships(&run, !wanted->no_examples && !on_target, error));
    for (size_t i = 0; checked && i < wanted->path_count; i++)
        checked = check_path(&run, wanted->paths[i], error);
    for (size_t i = 0; checked && i < wanted->scenario_count; i++)
        checked = check_scenario(&run, wanted->scenarios[i], sgc_scenario_name(wanted->scenarios[i]), error);
    checked = checked && check_waiting(&run, error);
    sgc_batch_clear(&run.waiting);
    sgc_target_build_close(run.build);
    for (size_t i = 0; i < run.subject_count; i++) {
        checked = checked && check_subject(&run, &run.subjects[i], error);
        sgc_model_free(run.subjects[i].model);
        free(run.subjects[i].settings);
    }
    free(run.subjects);
    return checked;
}

static bool check_every_target(sgc_verification *verification, sgc_verify_options wanted, sgc_error *error)
{
    bool checked = !wanted.target.runner || SGC_FAIL(error, "a runner is for one target, and not for all");
    for (size_t i = 0; checked && (wanted.target.name = sgc_target_name(i)) != NULL; i++)
        checked = check_all(verification, &wanted, NULL, true, error);
    return checked;
}

sgc_verification *sgc_verify(const sgc_verify_options *options, sgc_error *error)
{
    const sgc_verify_options wanted = options ? *options : (sgc_verify_options){0};
    if ((wanted.path_count && !wanted.paths) || (wanted.scenario_count && !wanted.scenarios)) {
        sgc_error_set(error, "a verification needs a list for each count of its options");
        return NULL;
    }
    bool everywhere = wanted.target.name && sgc_same_name(wanted.target.name, "all");
    sgc_verification *verification = sgc_verification_new(wanted.strict, error);
    if (verification && (everywhere ? check_every_target(verification, wanted, error)
                                    : check_all(verification, &wanted, NULL, false, error))) {
        sgc_verification_finish(verification);
        return verification;
    }
    sgc_verification_free(verification);
    return NULL;
}

sgc_verification *sgc_verify_selection(const sgc_selection *selection, sgc_error *error)
{
    const sgc_verify_options wanted = {.no_examples = true};
    sgc_verification *verification = sgc_verification_new(false, error);
    if (verification && check_all(verification, &wanted, selection, false, error))
        return verification;
    sgc_verification_free(verification);
    return NULL;
}
