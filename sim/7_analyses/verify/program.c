#include "7_analyses/verify/program.h"

#include "1_base/number.h"
#include "4_models/programs/design_check.h"
#include "4_models/programs/dut.h"
#include "4_models/programs/safe_inputs.h"
#include "7_analyses/vectors/stimulus.h"
#include "7_analyses/verify/checks.h"
#include "7_analyses/verify/reference.h"

#include <stdlib.h>

static bool check_reference(sgc_verification *verification, const sgc_model *model, const char *name,
                            const sgc_safe_inputs *safe, sgc_error *error)
{
    const sgc_model_info *info = sgc_model_describe(model);
    for (size_t i = 0; safe->narrowed && i < info->input_count; i++)
        sgc_note(sgc_verification_notes(verification),
                 "%s was held to its reference for %s in %s..%s only, as a limit may be reached beyond that.",
                 info->name, info->inputs[i].name, SGC_NUMBER(safe->ports[i].min), SGC_NUMBER(safe->ports[i].max));
    sgc_draft draft;
    if (!sgc_draft_open(&draft, error))
        return false;
    sgc_check check = sgc_new_check(SGC_CHECK_REFERENCE, info->name, name);
    bool judged = sgc_judge_within(model, model, safe, &check, draft.stream, error);
    char *message = sgc_draft_finish(&draft, error);
    check.message = message;
    bool added = judged && message && sgc_verification_add(verification, &check, error);
    free(message);
    return added;
}

/* `made` tells whether it was not skipped. */
static bool check_design(sgc_verification *verification, const sgc_model *model, bool *made, sgc_error *error)
{
    const char *name = sgc_model_describe(model)->name;
    sgc_check check = sgc_new_check(SGC_CHECK_DESIGN, name, "design");
    sgc_design_check design;
    sgc_error why;
    sgc_outcome outcome = sgc_check_design(model, NULL, &design, &why);
    if (outcome == SGC_BROKEN) {
        *error = why;
        return false;
    }
    *made = outcome == SGC_DECIDED;
    check.verdict = SGC_VERDICT_SKIPPED;
    check.message = why.message;
    if (*made) {
        check.verdict = design.met ? SGC_VERDICT_PASSED : SGC_VERDICT_FAILED;
        check.measured = 100 * design.deviation;
        check.message = design.met ? "" : design.finding.message;
    }
    if (*made && design.met)
        sgc_note(sgc_verification_notes(verification), "%s: %s.", name, design.finding.message);
    return sgc_verification_add(verification, &check, error);
}

bool sgc_check_program(sgc_verification *verification, const sgc_model *model, const char *name, bool required,
                       sgc_error *error)
{
    const sgc_descriptor *descriptor = model->descriptor;
    sgc_notes *notes = sgc_verification_notes(verification);
    bool has_design_check = false;
    if (sgc_dut_design(model) && !check_design(verification, model, &has_design_check, error))
        return false;
    if (!sgc_dut_design(model) && descriptor->linear.has_ideal)
        sgc_note(notes, "%s was not held to its design with %s, since that is for its default settings.",
                 descriptor->info.name, name);
    sgc_safe_inputs safe;
    sgc_error why;
    if (sgc_find_safe_inputs(model, SGC_STIMULUS_TICKS, &safe, &why))
        return check_reference(verification, model, name, &safe, error);
    if (required && !has_design_check)
        return SGC_FAIL(error, "%s cannot be held to a reference: %s", descriptor->info.name, why.message);
    sgc_note(notes, "%s was not held to a reference: %s.", descriptor->info.name, why.message);
    return true;
}
