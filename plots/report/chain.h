/* What the chapter of a scenario that the user named has beyond its run. */
#ifndef SGC_REPORT_CHAIN_H
#define SGC_REPORT_CHAIN_H

#include "report/section.h"

#include "7_analyses/expectations/gauge.h"

/* What it is: the settings and coefficients of each model. */
bool sgc_report_chain_parts(sgc_report *report, const sgc_scenario *scenario, sgc_error *error);

/* Its responses, loop, guarantees and cost. The expectations, with a reading each, tell which paths matter. */
bool sgc_report_chain(sgc_report *report, const sgc_scenario *scenario, const sgc_reading *readings, sgc_error *error);

#endif
