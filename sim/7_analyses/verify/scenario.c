#include "7_analyses/verify/scenario.h"

#include "5_scenarios/graph/scenario.h"
#include "7_analyses/expectations/evaluate.h"
#include "7_analyses/verify/checks.h"

#include <stdlib.h>

bool sgc_check_skipped(sgc_verification *verification, const char *name, const char *what, const char *why,
                       sgc_error *error)
{
    sgc_check check = sgc_new_check(SGC_CHECK_SCENARIO, name, what);
    check.verdict = SGC_VERDICT_SKIPPED;
    check.message = why;
    return sgc_verification_add(verification, &check, error);
}

bool sgc_check_reading(sgc_verification *verification, const char *name, const sgc_statement *expectation,
                       const sgc_reading *reading, sgc_error *error)
{
    sgc_check check = sgc_new_check(SGC_CHECK_SCENARIO, name, expectation->text);
    char *message = sgc_format_text(error, "%s: expected %s; measured %s",
                                    expectation->place ? expectation->place : name, expectation->text, reading->text);
    check.verdict = reading->met ? SGC_VERDICT_PASSED : SGC_VERDICT_FAILED;
    check.message = reading->met ? "" : message;
    check.ticks = reading->rows;
    check.measured = reading->value;
    bool added = message && sgc_verification_add(verification, &check, error);
    free(message);
    return added;
}

static bool check_on_host(sgc_verification *verification, const sgc_scenario *scenario, const char *name,
                          sgc_error *error)
{
    sgc_notes unexercised = {0};
    sgc_reading *readings = sgc_scenario_evaluate(scenario, sgc_verification_notes(verification), &unexercised, error);
    bool added = readings != NULL;
    for (size_t i = 0; added && i < scenario->expectation_count; i++)
        added = sgc_check_reading(verification, name, &scenario->expectations[i], &readings[i], error);
    for (size_t i = 0; added && i < unexercised.count; i++)
        added = sgc_verification_add_unexercised(verification, name, unexercised.text[i], error);
    sgc_notes_clear(&unexercised);
    free(readings);
    return added;
}

bool sgc_check_scenario(sgc_verification *verification, const sgc_scenario *scenario, const char *name, bool on_target,
                        sgc_error *error)
{
    for (size_t i = 0; sgc_scenario_note(scenario, i); i++)
        sgc_note(sgc_verification_notes(verification), "%s", sgc_scenario_note(scenario, i));
    bool added = on_target || check_on_host(verification, scenario, name, error);
    for (size_t i = 0; added && on_target && i < scenario->expectation_count; i++)
        added = sgc_check_skipped(verification, name, scenario->expectations[i].text,
                                  "an expectation is judged on the host only", error);
    return added && (scenario->expectation_count > 0 ||
                     sgc_check_skipped(verification, name, "[expect]", "it states no expectation", error));
}
