#include "2_files/recordings/layout.h"

#include "1_base/names.h"
#include "2_files/text/decimal.h"

#include <stdio.h>
#include <string.h>

/* The last rows of samples that a separator is tried on. Each weighs as much as so many rows of settings. */
enum { JUDGED_ROWS = 64 };

/* In "on,0,1.5,a=1" what stands before the sign is no key, but cells of their own. */
static bool is_key(const char *text)
{
    size_t numbers = 0;
    for (const char *at = strchr(text, ' '); at; at = strchr(at + 1, ' '))
        numbers += sgc_is_digit(at[1 + strspn(at + 1, "+-.")]);
    return !sgc_is_digit(text[strspn(text, "+-.")]) && !strpbrk(text, ",;|\t") && numbers < 2;
}

/* Only a date or a clock time may stand without a key. With `lone`, one value is enough. */
static bool is_keyed(const sgc_cells *cells, bool lone)
{
    for (size_t i = 0; i < cells->count; i++)
        if (*cells->keys[i] ? !is_key(cells->keys[i]) : sgc_cell_kind_of(cells->text[i]) != SGC_CELL_STAMP)
            return false;
    return cells->count >= 2 || (cells->count && lone);
}

/* 2 for a row that comes apart into clean values, 1 if it leaves pieces of numbers, 0 if it has no value. */
static size_t score_row(sgc_rows *rows, const char *text, char separator)
{
    if (sgc_comment_text(text, separator) || (separator >= '\t' && !strchr(text, separator)))
        return 0;
    const sgc_cells *cells = sgc_rows_split(rows, text, separator);
    /* A lone value that stands apart from its label is a cell between spaces. */
    size_t label = rows->log.label_size;
    bool lone = label && strchr(":=", rows->log.example[label - 1]) && !strchr(" \t", rows->log.example[label]);
    if (separator == SGC_KEYS && !is_keyed(cells, lone))
        return 0;
    bool values = false, pieces = false;
    for (size_t i = 0; i < cells->count; i++) {
        const char *cell = cells->text[i], *space = strchr(cell, ' ');
        sgc_cell_kind kind = sgc_rows_kind(rows, cell);
        values = values || sgc_is_value(kind);
        pieces = pieces || (kind == SGC_CELL_BROKEN && strpbrk(cell, ",;| \t")) ||
                 (separator == ',' && kind == SGC_CELL_NUMBER && space && sgc_is_digit(space[1]));
    }
    if (!values)
        return 0;
    return pieces ? 1 : 2;
}

static size_t score_separator(sgc_rows *rows, char separator)
{
    size_t score = 0, judged = 0;
    for (size_t i = rows->kept_count; i-- > rows->log.first && judged < JUDGED_ROWS;) {
        if (rows->kept[i].kind != SGC_ROW_PLAIN)
            continue;
        const char *text = rows->kept[i].text;
        /* Samples mostly start with a digit, and settings with a word. */
        bool sample = sgc_is_digit(text[strspn(text, " \t\",;+-.")]);
        score += score_row(rows, text, separator) * (sample ? JUDGED_ROWS : 1);
        judged += sample;
    }
    return score;
}

static char choose_separator(sgc_rows *rows, const sgc_hints *hints)
{
    /* In a tie the earlier wins: a comma or a space is more often part of a cell than a tab is. */
    static const char candidates[] = {SGC_KEYS, '\t', ';', '|', ',', ' ', SGC_ONE_COLUMN};
    if (hints->separator)
        return hints->separator;
    char best = SGC_ONE_COLUMN;
    size_t best_score = 0;
    for (size_t i = 0; i < sizeof candidates; i++) {
        size_t score = score_separator(rows, candidates[i]);
        bool yields = best == ',' && hints->mark == ',' && score == best_score;
        if (score > best_score || yields) {
            best = candidates[i];
            best_score = score;
        }
    }
    return best;
}

typedef struct {
    size_t row, lead; /* the first cell with a value */
    uint64_t pattern; /* a hash of where the values are */
} shape;

static shape shape_of(sgc_rows *rows, size_t row)
{
    const sgc_cells *cells = sgc_rows_peek(rows, row);
    shape found = {row, SGC_NONE, 0};
    for (size_t i = cells->count; i-- > 0;) {
        sgc_cell_kind kind = sgc_rows_kind(rows, cells->text[i]);
        if (sgc_is_value(kind)) {
            found.lead = i;
            found.pattern = found.pattern * 1000003 + i * SGC_CELL_KINDS + kind;
        }
    }
    return found;
}

/* The commonest shape among the last rows. Rows that start with a value go before those that start with a word. */
static shape typical_shape(sgc_rows *rows, uint64_t header_line)
{
    shape shapes[JUDGED_ROWS], best = {SGC_NONE, SGC_NONE, 0};
    size_t count = 0, leading = 0, most = 0;
    for (size_t i = rows->kept_count;
         i-- > rows->log.first && count < JUDGED_ROWS && rows->kept[i].line > header_line;) {
        shapes[count] = shape_of(rows, i);
        leading += shapes[count].lead == 0;
        count += shapes[count].lead != SGC_NONE;
    }
    bool sole = count == 2 && leading == 1;
    for (size_t i = 0; i < count; i++) {
        size_t alike = 0;
        for (size_t j = 0; j < count; j++)
            alike += shapes[j].pattern == shapes[i].pattern;
        bool eligible =
            shapes[i].lead == (leading >= 2 || (sole && shapes[1].row && !shapes[1].lead) ? 0 : shapes[0].lead);
        if (eligible && alike >= most) {
            best = shapes[i];
            most = alike;
        }
    }
    return best;
}

static bool is_typical(const sgc_layout *layout, const sgc_cells *cells, sgc_cell_kind key_kind)
{
    for (size_t i = layout->key; i < layout->value_width; i++)
        if (layout->typical[i] && !sgc_is_value(sgc_rows_kind(layout->rows, sgc_cell(cells, i))))
            return false;
    return sgc_rows_kind(layout->rows, sgc_cell(cells, layout->key)) == key_kind;
}

/* A row above the first typical one is a sample too, if an incomplete one, unless it has a word for its key. */
static size_t first_sample(sgc_layout *layout, size_t typical_row)
{
    sgc_rows *rows = layout->rows;
    sgc_cell_kind key_kind = sgc_rows_kind(layout->rows, sgc_cell(sgc_rows_peek(rows, typical_row), layout->key));
    size_t first = 0;
    while (first < typical_row && (rows->kept[first].line <= layout->hints->header_line ||
                                   !is_typical(layout, sgc_rows_peek(rows, first), key_kind)))
        first++;
    for (size_t i = first; i-- > 0 && rows->kept[i].line > layout->hints->header_line;) {
        const sgc_cells *cells = sgc_rows_peek(rows, i);
        sgc_cell_kind kind = sgc_rows_kind(layout->rows, sgc_cell(cells, layout->key));
        if (kind == key_kind || kind == SGC_CELL_BROKEN)
            first = i;
        else if (cells->count)
            break;
    }
    return first;
}

/* A preamble may hold rows of numbers. They end at a row of words that is headed as time or as a port. */
static size_t after_last_header(sgc_layout *layout, size_t first, size_t typical_row)
{
    sgc_rows *rows = layout->rows;
    for (size_t i = 0; i < first; i++) {
        const char *key = sgc_cell(sgc_rows_peek(rows, i), layout->key);
        if (rows->cells.count >= layout->value_width && (sgc_heads_time(key) || sgc_names_port(key)))
            return first;
    }
    for (size_t i = first + 1; i < rows->kept_count && i < first + JUDGED_ROWS; i++) {
        const sgc_cells *cells = sgc_rows_peek(rows, i);
        bool headed = sgc_heads_time(sgc_cell(cells, 0)) || sgc_heads_time(sgc_cell(cells, layout->key)) ||
                      sgc_names_port(sgc_cell(cells, layout->key));
        if (!headed || cells->count < layout->value_width || shape_of(rows, i).lead != SGC_NONE)
            continue;
        for (size_t next = i + 1; next < rows->kept_count; next++)
            if (shape_of(rows, next).lead != SGC_NONE)
                return next;
    }
    return first < typical_row ? first : typical_row;
}

/* Settings with a value for each channel look like samples, but for their key. The samples start where the keys end. */
static void pass_keyed_settings(sgc_layout *layout, size_t first)
{
    sgc_rows *rows = layout->rows;
    size_t start = SGC_NONE;
    bool settings = false;
    for (size_t i = first; i < rows->kept_count; i++) {
        const char *key = sgc_cell(sgc_rows_peek(rows, i), 0);
        if (*key && start != SGC_NONE)
            return;
        settings = settings || sgc_names_setting(key);
        if (!*key && start == SGC_NONE && shape_of(rows, i).lead == 1)
            start = i;
    }
    layout->indented = settings && start != SGC_NONE;
    if (layout->indented)
        layout->first_row = start;
}

/* Settings above keyed samples have other keys. */
static size_t first_with_key(sgc_rows *rows, size_t first, size_t typical_row)
{
    char key[64];
    snprintf(key, sizeof key, "%s", sgc_rows_peek(rows, typical_row)->keys[0]);
    while (first < typical_row &&
           (!sgc_rows_peek(rows, first)->count || strncmp(rows->cells.keys[0], key, sizeof key - 1) != 0))
        first++;
    return first;
}

static bool find_samples(sgc_layout *layout)
{
    shape typical = typical_shape(layout->rows, layout->hints->header_line);
    if (typical.row == SGC_NONE)
        return false;
    const sgc_cells *cells = sgc_rows_peek(layout->rows, typical.row);
    layout->key = typical.lead;
    for (size_t i = 0; i < SGC_MOST_CELLS; i++) {
        layout->typical[i] = sgc_is_value(sgc_rows_kind(layout->rows, sgc_cell(cells, i)));
        if (layout->typical[i])
            layout->value_width = i + 1;
    }
    if (layout->rows->log.sifted) {
        layout->first_row = layout->rows->log.first;
        return true;
    }
    size_t first = first_sample(layout, typical.row);
    layout->first_row = after_last_header(layout, first, typical.row);
    if (layout->rows->separator == SGC_KEYS)
        layout->first_row = first_with_key(layout->rows, first, typical.row);
    else if (layout->key == 1)
        pass_keyed_settings(layout, first);
    return true;
}

/* Under a single name, 1,5 and 1 500 are one number each. */
static bool is_one_column(sgc_layout *layout)
{
    sgc_rows *rows = layout->rows;
    size_t names = 0, above = layout->first_row;
    while (!names && above-- > 0)
        names = sgc_rows_peek(rows, above)->count;
    if (names != 1 || rows->log.terminal || sgc_rows_is_message(rows, above) ||
        sgc_rows_kind(layout->rows, sgc_cell(&rows->cells, 0)) != SGC_CELL_TEXT)
        return false;
    size_t whole = 0, others = 0;
    for (size_t i = layout->first_row; i < rows->kept_count && i < layout->first_row + JUDGED_ROWS; i++) {
        if (sgc_rows_peek(rows, i)->count < 2)
            continue;
        bool value = sgc_is_value(
            sgc_rows_kind(layout->rows, sgc_cell(sgc_rows_split(rows, rows->kept[i].text, SGC_ONE_COLUMN), 0)));
        whole += value;
        others += !value;
    }
    return whole > others;
}

/* Keyed rows come apart at their spaces too, and a preamble may tip the score that way. */
static bool has_keyed_samples(sgc_layout *layout)
{
    sgc_rows *rows = layout->rows;
    size_t row = typical_shape(rows, layout->hints->header_line).row;
    return row != SGC_NONE && score_row(rows, rows->kept[row].text, SGC_KEYS) == 2;
}

bool sgc_layout_find_rows(sgc_layout *layout, sgc_error *error)
{
    sgc_rows *rows = layout->rows;
    sgc_rows_sift(rows, layout->hints);
    rows->separator = choose_separator(rows, layout->hints);
    if (!layout->hints->separator && has_keyed_samples(layout))
        rows->separator = SGC_KEYS;
    bool found = find_samples(layout);
    if (found && !layout->hints->separator && (rows->separator == ',' || rows->separator == ' ') &&
        is_one_column(layout)) {
        rows->separator = SGC_ONE_COLUMN;
        found = find_samples(layout);
    }
    if (found)
        return true;
    if (!sgc_lines_check_no_zeros(rows->lines, error))
        return false;
    const char *name = sgc_lines_name(rows->lines);
    if (!rows->kept_count)
        return SGC_FAIL(error, "%s: the file is empty", name);
    sgc_error_set(error, "%s:%llu: no row of numbers up to this line", name,
                  (unsigned long long)rows->kept[rows->kept_count - 1].line);
    sgc_suggest_radix(layout->hints, sgc_cell(sgc_rows_split(rows, rows->kept[rows->kept_count - 1].text, ','), 0),
                      error);
    return false;
}

bool sgc_layout_is_footer(const sgc_layout *layout, const sgc_cells *cells)
{
    const char *first = sgc_cell(cells, 0), *key = sgc_cell(cells, layout->key);
    if (sgc_is_one_of(first, "total|sum|summe|mean|average|avg|mittelwert|min|minimum|max|maximum|count|end|eof"))
        return true;
    if (sgc_rows_kind(layout->rows, first) != SGC_CELL_TEXT || sgc_is_digit(first[strspn(first, "+-.")]))
        return false;
    if (layout->value_width == layout->key + 1)
        return !sgc_is_value(sgc_rows_kind(layout->rows, key)) && cells->count == 1 && strchr(first, ' ');
    for (size_t i = layout->key; i < layout->value_width; i++)
        if (layout->typical[i] && sgc_rows_kind(layout->rows, sgc_cell(cells, i)) >= SGC_CELL_BROKEN)
            return layout->key == 0 && cells->count < layout->value_width;
    return true;
}
