/* What the chapter of a scenario that the user named has beyond its run. */
#ifndef SGC_REPORT_CHAIN_H
#define SGC_REPORT_CHAIN_H

#include "report/section.h"

#include "7_analyses/expectations/gauge.h"

/* The expectations tell which paths matter. */
typedef struct {
    sgc_report *report;
    const sgc_scenario *scenario;
    const sgc_reading *readings; /* one for each expectation */
    sgc_expectation *expectations;
    sgc_bode *bode; /* of the main path */
    sgc_error why;  /* that is NULL */
} sgc_reviewed_chain;

/* The caller has filled in the first three members, and clears it whatever the result. */
bool sgc_reviewed_chain_open(sgc_reviewed_chain *self, sgc_error *error);
void sgc_reviewed_chain_clear(sgc_reviewed_chain *self);

/* What it is: its stages, and the settings and coefficients of each model. */
bool sgc_report_chain_parts(const sgc_reviewed_chain *self, sgc_error *error);

/* Its responses, loop, guarantees and cost. */
bool sgc_report_chain(const sgc_reviewed_chain *self, sgc_error *error);

/* Whether an expectation of this property was not met. */
bool sgc_chain_misses(const sgc_reviewed_chain *self, sgc_property property);

#endif
