/* A scenario's expectations as checks. */
#ifndef SGC_VERIFY_SCENARIO_H
#define SGC_VERIFY_SCENARIO_H

#include <sigchain/verify.h>

/* Adds a check for each, under `name`. They are skipped if the verification is for a target. */
bool sgc_check_scenario(sgc_verification *verification, const sgc_scenario *scenario, const char *name, bool on_target,
                        sgc_error *error);

#endif
