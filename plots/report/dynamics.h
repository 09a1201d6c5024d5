/* Further views of a response, for the subjects that the user named. In the whole report they draw nothing. */
#ifndef SGC_REPORT_DYNAMICS_H
#define SGC_REPORT_DYNAMICS_H

#include "report/section.h"

/* The group delay and the poles and zeros of the path of `bode`, in a fold. `options` gave it, and may be NULL. */
bool sgc_report_dynamics(sgc_report *report, const sgc_scenario *scenario, const sgc_response_options *options,
                         sgc_bode *bode, sgc_error *error);

/* Of a loop. */
bool sgc_report_nyquist(sgc_report *report, const sgc_scenario *scenario, const sgc_bode *bode, sgc_error *error);

#endif
