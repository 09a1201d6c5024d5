#include <sigchain/recording.h>

#include "1_base/number.h"
#include "2_files/recordings/array_reader.h"
#include "2_files/recordings/audio_reader.h"
#include "2_files/recordings/foreign.h"
#include "2_files/recordings/survey.h"
#include "2_files/recordings/table_reader.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_LISTED = 24 };

struct sgc_recording {
    sgc_table_reader *table; /* one of these three */
    sgc_array_reader *arrays;
    sgc_audio_reader *audio;
    sgc_input *input; /* unless its reader has taken it over */
    sgc_hints hints;
    sgc_recording_info info;
    sgc_channel channels[SGC_MOST_CHANNELS];
    const char *labels[SGC_MOST_CHANNELS]; /* the names as the file spells them, units included */
    char numbers[SGC_MOST_CHANNELS][8];
    sgc_error warning, layout; /* texts that are composed as messages are */
};

static void add_channel(sgc_recording *recording, const char *name, const char *label, const char *unit)
{
    size_t index = recording->info.channel_count++;
    char *number = recording->numbers[index];
    snprintf(number, sizeof recording->numbers[index], "%hu", (unsigned short)(index + 1));
    recording->channels[index] = (sgc_channel){name && *name ? name : number, unit};
    recording->labels[index] = label && *label ? label : number;
}

static bool open_table(sgc_recording *recording, sgc_input *input, sgc_error *error)
{
    sgc_error raw = {0};
    if (sgc_looks_binary(input))
        sgc_error_set(&raw,
                      "%s: raw binary data or an unknown format, not text; load it with numpy.fromfile, and save it "
                      "with numpy.save",
                      input->name);
    recording->table = sgc_table_reader_open(input, &recording->hints, error);
    if (!recording->table) {
        if (*raw.message)
            *error = raw;
        return false;
    }
    const sgc_layout *layout = sgc_table_reader_layout(recording->table);
    for (const sgc_column *column = layout->columns; column < layout->columns + layout->width; column++)
        if (column->role == SGC_COLUMN_CHANNEL)
            add_channel(recording, column->name, column->label, column->unit.text);
    recording->info.timed = layout->time.unit_s > 0;
    return true;
}

static bool open_audio(sgc_recording *recording, sgc_input *input, sgc_error *error)
{
    recording->audio = sgc_audio_reader_open(input, error);
    if (!recording->audio)
        return false;
    size_t count = sgc_audio_reader_facts(recording->audio)->channel_count;
    if (count > SGC_MOST_CHANNELS)
        return SGC_FAIL(error, "%s: %zu channels; the limit is 1,024", recording->info.name, count);
    for (size_t i = 0; i < count; i++)
        add_channel(recording, NULL, NULL, "");
    recording->info.audio = true;
    recording->info.timed = !recording->hints.no_time;
    return true;
}

static void take_arrays(sgc_recording *recording)
{
    const sgc_array_columns *columns = sgc_array_reader_columns(recording->arrays);
    for (const sgc_array_column *column = columns->channels; column < columns->channels + columns->count; column++)
        add_channel(recording, column->numbered ? NULL : column->label, column->label, "");
    recording->info.timed = columns->time.array || recording->hints.interval_s > 0;
}

/* FILE#NAME, where there is no file of that whole name, chooses among a file's arrays. */
static bool open_input(sgc_recording *recording, const char *path, const char **only, sgc_error *error)
{
    const char *mark = path && access(path, F_OK) != 0 ? strrchr(path, '#') : NULL;
    char *file = mark ? sgc_format_text(error, "%.*s", (int)(mark - path), path) : NULL;
    if (mark && !file)
        return false;
    *only = file && access(file, F_OK) == 0 ? mark + 1 : NULL;
    recording->input = sgc_input_open(*only ? file : path, error);
    free(file);
    return recording->input != NULL;
}

static bool open_by_content(sgc_recording *recording, const char *path, sgc_error *error)
{
    const char *only;
    if (!open_input(recording, path, &only, error))
        return false;
    sgc_input *input = recording->input;
    recording->info = (sgc_recording_info){.name = input->name, .channels = recording->channels};
    bool audio = sgc_is_audio(input);
    if (!audio && !sgc_refuse_foreign(input, error))
        return false;
    sgc_next next = audio ? SGC_END : sgc_array_reader_open(input, &recording->hints, only, &recording->arrays, error);
    if (next == SGC_MORE)
        take_arrays(recording);
    if (next != SGC_END)
        return next == SGC_MORE;
    if (only)
        return SGC_FAIL(error, "%s: no such file, and %s holds no arrays to choose from", path, input->name);
    recording->input = NULL;
    return audio ? open_audio(recording, input, error) : open_table(recording, input, error);
}

sgc_recording *sgc_recording_open(const char *path, const char *hints, sgc_error *error)
{
    sgc_recording *recording = sgc_allocate(1, sizeof *recording, error);
    if (recording && sgc_hints_parse(hints, &recording->hints, error) && open_by_content(recording, path, error))
        return recording;
    sgc_recording_close(recording);
    return NULL;
}

void sgc_recording_close(sgc_recording *recording)
{
    if (!recording)
        return;
    sgc_table_reader_close(recording->table);
    sgc_audio_reader_close(recording->audio);
    sgc_array_reader_close(recording->arrays);
    sgc_input_close(recording->input);
    sgc_hints_free(&recording->hints);
    free(recording);
}

const sgc_recording_info *sgc_recording_describe(const sgc_recording *recording)
{
    return &recording->info;
}

/* Matches get looser in three rounds: the exact heading, the heading in any case, and the name without its unit. */
static size_t count_matches(const sgc_recording *recording, const char *name, size_t *channel)
{
    size_t matches = 0;
    for (int round = 0; round < 3 && !matches; round++) {
        for (size_t i = recording->info.channel_count; i-- > 0;) {
            const char *known = round < 2 ? recording->labels[i] : recording->channels[i].name;
            if (round ? sgc_same_label(known, name) : strcmp(known, name) == 0) {
                *channel = i;
                matches++;
            }
        }
    }
    return matches;
}

bool sgc_recording_find(const sgc_recording *recording, const char *name, size_t *channel, sgc_error *error)
{
    const sgc_recording_info *info = &recording->info;
    size_t matches = count_matches(recording, name, channel);
    if (matches == 1)
        return true;
    int64_t number;
    if (!matches && sgc_parse_integer(name, 1, (int64_t)info->channel_count, &number, error)) {
        *channel = (size_t)number - 1;
        return true;
    }
    const sgc_arrays *arrays = recording->arrays ? sgc_array_reader_arrays(recording->arrays) : NULL;
    for (size_t i = 0; arrays && !matches && i < arrays->count; i++)
        if (arrays->each[i].state == SGC_ARRAY_LEFT_OUT && sgc_same_label(arrays->each[i].name, name))
            return sgc_array_fail(arrays, &arrays->each[i], error);
    if (matches)
        sgc_error_set(error, "%s: %zu columns are named \"%.200s\"; choose one by its number", info->name, matches,
                      name);
    else
        sgc_error_set(error, "%s: no column \"%.200s\"", info->name, name);
    for (size_t i = 0; i < info->channel_count && i < MOST_LISTED; i++)
        sgc_error_append(error, "%s%.60s", i ? ", " : "; the channels are ", info->channels[i].name);
    if (info->channel_count > MOST_LISTED)
        sgc_error_append(error, ", ...");
    return false;
}

void sgc_recording_need(sgc_recording *recording, size_t channel)
{
    if (recording->table && channel < recording->info.channel_count)
        sgc_table_reader_need(recording->table, channel);
    if (recording->arrays && channel < recording->info.channel_count)
        sgc_array_reader_need(recording->arrays, channel);
}

sgc_next sgc_recording_read(sgc_recording *recording, double *t, double *values, sgc_error *error)
{
    if (recording->table)
        return sgc_table_reader_read(recording->table, t, values, error);
    if (recording->arrays)
        return sgc_array_reader_read(recording->arrays, t, values, error);
    sgc_next next = sgc_audio_reader_read(recording->audio, t, values, error);
    if (next == SGC_MORE && !recording->info.timed)
        *t = (double)(sgc_recording_line(recording) - 1);
    return next;
}

uint64_t sgc_recording_line(const sgc_recording *recording)
{
    if (recording->arrays)
        return sgc_array_reader_line(recording->arrays);
    return recording->table ? sgc_table_reader_progress(recording->table)->line
                            : sgc_audio_reader_facts(recording->audio)->frames_read;
}

uint64_t sgc_recording_left_out(const sgc_recording *recording)
{
    const sgc_table_progress *progress = recording->table ? sgc_table_reader_progress(recording->table) : NULL;
    return progress ? progress->without_values.count + progress->page_headers.count + progress->footer.count : 0;
}

static void tell_left_out(sgc_error *text, sgc_left_out rows, const char *kind)
{
    if (rows.count)
        sgc_error_append(text,
                         rows.count == 1 ? " %llu row %s was left out, on line %llu."
                                         : " %llu rows %s were left out, the first on line %llu.",
                         (unsigned long long)rows.count, kind, (unsigned long long)rows.first_line);
}

const char *sgc_recording_note(sgc_recording *recording, size_t index)
{
    sgc_error *text = &recording->warning;
    sgc_error_set(text, "%s:", recording->info.name);
    size_t bare = strlen(text->message);
    if (recording->table) {
        const sgc_table_progress *progress = sgc_table_reader_progress(recording->table);
        const sgc_notes *notes = &sgc_table_reader_layout(recording->table)->notes;
        tell_left_out(text, progress->without_values, "without a whole sample");
        tell_left_out(text, progress->page_headers, "of page headers");
        tell_left_out(text, progress->footer, "of text under the samples");
        if (progress->partial.count)
            sgc_error_append(
                text, " %llu of the rows had no value in a channel that is not used, the first on line %llu.",
                (unsigned long long)progress->partial.count, (unsigned long long)progress->partial.first_line);
        for (size_t i = 0; i < notes->count; i++) {
            bool first = !text->message[bare];
            sgc_error_append(text, " %c%s", first ? notes->text[i][0] : notes->text[i][0] - 'a' + 'A',
                             notes->text[i] + 1);
        }
        sgc_layout_tell_words(sgc_table_reader_layout(recording->table), text);
    } else if (recording->arrays) {
        const sgc_notes *notes = &sgc_array_reader_arrays(recording->arrays)->notes;
        for (size_t i = 0; sgc_notes_at(notes, i); i++)
            sgc_error_append(text, " %s", sgc_notes_at(notes, i));
    } else if (sgc_audio_reader_facts(recording->audio)->open_ended) {
        sgc_error_append(text, " the header gives no length, so the file may be truncated; it was read to its end.");
    }
    return index == 0 && text->message[bare] ? text->message : NULL;
}

const char *sgc_recording_layout(sgc_recording *recording)
{
    if (recording->table) {
        sgc_layout_describe(sgc_table_reader_layout(recording->table), &recording->layout);
    } else if (recording->arrays) {
        const sgc_array_column *time = &sgc_array_reader_columns(recording->arrays)->time;
        sgc_error_set(&recording->layout, "Format    %s\n", sgc_array_reader_arrays(recording->arrays)->format);
        if (time->array)
            sgc_error_append(&recording->layout, "Time      %s\n", *time->label ? time->label : recording->hints.time);
    } else {
        const sgc_audio_facts *facts = sgc_audio_reader_facts(recording->audio);
        sgc_error_set(&recording->layout, "Format    %s, %s, %d Hz\n", facts->container, facts->samples,
                      facts->rate_hz);
    }
    return recording->layout.message;
}
