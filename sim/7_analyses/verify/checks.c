#include "7_analyses/verify/checks.h"

#include "1_base/error.h"
#include "4_models/model/descriptor.h"

#include <math.h>
#include <stdlib.h>

typedef struct {
    sgc_check check;
    char *texts[4]; /* that the check points to */
} kept_check;

struct sgc_verification {
    kept_check *entries;
    size_t count;
    sgc_notes notes;
    bool strict;
};

sgc_verification *sgc_verification_new(bool strict, sgc_error *error)
{
    sgc_verification *verification = sgc_allocate(1, sizeof *verification, error);
    if (verification)
        verification->strict = strict;
    return verification;
}

void sgc_verification_free(sgc_verification *verification)
{
    if (!verification)
        return;
    for (size_t i = 0; i < verification->count; i++)
        for (size_t j = 0; j < SGC_COUNT(verification->entries[i].texts); j++)
            free(verification->entries[i].texts[j]);
    sgc_notes_clear(&verification->notes);
    free(verification->entries);
    free(verification);
}

sgc_notes *sgc_verification_notes(sgc_verification *verification)
{
    return &verification->notes;
}

const char *sgc_verification_note(const sgc_verification *verification, size_t index)
{
    return sgc_notes_at(&verification->notes, index);
}

sgc_check sgc_new_check(sgc_check_kind kind, const char *model, const char *name)
{
    return (sgc_check){
        .kind = kind, .model = model, .name = name, .origin = "", .error = NAN, .bound = NAN, .measured = NAN};
}

static bool keep_check(sgc_verification *verification, const sgc_check *check, sgc_error *error)
{
    if (!sgc_grow(&verification->entries, verification->count, sizeof *verification->entries, error))
        return false;
    kept_check *added = &verification->entries[verification->count++];
    added->check = *check;
    const char **texts[] = {&added->check.model, &added->check.name, &added->check.message, &added->check.origin};
    for (size_t i = 0; i < SGC_COUNT(texts); i++) {
        if (!sgc_replace_text(&added->texts[i], *texts[i], error))
            return false;
        *texts[i] = added->texts[i];
    }
    return true;
}

bool sgc_verification_add(sgc_verification *verification, const sgc_check *check, sgc_error *error)
{
    if (check->verdict != SGC_VERDICT_SKIPPED || !verification->strict)
        return keep_check(verification, check, error);
    char *message = check->kind == SGC_CHECK_REFERENCE || check->kind == SGC_CHECK_DESIGN
                        ? sgc_format_text(error, "not checked: %s", check->message)
                        : sgc_format_text(error, "%s: %s: not checked: %s", check->model, check->name, check->message);
    sgc_check failure = *check;
    failure.verdict = SGC_VERDICT_FAILED;
    failure.message = message;
    bool added = message && keep_check(verification, &failure, error);
    free(message);
    return added;
}

bool sgc_verification_add_unexercised(sgc_verification *verification, const char *subject, const char *note,
                                      sgc_error *error)
{
    sgc_check failure = sgc_new_check(SGC_CHECK_SCENARIO, subject, "[run]");
    failure.verdict = SGC_VERDICT_FAILED;
    failure.message = note;
    return !verification->strict || keep_check(verification, &failure, error);
}

const char *sgc_why_not_on_target(const sgc_model *model)
{
    return sgc_is_program(model) ? "a shared object runs on the host only" : "it needs a 32-bit target";
}

void sgc_verification_finish(sgc_verification *verification)
{
    if (verification->count > 0 && sgc_verification_count(verification, SGC_VERDICT_SKIPPED) == verification->count) {
        const sgc_check *first = &verification->entries->check;
        sgc_note(&verification->notes, "%s: %s, and nothing else was checked.",
                 first->kind == SGC_CHECK_VECTOR ? first->name : first->model, first->message);
    }
}

const sgc_check *sgc_verification_check(const sgc_verification *verification, size_t index)
{
    return index < verification->count ? &verification->entries[index].check : NULL;
}

size_t sgc_verification_count(const sgc_verification *verification, sgc_verdict verdict)
{
    size_t count = 0;
    for (size_t i = 0; i < verification->count; i++)
        count += verification->entries[i].check.verdict == verdict;
    return count;
}

const char *sgc_check_kind_name(sgc_check_kind kind)
{
    static const char *const names[] = {[SGC_CHECK_VECTOR] = "vector",
                                        [SGC_CHECK_REFERENCE] = "reference",
                                        [SGC_CHECK_SCENARIO] = "scenario",
                                        [SGC_CHECK_DESIGN] = "design"};
    return names[kind];
}
