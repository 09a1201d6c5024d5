#include "golden.h"
#include "notes.h"
#include "outputs.h"
#include "subject.h"
#include "verbs.h"

#include "1_base/error.h"
#include "5_scenarios/graph/scenario.h"
#include "7_analyses/export/export.h"

static const option vector_option = {"-o", "FILE.vec", "the vector to write", WRITES};
static const option about_option = {"--about", "TEXT", "one line that says what the vector pins down", 0};

static bool may_write(const char *path, const arguments *given, sgc_error *error)
{
    return path ? may_replace(path, given, error)
                : SGC_FAIL(error, "record needs %s %s", vector_option.name, vector_option.value);
}

static bool record_data(const char *model, const char *table, const arguments *given, const sgc_record_request *request,
                        sgc_error *error)
{
    static const option *const of_a_run[] = {&dcf_option, &rate_option, &input_option, &duration_option, NULL};
    const option *misplaced = first_given(given, of_a_run);
    if (misplaced)
        return SGC_FAIL(error, "%s is for a run, and golden data is recorded as it is", misplaced->name);
    golden_options golden;
    bool recorded = read_golden_options(model, table != NULL, &in_option, given, &golden, error) &&
                    sgc_record_golden(&golden.request, table, request, error);
    free_golden_options(&golden);
    return recorded;
}

static bool record_run(const char *subject, const arguments *given, const sgc_record_request *request, sgc_error *error)
{
    sgc_scenario *scenario = open_subject(subject, given, error);
    bool recorded = scenario && (scenario->member_count > 1 ? sgc_record_firmware(scenario, request, error)
                                                            : sgc_record_vector(scenario, request, error));
    sgc_scenario_free(scenario);
    return recorded;
}

static bool record_subject(const arguments *given, const sgc_record_request *request, sgc_error *error)
{
    const char *model = option_value(given, &golden_model_option);
    const char *operand = given->operand_count > 0 ? given->operands[0] : NULL;
    if (!model && !operand)
        return SGC_FAIL(error, "record needs %s; see sigchain record --help", record_verb.operands);
    if (!may_write(request->path, given, error))
        return false;
    if (model)
        return record_data(model, operand, given, request, error);
    if (option_value(given, &golden_expect_option))
        return record_data(operand, NULL, given, request, error);
    return record_run(operand, given, request, error);
}

static exit_status record(const arguments *given, sgc_error *error)
{
    const sgc_record_request request = {option_value(given, &vector_option), option_value(given, &about_option),
                                        print_note};
    return record_subject(given, &request, error) ? STATUS_PASSED : STATUS_BAD_INPUT;
}

const verb record_verb = {
    .name = "record",
    .operands = "MODEL|SCENARIO|TABLE -o FILE.vec",
    .max_operands = 1,
    .summary = "Record what a model or a scenario's firmware does, or golden data, as a vector.",
    .options = (const option *const[]){&vector_option, SETTING_OPTIONS, SOURCE_OPTIONS, &golden_model_option,
                                       &golden_expect_option, &about_option, &force_option, NULL},
    .example = "sigchain record lowpass2 --set setting=3 --in 'x=step(0,1000,0.1s)' --duration 1s -o step.vec",
    .run = record,
};
