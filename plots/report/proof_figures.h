/* The figures of a proof, for the subjects that the user named. In the whole report they draw nothing. */
#ifndef SGC_REPORT_PROOF_FIGURES_H
#define SGC_REPORT_PROOF_FIGURES_H

#include "report/section.h"

#include "7_analyses/source/source_proof.h"

/* Nothing for a chain without a linear model, whose guarantees say why. `from` and `to` may be NULL. */
bool sgc_report_diagram(sgc_report *report, const sgc_scenario *scenario, const char *from, const char *to,
                        sgc_error *error);

/* Nothing where there is no bound, or it has a single share. */
bool sgc_report_block_budget(sgc_report *report, const sgc_proof *proof, const sgc_model *model, sgc_error *error);
bool sgc_report_chain_budget(sgc_report *report, const sgc_chain_proof *proof, sgc_error *error);
bool sgc_report_source_budget(sgc_report *report, const sgc_source_proof *proof, const sgc_model *model,
                              sgc_error *error);

#endif
