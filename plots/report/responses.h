/* The Bode and step plots of one path. `name` is what their captions call it. */
#ifndef SGC_REPORT_RESPONSES_H
#define SGC_REPORT_RESPONSES_H

#include "report/section.h"

/* The first of these in a report is also its first plot. */
bool sgc_report_frequency_response(sgc_report *report, const char *name, const sgc_bode *bode, sgc_error *error);

/* Both, after the table of their figures, which become key figures. */
bool sgc_report_responses(sgc_report *report, const char *name, const sgc_bode *bode, const sgc_step *step,
                          sgc_error *error);

#endif
