#include "2_files/recordings/layout.h"

#include "1_base/units.h"
#include "2_files/recordings/stamp.h"
#include "2_files/text/csv.h"
#include "2_files/text/decimal.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A row wider than the header and the typical row is an error when it is read, unless the table has no header. */
static size_t table_width(sgc_layout *layout, size_t names)
{
    sgc_rows *rows = layout->rows;
    size_t width = names > layout->value_width ? names : layout->value_width;
    for (size_t row = layout->first_row; row < rows->kept_count; row++) {
        const sgc_cells *cells = sgc_rows_peek(rows, row);
        /* In a serial log, a wider row is two that ran together. */
        if (rows->log.terminal && cells->count >= layout->value_width)
            return cells->count > width ? cells->count : width;
        if (cells->count > width && (!names || cells->count == SGC_MOST_CELLS) &&
            (layout->key > 0 || sgc_rows_kind(layout->rows, cells->text[width]) != SGC_CELL_NUMBER))
            width = cells->count;
    }
    return width;
}

static const sgc_cells *header_cells(sgc_layout *layout, size_t row)
{
    sgc_rows *rows = layout->rows;
    const char *text = rows->kept[row].text, *comment = sgc_comment_text(text, rows->separator);
    size_t width = sgc_rows_peek(rows, layout->first_row)->count;
    if (rows->separator == ' ' && sgc_rows_split(rows, comment ? comment : text, SGC_WIDE_SPACES)->count == width)
        return &rows->cells;
    return sgc_rows_split(rows, comment ? comment : text, rows->separator);
}

static bool name_column(sgc_column *column, const char *label, sgc_error *error)
{
    column->label = sgc_copy_text(label, error);
    column->name = sgc_copy_text(label, error);
    if (!column->label || !column->name)
        return false;
    column->unit = sgc_label_cut_unit(column->name);
    return true;
}

static bool take_keys(sgc_layout *layout, sgc_error *error)
{
    sgc_rows *rows = layout->rows;
    size_t row = layout->first_row;
    /* The first row of a serial log may be cut. */
    while (rows->log.sifted && row + 1 < rows->kept_count && sgc_rows_peek(rows, row)->count < layout->value_width)
        row++;
    const sgc_cells *cells = sgc_rows_peek(rows, row);
    for (size_t i = 0; i < layout->width; i++)
        if (!name_column(&layout->columns[i], i < cells->count ? cells->keys[i] : "", error))
            return false;
    return true;
}

static bool take_names(sgc_layout *layout, sgc_error *error)
{
    const sgc_cells *cells = sgc_rows_peek(layout->rows, layout->first_row);
    bool split_stamp =
        layout->rows->separator == ' ' && sgc_rows_kind(layout->rows, sgc_cell(cells, 1)) == SGC_CELL_STAMP;
    /* R gives each row a quoted name, and that column no heading. */
    bool row_names = *layout->rows->kept[layout->first_row].text == '"';
    cells = header_cells(layout, layout->names_row);
    bool one_short = layout->rows->separator == ' ' && cells->count + 1 == layout->value_width;
    split_stamp = split_stamp && cells->count < layout->value_width;
    for (size_t i = 0; i < layout->width; i++) {
        sgc_column *column = &layout->columns[i];
        const char *label = sgc_cell(cells, i - (split_stamp && i));
        if (one_short && row_names)
            label = i ? sgc_cell(cells, i - 1) : "";
        label += *label == '\'' && sgc_csv_is_formula(label + 1);
        if (!name_column(column, label, error))
            return false;
    }
    if (layout->units_row == SGC_NONE)
        return true;
    cells = header_cells(layout, layout->units_row);
    for (size_t i = 0; i < layout->width; i++) {
        sgc_column *column = &layout->columns[i];
        sgc_unit_text unit = sgc_unit_of_cell(sgc_cell(cells, i));
        bool heading = sgc_names_time(unit.text) && sgc_names_time(column->name);
        if (!*unit.text || heading || sgc_is_one_of(unit.text, "no.|nr."))
            continue;
        if (strcmp(unit.text, column->unit.text) != 0)
            memcpy(column->name, column->label, strlen(column->label) + 1);
        column->unit = unit;
    }
    return true;
}

static bool is_sample(const sgc_layout *layout, const sgc_cells *cells)
{
    return cells->count && !sgc_layout_is_footer(layout, cells) && !sgc_layout_is_page_header(layout, cells);
}

/* The mark that most numbers need. Numbers such as 1,234, which take either, show nothing. */
static char shown_mark(sgc_layout *layout)
{
    size_t needs[SGC_WITH_EITHER + 1] = {0};
    for (size_t row = layout->first_row; row < layout->rows->kept_count; row++) {
        const sgc_cells *cells = sgc_rows_peek(layout->rows, row);
        for (size_t i = 0; i < cells->count; i++)
            if (layout->typical[i] && strpbrk(cells->text[i], ".,"))
                needs[sgc_rows_marks(layout->rows, cells->text[i])]++;
    }
    if (needs[SGC_WITH_COMMA] > needs[SGC_WITH_POINT])
        return ',';
    return needs[SGC_WITH_POINT] ? '.' : '\0';
}

static void count_number(const sgc_layout *layout, sgc_column *column, const char *cell)
{
    double value;
    /* The letters of a word are no unit. Plain digits may be a time, which is always decimal. */
    bool word = cell[strspn(cell, "0123456789")] && sgc_scan_word(cell, layout->rows->radix, &value);
    char mark = layout->mark == ',' ? ',' : '.';
    const char *rest = word ? "" : sgc_scan_decimal(cell, mark, &value);
    if (!rest)
        return;
    double scale = 1;
    if (*rest)
        scale = layout->hints->no_prefixes ? 0 : sgc_prefix_size(rest);
    bool first = column->kinds[SGC_CELL_NUMBER] == 1;
    if (scale > 0 && value != 0) {
        column->mixed_scales = column->mixed_scales || (column->scale > 0 && scale != column->scale);
        column->scale = scale;
        value *= scale;
    }
    column->rises += !first && value > column->last;
    column->falls += !first && value < column->last;
    /* The first unit is the column's, unless a plain number has come before it. */
    bool is_unit = scale == 0 && (sgc_unit_symbol(rest) || sgc_own_units_have(&layout->rows->units, rest));
    if (is_unit && column->scale != 1 && !*column->unit.text) {
        column->unit = sgc_unit_of_cell(rest);
        column->unit_in_cells = true;
    }
    column->fractional = column->fractional || value != floor(value);
    column->last = value;
}

/* Text with something like 2:30:00 in it. */
static bool holds_clock(const char *cell)
{
    for (const char *at = strchr(cell, ':'); at; at = strchr(at + 1, ':'))
        if (at > cell && sgc_is_digit(at[-1]) && sgc_is_digit(at[1]) && sgc_is_digit(at[2]) && at[3] == ':')
            return true;
    return false;
}

static void count_cell(const sgc_layout *layout, sgc_column *column, const char *cell)
{
    sgc_cell_kind kind = sgc_rows_kind(layout->rows, cell);
    column->kinds[kind]++;
    sgc_stamp stamp;
    column->odd_clocks += kind != SGC_CELL_STAMP && holds_clock(cell);
    if (kind == SGC_CELL_NUMBER) {
        count_number(layout, column, cell);
    } else if (kind == SGC_CELL_BROKEN) {
        column->nans += !sgc_is_digit(*cell);
    } else if (kind == SGC_CELL_TEXT) {
        const char *symbol = sgc_unit_symbol(cell);
        column->numerals += sgc_is_digit(cell[strspn(cell, "+-.(<>[$")]) && !holds_clock(cell);
        /* A lone letter is as likely a flag. */
        column->unit_symbols += symbol && (cell[1] || strchr("VAs", *cell));
        if (symbol && column->kinds[kind] == 1)
            column->first_unit = sgc_unit_of_cell(cell);
        column->names_settings = column->names_settings || (!column->name && sgc_names_setting(cell));
    } else if (kind == SGC_CELL_STAMP && sgc_stamp_parse(cell, false, &stamp)) {
        column->dates += stamp.has_date;
        column->clocks += stamp.has_clock;
    }
}

bool sgc_layout_survey_columns(sgc_layout *layout, sgc_error *error)
{
    bool named = layout->names_row != SGC_NONE;
    size_t width = table_width(layout, named ? header_cells(layout, layout->names_row)->count : 0);
    if (width >= SGC_MOST_CELLS) {
        sgc_error_set(error, "more columns than the limit of 1,024 channels");
        return sgc_rows_locate(layout->rows, layout->rows->kept[layout->first_row].line, error);
    }
    layout->columns = sgc_allocate(width, sizeof *layout->columns, error);
    if (!layout->columns)
        return false;
    layout->width = width;
    if (named ? !take_names(layout, error) : layout->rows->separator == SGC_KEYS && !take_keys(layout, error))
        return false;
    layout->mark = layout->hints->mark;
    if (!layout->mark)
        layout->mark = shown_mark(layout);
    for (size_t row = layout->first_row; row < layout->rows->kept_count; row++) {
        const sgc_cells *cells = sgc_rows_peek(layout->rows, row);
        if (!is_sample(layout, cells))
            continue;
        layout->row_count++;
        for (size_t i = 0; i < width; i++)
            count_cell(layout, &layout->columns[i], sgc_cell(cells, i));
    }
    return true;
}

void sgc_layout_free_columns(sgc_layout *layout)
{
    for (size_t i = 0; i < layout->width; i++) {
        free(layout->columns[i].label);
        free(layout->columns[i].name);
    }
    free(layout->columns);
}
