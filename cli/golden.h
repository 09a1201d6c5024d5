/* The options that describe golden data, shared by verify and record. */
#ifndef CLI_GOLDEN_H
#define CLI_GOLDEN_H

#include "verb.h"

#include "7_analyses/vectors/golden_data.h"

extern const option golden_model_option, golden_expect_option;

typedef struct {
    sgc_golden_request request;
    sgc_model *model;
    sgc_golden_source *sources;
    char **texts; /* that the sources point into */
} golden_options;

/* Takes --set, --read, --scale, --expect and `in`, the verb's --in. The caller frees them, whatever the result. */
bool read_golden_options(const char *model, bool has_table, const option *in, const arguments *given,
                         golden_options *golden, sgc_error *error);
void free_golden_options(golden_options *golden);

/* The first of these options, which end with NULL, that was given; or NULL. */
const option *first_given(const arguments *given, const option *const *options);

#endif
