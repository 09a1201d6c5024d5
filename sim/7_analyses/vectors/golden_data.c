#include "7_analyses/vectors/golden_data.h"

#include "1_base/draft.h"
#include "1_base/names.h"
#include "1_base/number.h"
#include "2_files/recordings/hints.h"
#include "2_files/recordings/survey.h"
#include "4_models/model/descriptor.h"
#include "5_scenarios/file/file.h"
#include "7_analyses/vectors/golden_columns.h"
#include "7_analyses/vectors/vector.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { ALL_DIGITS = 17 };

const char *sgc_golden_file_name(const sgc_golden_file *file)
{
    return sgc_recording_describe(file->recording)->name;
}

static const sgc_golden_file *find_file(const sgc_golden_data *data, const char *path)
{
    for (size_t i = 0; i < data->file_count; i++)
        if (strcmp(data->files[i].path, path) == 0)
            return &data->files[i];
    return NULL;
}

char *sgc_golden_name(const sgc_golden_data *data, sgc_error *error)
{
    sgc_draft draft;
    if (!sgc_draft_open(&draft, error))
        return NULL;
    for (size_t i = 0; i < data->file_count; i++)
        if (find_file(data, data->files[i].path) == &data->files[i])
            fprintf(draft.stream, "%s%s", i ? ", " : "", sgc_golden_file_name(&data->files[i]));
    return sgc_draft_finish(&draft, error);
}

/* Rows are ticks, so no column is taken for the time unless the user's hints, which come later, say so. */
static sgc_recording *open_untimed(const char *path, const char *given, sgc_error *error)
{
    sgc_hints checked;
    bool parsed = sgc_hints_parse(given, &checked, error);
    sgc_hints_free(&checked);
    char *hints = parsed ? sgc_format_text(error, "time=none %s", given ? given : "") : NULL;
    sgc_recording *recording = hints ? sgc_recording_open(path, hints, error) : NULL;
    free(hints);
    return recording;
}

static bool can_be_opened_again(const char *path)
{
    struct stat status;
    return strcmp(path, "-") != 0 && stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

/* Ports share the table and a pipe. Otherwise each has its own reader, which tells the line of its own array. */
static const sgc_golden_file *open_file(sgc_golden_data *data, const char *path, sgc_error *error)
{
    const sgc_golden_file *known = find_file(data, path);
    if (known && ((data->has_table && known == data->files) || !can_be_opened_again(path)))
        return known;
    if (sgc_has_ending(path, SGC_VECTOR_ENDING) || sgc_has_ending(path, SGC_SCENARIO_ENDING)) {
        sgc_error_set(error, "%s: a vector or scenario names its own model, and is not read as a table", path);
        return NULL;
    }
    sgc_golden_file *file = &data->files[data->file_count++];
    file->path = sgc_copy_text(path, error);
    file->recording = file->path ? open_untimed(path, data->request->hints, error) : NULL;
    if (file->recording)
        file->row = sgc_allocate(sgc_recording_describe(file->recording)->channel_count, sizeof *file->row, error);
    return file->row ? file : NULL;
}

/* Ends the text after the longest start that is a file, and returns the column behind it, or NULL. */
static const char *split_column(char *text)
{
    char *first = strchr(text, '#'), *mark = NULL;
    while (first && mark != first && access(text, F_OK) != 0) {
        char *earlier = strrchr(text, '#');
        if (mark)
            *mark = '#';
        mark = earlier;
        *mark = '\0';
    }
    return mark ? mark + 1 : NULL;
}

static bool take_recording(sgc_golden_data *data, size_t port, const char *source, sgc_error *error)
{
    char *path = sgc_copy_text(source, error);
    if (!path)
        return false;
    const char *column = split_column(path);
    const sgc_golden_file *file = open_file(data, path, error);
    bool taken = file && sgc_golden_take_column(data, port, file, column, error);
    free(path);
    return taken;
}

static bool take_constant(sgc_golden_data *data, size_t port, const char *source, sgc_error *error)
{
    const sgc_port *input = &data->info->inputs[port];
    int64_t value;
    if (!sgc_parse_integer(source, (int64_t)input->min, (int64_t)input->max, &value, error))
        return SGC_FAIL_AT(error, "%s takes @FILE or a constant", input->name);
    data->columns[port] = (sgc_golden_column){.kind = SGC_FROM_CONSTANT, .constant = (double)value};
    return true;
}

static bool take_source(sgc_golden_data *data, const sgc_golden_source *source, sgc_error *error)
{
    const sgc_model_info *info = data->info;
    sgc_names names =
        source->expected ? SGC_NAMES(info->outputs, info->output_count) : SGC_NAMES(info->inputs, info->input_count);
    size_t port;
    if (!sgc_find_name(names, source->expected ? "output" : "input", source->port, &port, error))
        return false;
    port += source->expected ? info->input_count : 0;
    if (data->columns[port].kind != SGC_FROM_NOWHERE)
        return SGC_FAIL(error, "%s is given twice", source->port);
    if (source->source[0] == '@')
        return take_recording(data, port, source->source + 1, error);
    if (source->expected)
        return SGC_FAIL(error, "expected values come from a file; write %s=@FILE", source->port);
    return take_constant(data, port, source->source, error);
}

bool sgc_golden_open(sgc_golden_data *data, const sgc_golden_request *request, const char *table, sgc_error *error)
{
    *data =
        (sgc_golden_data){.request = request, .info = sgc_model_describe(request->model), .has_table = table != NULL};
    if (sgc_is_device(request->model))
        return SGC_FAIL(error, "%s is a device, which has no ticks of its own; its firmware is the model %s",
                        data->info->name, request->model->descriptor->device.core);
    if (!sgc_vector_suits(data->info, error))
        return false;
    data->files = sgc_allocate(request->source_count + 1, sizeof *data->files, error);
    data->columns = sgc_allocate(sgc_vector_port_count(data->info), sizeof *data->columns, error);
    if (!data->files || !data->columns || (table && !open_file(data, table, error)))
        return false;
    for (size_t i = 0; i < request->source_count; i++)
        if (!take_source(data, &request->sources[i], error))
            return false;
    return (!table || sgc_golden_take_table(data, data->files, error)) && sgc_golden_check_ports(data, error);
}

void sgc_golden_close(sgc_golden_data *data)
{
    for (size_t i = 0; i < data->file_count; i++) {
        sgc_recording_close(data->files[i].recording);
        free(data->files[i].path);
        free(data->files[i].row);
    }
    free(data->files);
    free(data->columns);
    sgc_notes_clear(&data->notes);
    sgc_notes_clear(&data->unchecked);
}

static bool check_value(const sgc_golden_data *data, size_t index, double value, sgc_error *error)
{
    const sgc_port *port = sgc_vector_port(data->info, index);
    bool input = index < data->info->input_count, whole = value == round(value);
    if (!isfinite(value) || (input && (value < port->min || value > port->max)))
        return SGC_FAIL(error, "%s does not fit %s (%s..%s)", sgc_format_number(value, 10).text, port->name,
                        SGC_NUMBER(port->min), SGC_NUMBER(port->max));
    if (whole || (!input && data->request->tolerance > 0))
        return true;
    double shown;
    bool brief = sgc_scan_number(sgc_format_number(value, 10).text, &shown) && shown != round(shown);
    sgc_error_set(error, "%s is no whole number, which %s carries; ",
                  sgc_format_number(value, brief ? 10 : ALL_DIGITS).text, port->name);
    if (input)
        sgc_error_append(error, "round the inputs before the expected values are computed, or give their `scale`");
    else
        sgc_error_append(error, "expected values with fractions can only be verified with a tolerance");
    return false;
}

static bool read_cell(const sgc_golden_data *data, size_t port, sgc_golden_cell *cell, sgc_error *error)
{
    const sgc_golden_column *column = &data->columns[port];
    if (column->kind != SGC_FROM_CHANNEL) {
        *cell = (sgc_golden_cell){column->constant, 0};
        return true;
    }
    double value = column->file->row[column->channel] * column->factor;
    /* 1.001 V is 1001 mV, although the product of the two doubles is not. */
    if (column->factor != 1 && fabs(value - round(value)) < 1e-6)
        value = round(value);
    *cell = (sgc_golden_cell){value, sgc_recording_line(column->file->recording)};
    return check_value(data, port, value, error) ||
           SGC_FAIL_AT(error, "%s:%llu: tick %llu", sgc_golden_file_name(column->file), (unsigned long long)cell->line,
                       (unsigned long long)data->tick_count);
}

static bool finish(sgc_golden_data *data, sgc_error *error)
{
    for (const sgc_golden_file *file = data->files; file != data->files + data->file_count; file++) {
        for (size_t i = 0; sgc_recording_note(file->recording, i); i++)
            sgc_note(&data->notes, "%s", sgc_recording_note(file->recording, i));
        unsigned long long left_out = sgc_recording_left_out(file->recording);
        if (left_out > 0)
            sgc_note(&data->unchecked, "%s: the check does not cover the %llu row%s left out.",
                     sgc_golden_file_name(file), left_out, left_out == 1 ? "" : "s");
    }
    return data->tick_count > 0 ||
           SGC_FAIL(error, "%s: no rows, so there is nothing to check", sgc_golden_file_name(data->files));
}

static sgc_next advance(sgc_golden_data *data, sgc_error *error)
{
    const sgc_golden_file *ended = NULL, *longer = NULL;
    for (const sgc_golden_file *file = data->files; file != data->files + data->file_count; file++) {
        double t;
        sgc_next next = sgc_recording_read(file->recording, &t, file->row, error);
        if (next == SGC_FAILED)
            return SGC_FAILED;
        *(next == SGC_END ? &ended : &longer) = file;
    }
    if (!ended)
        return SGC_MORE;
    if (!longer)
        return finish(data, error) ? SGC_END : SGC_FAILED;
    sgc_error_set(error, "%s:%llu: the files differ in length: this one goes on, and %s ends after %llu row%s",
                  sgc_golden_file_name(longer), (unsigned long long)sgc_recording_line(longer->recording),
                  sgc_golden_file_name(ended), (unsigned long long)data->tick_count, data->tick_count == 1 ? "" : "s");
    return SGC_FAILED;
}

sgc_next sgc_golden_read(sgc_golden_data *data, sgc_golden_cell *row, sgc_error *error)
{
    sgc_next next = advance(data, error);
    if (next != SGC_MORE)
        return next;
    for (size_t port = 0; port < sgc_vector_port_count(data->info); port++)
        if (!read_cell(data, port, &row[port], error))
            return SGC_FAILED;
    data->tick_count++;
    return SGC_MORE;
}
