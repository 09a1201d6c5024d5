/* Scenario files. docs/scenarios.md has the format. */
#ifndef SGC_FILE_FILE_H
#define SGC_FILE_FILE_H

#include <sigchain/scenario.h>

#define SGC_SCENARIO_ENDING ".ini"
#define SGC_OWN_SCENARIOS "examples/scenarios"

/* It ends in .ini, or is a file that is neither a model's code nor named as one in the catalogue. */
bool sgc_names_a_scenario_file(const char *name);

sgc_scenario *sgc_scenario_read(const char *path, sgc_error *error);

#endif
