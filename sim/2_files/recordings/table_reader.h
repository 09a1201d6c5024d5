/* Reads a recording that is delimited text. */
#ifndef SGC_RECORDINGS_TABLE_READER_H
#define SGC_RECORDINGS_TABLE_READER_H

#include "2_files/recordings/layout.h"

typedef struct sgc_table_reader sgc_table_reader;

/* Takes the input over, also when it fails. The hints must outlive the reader. */
sgc_table_reader *sgc_table_reader_open(sgc_input *input, const sgc_hints *hints, sgc_error *error);
void sgc_table_reader_close(sgc_table_reader *reader);

const sgc_layout *sgc_table_reader_layout(const sgc_table_reader *reader);

/* See sgc_recording_need. */
void sgc_table_reader_need(sgc_table_reader *reader, size_t channel);

/* A value for each column that is a channel. */
sgc_next sgc_table_reader_read(sgc_table_reader *reader, double *t, double *values, sgc_error *error);

typedef struct {
    uint64_t count, first_line;
} sgc_left_out;

typedef struct {
    uint64_t line; /* of the last row read */
    sgc_left_out without_values, page_headers, footer;
    sgc_left_out partial; /* rows that were read, though a channel that is not needed had no value */
} sgc_table_progress;

const sgc_table_progress *sgc_table_reader_progress(const sgc_table_reader *reader);

#endif
