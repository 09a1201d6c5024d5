/* The files that a scenario names for its simulations to read. */
#ifndef SGC_GRAPH_FILES_H
#define SGC_GRAPH_FILES_H

#include <sigchain/scenario.h>

typedef bool (*sgc_file_visitor)(const char *path, sgc_error *error);

/* Its recordings, and its models' settings that are paths. "-" is among them as it stands. */
bool sgc_scenario_visit_files(const sgc_scenario *scenario, sgc_file_visitor visit, sgc_error *error);

/* Declares those, its log and its EEPROM files to the guard, since a verb need not open all that a scenario names. */
bool sgc_scenario_guard_files(const sgc_scenario *scenario, sgc_error *error);

/* Whether a second run would give the same: it reads no pipe, and keeps no EEPROM. */
bool sgc_scenario_is_repeatable(const sgc_scenario *scenario);

#endif
