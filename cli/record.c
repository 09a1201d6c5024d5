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

static exit_status record(const arguments *given, sgc_error *error)
{
    const sgc_record_request request = {option_value(given, &vector_option), option_value(given, &about_option),
                                        print_note};
    sgc_scenario *scenario =
        may_write(request.path, given, error) ? open_subject(given->operands[0], given, error) : NULL;
    bool recorded = scenario && (scenario->member_count > 1 ? sgc_record_firmware(scenario, &request, error)
                                                            : sgc_record_vector(scenario, &request, error));
    sgc_scenario_free(scenario);
    return recorded ? STATUS_PASSED : STATUS_BAD_INPUT;
}

const verb record_verb = {
    .name = "record",
    .operands = "MODEL|SCENARIO -o FILE.vec",
    .min_operands = 1,
    .max_operands = 1,
    .summary = "Record what a model or a scenario's firmware does as a vector, for verify to hold it to.",
    .options =
        (const option *const[]){&vector_option, SETTING_OPTIONS, SOURCE_OPTIONS, &about_option, &force_option, NULL},
    .example = "sigchain record lowpass2 --set setting=3 --in 'x=step(0,1000,0.1s)' --duration 1s -o step.vec",
    .run = record,
};
