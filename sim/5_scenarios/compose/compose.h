/* Composing a scenario, beyond <sigchain/scenario.h>. */
#ifndef SGC_COMPOSE_COMPOSE_H
#define SGC_COMPOSE_COMPOSE_H

#include "5_scenarios/graph/scenario.h"

/* As sgc_scenario_drive for an input, and for an object with more than a constant; otherwise as sgc_scenario_set. */
bool sgc_scenario_assign(sgc_scenario *scenario, const char *key, const char *value, sgc_error *error);

#endif
