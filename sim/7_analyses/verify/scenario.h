/* A scenario's expectations as checks. */
#ifndef SGC_VERIFY_SCENARIO_H
#define SGC_VERIFY_SCENARIO_H

#include "5_scenarios/graph/scenario.h"
#include "7_analyses/expectations/gauge.h"

#include <sigchain/verify.h>

/* Adds a check for each, under `name`. They are skipped if the verification is for a target. */
bool sgc_check_scenario(sgc_verification *verification, const sgc_scenario *scenario, const char *name, bool on_target,
                        sgc_error *error);

/* Each adds the check of one expectation. */
bool sgc_check_reading(sgc_verification *verification, const char *name, const sgc_statement *expectation,
                       const sgc_reading *reading, sgc_error *error);
bool sgc_check_skipped(sgc_verification *verification, const char *name, const char *what, const char *why,
                       sgc_error *error);

#endif
