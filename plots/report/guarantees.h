/* The tables of what `prove` says, with their findings. Where there is no proof, the reason is a finding. */
#ifndef SGC_REPORT_GUARANTEES_H
#define SGC_REPORT_GUARANTEES_H

#include "report/section.h"

/* Of a block, a device or a user's source. */
bool sgc_report_guarantees(sgc_report *report, const sgc_report_subject *subject, sgc_error *error);

/* Between two points, which may be NULL as in sgc_prove_chain. */
bool sgc_report_chain_guarantees(sgc_report *report, const sgc_scenario *scenario, const char *from, const char *to,
                                 sgc_error *error);

/* Of a user's source, and the check against the design that it states. `member` is its name in a scenario, or NULL. */
bool sgc_report_source_guarantees(sgc_report *report, const sgc_model *model, const char *member, sgc_error *error);

#endif
