/* Holding a model to its floating-point reference. */
#ifndef SGC_VERIFY_REFERENCE_H
#define SGC_VERIFY_REFERENCE_H

#include "4_models/programs/safe_inputs.h"

#include <sigchain/verify.h>

#include <stdio.h>

/* Runs a model with the settings of `model` beside a reference with those of `nominal`, within the bound of the
 * latter. Fills in the check's verdict and figures, and describes a failure or a skip.
 */
bool sgc_judge_reference(const sgc_model *model, const sgc_model *nominal, sgc_check *check, FILE *description,
                         sgc_error *error);

/* The same where the bound has been found. */
bool sgc_judge_within(const sgc_model *model, const sgc_model *nominal, const sgc_safe_inputs *safe, sgc_check *check,
                      FILE *description, sgc_error *error);

#endif
