/* Reads a recording that is a file of arrays. */
#ifndef SGC_RECORDINGS_ARRAY_READER_H
#define SGC_RECORDINGS_ARRAY_READER_H

#include "2_files/recordings/array_columns.h"

typedef struct sgc_array_reader sgc_array_reader;

/* SGC_END if the input is of no such format, and then it is still unread. The input and the hints stay the caller's,
 * and must outlive the reader. `only` is as for sgc_array_columns_find.
 */
sgc_next sgc_array_reader_open(sgc_input *input, const sgc_hints *hints, const char *only, sgc_array_reader **opened,
                               sgc_error *error);
void sgc_array_reader_close(sgc_array_reader *reader);

const sgc_arrays *sgc_array_reader_arrays(const sgc_array_reader *reader);
const sgc_array_columns *sgc_array_reader_columns(const sgc_array_reader *reader);

/* As their namesakes for a recording. The channels that are needed must have one length. */
void sgc_array_reader_need(sgc_array_reader *reader, size_t channel);
sgc_next sgc_array_reader_read(sgc_array_reader *reader, double *t, double *values, sgc_error *error);
uint64_t sgc_array_reader_line(const sgc_array_reader *reader);

#endif
