/* Golden data: recordings that hold a model's inputs and the outputs that it must give, a row for each tick.
 * docs/vectors.md has the rules.
 */
#ifndef SGC_VECTORS_GOLDEN_DATA_H
#define SGC_VECTORS_GOLDEN_DATA_H

#include "1_base/notes.h"

#include <sigchain/model.h>
#include <sigchain/recording.h>

typedef struct {
    const char *port;
    const char *source; /* @FILE or @FILE#COLUMN; for an input also a constant */
    bool expected;      /* the port is an output */
} sgc_golden_source;

typedef struct {
    const sgc_model *model; /* holds the power-on settings, and is never stepped */
    const sgc_golden_source *sources;
    size_t source_count;
    const char *hints; /* or NULL */
    double scale;      /* 0 if there is none */
    double tolerance;  /* in LSB. With 0, expected values must be whole numbers */
} sgc_golden_request;

typedef struct {
    char *path;
    sgc_recording *recording;
    double *row;
} sgc_golden_file;

/* Where a port's values come from. */
typedef struct {
    enum { SGC_FROM_NOWHERE, SGC_FROM_CONSTANT, SGC_FROM_CHANNEL } kind;
    double constant;
    const sgc_golden_file *file;
    size_t channel;
    double factor;
} sgc_golden_column;

typedef struct {
    const sgc_golden_request *request;
    const sgc_model_info *info;
    sgc_golden_file *files; /* the table first, if there is one */
    size_t file_count;
    bool has_table;
    sgc_golden_column *columns; /* for each sgc_vector_port */
    uint64_t tick_count;        /* read so far */
    sgc_notes notes;            /* complete once the last row is read, like the next */
    sgc_notes unchecked;        /* what a pass would say nothing of */
} sgc_golden_data;

typedef struct {
    double value;
    uint64_t line;
} sgc_golden_cell;

/* `table`, which may be NULL, serves the ports that have no source. Fails unless every input and at least one output
 * has values. The caller closes the data, whatever the result.
 */
bool sgc_golden_open(sgc_golden_data *data, const sgc_golden_request *request, const char *table, sgc_error *error);
void sgc_golden_close(sgc_golden_data *data);

/* The next tick: a cell for each sgc_vector_port. Inputs are whole and fit. It ends only where all files do, and never
 * before the first row.
 */
sgc_next sgc_golden_read(sgc_golden_data *data, sgc_golden_cell *row, sgc_error *error);

const char *sgc_golden_file_name(const sgc_golden_file *file);

/* The files' names, between commas. The caller frees it. */
char *sgc_golden_name(const sgc_golden_data *data, sgc_error *error);

#endif
