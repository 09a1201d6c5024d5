/* How a table is laid out, as worked out from its first rows. The steps are in the order in which they run. */
#ifndef SGC_RECORDINGS_LAYOUT_H
#define SGC_RECORDINGS_LAYOUT_H

#include "1_base/notes.h"
#include "2_files/recordings/hints.h"
#include "2_files/recordings/labels.h"
#include "2_files/recordings/rows.h"
#include "2_files/recordings/words.h"

#define SGC_NONE SIZE_MAX

typedef enum {
    SGC_COLUMN_EMPTY,
    SGC_COLUMN_TEXT,
    SGC_COLUMN_UNIT,
    SGC_COLUMN_SETTING,
    SGC_COLUMN_SKIPPED,
    SGC_COLUMN_COUNTER,
    SGC_COLUMN_TIME,
    SGC_COLUMN_CHANNEL
} sgc_column_role;

typedef struct {
    char *label, *name;               /* with and without the unit; NULL where the table has no header */
    sgc_unit_text unit, first_unit;   /* its own, and the one that its first text spells */
    bool unit_in_cells, unit_in_next; /* each row gives its unit: behind the number, or in the next column */
    sgc_column_role role;
    /* What the first rows hold. */
    size_t kinds[SGC_CELL_KINDS];
    size_t rises, falls, dates, clocks, nans, odd_clocks, unit_symbols;
    size_t numerals; /* cells of text that start with a number */
    bool fractional, names_settings;
    double last;
    double scale;         /* of the last number other than 0 that has no unit: the size of its prefix, or 1 */
    bool mixed_scales;    /* as in 900m and 1.1 */
    bool told;            /* a note has said what became of its prefixes, or of its late values */
    sgc_word_tally words; /* of all rows read so far, unless the radix is given */
} sgc_column;

/* Where a row's time comes from. The columns that are there add up. */
typedef struct {
    size_t number, date, clock, fraction; /* columns, or SGC_NONE */
    double unit_s;                        /* of the number, or else of a row; 0 if the table is not timed */
    double parts;                         /* of a second, that the fraction counts */
    bool prefixed;                        /* it is in the prefix of each line, and in no column */
    bool minutes_first, order_given;
    unsigned orders; /* of the dates, as a set */
} sgc_time_source;

typedef struct {
    sgc_rows *rows;
    const sgc_hints *hints;
    sgc_notes notes;                        /* guesses that the user should know of */
    size_t names_row, units_row, first_row; /* among the kept rows, or SGC_NONE */
    size_t key, value_width;                /* a typical row's first value, and the end of its last */
    bool typical[SGC_MOST_CELLS];           /* the cells in which that row has values */
    bool indented;           /* the samples leave the first column to the keys of the settings above them */
    uint64_t *header_hashes; /* of each row above the first */
    sgc_column *columns;
    size_t width, row_count;
    char mark; /* 0 until a number has shown it */
    sgc_time_source time;
    bool skips_bad_rows, told_status, told_gap;
    size_t last_digits; /* a row's last number has more digits than this in the first rows */
} sgc_layout;

/* dialect.c: the separator, the typical row and where the rows like it start. */
bool sgc_layout_find_rows(sgc_layout *layout, sgc_error *error);

/* header.c: the rows of names and of units. The first row moves up if what stands above it is a damaged one. */
bool sgc_layout_find_header(sgc_layout *layout, sgc_error *error);

/* columns.c: what each column is called and holds, and the decimal mark. */
bool sgc_layout_survey_columns(sgc_layout *layout, sgc_error *error);
void sgc_layout_free_columns(sgc_layout *layout);

/* prefixes.c: applies the letter behind a number such as 100m, if the column shows what it means. */
bool sgc_layout_apply_prefix(sgc_layout *layout, size_t index, const char *letter, double *value, sgc_error *error);

/* pages.c: the rows that a printout repeats between its samples. */
bool sgc_layout_learn_page_header(sgc_layout *layout, sgc_error *error);
bool sgc_layout_is_page_header(const sgc_layout *layout, const sgc_cells *cells);

/* cut_rows.c: whether a row of a table that is no serial log is a message, and no sample with a bad cell. */
bool sgc_layout_is_status(const sgc_layout *layout, const sgc_cells *cells);
void sgc_layout_note_status(sgc_layout *layout, uint64_t line);

/* cut_rows.c: whether a damaged row between samples may be left out. If not, the error gets the hint that allows it. */
bool sgc_layout_leave_gap(sgc_layout *layout, uint64_t line, sgc_error *error);

/* cut_rows.c: whether the present row, which could not be read, was cut by the start or the end of the file. */
bool sgc_layout_is_cut(sgc_layout *layout, const sgc_row *row, bool first);

/* cut_rows.c: notes of numbers that may be cut; before any row is read, and for a sample without its line end. */
void sgc_layout_check_ends(sgc_layout *layout);
void sgc_layout_check_last_number(sgc_layout *layout, uint64_t line);

/* roles.c: which columns are time, counters and channels. */
bool sgc_layout_assign_roles(sgc_layout *layout, sgc_error *error);

/* radix.c: refuses binary words that would be read as decimals, and notes words that were taken for something else. */
bool sgc_layout_check_radix(sgc_layout *layout, sgc_error *error);

/* radix.c: a cell of the present row, in radix 2 or 16. */
bool sgc_layout_read_word(const sgc_layout *layout, size_t index, double *value, sgc_error *error);

/* radix.c: adds a sentence if a column that has been read as decimals may hold words. */
void sgc_layout_tell_words(const sgc_layout *layout, sgc_error *text);

/* radix.c: adds the hint that would read a refused cell as a word, if there is one. */
void sgc_suggest_radix(const sgc_hints *hints, const char *cell, sgc_error *error);

/* preamble.c: what the settings above or beside the samples say. The interval is 0 if they give none. */
bool sgc_layout_stated_interval(sgc_layout *layout, double *interval_s, sgc_error *error);
void sgc_layout_take_stated_units(sgc_layout *layout);
bool sgc_names_setting(const char *cell);

/* layout_text.c: the layout in lines for a reader, composed as a message is. */
void sgc_layout_describe(const sgc_layout *layout, sgc_error *text);

/* header.c: whether a heading, with its unit, says that the column is time. */
bool sgc_heads_time(const char *label);

/* dialect.c: whether a row sums up or comments on the rows above it, and is not a damaged one of them. */
bool sgc_layout_is_footer(const sgc_layout *layout, const sgc_cells *cells);

#endif
