/* A tuning for a person, as JSON, and as settings. */
#ifndef CLI_TUNING_H
#define CLI_TUNING_H

#include "7_analyses/design/objects.h"

#include <sigchain/tuning.h>

typedef enum { TUNING_AS_TEXT, TUNING_AS_JSON, TUNING_AS_SETTINGS, TUNING_AS_C } tuning_form;

/* Prints the result and then the notes. `fit` is NULL for a plant that was given by its figures. */
bool present_tuning(const sgc_tuning *tuning, const sgc_plant_fit *fit, const sgc_placement *placement,
                    tuning_form form, sgc_error *error);

#endif
