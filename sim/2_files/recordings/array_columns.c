#include "2_files/recordings/array_columns.h"

#include "1_base/number.h"
#include "2_files/recordings/labels.h"

#include <string.h>

enum { MOST_TOLD = 3, MOST_LISTED = 12 };

bool sgc_array_fail(const sgc_arrays *arrays, const sgc_array *array, sgc_error *error)
{
    sgc_error_set(error, "%s %s", sgc_array_title(array), array->cause);
    if (array->line)
        return SGC_FAIL_AT(error, "%s:%llu", arrays->input->name, (unsigned long long)array->line);
    return SGC_FAIL_AT(error, "%s", arrays->input->name);
}

static void orient(sgc_array *array, const sgc_hints *hints)
{
    bool vector = array->rows == 1 || array->columns == 1;
    if (vector ? array->rows > 1 || hints->samples_in_rows : !hints->samples_in_columns)
        return;
    sgc_array before = *array;
    array->rows = before.columns;
    array->columns = before.rows;
    array->row_stride = before.column_stride;
    array->column_stride = before.row_stride;
}

/* A workspace holds its rate and its gains beside the signals. */
static void leave_out_scalars(sgc_arrays *arrays)
{
    bool longer = false;
    for (const sgc_array *array = arrays->each; array < arrays->each + arrays->count; array++)
        longer = longer || (array->state != SGC_ARRAY_LEFT_OUT && (array->rows > 1 || array->columns > 1));
    for (sgc_array *array = arrays->each; longer && array < arrays->each + arrays->count; array++)
        if (array->rows == 1 && array->columns == 1)
            sgc_array_reject(array, SGC_ARRAY_LEFT_OUT, "is a single number");
}

static bool add_columns(sgc_array_columns *columns, const sgc_arrays *arrays, sgc_array *array, sgc_error *error)
{
    size_t room = SGC_MOST_CHANNELS - columns->count;
    if (!room)
        return SGC_FAIL(error, "%s: more channels than the limit of 1,024", arrays->input->name);
    if (array->columns > room)
        sgc_array_reject(array, SGC_ARRAY_REFUSED,
                         "has %llu columns, and the limit is 1,024 channels; `hints` samples=columns takes each row "
                         "as a channel",
                         (unsigned long long)array->columns);
    size_t count = array->state == SGC_ARRAY_READABLE ? (size_t)array->columns : 1;
    for (size_t i = 0; i < count; i++) {
        sgc_array_column *column = &columns->channels[columns->count++];
        *column =
            (sgc_array_column){array, array->offset + i * array->column_stride, "", arrays->count == 1 && count > 1};
        if (count > 1 && *array->name)
            snprintf(column->label, sizeof column->label, "%.127s.%zu", array->name, i + 1);
        else
            snprintf(column->label, sizeof column->label, "%.127s", array->name);
    }
    return true;
}

static bool is_called(const sgc_array_column *column, size_t index, const char *name)
{
    return sgc_same_label(column->label, name) || strcmp(name, SGC_NUMBER((double)index + 1)) == 0;
}

static double seconds_named(const char *label, bool *names_time)
{
    char name[sizeof((sgc_array_column *)0)->label];
    snprintf(name, sizeof name, "%s", label);
    double unit_s = sgc_seconds_in(sgc_label_cut_unit(name).text);
    *names_time = sgc_names_time(name);
    return unit_s > 0 ? unit_s : 1;
}

static bool is_time(const sgc_array_columns *columns, size_t index)
{
    const sgc_array *array = columns->channels[index].array;
    bool named;
    seconds_named(columns->channels[index].label, &named);
    for (size_t i = 0; named && array->state == SGC_ARRAY_READABLE && i < columns->count; i++)
        if (i != index && columns->channels[i].array->rows == array->rows)
            return true;
    return false;
}

static bool find_time(sgc_array_columns *columns, const sgc_arrays *arrays, size_t *index, sgc_error *error)
{
    const sgc_hints *hints = arrays->hints;
    for (*index = hints->no_time ? columns->count : 0; *index < columns->count; ++*index) {
        const sgc_array_column *column = &columns->channels[*index];
        if (hints->time ? is_called(column, *index, hints->time) : is_time(columns, *index)) {
            bool named;
            columns->time = *column;
            columns->time_unit_s = hints->time_unit_s > 0 ? hints->time_unit_s : seconds_named(column->label, &named);
            return true;
        }
    }
    return !hints->time || SGC_FAIL(error, "%s: `hints` time: no column \"%.200s\"", arrays->input->name, hints->time);
}

static bool is_skipped(const sgc_array_column *column, size_t index, const sgc_hints *hints)
{
    for (size_t i = 0; i < hints->skipped_count; i++)
        if (is_called(column, index, hints->skipped[i]) || sgc_same_label(column->array->name, hints->skipped[i]))
            return true;
    return false;
}

static bool fail_without_channels(const sgc_arrays *arrays, const char *only, sgc_error *error)
{
    for (const sgc_array *array = arrays->each; array < arrays->each + arrays->count; array++)
        if (array->state != SGC_ARRAY_READABLE && (!only || sgc_same_label(array->name, only)))
            return sgc_array_fail(arrays, array, error);
    if (!only)
        return SGC_FAIL(error, "%s: no array of samples", arrays->input->name);
    sgc_error_set(error, "%s: no channel \"%.200s\"", arrays->input->name, only);
    for (size_t i = 0; i < arrays->count && i < MOST_LISTED && *arrays->each[i].name; i++)
        sgc_error_append(error, "%s%.60s", i ? ", " : "; the arrays are ", arrays->each[i].name);
    sgc_error_append(error, "%s", arrays->count > MOST_LISTED ? ", ..." : "");
    return false;
}

static void note_left_out(sgc_arrays *arrays, const char *only)
{
    size_t left_out = 0;
    for (const sgc_array *array = arrays->each; array < arrays->each + arrays->count; array++) {
        if (only && !sgc_same_label(array->name, only))
            continue;
        if (array->state == SGC_ARRAY_LEFT_OUT && left_out++ < MOST_TOLD)
            sgc_note(&arrays->notes, "Left out: %s %s.", sgc_array_title(array), array->cause);
    }
    if (left_out > MOST_TOLD)
        sgc_note(&arrays->notes, "%zu more were left out.", left_out - MOST_TOLD);
}

void sgc_array_note_doubts(sgc_arrays *arrays, const sgc_array *array)
{
    if (array->conditional)
        sgc_note(&arrays->notes, "The array %s stands under an #if that cannot be judged here.", array->name);
    if (array->length_unchecked)
        sgc_note(&arrays->notes, "The declared length of %s is not known here, and was not checked.", array->name);
    if (array->columns > array->rows && !arrays->hints->samples_in_rows && !arrays->hints->samples_in_columns)
        sgc_note(&arrays->notes,
                 "In %s, %llu rows were taken as the samples of %llu channels; `hints` samples=columns turns it.",
                 sgc_array_title(array), (unsigned long long)array->rows, (unsigned long long)array->columns);
}

bool sgc_array_columns_find(sgc_array_columns *columns, sgc_arrays *arrays, const char *only, sgc_error *error)
{
    leave_out_scalars(arrays);
    for (sgc_array *array = arrays->each; array < arrays->each + arrays->count; array++) {
        orient(array, arrays->hints);
        if (array->state != SGC_ARRAY_LEFT_OUT && !add_columns(columns, arrays, array, error))
            return false;
    }
    size_t time, kept = 0;
    if (!find_time(columns, arrays, &time, error))
        return false;
    for (size_t i = 0, channel = 0; i < columns->count; i++) {
        const sgc_array_column *column = &columns->channels[i];
        if (i == time || is_skipped(column, i, arrays->hints))
            continue;
        if (!only || is_called(column, channel, only) || sgc_same_label(column->array->name, only))
            columns->channels[kept++] = *column;
        channel++;
    }
    columns->count = kept;
    note_left_out(arrays, only);
    return kept || fail_without_channels(arrays, only, error);
}
