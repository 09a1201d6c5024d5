/* What a user's firmware costs on a Cortex-M3, as `bench` measures it. That takes a cross compiler and an emulator;
 * whatever keeps it from being measured is a finding, and no error.
 */
#ifndef SGC_REPORT_OWN_COST_H
#define SGC_REPORT_OWN_COST_H

#include "report/section.h"

void sgc_report_cost_of_source(sgc_report *report, const sgc_model *model);

/* Of its exported code. Nothing for a scenario without a block or a user's code. */
void sgc_report_cost_of_chain(sgc_report *report, const sgc_scenario *scenario);

#endif
