/* Writing a vector. docs/vectors.md describes the file. */
#ifndef SGC_VECTORS_WRITER_H
#define SGC_VECTORS_WRITER_H

#include "1_base/output.h"

#include <sigchain/model.h>

typedef struct {
    const sgc_model *model; /* gives the name and the settings */
    const char *about;      /* one line, or NULL */
    const sgc_port *columns;
    size_t column_count;
    /* The next tick: a whole number of 32 bits for each column. */
    sgc_next (*next)(void *source, const double **row, sgc_error *error);
    void *source;
    const char *origin; /* one line on where the outputs come from; NULL: from this version of the code */
} sgc_vector_content;

/* The file appears whole or not at all, in place of any that was there. */
bool sgc_vector_write(const char *path, const sgc_vector_content *content, sgc_error *error);

/* The same into an open file, with this name for the model. The content needs no model if there are no settings. */
bool sgc_vector_put(const sgc_output *output, const char *model, const sgc_vector_content *content, sgc_error *error);

#endif
