/* Rows that are no whole samples: when they may be left out, and what the user is told. */
#include "2_files/recordings/layout.h"

#include <string.h>

/* So many rows show how many digits a column's numbers have. */
enum { FEWEST_ROWS = 3, MOST_ROWS = 64 };

static bool has_times(const sgc_layout *layout)
{
    const sgc_time_source *time = &layout->time;
    return time->prefixed || time->number != SGC_NONE || time->date != SGC_NONE || time->clock != SGC_NONE;
}

bool sgc_layout_is_status(const sgc_layout *layout, const sgc_cells *cells)
{
    const char *text = sgc_cell(cells, 0);
    if (layout->rows->separator == ' ' && layout->value_width > 1) {
        for (size_t i = 0; i < cells->count; i++)
            if (sgc_rows_kind(layout->rows, cells->text[i]) != SGC_CELL_TEXT)
                return false;
        return cells->count > 1 && (cells->count != layout->width || layout->names_row == SGC_NONE);
    }
    bool phrase = cells->count == 1 && sgc_rows_kind(layout->rows, text) == SGC_CELL_TEXT && strpbrk(text, " :!");
    return phrase && (layout->value_width > 1 || layout->names_row == SGC_NONE);
}

void sgc_layout_note_status(sgc_layout *layout, uint64_t line)
{
    if (!layout->told_status)
        sgc_note(&layout->notes, "line %llu is text between the samples%s.", (unsigned long long)line,
                 has_times(layout) ? "" : "; the rows have no times, so none is taken to be missing at such lines");
    layout->told_status = true;
}

bool sgc_layout_leave_gap(sgc_layout *layout, uint64_t line, sgc_error *error)
{
    bool timed = has_times(layout);
    if (!layout->skips_bad_rows && !(timed && layout->rows->log.terminal)) {
        sgc_error_append(error, "; `hints` skip=bad_rows leaves such rows out%s",
                         timed ? "" : ", but they have no times, so later samples come early");
        return false;
    }
    if (!layout->told_gap)
        sgc_note(&layout->notes, "line %llu is the first that may have been a sample; %s.", (unsigned long long)line,
                 timed ? "the others keep their times" : "the rows have no times, so later samples may come early");
    layout->told_gap = true;
    return true;
}

bool sgc_layout_is_cut(sgc_layout *layout, const sgc_row *row, bool first)
{
    const sgc_rows *rows = layout->rows;
    bool cut, short_row = rows->cells.count < layout->value_width;
    if (first)
        cut = rows->log.terminal || row->kind == SGC_ROW_DAMAGED || (short_row && row->line == 1);
    else
        cut = row->unended && (rows->log.sifted || short_row);
    if (cut)
        sgc_note(&layout->notes, "the %s row, on line %llu, was cut.", first ? "first" : "last",
                 (unsigned long long)row->line);
    return cut;
}

static size_t count_digits(const char *cell)
{
    size_t count = 0;
    for (; *cell; cell++)
        count += *cell >= '0' && *cell <= '9';
    return count;
}

/* Whether a column has more digits in each of the rows from one on, leaving out that of a line. */
static bool is_shortest(sgc_layout *layout, size_t column, size_t digits, size_t from, uint64_t line)
{
    sgc_rows *rows = layout->rows;
    size_t longer = 0;
    for (size_t i = from; i < rows->kept_count && longer < MOST_ROWS; i++) {
        size_t count = count_digits(sgc_cell(sgc_rows_peek(rows, i), column));
        if (rows->kept[i].line == line || !count)
            continue;
        if (count <= digits)
            return false;
        longer++;
    }
    return longer >= FEWEST_ROWS;
}

void sgc_layout_check_ends(sgc_layout *layout)
{
    sgc_rows *rows = layout->rows;
    uint64_t line = rows->kept[layout->first_row].line;
    bool opens = layout->first_row == 0 || sgc_terminal_is_banner(rows->kept[layout->first_row - 1].text);
    if (rows->log.terminal && opens && !rows->log.label_size &&
        sgc_rows_peek(rows, layout->first_row)->count >= layout->value_width &&
        is_shortest(layout, 0, count_digits(sgc_cell(&rows->cells, 0)), layout->first_row, line))
        sgc_note(&layout->notes, "the first number, on line %llu, is shorter than those under it and may be cut.",
                 (unsigned long long)line);
    layout->last_digits = 0;
    while (layout->last_digits < 20 && is_shortest(layout, layout->value_width - 1, layout->last_digits + 1,
                                                   layout->first_row, rows->kept[rows->kept_count - 1].line))
        layout->last_digits++;
}

void sgc_layout_check_last_number(sgc_layout *layout, uint64_t line)
{
    const sgc_cells *cells = &layout->rows->cells;
    const char *cell = sgc_cell(cells, cells->count - 1);
    size_t digits = count_digits(cell);
    bool open = digits && strchr("0123456789.", cell[strlen(cell) - 1]);
    if (open && (layout->rows->log.sifted || (cells->count == layout->value_width && digits <= layout->last_digits)))
        sgc_note(&layout->notes, "line %llu has no line end, so its last number, %.60s, may be cut.",
                 (unsigned long long)line, cell);
}
