/* A tuning for a person, and as JSON. */
#ifndef CLI_TUNING_H
#define CLI_TUNING_H

#include "7_analyses/design/objects.h"

#include <sigchain/tuning.h>

/* Prints the result and then the notes. `fit` is NULL for a plant that was given by its figures. */
bool present_tuning(const sgc_tuning *tuning, const sgc_plant_fit *fit, const sgc_placement *placement, bool as_json,
                    sgc_error *error);

#endif
