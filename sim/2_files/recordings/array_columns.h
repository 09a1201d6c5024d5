/* Which columns of a file's arrays are channels, and which is the time. */
#ifndef SGC_RECORDINGS_ARRAY_COLUMNS_H
#define SGC_RECORDINGS_ARRAY_COLUMNS_H

#include "2_files/recordings/arrays.h"

typedef struct {
    const sgc_array *array;
    uint64_t offset;
    char label[152]; /* "x", or "m.2" in a matrix; empty if the array has no name */
    bool numbered;   /* the file is one matrix, whose columns go by their numbers as a table's do */
} sgc_array_column;

typedef struct {
    sgc_array_column channels[SGC_MOST_CHANNELS];
    size_t count;
    sgc_array_column time; /* its array is NULL if there is none */
    double time_unit_s;
} sgc_array_columns;

/* `only` is NULL, or names the one array or column that is wanted. */
bool sgc_array_columns_find(sgc_array_columns *columns, sgc_arrays *arrays, const char *only, sgc_error *error);

void sgc_array_note_doubts(sgc_arrays *arrays, const sgc_array *array);

/* Tells why an array is not readable, and returns false. */
bool sgc_array_fail(const sgc_arrays *arrays, const sgc_array *array, sgc_error *error);

static inline const char *sgc_array_title(const sgc_array *array)
{
    return *array->name ? array->name : "the array";
}

#endif
