#include "checks.h"
#include "golden.h"
#include "json.h"
#include "notes.h"
#include "subject.h"
#include "target.h"
#include "values.h"
#include "verbs.h"

#include "1_base/names.h"
#include "1_base/number.h"
#include "4_models/programs/dut.h"
#include "5_scenarios/file/file.h"
#include "7_analyses/vectors/vector.h"
#include "7_analyses/verify/golden.h"

#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

static const option no_reference_option = {"--no-reference", NULL, "leave out the checks against references", 0};
static const option data_in_option = {"--in", "PORT=@FILE", "an input's golden data, or a constant in place of @FILE",
                                      REPEATS};
static const option tolerance_option = {"--tolerance", "LSB", "how far an output may be from golden data; default 0",
                                        0};

#define DATA_OPTIONS &set_option, &data_in_option, &golden_expect_option, &tolerance_option, &read_option, &scale_option

static void print_failure(const sgc_check *check)
{
    fputs("FAILED ", stdout);
    if (check->kind == SGC_CHECK_REFERENCE || check->kind == SGC_CHECK_DESIGN)
        printf("%s (%s): ", check->model, check->name);
    printf("%s\n\n", check->message);
}

/* One line sums up the reference checks of a model that ran, and one those that were skipped for the same reason. */
static bool share_a_line(const sgc_check *a, const sgc_check *b)
{
    bool skipped = a->verdict == SGC_VERDICT_SKIPPED;
    return a->kind == b->kind && strcmp(a->model, b->model) == 0 && skipped == (b->verdict == SGC_VERDICT_SKIPPED) &&
           (!skipped || strcmp(a->message, b->message) == 0);
}

/* How many checks share a line with this one, and which has the largest error. 0 unless it is the first of them. */
static size_t gather(const sgc_verification *verification, size_t index, const sgc_check **worst)
{
    const sgc_check *first = *worst = sgc_verification_check(verification, index), *other;
    size_t count = 0;
    for (size_t i = 0; (other = sgc_verification_check(verification, i)); i++) {
        if (!share_a_line(first, other))
            continue;
        if (i < index)
            return 0;
        count++;
        *worst = other->error > (*worst)->error ? other : *worst;
    }
    return count;
}

static void print_references(const sgc_verification *verification, bool skipped)
{
    const sgc_check *check, *worst;
    size_t lines = 0;
    for (size_t i = 0; (check = sgc_verification_check(verification, i)); i++) {
        bool wanted = check->verdict == SGC_VERDICT_SKIPPED ? skipped : !skipped && check->kind == SGC_CHECK_REFERENCE;
        size_t count = wanted ? gather(verification, i, &worst) : 0;
        if (!count)
            continue;
        if (!lines++)
            puts(skipped ? "Skipped               Checks  Why"
                         : "Against reference   Settings  Worst error, LSB   Its bound  Reached with");
        printf("%-19s %8zu  ", check->model, count);
        if (skipped)
            puts(check->message);
        else
            printf("%16s %11s  %s\n", SGC_NUMBER(worst->error), SGC_NUMBER(worst->bound), worst->name);
    }
    if (lines)
        putchar('\n');
}

/* A scenario's checks follow one another. */
static void print_scenarios(const sgc_verification *verification)
{
    const sgc_check *check;
    size_t lines = 0, met = 0, count = 0;
    for (size_t i = 0; (check = sgc_verification_check(verification, i)); i++) {
        if (check->kind != SGC_CHECK_SCENARIO || check->verdict == SGC_VERDICT_SKIPPED)
            continue;
        count++;
        met += check->verdict == SGC_VERDICT_PASSED;
        const sgc_check *next = sgc_verification_check(verification, i + 1);
        if (next && share_a_line(check, next))
            continue;
        if (!lines++)
            puts("Expectations   Met  Scenario");
        printf("%12zu %5zu  %s\n", count, met, check->model);
        met = count = 0;
    }
    if (lines)
        putchar('\n');
}

static void print_verification(const sgc_verification *verification)
{
    const sgc_check *check;
    for (size_t i = 0; (check = sgc_verification_check(verification, i)); i++)
        if (check->verdict == SGC_VERDICT_FAILED)
            print_failure(check);
    print_scenarios(verification);
    print_references(verification, false);
    print_references(verification, true);
    printf("%zu passed, %zu failed, %zu skipped\n", sgc_verification_count(verification, SGC_VERDICT_PASSED),
           sgc_verification_count(verification, SGC_VERDICT_FAILED),
           sgc_verification_count(verification, SGC_VERDICT_SKIPPED));
}

static exit_status present(const sgc_verification *verification, const arguments *given, sgc_error *error)
{
    const char *junit = option_value(given, &junit_option);
    if (junit && !sgc_verification_save_junit(verification, junit, error))
        return STATUS_BAD_INPUT;
    for (size_t i = 0; sgc_verification_note(verification, i); i++)
        print_note(sgc_verification_note(verification, i));
    if (!option_value(given, &json_option))
        print_verification(verification);
    else if (!submit_json(verification_json(verification), error))
        return STATUS_BAD_INPUT;
    return sgc_verification_count(verification, SGC_VERDICT_FAILED) ? STATUS_CHECK_FAILED : STATUS_PASSED;
}

static sgc_verification *verify_data(const arguments *given, const sgc_verify_options *options, sgc_error *error)
{
    golden_options golden;
    bool read = read_golden_options(option_value(given, &golden_model_option), given->operand_count > 0,
                                    &data_in_option, given, &golden, error) &&
                read_real(given, &tolerance_option, 0, &golden.request.tolerance, error);
    sgc_verification *verification = read ? sgc_verify_golden(&golden.request, options, error) : NULL;
    free_golden_options(&golden);
    return verification;
}

static bool may_be_a_table(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode) && !sgc_has_ending(path, SGC_VECTOR_ENDING) &&
           !sgc_has_ending(path, SGC_SCENARIO_ENDING) && !sgc_names_a_program(path);
}

static sgc_verification *verify_files(const arguments *given, const sgc_verify_options *options, sgc_error *error)
{
    static const option *const of_data[] = {DATA_OPTIONS, NULL};
    const option *misplaced = first_given(given, of_data);
    if (misplaced) {
        sgc_error_set(error, "%s is for golden data, which needs %s %s", misplaced->name, golden_model_option.name,
                      golden_model_option.value);
        return NULL;
    }
    sgc_verification *verification = sgc_verify(options, error);
    if (!verification && given->operand_count > 0 && may_be_a_table(given->operands[0]))
        sgc_error_append(error, "; a table of golden data needs %s %s", golden_model_option.name,
                         golden_model_option.value);
    return verification;
}

static exit_status verify(const arguments *given, sgc_error *error)
{
    sgc_verify_options options = {.paths = given->operands,
                                  .path_count = given->operand_count,
                                  .no_reference = option_value(given, &no_reference_option) != NULL,
                                  .strict = option_value(given, &strict_option) != NULL};
    sgc_verification *verification = NULL;
    if (read_target(given, &options.target, error))
        verification = option_value(given, &golden_model_option) ? verify_data(given, &options, error)
                                                                 : verify_files(given, &options, error);
    exit_status status = verification ? present(verification, given, error) : report_junit_error(given, error);
    sgc_verification_free(verification);
    return status;
}

const verb verify_verb = {
    .name = "verify",
    .operands = "[PATH...]",
    .max_operands = SIZE_MAX,
    .summary = "Check golden vectors and data bit for bit, models against their references, and scenarios.",
    .options = (const option *const[]){&junit_option, &json_option, &strict_option, &no_reference_option,
                                       &golden_model_option, DATA_OPTIONS, &targets_option, TOOLCHAIN_OPTIONS, NULL},
    .example = "sigchain verify --junit results.xml",
    .run = verify,
};
