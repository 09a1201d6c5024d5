#include "2_files/recordings/layout.h"

#include "2_files/text/decimal.h"

#include <stdio.h>
#include <string.h>

bool sgc_heads_time(const char *label)
{
    char name[128];
    snprintf(name, sizeof name, "%s", label);
    sgc_unit_text unit = sgc_label_cut_unit(name);
    return sgc_names_time(name) || sgc_seconds_in(unit.text) > 0 || sgc_seconds_in(sgc_unit_of_cell(name).text) > 0;
}

/* The nearest row above that is neither empty, a comment nor a rule of dashes. */
static size_t row_above(sgc_rows *rows, size_t row)
{
    while (row != SGC_NONE && row-- > 0) {
        const char *text = rows->kept[row].text;
        bool rule = !text[strspn(text, "-=_*+| \t,;")] && strpbrk(text, "-=_*");
        if (!rule && sgc_rows_peek(rows, row)->count)
            return row;
    }
    return SGC_NONE;
}

static size_t count_values(const sgc_layout *layout, const sgc_cells *cells)
{
    size_t count = 0;
    for (size_t i = layout->key; i < layout->value_width; i++)
        count += layout->typical[i] && sgc_is_value(sgc_rows_kind(layout->rows, sgc_cell(cells, i)));
    return count;
}

/* Numbers may be names (a scope's inputs 1 and 2, the object 6401.1) beside a heading that is clearly one. */
static bool could_name(const sgc_layout *layout, const sgc_cells *cells)
{
    const char *key = sgc_cell(cells, layout->key);
    /* Between spaces, a date and its clock time may share a name. */
    bool shared = layout->rows->separator == ' ' && sgc_heads_time(key);
    return cells->count + shared >= layout->value_width && (!count_values(layout, cells) || sgc_heads_time(key) ||
                                                            sgc_names_port(key) || (*key && sgc_names_counter(key)));
}

static bool row_could_name(const sgc_layout *layout, size_t row)
{
    return row != SGC_NONE && could_name(layout, sgc_rows_peek(layout->rows, row));
}

static bool is_unit(const char *cell)
{
    return (*cell && strchr("([", *cell)) || sgc_unit_symbol(cell) || sgc_is_one_of(cell, "ts|rn|sequence|-") ||
           strstr(cell, "mm:ss") || strstr(cell, "yy");
}

static bool heads_index(const sgc_layout *layout, size_t row, size_t column)
{
    const char *cell = sgc_cell(sgc_rows_peek(layout->rows, row), column);
    return *cell && !is_unit(cell) && (sgc_names_time(cell) || sgc_names_counter(cell));
}

static bool holds_units(const sgc_layout *layout, size_t row, size_t names)
{
    if (row == SGC_NONE || !row_could_name(layout, names))
        return false;
    bool under_time = sgc_heads_time(sgc_cell(&layout->rows->cells, layout->key));
    size_t from = layout->key;
    /* Under the headings of a counter and of the time, their like may stand in place of units. */
    while (from < layout->value_width && heads_index(layout, names, from) && heads_index(layout, row, from))
        from++;
    under_time = under_time || from > layout->key;
    const sgc_cells *cells = sgc_rows_peek(layout->rows, row);
    size_t known = 0, others = 0;
    for (size_t i = from; i < layout->value_width; i++) {
        const char *cell = sgc_cell(cells, i);
        if (!layout->typical[i] || !*cell)
            continue;
        if (sgc_names_port(cell) || sgc_names_time(cell) || sgc_is_value(sgc_rows_kind(layout->rows, cell)))
            return false;
        known += is_unit(cell);
        others += !is_unit(cell);
    }
    const char *key = sgc_cell(cells, from);
    if (!known || (*key && !is_unit(key)))
        return false;
    return !others || under_time || (strlen(key) > 1 && known >= others);
}

/* Whether the row stands under a header, so that it can only be a sample with a bad first cell. */
static bool is_damaged_sample(const sgc_layout *layout, size_t row)
{
    const sgc_cells *cells = sgc_rows_peek(layout->rows, row);
    const char *key = sgc_cell(cells, layout->key);
    if (layout->indented && *sgc_cell(cells, 0))
        return false;
    bool numeric = sgc_is_digit(key[strspn(key, "+-.")]), values = count_values(layout, cells) > 0;
    if (values ? could_name(layout, cells) : layout->value_width > 1 || is_unit(key) || sgc_names_port(key))
        return false;
    if (values && (numeric || !*key))
        return true;
    size_t above = row_above(layout->rows, row);
    if (!row_could_name(layout, above))
        return false;
    key = sgc_cell(&layout->rows->cells, layout->key);
    if (sgc_names_port(key) || sgc_heads_time(key) || is_unit(key))
        return !count_values(layout, &layout->rows->cells) || layout->key == 0;
    return values
               ? row_above(layout->rows, above) == SGC_NONE && !count_values(layout, sgc_rows_peek(layout->rows, above))
               : numeric;
}

/* NumPy and gnuplot put the names into the last comment. */
static size_t commented_names(const sgc_layout *layout)
{
    sgc_rows *rows = layout->rows;
    size_t width = sgc_rows_peek(rows, layout->first_row)->count, row = layout->first_row;
    const char *text = row ? sgc_comment_text(rows->kept[row - 1].text, rows->separator) : NULL;
    if (!text)
        return SGC_NONE;
    const sgc_cells *cells = sgc_rows_split(rows, text, rows->separator);
    bool sentence = width == 1 && strchr(sgc_cell(cells, 0), ' ');
    return cells->count == width && !sentence && could_name(layout, cells) ? row - 1 : SGC_NONE;
}

static bool take_given_header(sgc_layout *layout, sgc_error *error)
{
    sgc_rows *rows = layout->rows;
    for (size_t i = 0; i < layout->first_row; i++)
        if (rows->kept[i].line == layout->hints->header_line)
            layout->names_row = i;
    if (layout->names_row == SGC_NONE) {
        sgc_error_set(error, "`hints` header: no rows of numbers follow this line");
        return sgc_rows_locate(rows, layout->hints->header_line, error);
    }
    size_t next = layout->names_row + 1;
    if (next < layout->first_row && holds_units(layout, next, layout->names_row))
        layout->units_row = next;
    return true;
}

/* Fewer names than numbers: decimal commas between commas do that. */
static bool check_unnamed(sgc_layout *layout, size_t row, sgc_error *error)
{
    const sgc_cells *cells = sgc_rows_peek(layout->rows, row);
    const char *first = sgc_cell(cells, 0);
    if (cells->count >= layout->value_width || count_values(layout, cells) ||
        !(sgc_heads_time(first) || sgc_names_port(first)))
        return true;
    sgc_error_set(error, "%zu cells, but line %llu names %zu; %sgive `hints` header=none if that line is no header",
                  layout->value_width, (unsigned long long)layout->rows->kept[row].line, cells->count,
                  layout->rows->separator == ',' ? "quote numbers that have a decimal comma, or " : "");
    return sgc_rows_locate(layout->rows, layout->rows->kept[layout->first_row].line, error);
}

/* Between spaces, any title has cells enough. */
static bool is_title(const sgc_layout *layout, size_t row)
{
    sgc_rows *rows = layout->rows;
    size_t width = sgc_rows_peek(rows, layout->first_row)->count;
    return rows->separator == ' ' && sgc_rows_split(rows, rows->kept[row].text, SGC_WIDE_SPACES)->count != width &&
           sgc_rows_peek(rows, row)->count > width;
}

bool sgc_layout_find_header(sgc_layout *layout, sgc_error *error)
{
    sgc_rows *rows = layout->rows;
    layout->names_row = layout->units_row = SGC_NONE;
    if (layout->hints->no_header || rows->separator == SGC_KEYS)
        return true;
    if (layout->hints->header_line)
        return take_given_header(layout, error);
    size_t above[3] = {row_above(rows, layout->first_row)};
    while (!rows->log.sifted && above[0] != SGC_NONE && is_damaged_sample(layout, above[0])) {
        layout->first_row = above[0];
        above[0] = row_above(rows, above[0]);
    }
    above[1] = row_above(rows, above[0]);
    above[2] = row_above(rows, above[1]);
    /* A logger may put one more row under the units, such as how each value was taken. */
    bool extra = above[0] != SGC_NONE && !*sgc_cell(sgc_rows_peek(rows, above[0]), layout->key);
    for (size_t i = extra ? 2 : 1; i-- > 0;) {
        if (holds_units(layout, above[i], above[i + 1])) {
            layout->units_row = above[i];
            layout->names_row = above[i + 1];
            return true;
        }
    }
    bool named =
        row_could_name(layout, above[0]) && !is_title(layout, above[0]) && !sgc_rows_is_message(rows, above[0]);
    layout->names_row = named ? above[0] : commented_names(layout);
    if (layout->names_row != SGC_NONE || above[0] == SGC_NONE || sgc_rows_is_message(rows, above[0]))
        return true;
    if (!check_unnamed(layout, above[0], error))
        return false;
    if (layout->key == 0)
        sgc_note(&layout->notes,
                 "line %llu does not fit the columns and was not taken as their names; `hints` header=%llu takes it.",
                 (unsigned long long)rows->kept[above[0]].line, (unsigned long long)rows->kept[above[0]].line);
    return true;
}
