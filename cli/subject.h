/* The options that describe what is simulated, shared by the verbs that take a model. */
#ifndef CLI_SUBJECT_H
#define CLI_SUBJECT_H

#include "verb.h"

#include <sigchain/scenario.h>

extern const option set_option, rate_option, in_option, input_option, scale_option, read_option, duration_option;

extern const option dcf_option, eeprom_option, replay_option;

#define SETTING_OPTIONS &set_option, &dcf_option, &rate_option
#define SOURCE_OPTIONS &in_option, &input_option, &scale_option, &read_option, &duration_option

/* Any option but those above is passed over. */
bool apply_subject_option(sgc_scenario *scenario, const given_option *given, sgc_error *error);

/* Opens what an operand names, and applies those of the options above that were given, in their order. */
sgc_scenario *open_subject(const char *name, const arguments *given, sgc_error *error);

#endif
