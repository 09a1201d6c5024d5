#include "2_files/recordings/rows.h"

#include "1_base/error.h"
#include "1_base/names.h"
#include "2_files/recordings/quoted_rows.h"
#include "2_files/recordings/words.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_KEPT_ROWS = SGC_LIMIT(5000, 12), MOST_KEPT_BYTES = SGC_LIMIT(2 << 20, 1024) };

bool sgc_rows_locate(const sgc_rows *rows, uint64_t line, sgc_error *error)
{
    return SGC_FAIL_AT(error, "%s:%llu", sgc_lines_name(rows->lines), (unsigned long long)line);
}

/* Only a quote at the start of a cell opens one: 5" may be inches. */
static bool ends_in_quotes(const char *line, bool quoted)
{
    for (const char *at = strchr(line, '"'); at; at = strchr(at + 1, '"')) {
        if (quoted) {
            quoted = at[1] == '"';
            at += quoted;
            continue;
        }
        const char *before = at;
        while (before > line && before[-1] == ' ')
            before--;
        quoted = before == line || strchr(",;\t|", before[-1]);
    }
    return quoted;
}

static sgc_next join_lines(sgc_rows *rows, sgc_row *row, sgc_error *error)
{
    size_t used = strlen(row->text);
    if (used <= SGC_LONGEST_LINE)
        row->text = memcpy(rows->scratch, row->text, used + 1);
    char *line;
    sgc_next next;
    while ((next = sgc_lines_next(rows->lines, &line, error)) == SGC_MORE) {
        size_t length = strlen(line);
        if (used + 1 + length > SGC_LONGEST_LINE)
            break;
        row->text[used++] = '\n';
        memcpy(row->text + used, line, length + 1);
        used += length;
        if (!ends_in_quotes(line, true))
            return SGC_MORE;
    }
    if (next != SGC_FAILED) {
        sgc_error_set(error, "a quote is opened and not closed%s", next == SGC_MORE ? " within 1 MiB" : "");
        sgc_rows_locate(rows, row->line, error);
    }
    return SGC_FAILED;
}

static sgc_next read_row(sgc_rows *rows, sgc_row *row, sgc_error *error)
{
    sgc_next next = sgc_lines_next(rows->lines, &row->text, error);
    row->line = sgc_lines_number(rows->lines);
    if (next != SGC_MORE)
        return next;
    row->text += *row->text == '\f';
    if (ends_in_quotes(row->text, false) && !sgc_comment_text(row->text, ';') && !rows->log.terminal &&
        !sgc_terminal_has_noise(row->text))
        next = join_lines(rows, row, error);
    row->unended = sgc_lines_unended(rows->lines);
    row->kind = SGC_ROW_PLAIN;
    row->prefix.stamp[0] = row->prefix.tag[0] = '\0';
    if (rows->log.terminal || rows->log.sifted)
        sgc_serial_log_take(&rows->log, row);
    if (next == SGC_MORE && rows->quoted)
        sgc_row_unquote(row->text);
    return next;
}

static bool keep_rows(sgc_rows *rows, sgc_error *error)
{
    for (size_t bytes = 0; rows->kept_count < MOST_KEPT_ROWS && bytes < MOST_KEPT_BYTES;) {
        sgc_row row = {0};
        sgc_next next = read_row(rows, &row, error);
        if (next != SGC_MORE)
            return next == SGC_END;
        bytes += strlen(row.text);
        if (!sgc_grow(&rows->kept, rows->kept_count, sizeof row, error))
            return false;
        row.text = sgc_copy_text(row.text, error);
        if (!row.text)
            return false;
        rows->kept[rows->kept_count++] = row;
    }
    return true;
}

/* Only a terminal's log may hold zero bytes. */
static bool keep_first_rows(sgc_rows *rows, sgc_error *error)
{
    sgc_lines_allow_zeros(rows->lines, true);
    bool kept = keep_rows(rows, error);
    if (kept)
        sgc_serial_log_recognise(&rows->log, rows->kept, rows->kept_count);
    sgc_lines_allow_zeros(rows->lines, rows->log.terminal);
    return (rows->log.terminal || sgc_lines_check_no_zeros(rows->lines, error)) && kept;
}

sgc_rows *sgc_rows_open(sgc_input *input, sgc_error *error)
{
    sgc_lines *lines = sgc_lines_of(input, error);
    sgc_rows *rows = lines ? sgc_allocate(1, sizeof *rows, error) : NULL;
    if (!rows) {
        sgc_lines_close(lines);
        return NULL;
    }
    rows->lines = lines;
    /* A byte of Windows-1252 may become three. */
    rows->scratch = sgc_allocate((size_t)3 * SGC_LONGEST_LINE + 1, 1, error);
    if (!rows->scratch || !keep_first_rows(rows, error)) {
        sgc_rows_close(rows);
        return NULL;
    }
    rows->quoted = sgc_rows_are_quoted(rows);
    for (size_t i = 0; rows->quoted && i < rows->kept_count; i++)
        sgc_row_unquote(rows->kept[i].text);
    return rows;
}

void sgc_rows_close(sgc_rows *rows)
{
    if (!rows)
        return;
    for (size_t i = 0; i < rows->kept_count; i++)
        free(rows->kept[i].text);
    free(rows->kept);
    free(rows->scratch);
    sgc_lines_close(rows->lines);
    free(rows);
}

const sgc_cells *sgc_rows_split(sgc_rows *rows, const char *text, char separator)
{
    sgc_cells_split(memcpy(rows->scratch, text, strlen(text) + 1), separator, &rows->cells);
    return &rows->cells;
}

const sgc_cells *sgc_rows_peek(sgc_rows *rows, size_t index)
{
    const char *text = rows->kept[index].text;
    sgc_row_kind kind = rows->kept[index].kind;
    bool hidden =
        index < rows->log.first ? kind == SGC_ROW_DAMAGED && sgc_serial_log_is_debris(text) : kind != SGC_ROW_PLAIN;
    return sgc_rows_split(rows, hidden || sgc_comment_text(text, rows->separator) ? "" : text, rows->separator);
}

sgc_cell_kind sgc_rows_kind(const sgc_rows *rows, const char *cell)
{
    double unused;
    if (sgc_scan_word(cell, rows->radix, &unused))
        return SGC_CELL_NUMBER;
    sgc_cell_kind kind = sgc_cell_kind_of(cell);
    return kind == SGC_CELL_TEXT && sgc_own_units_marks(&rows->units, cell) ? SGC_CELL_NUMBER : kind;
}

unsigned sgc_rows_marks(const sgc_rows *rows, const char *cell)
{
    return sgc_cell_marks(cell) | sgc_own_units_marks(&rows->units, cell);
}

bool sgc_rows_is_message(const sgc_rows *rows, size_t row)
{
    const char *text = rows->kept[row].text;
    if (sgc_has_ending(text, "...") || sgc_has_ending(text, "!"))
        return true;
    return rows->log.sifted && (strcmp(rows->kept[row].prefix.tag, rows->log.prefix.tag) != 0 ||
                                (rows->log.label_size && !strpbrk(text, ",;|\t")));
}

void sgc_rows_sift(sgc_rows *rows, const sgc_hints *hints)
{
    if (rows->radix)
        return;
    if (!hints->header_line)
        sgc_serial_log_sift(&rows->log, rows->kept, rows->kept_count);
    sgc_own_units_learn(&rows->units, rows->kept, rows->kept_count);
}

sgc_next sgc_rows_next(sgc_rows *rows, sgc_row *row, sgc_error *error)
{
    if (rows->next == rows->kept_count)
        return read_row(rows, row, error);
    *row = rows->kept[rows->next++];
    return SGC_MORE;
}
