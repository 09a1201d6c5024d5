/* Poles and zeros from a scenario's linear model. */
#ifndef SGC_PLANES_PATH_ROOTS_H
#define SGC_PLANES_PATH_ROOTS_H

#include "6_running/linear/linearise.h"
#include "7_analyses/planes/poles.h"

/* Sets the rate, the stored poles, and on request the zeros, if they can be confirmed. */
sgc_outcome sgc_add_path_roots(sgc_poles *result, const sgc_linear_model *model, bool wants_zeros, sgc_error *error);

#endif
