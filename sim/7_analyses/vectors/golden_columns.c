#include "7_analyses/vectors/golden_columns.h"

#include "1_base/names.h"
#include "2_files/recordings/labels.h"
#include "6_running/sources/feed.h"
#include "7_analyses/vectors/vector.h"

#include <string.h>

enum { MOST_LISTED = 12 };

static const sgc_recording_info *info_of(const sgc_golden_file *file)
{
    return sgc_recording_describe(file->recording);
}

static bool is_open(const sgc_golden_data *data, size_t port)
{
    return data->columns[port].kind == SGC_FROM_NOWHERE;
}

static size_t count_open(const sgc_golden_data *data, size_t first, size_t end)
{
    size_t count = 0;
    for (size_t port = first; port < end; port++)
        count += is_open(data, port);
    return count;
}

static bool is_complete(const sgc_golden_data *data)
{
    const sgc_model_info *info = data->info;
    return count_open(data, 0, info->input_count) == 0 &&
           count_open(data, info->input_count, sgc_vector_port_count(info)) < info->output_count;
}

static bool is_time(const sgc_channel *channel)
{
    return sgc_seconds_in(channel->unit) > 0 || sgc_names_time(channel->name) || strcmp(channel->name, "t") == 0;
}

/* Whether a column could still serve a port whose name it does not bear. */
static bool is_spare(const sgc_golden_data *data, const sgc_golden_file *file, size_t channel)
{
    const sgc_channel *column = &info_of(file)->channels[channel];
    for (size_t port = 0; port < sgc_vector_port_count(data->info); port++)
        if ((data->columns[port].file == file && data->columns[port].channel == channel) ||
            sgc_same_label(column->name, sgc_vector_port(data->info, port)->name))
            return false;
    return !is_time(column);
}

/* The channel that a name heads, with its unit or without; SIZE_MAX unless there is exactly one. */
static size_t headed_channel(const sgc_golden_file *file, const char *name)
{
    sgc_error unused;
    size_t channel;
    bool is_number = name[strspn(name, "0123456789")] == '\0';
    return !is_number && sgc_recording_find(file->recording, name, &channel, &unused) ? channel : SIZE_MAX;
}

static bool take_channel(sgc_golden_data *data, size_t index, const sgc_golden_file *file, size_t channel,
                         sgc_error *error)
{
    const sgc_port *port = sgc_vector_port(data->info, index);
    double scale = data->request->scale;
    sgc_golden_column *column = &data->columns[index];
    *column = (sgc_golden_column){.kind = SGC_FROM_CHANNEL, .file = file, .channel = channel};
    sgc_recording_need(file->recording, channel);
    /* In level_mv, what the reader takes for a unit is a part of the port's name. */
    if (headed_channel(file, port->name) == channel &&
        !sgc_same_label(info_of(file)->channels[channel].name, port->name)) {
        column->factor = scale != 0 ? scale : 1;
        return true;
    }
    return sgc_channel_factor(info_of(file), channel, port, scale, &column->factor, error);
}

static bool has_column(const sgc_golden_file *file, const char *name)
{
    for (size_t i = 0; i < info_of(file)->channel_count; i++)
        if (sgc_same_label(info_of(file)->channels[i].name, name))
            return true;
    return headed_channel(file, name) != SIZE_MAX;
}

static bool take_named(sgc_golden_data *data, size_t port, const sgc_golden_file *file, const char *name,
                       sgc_error *error)
{
    size_t channel;
    return sgc_recording_find(file->recording, name, &channel, error) && take_channel(data, port, file, channel, error);
}

static void list_columns(const sgc_golden_file *file, sgc_error *text)
{
    const sgc_recording_info *info = info_of(file);
    for (size_t i = 0; i < info->channel_count && i < MOST_LISTED; i++)
        sgc_error_append(text, "%s\"%.40s\"", i ? ", " : "", info->channels[i].name);
    if (info->channel_count > MOST_LISTED)
        sgc_error_append(text, ", ...");
}

static void list_open_ports(const sgc_golden_data *data, size_t first, size_t end, sgc_error *text)
{
    size_t count = 0;
    for (size_t port = first; port < end; port++)
        if (is_open(data, port) && count++ < MOST_LISTED)
            sgc_error_append(text, "%s%.40s", count > 1 ? ", " : "", sgc_vector_port(data->info, port)->name);
    if (count > MOST_LISTED)
        sgc_error_append(text, " and %zu more", count - MOST_LISTED);
}

bool sgc_golden_take_column(sgc_golden_data *data, size_t port, const sgc_golden_file *file, const char *name,
                            sgc_error *error)
{
    const char *own = sgc_vector_port(data->info, port)->name;
    if (name || has_column(file, own))
        return take_named(data, port, file, name ? name : own, error);
    const sgc_recording_info *info = info_of(file);
    size_t count = 0, only = 0;
    for (size_t i = 0; i < info->channel_count; i++) {
        if (!is_time(&info->channels[i])) {
            only = i;
            count++;
        }
    }
    if (count == 1)
        return take_channel(data, port, file, only, error);
    sgc_error_set(error, "%s: no column is named %s; choose with #COLUMN among ", info->name, own);
    list_columns(file, error);
    return false;
}

/* Spare columns fit the open ports if they are as many, and either one is left or the named ones keep the ports' order.
 */
static bool fits_by_position(const sgc_golden_data *data, const sgc_golden_file *table)
{
    size_t ports = sgc_vector_port_count(data->info), spare = 0;
    for (size_t i = 0; i < info_of(table)->channel_count; i++)
        spare += is_spare(data, table, i);
    if (spare != count_open(data, 0, ports))
        return false;
    for (size_t port = 0; spare > 1 && port < ports; port++) {
        if (data->columns[port].file != table)
            continue;
        size_t spare_before = 0;
        for (size_t i = 0; i < data->columns[port].channel; i++)
            spare_before += is_spare(data, table, i);
        if (spare_before != count_open(data, 0, port))
            return false;
    }
    return true;
}

static bool take_by_position(sgc_golden_data *data, const sgc_golden_file *table, sgc_error *error)
{
    sgc_error told;
    sgc_error_set(&told, "%s: by position", sgc_golden_file_name(table));
    for (size_t port = 0, channel = 0; port < sgc_vector_port_count(data->info); port++) {
        if (!is_open(data, port))
            continue;
        while (!is_spare(data, table, channel))
            channel++;
        sgc_error_append(&told, ", column \"%.40s\" is %s", info_of(table)->channels[channel].name,
                         sgc_vector_port(data->info, port)->name);
        if (!take_channel(data, port, table, channel, error))
            return false;
    }
    sgc_note(&data->notes, "%s.", told.message);
    return true;
}

static bool refuse_table(const sgc_golden_data *data, const sgc_golden_file *table, sgc_error *error)
{
    sgc_error_set(error, "%s: the columns (", sgc_golden_file_name(table));
    list_columns(table, error);
    sgc_error_append(error, ") give none to ");
    list_open_ports(data, 0, sgc_vector_port_count(data->info), error);
    sgc_error_append(error, ", by name or by position; every input and at least one output needs one. Name them in a "
                            "header, give each as PORT=@FILE#COLUMN, or leave others out with `hints` skip=COLUMN");
    const char *guessed = sgc_recording_note(table->recording, 0);
    if (guessed)
        sgc_error_append(error, ". %s", guessed);
    return false;
}

static bool serves_a_port(const sgc_golden_data *data, const sgc_golden_file *file)
{
    for (size_t port = 0; port < sgc_vector_port_count(data->info); port++)
        if (data->columns[port].file == file)
            return true;
    return false;
}

bool sgc_golden_take_table(sgc_golden_data *data, const sgc_golden_file *table, sgc_error *error)
{
    for (size_t port = 0; port < sgc_vector_port_count(data->info); port++) {
        const char *name = sgc_vector_port(data->info, port)->name;
        if (is_open(data, port) && has_column(table, name) && !take_named(data, port, table, name, error))
            return false;
    }
    if (!is_complete(data))
        return fits_by_position(data, table) ? take_by_position(data, table, error) : refuse_table(data, table, error);
    for (size_t i = 0; i < info_of(table)->channel_count; i++)
        if (is_spare(data, table, i))
            sgc_note(&data->notes, "%s: column \"%s\" names no port of %s, and is not used.",
                     sgc_golden_file_name(table), info_of(table)->channels[i].name, data->info->name);
    return serves_a_port(data, table) ||
           SGC_FAIL(error, "%s: no column of it is used; the ports have other sources", sgc_golden_file_name(table));
}

bool sgc_golden_check_ports(sgc_golden_data *data, sgc_error *error)
{
    const sgc_model_info *info = data->info;
    size_t ports = sgc_vector_port_count(info), outputs = count_open(data, info->input_count, ports);
    if (count_open(data, 0, info->input_count) > 0) {
        sgc_error_set(error, "every input of %s needs values; give `sources` PORT=@FILE or a constant for ",
                      info->name);
        list_open_ports(data, 0, info->input_count, error);
        return false;
    }
    if (outputs == info->output_count)
        return SGC_FAIL(error, "no output of %s has expected values, so there is nothing to check", info->name);
    if (outputs > 0) {
        sgc_error text;
        sgc_error_set(&text, "%s: no column holds expected values of ", sgc_golden_file_name(data->files));
        list_open_ports(data, info->input_count, ports, &text);
        sgc_note(&data->unchecked, "%s.", text.message);
    }
    return true;
}
