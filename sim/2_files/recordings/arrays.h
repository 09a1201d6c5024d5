/* The arrays of a file, and where their numbers lie: in the file itself, or in a temporary one.
 *
 * Each format only fills this list. array_reader.h makes a recording of it.
 */
#ifndef SGC_RECORDINGS_ARRAYS_H
#define SGC_RECORDINGS_ARRAYS_H

#include "1_base/notes.h"
#include "2_files/recordings/cells.h"
#include "2_files/recordings/hints.h"
#include "2_files/text/input.h"

typedef enum {
    SGC_ARRAY_READABLE,
    SGC_ARRAY_REFUSED, /* it may hold samples, so it stays a channel, and using it is an error */
    SGC_ARRAY_LEFT_OUT /* it holds none */
} sgc_array_state;

typedef struct {
    char name[128]; /* may be empty */
    sgc_array_state state;
    char cause[240];                    /* unless it is readable; follows the name in a sentence */
    uint64_t line;                      /* of the cause; 0 in a binary file */
    bool conditional, length_unchecked; /* doubts about a C array, told if it is used */
    sgc_number_type type;
    bool big_endian;
    uint64_t rows, columns;
    uint64_t offset, row_stride, column_stride; /* in bytes */
} sgc_array;

typedef struct {
    sgc_input *input;
    const sgc_hints *hints;
    const char *format; /* in words; NULL while the file is not recognised */
    FILE *spool;        /* holds the numbers, unless the input does */
    uint64_t spooled;   /* bytes */
    bool from_text;     /* each number in the spool is followed by its line */
    sgc_notes notes;
    size_t count;
    sgc_array each[SGC_MOST_CHANNELS];
} sgc_arrays;

/* The readers of the formats. Each sets `format` if the input is of its kind, and otherwise leaves it unread. */
bool sgc_list_npy(sgc_arrays *arrays, sgc_error *error);
bool sgc_list_mat(sgc_arrays *arrays, sgc_error *error);
bool sgc_list_pattern(sgc_arrays *arrays, sgc_error *error);
bool sgc_list_memory_image(sgc_arrays *arrays, sgc_error *error);
bool sgc_list_c_arrays(sgc_arrays *arrays, sgc_error *error);

sgc_array *sgc_arrays_add(sgc_arrays *arrays, const char *name, sgc_error *error);

/* The first cause is kept. */
void sgc_array_reject(sgc_array *array, sgc_array_state state, const char *format, ...) SGC_PRINTF(3, 4);

/* Lays out numbers `stride` bytes apart. Dimensions of 1 beyond two are dropped; any other third is refused. */
void sgc_array_shape(sgc_array *array, const uint64_t *dimensions, size_t rank, uint64_t stride, bool by_columns);

bool sgc_arrays_open_spool(sgc_arrays *arrays, sgc_error *error);

/* A word of 8 bytes from a text, and its line. A failed write shows when the spool is flushed. */
enum { SGC_SPOOLED_SIZE = 16 };
void sgc_arrays_put_word(sgc_arrays *arrays, uint64_t word, uint64_t line);
void sgc_arrays_put_number(sgc_arrays *arrays, double number, uint64_t line);

#endif
