#include "checks.h"

#include "notes.h"

#include "7_analyses/verify/checks.h"

#include <string.h>

const option junit_option = {"--junit", "FILE", "also write the results as JUnit XML", WRITES};
const option strict_option = {"--strict", NULL, "fail what is skipped, and what a run does not reach", 0};

static const char *const verdicts[] = {
    [SGC_VERDICT_PASSED] = "passed", [SGC_VERDICT_FAILED] = "failed", [SGC_VERDICT_SKIPPED] = "skipped"};

static json_t *check_json(const sgc_check *check)
{
    return json_pack("{ss so so ss so so sI so so so}", "kind", sgc_check_kind_name(check->kind), "model",
                     json_text(check->model), "name", json_text(check->name), "verdict", verdicts[check->verdict],
                     "message", json_text_if_any(check->message), "origin", json_text_if_any(check->origin), "ticks",
                     (json_int_t)check->ticks, "error_reached_lsb", json_figure(check->error), "error_bound_lsb",
                     json_figure(check->bound), "measured", json_figure(check->measured));
}

json_t *verification_json(const sgc_verification *verification)
{
    json_t *checks = json_array();
    const sgc_check *check;
    for (size_t i = 0; (check = sgc_verification_check(verification, i)); i++)
        checks = json_append(checks, check_json(check));
    return json_pack("{sI sI sI so}", "passed", (json_int_t)sgc_verification_count(verification, SGC_VERDICT_PASSED),
                     "failed", (json_int_t)sgc_verification_count(verification, SGC_VERDICT_FAILED), "skipped",
                     (json_int_t)sgc_verification_count(verification, SGC_VERDICT_SKIPPED), "checks", checks);
}

exit_status report_junit_error(const arguments *given, sgc_error *error)
{
    const char *junit = option_value(given, &junit_option);
    sgc_error unwritten;
    if (junit && !sgc_save_junit_error(error, junit, &unwritten) && strcmp(unwritten.message, error->message) != 0)
        print_note(unwritten.message);
    return STATUS_BAD_INPUT;
}
