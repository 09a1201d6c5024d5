/* Poles and zeros from coefficients. Each function adds to a set. */
#ifndef SGC_PLANES_MODEL_ROOTS_H
#define SGC_PLANES_MODEL_ROOTS_H

#include "3_math/filters/sos_matrix.h"
#include "3_math/network/period.h"
#include "4_models/programs/stated_design.h"
#include "7_analyses/planes/poles.h"

/* Rounding parts a double eigenvalue by about this share. */
#define SGC_SAME_EIGENVALUE 5e-8

bool sgc_add_cascade_roots(sgc_pole_zero_set *set, const sgc_cascade *cascade, sgc_error *error);
bool sgc_add_sos_matrix_roots(sgc_pole_zero_set *set, const sgc_sos_matrix *filter, sgc_error *error);

/* From an input to the first output, in the model's variant. Undecided if the model does not tell its coefficients. */
sgc_outcome sgc_add_model_roots(sgc_pole_zero_set *set, const sgc_model *model, size_t input, sgc_error *error);
sgc_outcome sgc_add_design_roots(sgc_pole_zero_set *set, const sgc_stated_design *design, size_t input,
                                 sgc_error *error);

#endif
