#include "baseline.h"
#include "endings.h"
#include "report/baseline.h"
#include "shell_word.h"
#include "subject.h"
#include "verbs.h"

#include "1_base/draft.h"
#include "1_base/error.h"
#include "1_base/names.h"
#include "1_base/output.h"
#include "7_analyses/vectors/vector.h"

#include <sigchain/report.h>

#include <stdlib.h>
#include <string.h>

static const option page_option = {"-o", "FILE.html", "where the report goes; by default report.html", WRITES};

static const char default_page[] = "report.html";

static char *command_of(const arguments *given, sgc_error *error)
{
    sgc_draft draft;
    if (!sgc_draft_open(&draft, error))
        return NULL;
    fputs("sigchain", draft.stream);
    for (int i = 1; i < given->argc; i++) {
        fputc(' ', draft.stream);
        write_shell_word(draft.stream, given->argv[i]);
    }
    return sgc_draft_finish(&draft, error);
}

/* Each list has room for all operands. */
typedef struct {
    sgc_scenario **subjects;
    const char **vectors;
    size_t subject_count, vector_count;
    sgc_scenario *baseline; /* both are NULL without --baseline */
    sgc_changes *changes;
} review;

static bool open_subjects(const arguments *given, review *of, sgc_error *error)
{
    for (size_t i = 0; i < given->operand_count; i++)
        if (sgc_has_ending(given->operands[i], SGC_VECTOR_ENDING))
            of->vectors[of->vector_count++] = given->operands[i];
    if (!check_baseline_options(given, given->operand_count - of->vector_count, error))
        return false;
    const option *const settings[] = {SETTING_OPTIONS};
    for (size_t i = 0; i < SGC_COUNT(settings); i++)
        if (option_value(given, settings[i]) && given->operand_count - of->vector_count != 1)
            return SGC_FAIL(error, "%s needs exactly one MODEL to apply to", settings[i]->name);
    for (size_t i = 0; i < given->operand_count; i++)
        if (!sgc_has_ending(given->operands[i], SGC_VECTOR_ENDING) &&
            !(of->subjects[of->subject_count++] = open_subject(given->operands[i], given, error)))
            return false;
    return true;
}

static bool compare_with_baseline(const arguments *given, review *of, sgc_error *error)
{
    return !option_value(given, &baseline_option) ||
           ((of->baseline = open_baseline(given, error)) &&
            (of->changes = find_changes(given, of->baseline, of->subjects[0], error)));
}

static bool print_result(const arguments *given, const char *path, sgc_report_counts tally, const sgc_changes *changes,
                         sgc_error *error)
{
    if (option_value(given, &json_option)) {
        json_t *counts = json_pack("{sI sI sI}", "passed", (json_int_t)tally.passed, "failed", (json_int_t)tally.failed,
                                   "skipped", (json_int_t)tally.skipped);
        return submit_json(changes ? json_merge(counts, json_pack("{so}", "changes", changes_json(changes))) : counts,
                           error);
    }
    printf("%s: %zu passed, %zu failed, %zu skipped\n", path, tally.passed, tally.failed, tally.skipped);
    if (changes) {
        fputs("Since the baseline, ", stdout);
        print_padded(changes->summary, 0);
        putchar('\n');
    }
    return true;
}

static exit_status write_report(const arguments *given, const review *of, sgc_error *error)
{
    const char *path = option_value(given, &page_option);
    path = path ? path : default_page;
    char *command = command_of(given, error);
    const sgc_report_options options = {.subjects = (const sgc_scenario *const *)of->subjects,
                                        .subject_count = of->subject_count,
                                        .vectors = of->vectors,
                                        .vector_count = of->vector_count,
                                        .command = command};
    sgc_report_counts tally;
    bool written = command && sgc_report_save_with_changes(&options, of->changes, path, &tally, error);
    free(command);
    if (!written || !print_result(given, path, tally, of->changes, error))
        return STATUS_BAD_INPUT;
    return tally.failed ? STATUS_CHECK_FAILED : STATUS_PASSED;
}

static exit_status run_report(const arguments *given, sgc_error *error)
{
    if ((!option_value(given, &page_option) && !sgc_output_declare(default_page, error)) || !sgc_check_gnuplot(error))
        return STATUS_BAD_INPUT;
    review of = {.subjects = sgc_allocate(given->operand_count, sizeof(sgc_scenario *), error),
                 .vectors = sgc_allocate(given->operand_count, sizeof(const char *), error)};
    bool ready =
        of.subjects && of.vectors && open_subjects(given, &of, error) && compare_with_baseline(given, &of, error);
    exit_status status = ready ? write_report(given, &of, error) : STATUS_BAD_INPUT;
    sgc_changes_free(of.changes);
    sgc_scenario_free(of.baseline);
    for (size_t i = 0; i < of.subject_count; i++)
        sgc_scenario_free(of.subjects[i]);
    free(of.subjects);
    free(of.vectors);
    return status;
}

const verb report_verb = {
    .name = "report",
    .operands = "[MODEL|SCENARIO|VECTOR...]",
    .max_operands = SIZE_MAX,
    .summary = "Write verdicts, findings and figures for a design review as one HTML file.",
    .options =
        (const option *const[]){&page_option, SETTING_OPTIONS, &baseline_option, BASELINE_DETAILS, &json_option, NULL},
    .example = "sigchain report iir3 --set rounding=carry -o iir3.html\n"
               "  sigchain report boxcar --set n=16 --baseline boxcar --baseline-set n=8 -o change.html",
    .run = run_report,
};
