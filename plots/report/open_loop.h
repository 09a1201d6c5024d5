#ifndef SGC_REPORT_OPEN_LOOP_H
#define SGC_REPORT_OPEN_LOOP_H

#include "report/section.h"

/* The margins and the Bode plot of a loop that is broken at a point. If it cannot be measured, that is a finding. */
bool sgc_report_open_loop(sgc_report *report, const sgc_scenario *scenario, const char *point, sgc_error *error);

#endif
