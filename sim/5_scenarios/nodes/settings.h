/* The settings that put a scenario's device on the bus. */
#ifndef SGC_NODES_SETTINGS_H
#define SGC_NODES_SETTINGS_H

#include "5_scenarios/graph/scenario.h"

/* Takes "node", "eeprom", and the communication objects by name or as INDEX.SUB. SGC_END: the key is none of these. */
sgc_next sgc_member_set_for_bus(const sgc_scenario *scenario, sgc_member *member, const char *key, const char *value,
                                sgc_error *error);

/* NULL unless it can be on a bus. */
const sgc_profile *sgc_member_profile(const sgc_member *member);

/* For a device that has to be on the bus and was given no number: its DCF's, or its manual's. */
uint8_t sgc_member_usual_node(const sgc_member *member);

/* It has a setting that would be lost off the bus. */
bool sgc_member_needs_node(const sgc_member *member);

#endif
