/* The cells of one row of delimited text, and what each looks like. */
#ifndef SGC_RECORDINGS_CELLS_H
#define SGC_RECORDINGS_CELLS_H

#include "1_base/limit.h"

#include <sigchain/base.h>

enum { SGC_MOST_CHANNELS = SGC_LIMIT(1024, 16), SGC_MOST_CELLS = SGC_LIMIT(4096, 32) };

/* Separators that are no single character. ' ' stands for any run of spaces and tabs. */
enum {
    SGC_ONE_COLUMN = '\0',
    SGC_WIDE_SPACES = '\1', /* two or more, as between names that hold one */
    SGC_KEYS = '\2'         /* each value follows its name: t = 100 ms, U: 1.5 V */
};

typedef struct {
    size_t count; /* up to the last that is not empty; SGC_MOST_CELLS if there are that many or more */
    char *text[SGC_MOST_CELLS];
    const char *keys[SGC_MOST_CELLS]; /* with SGC_KEYS only; "" for what stands before the first */
} sgc_cells;

/* Splits in place, and takes quotes and stray spaces off. */
void sgc_cells_split(char *row, char separator, sgc_cells *cells);

static inline const char *sgc_cell(const sgc_cells *cells, size_t index)
{
    return index < cells->count ? cells->text[index] : "";
}

/* The text after the sign that makes a row a comment, or NULL if it is none. */
const char *sgc_comment_text(const char *row, char separator);

typedef enum {
    SGC_CELL_EMPTY,
    SGC_CELL_TEXT,
    SGC_CELL_BROKEN, /* meant as a number: NaN, #DIV/0!, 1.2.3 */
    SGC_CELL_NUMBER, /* with either decimal mark, and perhaps a unit or an SI prefix */
    SGC_CELL_STAMP,  /* a date, a clock time or both */
    SGC_CELL_KINDS
} sgc_cell_kind;

sgc_cell_kind sgc_cell_kind_of(const char *cell);

static inline bool sgc_is_value(sgc_cell_kind kind)
{
    return kind == SGC_CELL_NUMBER || kind == SGC_CELL_STAMP;
}

/* The decimal marks with which a cell is a number, as a set. */
enum { SGC_WITH_POINT = 1, SGC_WITH_COMMA = 2, SGC_WITH_EITHER = 3 };
unsigned sgc_cell_marks(const char *cell);

#endif
