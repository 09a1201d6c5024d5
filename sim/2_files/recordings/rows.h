/* The rows of delimited text, where a quoted cell may span lines. The first rows are kept, so that the layout can be
 * worked out from them before they are read in order; a pipe cannot be read twice.
 */
#ifndef SGC_RECORDINGS_ROWS_H
#define SGC_RECORDINGS_ROWS_H

#include "2_files/recordings/cells.h"
#include "2_files/recordings/hints.h"
#include "2_files/recordings/own_units.h"
#include "2_files/text/lines.h"

typedef struct {
    sgc_lines *lines;
    sgc_row *kept;
    size_t kept_count;
    size_t next; /* the kept row that sgc_rows_next gives next */
    char separator;
    unsigned radix; /* 2 or 16 if words count as numbers */
    bool quoted;    /* as a whole; the rows are given without those quotes */
    sgc_serial_log log;
    sgc_own_units units;
    char *scratch;
    sgc_cells cells;
} sgc_rows;

/* Takes the input over, also when it fails. */
sgc_rows *sgc_rows_open(sgc_input *input, sgc_error *error);
void sgc_rows_close(sgc_rows *rows);

/* The cells of a copy of a text from a kept row. They are valid until the next call. */
const sgc_cells *sgc_rows_split(sgc_rows *rows, const char *text, char separator);

/* The same for a kept row, at the table's separator. A comment has no cells, nor has a line of a serial log
 * that is neither a sample nor could be a header. */
const sgc_cells *sgc_rows_peek(sgc_rows *rows, size_t index);

/* What a cell looks like, in this table's radix. */
sgc_cell_kind sgc_rows_kind(const sgc_rows *rows, const char *cell);

/* As sgc_cell_marks, with this table's own units. */
unsigned sgc_rows_marks(const sgc_rows *rows, const char *cell);

/* Sets a serial log's other lines apart, and learns the table's own units. Words have neither labels nor units. */
void sgc_rows_sift(sgc_rows *rows, const sgc_hints *hints);

/* "Starting..." names no column, nor does a line of another module or one above labelled values. */
bool sgc_rows_is_message(const sgc_rows *rows, size_t row);

/* The caller may change the row's text; it is valid until the next call. */
sgc_next sgc_rows_next(sgc_rows *rows, sgc_row *row, sgc_error *error);

/* Puts FILE:LINE before an error's message, and is false. */
bool sgc_rows_locate(const sgc_rows *rows, uint64_t line, sgc_error *error);

#endif
