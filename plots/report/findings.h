/* What a reviewer should know of a block, computed from its coefficients and its measured responses. */
#ifndef SGC_REPORT_FINDINGS_H
#define SGC_REPORT_FINDINGS_H

#include "report/section.h"

#include <sigchain/response.h>

/* `model` is NULL for a path in a scenario. */
void sgc_find_in_responses(sgc_report *report, const sgc_model *model, const sgc_bode *bode, const sgc_step *step);

#endif
