/* What the verbs bode and step share. */
#ifndef CLI_RESPONSE_H
#define CLI_RESPONSE_H

#include "json.h"
#include "subject.h"

#include <sigchain/plot.h>

extern const option amplitude_option, from_option, to_option, loop_option, figure_option;

#define RESPONSE_OPTIONS                                                                                               \
    SETTING_OPTIONS, &amplitude_option, &from_option, &to_option, &in_option, &figure_option, &json_option

/* Of each -o. */
bool check_figure_paths(const arguments *given, sgc_error *error);

/* Checks the names of the output files, opens the operand, and fills in the options that both verbs have. */
sgc_scenario *open_response(const arguments *given, sgc_response_options *options, sgc_error *error);

/* Adds the ports and the method to an object, and submits it. */
bool submit_response_json(json_t *object, const sgc_response_path *path, bool exact, sgc_error *error);

/* Names the points of a device or scenario, where the defaults are not obvious, and the method. */
void print_path(const sgc_response_path *path, bool exact);

/* A line such as "Cut-off       5.02 Hz". */
void print_quantity(const char *name, double value, const char *unit);

typedef bool (*response_saver)(const void *response, const char *title, const char *path, sgc_error *error);

/* Whether show_response has anything to do. */
bool will_draw(const arguments *given);

/* Writes the files that were named, or else draws on a terminal if there is one. */
bool show_response(const arguments *given, response_saver save, const void *response, sgc_error *error);

#endif
