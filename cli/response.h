/* What the verbs bode and step share. */
#ifndef CLI_RESPONSE_H
#define CLI_RESPONSE_H

#include "json.h"
#include "subjects.h"

#include "response_set.h"

#include <sigchain/plot.h>

extern const option amplitude_option, from_option, to_option, loop_option, figure_option, table_option;

#define RESPONSE_OPTIONS                                                                                               \
    SUBJECT_LIST_OPTIONS, &amplitude_option, &from_option, &to_option, &in_option, &figure_option, &table_option,      \
        &json_option

/* Of each -o. */
bool check_figure_paths(const arguments *given, sgc_error *error);

/* The subjects of a command, and what the verb finds for each. It must not move in memory. */
typedef struct {
    subject_list subjects;
    sgc_response_options options;
    sgc_bode *bodes[MOST_SUBJECTS]; /* it owns these, and `each` shows them */
    sgc_step *steps[MOST_SUBJECTS];
    sgc_labelled_response each[MOST_SUBJECTS];
    sgc_response_set set;
} responses;

/* Checks the names of the output files, opens the subjects, and fills in the options that both verbs have. The caller
 * closes them, whatever the result.
 */
bool open_responses(const arguments *given, responses *all, sgc_error *error);
void close_responses(responses *all);

/* Of one subject or an overlay. `describe` gives a subject's object, which gets the ports and the method too. */
bool submit_responses(const responses *all, json_t *(*describe)(const sgc_labelled_response *), sgc_error *error);

/* Names the points of a device or scenario, where the defaults are not obvious, and the method. */
void print_path(const sgc_response_path *path, bool exact);

/* A line such as "Cut-off       5.02 Hz". */
void print_quantity(const char *name, double value, const char *unit);

/* Whether show_responses has a curve to write or draw. */
bool will_draw(const arguments *given);

/* Writes the files that were named, or else draws on a terminal if there is one. The notes follow. */
bool show_responses(const arguments *given, const responses *all, sgc_error *error);

#endif
