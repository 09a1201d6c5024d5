/* The linear models that several blocks share. */
#ifndef SGC_BLOCKS_LINEAR_H
#define SGC_BLOCKS_LINEAR_H

#include "4_models/model/descriptor.h"

/* Of any block whose proof part has `iir`. */
bool sgc_iir_linearise(sgc_model *model, const sgc_linear_site *site, sgc_error *error);

/* The PID step from its error and its measurement, to the output before it is inverted. */
sgc_cell sgc_pid_law_linearise(const sgc_pid_law *law, const sgc_linear_site *site, sgc_cell e, sgc_cell x);

#endif
