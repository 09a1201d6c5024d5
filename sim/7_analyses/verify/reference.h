/* Holding a model to its floating-point reference. */
#ifndef SGC_VERIFY_REFERENCE_H
#define SGC_VERIFY_REFERENCE_H

#include <sigchain/model.h>
#include <sigchain/verify.h>

#include <stdio.h>

/* Runs a model with the settings of `model` beside a reference with those of `nominal`, within the bound of the
 * latter. Fills in the check's verdict and figures, and describes a failure or a skip.
 */
bool sgc_judge_reference(const sgc_model *model, const sgc_model *nominal, sgc_check *check, FILE *description,
                         sgc_error *error);

#endif
