/* The shift of a cic, and what it does to a pass band. */
#ifndef SGC_DESIGN_CIC_DESIGN_H
#define SGC_DESIGN_CIC_DESIGN_H

#include "7_analyses/design/wide.h"

/* The request fixes `decimate`. The pass band ends at `pass_hz`, or if that is 0 at a tenth of the output's rate. */
bool sgc_design_cic(double pass_hz, const sgc_wide_request *request, sgc_wide_design *design, sgc_error *error);

#endif
