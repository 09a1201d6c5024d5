#include "2_files/recordings/array_reader.h"

#include "1_base/number.h"
#include "2_files/recordings/reread.h"
#include "2_files/recordings/words.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>

enum { BLOCK_ROWS = SGC_LIMIT(256, 4), WINDOW_SIZE = SGC_LIMIT(1 << 16, 64), MOST_LISTED = 8 };

struct sgc_array_reader {
    sgc_arrays arrays;
    sgc_array_columns columns;
    bool needed[SGC_MOST_CHANNELS], any_named;
    bool checked; /* that the needed channels can be read together */
    uint64_t rows, row, line;
    uint64_t block_start, block_end; /* rows */
    double first_time, last_time;
    uint64_t window_start, window_end; /* bytes of the file, which the columns of a row mostly share */
    unsigned char window[WINDOW_SIZE];
    uint64_t lines[BLOCK_ROWS];
    uint64_t (*words)[BLOCK_ROWS]; /* for each channel, and then the time */
};

static bool list_arrays(sgc_arrays *arrays, sgc_error *error)
{
    static bool (*const formats[])(sgc_arrays *, sgc_error *) = {sgc_list_npy, sgc_list_mat, sgc_list_pattern,
                                                                 sgc_list_memory_image, sgc_list_c_arrays};
    for (size_t i = 0; i < SGC_COUNT(formats) && !arrays->format; i++)
        if (!formats[i](arrays, error))
            return false;
    return !arrays->format || !arrays->spool || (fflush(arrays->spool) == 0 && !ferror(arrays->spool)) ||
           SGC_FAIL_SYSTEM(error, errno, "%s: cannot write a temporary file", arrays->input->name);
}

static sgc_next start(sgc_array_reader *reader, const char *only, sgc_error *error)
{
    if (!list_arrays(&reader->arrays, error))
        return SGC_FAILED;
    if (!reader->arrays.format)
        return SGC_END;
    if (!sgc_array_columns_find(&reader->columns, &reader->arrays, only, error))
        return SGC_FAILED;
    reader->words = sgc_allocate(reader->columns.count + 1, sizeof *reader->words, error);
    return reader->words ? SGC_MORE : SGC_FAILED;
}

sgc_next sgc_array_reader_open(sgc_input *input, const sgc_hints *hints, const char *only, sgc_array_reader **opened,
                               sgc_error *error)
{
    sgc_array_reader *reader = sgc_allocate(1, sizeof *reader, error);
    if (!reader)
        return SGC_FAILED;
    reader->arrays.input = input;
    reader->arrays.hints = hints;
    sgc_next next = start(reader, only, error);
    if (next == SGC_MORE)
        *opened = reader;
    else
        sgc_array_reader_close(reader);
    return next;
}

void sgc_array_reader_close(sgc_array_reader *reader)
{
    if (!reader)
        return;
    if (reader->arrays.spool)
        fclose(reader->arrays.spool);
    sgc_notes_clear(&reader->arrays.notes);
    free(reader->words);
    free(reader);
}

const sgc_arrays *sgc_array_reader_arrays(const sgc_array_reader *reader)
{
    return &reader->arrays;
}

const sgc_array_columns *sgc_array_reader_columns(const sgc_array_reader *reader)
{
    return &reader->columns;
}

uint64_t sgc_array_reader_line(const sgc_array_reader *reader)
{
    return reader->line;
}

void sgc_array_reader_need(sgc_array_reader *reader, size_t channel)
{
    reader->needed[channel] = reader->any_named = true;
    reader->checked = false;
    reader->block_end = reader->row;
}

/* Index `count` is the time. NULL for a column that is not read. */
static const sgc_array_column *used_column(const sgc_array_reader *reader, size_t index)
{
    const sgc_array_columns *columns = &reader->columns;
    if (index == columns->count)
        return columns->time.array ? &columns->time : NULL;
    return reader->needed[index] || !reader->any_named ? &columns->channels[index] : NULL;
}

static bool fail_for_lengths(const sgc_array_reader *reader, sgc_error *error)
{
    const sgc_array *last = NULL;
    size_t listed = 0;
    sgc_error_set(error, "%s: the arrays differ in length:", reader->arrays.input->name);
    for (size_t i = 0; i <= reader->columns.count; i++) {
        const sgc_array_column *column = used_column(reader, i);
        if (!column || column->array == last)
            continue;
        last = column->array;
        if (listed++ < MOST_LISTED)
            sgc_error_append(error, "%s %.60s has %llu", listed > 1 ? "," : "", last->name,
                             (unsigned long long)last->rows);
    }
    sgc_error_append(error, "%s", listed > MOST_LISTED ? ", ..." : "");
    if (!reader->any_named)
        sgc_error_append(error, "; FILE#NAME chooses one");
    if (reader->columns.time.array)
        sgc_error_append(error, "; `hints` time=none reads without %s", reader->columns.time.label);
    return false;
}

static bool check_used(sgc_array_reader *reader, sgc_error *error)
{
    bool differ = false;
    reader->rows = 0;
    for (size_t i = 0; i <= reader->columns.count; i++) {
        const sgc_array_column *column = used_column(reader, i);
        if (!column)
            continue;
        if (column->array->state != SGC_ARRAY_READABLE) {
            sgc_array_fail(&reader->arrays, column->array, error);
            if (!reader->any_named && reader->columns.count > 1)
                sgc_error_append(error, "; FILE#NAME chooses another array");
            return false;
        }
        sgc_array_note_doubts(&reader->arrays, column->array);
        differ = differ || (reader->rows && reader->rows != column->array->rows);
        reader->rows = column->array->rows;
    }
    reader->checked = !differ;
    return !differ || fail_for_lengths(reader, error);
}

/* A block's rows fit the window if they can, so that the columns of a row are read together. */
static uint64_t block_rows(const sgc_array_reader *reader)
{
    uint64_t rows = reader->rows - reader->row < BLOCK_ROWS ? reader->rows - reader->row : BLOCK_ROWS;
    for (size_t i = 0; i <= reader->columns.count; i++) {
        const sgc_array_column *column = used_column(reader, i);
        while (column && rows > 1 && rows * column->array->row_stride > WINDOW_SIZE)
            rows /= 2;
    }
    return rows;
}

static bool read_column(sgc_array_reader *reader, const sgc_array_column *column, uint64_t *words, sgc_error *error)
{
    const sgc_arrays *arrays = &reader->arrays;
    const sgc_array *array = column->array;
    uint64_t rows = reader->block_end - reader->block_start;
    uint64_t size = arrays->from_text ? SGC_SPOOLED_SIZE : array->type.bytes;
    uint64_t first = column->offset + reader->block_start * array->row_stride;
    uint64_t span = (rows - 1) * array->row_stride + size;
    if (first < reader->window_start || first + span > reader->window_end) {
        /* All but the last block are followed by another row, so reading on to it stays within the file. */
        if (reader->block_end < reader->rows && rows * array->row_stride <= WINDOW_SIZE)
            span = rows * array->row_stride;
        int descriptor = arrays->spool ? fileno(arrays->spool) : arrays->input->descriptor;
        reader->window_start = reader->window_end = first;
        if (!sgc_read_at(descriptor, arrays->input->name, first, reader->window, (size_t)span, error))
            return false;
        reader->window_end += span;
    }
    for (uint64_t i = 0; i < rows; i++) {
        const unsigned char *bytes = reader->window + (first - reader->window_start) + i * array->row_stride;
        words[i] = sgc_word_at(bytes, array->type.bytes, array->big_endian);
        reader->lines[i] = arrays->from_text ? sgc_word_at(bytes + 8, 8, false) : reader->block_start + i + 1;
    }
    return true;
}

/* In a text the first channel comes last, so that the lines are its own. */
static bool read_block(sgc_array_reader *reader, sgc_error *error)
{
    reader->block_start = reader->row;
    reader->block_end = reader->row + block_rows(reader);
    size_t count = reader->columns.count + 1;
    for (size_t i = 0; i < count; i++) {
        size_t index = reader->arrays.from_text ? count - 1 - i : i;
        const sgc_array_column *column = used_column(reader, index);
        if (column && !read_column(reader, column, reader->words[index], error)) {
            reader->block_end = reader->row;
            return false;
        }
    }
    return true;
}

static bool take_value(const sgc_array_reader *reader, size_t index, double *value, sgc_error *error)
{
    const sgc_array_column *column = used_column(reader, index);
    unsigned bits = index < reader->columns.count ? reader->arrays.hints->bits : 0;
    *value = NAN;
    if (!column)
        return true;
    if (!sgc_number_of_word(column->array->type, reader->words[index][reader->row - reader->block_start], value))
        sgc_error_set(error, "an integer that needs more than the 53 bits of a double");
    else if (!isfinite(*value))
        sgc_error_set(error, "NaN or infinite");
    else if (bits && !sgc_word_to_signed(bits, value))
        sgc_error_set(error, "%s, which is no whole number of %u bits", SGC_NUMBER(*value), bits);
    else
        return true;
    return SGC_FAIL_AT(error, "%s:%llu: sample %llu of channel %s", reader->arrays.input->name,
                       (unsigned long long)reader->line, (unsigned long long)reader->row + 1,
                       *column->label ? column->label : SGC_NUMBER((double)index + 1));
}

static bool take_time(sgc_array_reader *reader, double *t, sgc_error *error)
{
    double interval_s = reader->arrays.hints->interval_s, time;
    if (interval_s > 0 || !reader->columns.time.array) {
        *t = (double)reader->row * (interval_s > 0 ? interval_s : 1);
        return true;
    }
    if (!take_value(reader, reader->columns.count, &time, error))
        return false;
    if (!reader->row)
        reader->first_time = reader->last_time = time;
    *t = (time - reader->first_time) * reader->columns.time_unit_s;
    if (time < reader->last_time || !isfinite(*t))
        return SGC_FAIL(error, "%s:%llu: time runs backwards or out of range; `hints` time=none takes it as a channel",
                        reader->arrays.input->name, (unsigned long long)reader->line);
    reader->last_time = time;
    return true;
}

sgc_next sgc_array_reader_read(sgc_array_reader *reader, double *t, double *values, sgc_error *error)
{
    if (!reader->checked && !check_used(reader, error))
        return SGC_FAILED;
    if (reader->row >= reader->rows)
        return SGC_END;
    if (reader->row == reader->block_end && !read_block(reader, error))
        return SGC_FAILED;
    reader->line = reader->lines[reader->row - reader->block_start];
    for (size_t i = 0; i < reader->columns.count; i++)
        if (!take_value(reader, i, &values[i], error))
            return SGC_FAILED;
    if (!take_time(reader, t, error))
        return SGC_FAILED;
    reader->row++;
    return SGC_MORE;
}
