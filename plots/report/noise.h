#ifndef SGC_REPORT_NOISE_H
#define SGC_REPORT_NOISE_H

#include "report/section.h"

/* The spectrum of a path under a tone, with its figures, for a subject that the user named. */
bool sgc_report_noise(sgc_report *report, const sgc_scenario *scenario, const sgc_response_path *path,
                      sgc_error *error);

#endif
