#include "2_files/recordings/table_reader.h"

#include "1_base/units.h"
#include "2_files/recordings/timeline.h"
#include "2_files/text/decimal.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

struct sgc_table_reader {
    sgc_layout layout;
    sgc_timeline timeline;
    size_t channels[SGC_MOST_CHANNELS], channel_count; /* their columns */
    bool choosy, needed[SGC_MOST_CHANNELS], partial;   /* whether the row lacks a channel that is not needed */
    size_t idle[SGC_MOST_CELLS], idle_count;           /* the columns that have no number in the first rows */
    uint64_t samples;
    sgc_table_progress progress;
    sgc_left_out blank;  /* since the last sample; those at the end of a file are not worth a word */
    uint64_t doubt_line; /* the first damaged row since the last sample, or 0; a gap if it stands between two */
    sgc_error doubt;     /* what is wrong with it */
    bool foreign_footer; /* the text since the last sample is more than status lines */
    sgc_cells stamp;     /* the time in a line's prefix, as a row of one cell */
};

static void note_bare_pairs(sgc_layout *layout)
{
    if (layout->rows->separator == ',' && !layout->hints->separator && !layout->mark && layout->width == 2 &&
        layout->names_row == SGC_NONE && layout->columns[0].kinds[SGC_CELL_NUMBER])
        sgc_note(&layout->notes, "rows such as 1,5 were taken as two numbers; `hints` decimal=comma makes them one.");
}

static sgc_timeline start_timeline(const sgc_layout *layout)
{
    sgc_time_source source = layout->time;
    sgc_stamp stamp;
    if (source.prefixed && sgc_stamp_parse(layout->rows->kept[layout->first_row].prefix.stamp, false, &stamp))
        *(stamp.has_date ? &source.date : &source.clock) = 0;
    return sgc_timeline_start(source);
}

/* Reading starts at the piece of a sample that stands above a serial log's first whole one. */
static size_t first_to_read(const sgc_layout *layout)
{
    const sgc_rows *rows = layout->rows;
    size_t first = layout->first_row;
    for (size_t row = first; rows->log.sifted && row-- > 0 && row != layout->names_row && row != layout->units_row;) {
        const sgc_row *above = &rows->kept[row];
        bool piece = strpbrk(above->text, "0123456789") && strlen(above->text) <= 2 * strlen(rows->log.example);
        if (above->kind == SGC_ROW_DAMAGED && piece && !sgc_terminal_is_banner(above->text))
            first = row;
        else if (*above->text)
            break;
    }
    return first;
}

sgc_table_reader *sgc_table_reader_open(sgc_input *input, const sgc_hints *hints, sgc_error *error)
{
    sgc_rows *rows = sgc_rows_open(input, error);
    sgc_table_reader *reader = rows ? sgc_allocate(1, sizeof *reader, error) : NULL;
    if (!reader) {
        sgc_rows_close(rows);
        return NULL;
    }
    sgc_layout *layout = &reader->layout;
    layout->rows = rows;
    layout->hints = hints;
    rows->radix = hints->radix == 10 ? 0 : hints->radix;
    if (!sgc_layout_find_rows(layout, error) || !sgc_layout_find_header(layout, error) ||
        !sgc_layout_learn_page_header(layout, error) || !sgc_layout_survey_columns(layout, error) ||
        !sgc_layout_assign_roles(layout, error) || !sgc_layout_check_radix(layout, error)) {
        sgc_table_reader_close(reader);
        return NULL;
    }
    note_bare_pairs(layout);
    for (size_t i = 0; i < layout->width; i++) {
        const sgc_column *column = &layout->columns[i];
        if (column->role == SGC_COLUMN_CHANNEL)
            reader->channels[reader->channel_count++] = i;
        if (column->role == SGC_COLUMN_EMPTY || (column->role == SGC_COLUMN_TEXT && !column->kinds[SGC_CELL_NUMBER]))
            reader->idle[reader->idle_count++] = i;
    }
    if (rows->log.others)
        sgc_note(&layout->notes,
                 "only lines like \"%.60s\" were read; to read those like \"%.60s\", pick them out with grep.",
                 rows->log.example, rows->log.others);
    sgc_layout_check_ends(layout);
    reader->timeline = start_timeline(layout);
    rows->next = first_to_read(layout);
    return reader;
}

void sgc_table_reader_close(sgc_table_reader *reader)
{
    if (!reader)
        return;
    sgc_layout_free_columns(&reader->layout);
    sgc_notes_clear(&reader->layout.notes);
    free(reader->layout.header_hashes);
    sgc_rows_close(reader->layout.rows);
    free(reader);
}

const sgc_layout *sgc_table_reader_layout(const sgc_table_reader *reader)
{
    return &reader->layout;
}

const sgc_table_progress *sgc_table_reader_progress(const sgc_table_reader *reader)
{
    return &reader->progress;
}

void sgc_table_reader_need(sgc_table_reader *reader, size_t channel)
{
    reader->choosy = reader->needed[channel] = true;
}

/* 1.234 is taken at its word, except between semicolons, where a point often groups thousands. */
static bool settle_mark(sgc_layout *layout, const char *cell, sgc_error *error)
{
    unsigned marks = sgc_rows_marks(layout->rows, cell);
    if (marks == SGC_WITH_EITHER && (strchr(cell, ',') || layout->rows->separator == ';'))
        return SGC_FAIL(error,
                        "\"%.60s\" is ambiguous: its %s may mark decimals or group thousands; give `hints` "
                        "decimal=comma or `hints` decimal=point",
                        cell, strchr(cell, ',') ? "comma" : "point");
    layout->mark = marks == SGC_WITH_COMMA ? ',' : '.';
    return true;
}

static bool refuse_cell(const sgc_layout *layout, size_t index, const char *cell, sgc_error *error)
{
    const sgc_column *column = &layout->columns[index];
    if (*cell)
        sgc_error_set(error, "\"%.60s\" in column %zu", cell, index + 1);
    else
        sgc_error_set(error, "no value in column %zu", index + 1);
    if (column->label && *column->label)
        sgc_error_append(error, " (%.60s)", column->label);
    if (*cell)
        sgc_error_append(error, " is not a number");
    if (sgc_cell_marks(cell) == (layout->mark == ',' ? SGC_WITH_POINT : SGC_WITH_COMMA))
        sgc_error_append(error, " with a decimal %s, as the others are", layout->mark == ',' ? "comma" : "point");
    else if (sgc_cell_marks(cell))
        sgc_error_append(error, " %s%s", *column->unit.text ? "of " : "without a unit", column->unit.text);
    else if (column->role == SGC_COLUMN_CHANNEL && layout->width > 1)
        sgc_error_append(error, "; `hints` skip=%zu leaves the column out", index + 1);
    else if (column->role == SGC_COLUMN_TIME)
        sgc_error_append(error, "; `hints` time=none reads the rows without their time");
    return false;
}

/* A cell may give its own unit, as a meter that changes its range does. */
static bool convert_unit(const sgc_column *column, const char *spelling, double *value)
{
    if (*spelling && strcmp(spelling, column->unit.text) == 0)
        return true;
    const char *symbol = sgc_unit_symbol(spelling);
    double factor;
    sgc_error ignored;
    if (!symbol || !*column->unit.text || !sgc_unit_factor(symbol, column->unit.text, &factor, &ignored))
        return false;
    *value *= factor;
    return isfinite(*value);
}

static bool read_number(sgc_layout *layout, size_t index, double *value, sgc_error *error)
{
    const char *cell = sgc_cell(&layout->rows->cells, index);
    if (!layout->mark && strpbrk(cell, ".,") && !settle_mark(layout, cell, error))
        return false;
    const sgc_column *column = &layout->columns[index];
    const char *rest = sgc_scan_decimal(cell, layout->mark == ',' ? ',' : '.', value);
    if (rest && *rest && !layout->hints->no_prefixes && sgc_prefix_size(rest) > 0) {
        if (!sgc_layout_apply_prefix(layout, index, rest, value, error))
            return false;
    } else if (!rest || (*rest ? !convert_unit(column, rest, value) : column->unit_in_cells && *value != 0)) {
        return refuse_cell(layout, index, cell, error);
    }
    if (column->unit_in_next && !convert_unit(column, sgc_cell(&layout->rows->cells, index + 1), value))
        return SGC_FAIL(error, "\"%.60s\" in column %zu is not a unit like %s; `hints` skip=%zu leaves the units out",
                        sgc_cell(&layout->rows->cells, index + 1), index + 2, column->unit.text, index + 2);
    /* SCPI's spellings of infinity and of NaN. */
    if (fabs(*value) == 9.9e37 || *value == 9.91e37)
        return SGC_FAIL(error, "\"%.60s\" in column %zu is an instrument's mark for an overload or a missing value",
                        cell, index + 1);
    return true;
}

static bool read_channel(sgc_layout *layout, size_t index, double *value, sgc_error *error)
{
    const sgc_hints *hints = layout->hints;
    const char *cell = sgc_cell(&layout->rows->cells, index);
    if (layout->rows->radix && *cell) {
        if (!sgc_layout_read_word(layout, index, value, error))
            return false;
    } else if (!read_number(layout, index, value, error)) {
        sgc_suggest_radix(hints, cell, error);
        return false;
    }
    return !hints->bits || sgc_word_to_signed(hints->bits, value) ||
           SGC_FAIL(error, "\"%.60s\" in column %zu is no whole number of %u bits", cell, index + 1, hints->bits);
}

static void tally_words(sgc_table_reader *reader)
{
    sgc_layout *layout = &reader->layout;
    for (size_t i = 0; i < reader->channel_count; i++) {
        sgc_word_tally *words = &layout->columns[reader->channels[i]].words;
        if (!words->ruled_out && (!reader->choosy || reader->needed[i]))
            sgc_word_tally_add(words, sgc_cell(&layout->rows->cells, reader->channels[i]));
    }
}

static bool read_time(sgc_table_reader *reader, sgc_row *row, double *t, sgc_error *error)
{
    sgc_layout *layout = &reader->layout;
    const sgc_time_source *source = &layout->time;
    const sgc_cells *cells = &layout->rows->cells;
    double number = 0;
    if (source->prefixed) {
        reader->stamp.count = 1;
        reader->stamp.text[0] = row->prefix.stamp;
        return sgc_timeline_stamp(&reader->timeline, &reader->stamp, 0, t, error);
    }
    if (source->number != SGC_NONE)
        return read_number(layout, source->number, &number, error) &&
               sgc_timeline_number(&reader->timeline, sgc_cell(cells, source->number), number, t, error);
    if (source->date != SGC_NONE || source->clock != SGC_NONE)
        return (source->fraction == SGC_NONE || read_number(layout, source->fraction, &number, error)) &&
               sgc_timeline_stamp(&reader->timeline, cells, number, t, error);
    *t = (double)reader->samples;
    return source->unit_s == 0 || sgc_timeline_number(&reader->timeline, "", *t, t, error);
}

static bool check_keys(const sgc_layout *layout, sgc_error *error)
{
    const sgc_cells *cells = &layout->rows->cells;
    for (size_t i = 0; i < cells->count && i < layout->width; i++)
        if (!sgc_same_label(cells->keys[i], layout->columns[i].label))
            return SGC_FAIL(error, "value %zu is named \"%.60s\", but \"%.60s\" in the first row", i + 1,
                            cells->keys[i], layout->columns[i].label);
    return true;
}

static bool read_values(sgc_table_reader *reader, double *values, sgc_error *error)
{
    sgc_layout *layout = &reader->layout;
    const sgc_cells *cells = &layout->rows->cells;
    if (cells->count > layout->width && !sgc_comment_text(cells->text[layout->width], ','))
        return SGC_FAIL(error, "%zu cells, but the table has %zu columns", cells->count, layout->width);
    if (layout->rows->separator == SGC_KEYS && !check_keys(layout, error))
        return false;
    reader->partial = false;
    for (size_t i = 0; i < reader->channel_count; i++) {
        if (read_channel(layout, reader->channels[i], &values[i], error))
            continue;
        if (!reader->choosy || reader->needed[i] || *sgc_cell(cells, reader->channels[i]))
            return false;
        values[i] = NAN;
        reader->partial = true;
    }
    return true;
}

static bool has_values(const sgc_table_reader *reader)
{
    for (size_t i = 0; i < reader->channel_count; i++)
        if (*sgc_cell(&reader->layout.rows->cells, reader->channels[i]))
            return true;
    return false;
}

static void note_late_values(sgc_table_reader *reader, uint64_t line)
{
    sgc_layout *layout = &reader->layout;
    for (size_t i = 0; i < reader->idle_count; i++) {
        size_t index = reader->idle[i];
        sgc_column *column = &layout->columns[index];
        const char *cell = sgc_cell(&layout->rows->cells, index), *label = column->label ? column->label : "";
        if (column->told || !strpbrk(cell, "0123456789") || !(column->role == SGC_COLUMN_EMPTY || sgc_cell_marks(cell)))
            continue;
        column->told = true;
        sgc_note(
            &layout->notes,
            "column %zu%s%.60s%s has no values in the first rows and was left out, but it has one on line %llu; to "
            "read it, remove the samples above that line.",
            index + 1, *label ? " (" : "", label, *label ? ")" : "", (unsigned long long)line);
    }
}

static void leave_out(sgc_left_out *rows, sgc_left_out more)
{
    if (more.count && (!rows->count || more.first_line < rows->first_line))
        rows->first_line = more.first_line;
    rows->count += more.count;
}

static sgc_next fail_at(const sgc_table_reader *reader, uint64_t line, sgc_error *error)
{
    sgc_rows_locate(reader->layout.rows, line, error);
    return SGC_FAILED;
}

/* What was left out since the last sample turns out to stand between two. */
static bool bridge(sgc_table_reader *reader, sgc_error *error)
{
    sgc_layout *layout = &reader->layout;
    sgc_table_progress *progress = &reader->progress;
    if (reader->foreign_footer && !layout->skips_bad_rows) {
        sgc_error_set(error,
                      "text between the rows of numbers; remove it, put # before it, or give `hints` skip=bad_rows");
        return sgc_rows_locate(layout->rows, progress->footer.first_line, error);
    }
    if (reader->doubt_line && reader->samples && !sgc_layout_leave_gap(layout, reader->doubt_line, &reader->doubt)) {
        *error = reader->doubt;
        return sgc_rows_locate(layout->rows, reader->doubt_line, error);
    }
    if (progress->footer.count)
        sgc_layout_note_status(layout, progress->footer.first_line);
    leave_out(&progress->without_values, progress->footer);
    progress->footer.count = reader->doubt_line = 0;
    reader->foreign_footer = false;
    return true;
}

static sgc_next accept(sgc_table_reader *reader, const sgc_row *row, sgc_error *error)
{
    sgc_table_progress *progress = &reader->progress;
    uint64_t line = row->line;
    if ((progress->footer.count || reader->doubt_line) && !bridge(reader, error))
        return SGC_FAILED;
    if (row->unended)
        sgc_layout_check_last_number(&reader->layout, line);
    leave_out(&progress->without_values, reader->blank);
    reader->blank.count = 0;
    if (reader->partial)
        leave_out(&progress->partial, (sgc_left_out){1, line});
    note_late_values(reader, line);
    if (!reader->layout.hints->radix)
        tally_words(reader);
    progress->line = line;
    reader->samples++;
    return SGC_MORE;
}

/* Counts a row that may have been a sample. False if the file must have none; `error` says what is wrong with it. */
static bool pass_damaged(sgc_table_reader *reader, const sgc_row *row, sgc_error *error)
{
    sgc_layout *layout = &reader->layout;
    if (!sgc_layout_is_cut(layout, row, !reader->samples && !reader->doubt_line)) {
        /* A terminal's log may end in anything. */
        bool may_wait = layout->rows->log.terminal || layout->skips_bad_rows || row->kind == SGC_ROW_DAMAGED;
        if (!may_wait)
            return layout->rows->log.sifted && sgc_layout_leave_gap(layout, row->line, error);
    }
    if (!reader->doubt_line) {
        reader->doubt = *error;
        reader->doubt_line = row->line;
    }
    leave_out(&reader->progress.without_values, (sgc_left_out){1, row->line});
    return true;
}

/* Counts a line of a serial log that does not start as its samples do. */
static void pass_other_line(sgc_table_reader *reader, const sgc_row *row, sgc_error *error)
{
    if (row->kind == SGC_ROW_STATUS) {
        leave_out(&reader->progress.footer, (sgc_left_out){1, row->line});
        return;
    }
    if (sgc_terminal_is_banner(row->text))
        sgc_error_set(error, "the log or the board starts again");
    else if (sgc_terminal_has_noise(row->text))
        sgc_error_set(error, "line noise, which may have been a sample");
    else
        sgc_error_set(error, "\"%.60s\" may be a damaged sample", row->text);
    pass_damaged(reader, row, error);
}

/* Counts a row that is no sample. False if it is a damaged one. */
static bool pass_over(sgc_table_reader *reader, const sgc_row *row)
{
    uint64_t line = row->line;
    if (reader->layout.rows->log.sifted && reader->layout.rows->cells.count)
        return false;
    const sgc_cells *cells = &reader->layout.rows->cells;
    sgc_table_progress *progress = &reader->progress;
    sgc_left_out this_row = {1, line};
    if (!cells->count) {
        /* A terminal shows LF CR as two line ends. */
        leave_out(&reader->blank, (sgc_left_out){!reader->layout.rows->log.terminal, line});
    } else if (sgc_layout_is_page_header(&reader->layout, cells)) {
        leave_out(&progress->page_headers, this_row);
    } else if (reader->samples && sgc_layout_is_footer(&reader->layout, cells)) {
        leave_out(&progress->footer, this_row);
        reader->foreign_footer = reader->foreign_footer || !sgc_layout_is_status(&reader->layout, cells);
    } else if (!has_values(reader)) {
        leave_out(&progress->without_values, this_row);
        note_late_values(reader, line);
    } else if (progress->footer.count && !sgc_is_value(sgc_rows_kind(reader->layout.rows, cells->text[0]))) {
        progress->footer.count++;
        reader->foreign_footer = true;
    } else {
        return false;
    }
    return true;
}

sgc_next sgc_table_reader_read(sgc_table_reader *reader, double *t, double *values, sgc_error *error)
{
    sgc_rows *rows = reader->layout.rows;
    sgc_row row;
    sgc_next next;
    while ((next = sgc_rows_next(rows, &row, error)) == SGC_MORE) {
        if (row.kind != SGC_ROW_PLAIN) {
            pass_other_line(reader, &row, error);
            continue;
        }
        if (!sgc_is_digit(*row.text) && sgc_comment_text(row.text, rows->separator))
            continue;
        sgc_cells_split(row.text, rows->separator, &rows->cells);
        bool filled = has_values(reader), whole = filled && read_values(reader, values, error);
        if (whole && read_time(reader, &row, t, error))
            return accept(reader, &row, error);
        if (!filled && rows->log.sifted)
            sgc_error_set(error, "a row without its values");
        /* Time that runs backwards is a restart, whose rows are not damaged. */
        if (!pass_over(reader, &row) && (reader->timeline.fell || !pass_damaged(reader, &row, error)))
            return fail_at(reader, row.line, error);
    }
    if (next == SGC_END && !reader->samples) {
        if (reader->doubt_line) {
            *error = reader->doubt;
            return fail_at(reader, reader->doubt_line, error);
        }
        sgc_error_set(error, "no row has values");
        return fail_at(reader, row.line, error);
    }
    return next;
}
