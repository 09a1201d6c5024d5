#include "6_running/sources/sources.h"

#include "1_base/names.h"
#include "1_base/number.h"
#include "1_base/ratio.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static sgc_source *append(sgc_sources *sources, sgc_source_use use, const char *text, const char *shown,
                          sgc_error *error)
{
    if (!sgc_grow(&sources->each, sources->count, sizeof *sources->each, error))
        return NULL;
    sgc_source *source = &sources->each[sources->count++];
    source->port = use.port;
    source->place = use.place;
    source->text = sgc_copy_text(text, error);
    source->label = sgc_format_text(error, "%s=%s", use.port->name, shown);
    return source->text && source->label ? source : NULL;
}

/* Ports that tick together share one reading of a file, so that it may be a pipe. */
static sgc_feed *feed_of(sgc_sources *sources, const char *path, sgc_source_use use, sgc_error *error)
{
    for (size_t i = 0; i < sources->feed_count; i++) {
        const sgc_open_feed *open = &sources->feeds[i];
        if (strcmp(open->path, path) == 0 && sgc_ratio_equal(open->rate, use.rate) &&
            sgc_ratio_equal(open->shift, use.shift))
            return open->feed;
    }
    if (!sgc_grow(&sources->feeds, sources->feed_count, sizeof *sources->feeds, error))
        return NULL;
    sgc_open_feed open = {sgc_copy_text(path, error), use.rate, use.shift, NULL};
    open.feed = open.path ? sgc_feed_open(path, sources->hints, sources->scale, use.rate, error) : NULL;
    if (open.feed)
        sources->feeds[sources->feed_count++] = open;
    else
        free(open.path);
    return open.feed;
}

static bool add_tap(sgc_sources *sources, const char *text, sgc_feed *feed, size_t channel, sgc_source_use use,
                    sgc_error *error)
{
    sgc_source *source = append(sources, use, text, sgc_recording_describe(sgc_feed_recording(feed))->name, error);
    if (!source)
        return false;
    source->feed = feed;
    return sgc_feed_tap(feed, channel, use.port, &source->tap, error);
}

/* Both a file's and a column's name may hold a "#", so the file is the longest part that exists. */
static const char *cut_column(char *text)
{
    if (access(text, F_OK) == 0)
        return NULL;
    char *first = strchr(text, '#');
    for (char *mark = text + strlen(text); first && mark-- > first;) {
        if (*mark != '#')
            continue;
        *mark = '\0';
        if (mark == first || access(text, F_OK) == 0)
            return mark + 1;
        *mark = '#';
    }
    return NULL;
}

/* A port that asks for a channel by its number may need the column that was taken for the time. */
static bool widen(sgc_sources *sources, sgc_feed *feed, const char *path, size_t wanted, sgc_error *error)
{
    size_t before = sgc_recording_describe(sgc_feed_recording(feed))->channel_count;
    if (!sgc_feed_widen(feed, path, sources->hints, wanted, error))
        return false;
    const sgc_recording_info *info = sgc_recording_describe(sgc_feed_recording(feed));
    if (info->channel_count > before)
        sgc_note(&sources->notes, "%s: column 1 rises, but is channel 1 and not the time, since %zu are needed.",
                 info->name, wanted);
    return true;
}

static void suggest_no_time(const sgc_recording_info *info, size_t wanted, sgc_error *error)
{
    if (info->timed && !info->audio && info->channel_count + 1 == wanted && strcmp(info->channels[0].name, "1") == 0)
        sgc_error_append(error, "; `hints` time=none makes a column of times a channel");
}

static bool add_recording(sgc_sources *sources, const char *text, char *path, sgc_source_use use, sgc_error *error)
{
    const sgc_port *port = use.port;
    const char *column = cut_column(path);
    sgc_feed *feed = feed_of(sources, path, use, error);
    int64_t number = 0;
    if (column && !sgc_parse_integer(column, 1, INT16_MAX, &number, error))
        number = 0;
    if (!feed || !widen(sources, feed, path, (size_t)number, error))
        return false;
    const sgc_recording *recording = sgc_feed_recording(feed);
    const sgc_recording_info *info = sgc_recording_describe(recording);
    size_t channel;
    if (!sgc_recording_find(recording, column ? column : port->name, &channel, error)) {
        if (column) {
            suggest_no_time(info, (size_t)number, error);
            return false;
        }
        channel = 0;
        if (info->channel_count > 1)
            sgc_note(&sources->notes, "%s has %zu channels, and %s takes the first, \"%s\"; #COLUMN picks another.",
                     info->name, info->channel_count, port->name, info->channels[0].name);
    }
    return add_tap(sources, text, feed, channel, use, error);
}

bool sgc_sources_add(sgc_sources *sources, const char *text, sgc_source_use use, sgc_error *error)
{
    if (text[0] == '@') {
        char *path = sgc_copy_text(text + 1, error);
        bool added = path && add_recording(sources, text, path, use, error);
        free(path);
        return added;
    }
    sgc_source *source = append(sources, use, text, text, error);
    if (!source)
        return false;
    source->waveform = sgc_waveform_parse(text, use.port, use.rate, error);
    return source->waveform || SGC_FAIL_AT(error, "%.300s", source->label);
}

sgc_next sgc_sources_add_named(sgc_sources *sources, const char *path, size_t input, bool required, sgc_source_use use,
                               sgc_error *error)
{
    sgc_feed *feed = feed_of(sources, path, use, error);
    if (!feed || (required && !widen(sources, feed, path, input + 1, error)))
        return SGC_FAILED;
    const sgc_recording *recording = sgc_feed_recording(feed);
    const sgc_recording_info *info = sgc_recording_describe(recording);
    size_t channel = input;
    bool unnamed = input < info->channel_count && strcmp(info->channels[input].name, SGC_NUMBER(input + 1.0)) == 0;
    if (!unnamed && !sgc_recording_find(recording, use.port->name, &channel, error)) {
        suggest_no_time(info, input + 1, error);
        return SGC_END;
    }
    return add_tap(sources, path, feed, channel, use, error) ? SGC_MORE : SGC_FAILED;
}

static sgc_next seek(sgc_sources *sources, const sgc_source *source, double t, sgc_error *error)
{
    sgc_next next = source->feed ? sgc_feed_seek(source->feed, t, error) : SGC_MORE;
    if (next == SGC_END)
        sources->ended = source;
    return next;
}

sgc_next sgc_source_value(sgc_sources *sources, size_t index, double t, double *value, sgc_error *error)
{
    const sgc_source *source = &sources->each[index];
    const sgc_port *port = source->port;
    sgc_next next = seek(sources, source, t, error);
    if (next != SGC_MORE)
        return next;
    *value = source->feed ? sgc_feed_value(source->feed, source->tap) : sgc_waveform_at(source->waveform, t);
    if (port->integer)
        *value = round(*value);
    if (*value >= port->min && *value <= port->max && isfinite(*value))
        return SGC_MORE;
    sgc_error_set(error, "%.300s: %s at t = %s s does not fit the port (%s..%s%s%s)", source->label,
                  sgc_format_number(*value, 10).text, SGC_NUMBER(t), SGC_NUMBER(port->min), SGC_NUMBER(port->max),
                  *port->unit ? " in " : "", port->unit);
    return SGC_FAILED;
}

sgc_next sgc_source_piece(sgc_sources *sources, size_t index, double t, sgc_piece *piece, sgc_error *error)
{
    const sgc_source *source = &sources->each[index];
    sgc_next next = seek(sources, source, t, error);
    if (next == SGC_MORE)
        *piece = source->feed ? sgc_feed_piece(source->feed, source->tap) : sgc_waveform_piece(source->waveform, t);
    return next;
}

void sgc_sources_notes(sgc_sources *sources, sgc_notes *notes)
{
    sgc_note_all(notes, &sources->notes);
    for (size_t i = 0; i < sources->feed_count; i++)
        sgc_feed_notes(sources->feeds[i].feed, notes);
}

void sgc_sources_clear(sgc_sources *sources)
{
    for (size_t i = 0; i < sources->count; i++) {
        free(sources->each[i].text);
        free(sources->each[i].label);
        sgc_waveform_free(sources->each[i].waveform);
    }
    for (size_t i = 0; i < sources->feed_count; i++) {
        free(sources->feeds[i].path);
        sgc_feed_close(sources->feeds[i].feed);
    }
    sgc_notes_clear(&sources->notes);
    free(sources->each);
    free(sources->feeds);
}
