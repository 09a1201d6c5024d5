/* How well a filter meets a request. */
#ifndef SGC_DESIGN_ASSESS_H
#define SGC_DESIGN_ASSESS_H

#include "3_math/systems/iir.h"

#include <sigchain/design.h>

sgc_design_filter sgc_assess_ideal(const sgc_design_request *request);

/* The filter has whole coefficients. */
sgc_design_filter sgc_assess(const sgc_design_request *request, const sgc_iir *filter);

#endif
