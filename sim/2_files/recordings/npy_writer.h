/* A trace as a NumPy array of records: the field t and one for each column, all float64. */
#ifndef SGC_RECORDINGS_NPY_WRITER_H
#define SGC_RECORDINGS_NPY_WRITER_H

#include "1_base/output.h"

/* The header holds the count of rows, so the output must be able to seek. */
bool sgc_npy_start(sgc_output *output, const char *path, const sgc_port *columns, size_t count, long *rows_at,
                   sgc_error *error);
void sgc_npy_put(FILE *stream, double value);
bool sgc_npy_finish(sgc_output *output, long rows_at, uint64_t rows, sgc_error *error);

#endif
