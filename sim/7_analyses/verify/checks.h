/* The list of checks that a verification is. */
#ifndef SGC_VERIFY_CHECKS_H
#define SGC_VERIFY_CHECKS_H

#include "1_base/draft.h"
#include "1_base/notes.h"

#include <sigchain/verify.h>

sgc_verification *sgc_verification_new(bool strict, sgc_error *error);

sgc_notes *sgc_verification_notes(sgc_verification *verification);

/* A check that has no figures yet. */
sgc_check sgc_new_check(sgc_check_kind kind, const char *model, const char *name);

/* Adds a copy of the check and of its texts. Where it is strict, a skipped one fails. */
bool sgc_verification_add(sgc_verification *verification, const sgc_check *check, sgc_error *error);

/* A note on what a run did not reach is a failed check where it is strict, and no check otherwise. */
bool sgc_verification_add_unexercised(sgc_verification *verification, const char *subject, const char *note,
                                      sgc_error *error);

/* Why a vector is skipped where a target does not take its model. */
const char *sgc_why_not_on_target(const sgc_model *model);

/* After the last check. Notes it if every one was skipped. */
void sgc_verification_finish(sgc_verification *verification);

/* Writes JUnit XML for a verification that ended with this error, so that CI does not show an older file, or none. */
bool sgc_save_junit_error(const sgc_error *cause, const char *path, sgc_error *error);

/* As JSON and JUnit spell it. */
const char *sgc_check_kind_name(sgc_check_kind kind);

#endif
