/* Holding a device's signal path to its floating-point twin. */
#ifndef SGC_VERIFY_TWIN_H
#define SGC_VERIFY_TWIN_H

#include <sigchain/verify.h>

#include <stdio.h>

/* Runs `scenario` beside its twin, within the bound and the safe inputs of `nominal`. Fills in the check's verdict and
 * figures, and describes a failure or a skip.
 */
bool sgc_judge_twin(const sgc_scenario *scenario, const sgc_scenario *nominal, const char *from, const char *to,
                    sgc_check *check, FILE *description, sgc_error *error);

#endif
