/* From the text of an action to its wires, sources and fault: "2*a.y - b.y + noise(0.1)", "gain(1.1)". */
#ifndef SGC_GRAPH_ACTION_H
#define SGC_GRAPH_ACTION_H

#include "5_scenarios/graph/scenario.h"

/* Fills in what the value of a drive or a fault means, or else its `problem`. Fails only for lack of memory. */
bool sgc_action_parse(const sgc_scenario *scenario, sgc_action *action, sgc_error *error);

/* The caller clears the copy, whatever the result. */
bool sgc_action_copy(sgc_action *copy, const sgc_action *action, sgc_error *error);
void sgc_action_clear(sgc_action *action);

#endif
