#include "6_running/sources/feed.h"

#include "1_base/number.h"
#include "1_base/ratio.h"
#include "1_base/units.h"
#include "2_files/recordings/widen.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Whether rows fall on the ticks is first judged over this many. */
enum { BATCH = 4096 };

typedef struct {
    size_t channel;
    const sgc_port *port;
    double factor;
    uint64_t fractions, at_full_scale; /* rows that an integer port could not take as they were */
} tap;

struct sgc_feed {
    sgc_recording *recording;
    const sgc_recording_info *info;
    double scale;
    sgc_ratio rate;
    tap *taps;
    size_t tap_count;
    double *cells;   /* one row of the file */
    double *rows;    /* each is a time and then the taps. The last of a batch is kept as the first of the next */
    size_t at, held; /* row `at` is the last that is not after t */
    uint64_t rows_read;
    bool on_ticks, ended;
    double t;
};

sgc_feed *sgc_feed_open(const char *path, const char *hints, double scale, sgc_ratio rate, sgc_error *error)
{
    sgc_feed *feed = sgc_allocate(1, sizeof *feed, error);
    if (!feed)
        return NULL;
    *feed = (sgc_feed){.scale = scale, .rate = rate, .on_ticks = true};
    feed->recording = sgc_recording_open(path, hints, error);
    if (feed->recording) {
        feed->info = sgc_recording_describe(feed->recording);
        /* One more, for a time that becomes a channel. */
        feed->cells = sgc_allocate(feed->info->channel_count + 1, sizeof *feed->cells, error);
    }
    if (feed->cells)
        return feed;
    sgc_feed_close(feed);
    return NULL;
}

void sgc_feed_close(sgc_feed *feed)
{
    if (!feed)
        return;
    sgc_recording_close(feed->recording);
    free(feed->taps);
    free(feed->cells);
    free(feed->rows);
    free(feed);
}

const sgc_recording *sgc_feed_recording(const sgc_feed *feed)
{
    return feed->recording;
}

/* Counts stand for no unit in particular, and a scale says that the user has done the converting. */
bool sgc_channel_factor(const sgc_recording_info *info, size_t index, const sgc_port *port, double scale,
                        double *factor, sgc_error *error)
{
    const sgc_channel *channel = &info->channels[index];
    bool counts = strcmp(port->unit, "counts") == 0;
    if (!sgc_unit_factor(channel->unit, counts ? "" : port->unit, factor, error) && scale == 0) {
        sgc_error_append(error, ", which %s takes; give a factor with `sgc_scenario_set_scale`", port->name);
        return SGC_FAIL_AT(error, "%s: column \"%s\"", info->name, channel->name);
    }
    *factor *= scale != 0 ? scale : info->audio && counts ? 32768 : 1;
    return true;
}

bool sgc_feed_tap(sgc_feed *feed, size_t channel, const sgc_port *port, size_t *tap_index, sgc_error *error)
{
    tap added = {.channel = channel, .port = port};
    if (!sgc_channel_factor(feed->info, channel, port, feed->scale, &added.factor, error) ||
        !sgc_grow(&feed->taps, feed->tap_count, sizeof added, error))
        return false;
    sgc_recording_need(feed->recording, channel);
    *tap_index = feed->tap_count++;
    feed->taps[*tap_index] = added;
    return true;
}

bool sgc_feed_widen(sgc_feed *feed, const char *path, const char *hints, size_t wanted, sgc_error *error)
{
    if (feed->rows_read)
        return true;
    if (!sgc_recording_widen(&feed->recording, path, hints, wanted, error))
        return false;
    feed->info = sgc_recording_describe(feed->recording);
    for (tap *each = feed->taps; each && each < feed->taps + feed->tap_count; each++) {
        sgc_recording_need(feed->recording, each->channel);
        if (!sgc_channel_factor(feed->info, each->channel, each->port, feed->scale, &each->factor, error))
            return false;
    }
    return true;
}

static double *row_at(const sgc_feed *feed, size_t index)
{
    return feed->rows + index * (feed->tap_count + 1);
}

static double tick_time(const sgc_feed *feed, uint64_t tick)
{
    return (double)tick * (double)feed->rate.den / (double)feed->rate.num;
}

/* A time may be off by its last printed digit, but by no more than an eighth of a tick. */
static bool falls_on_tick(const sgc_feed *feed, double t, uint64_t tick)
{
    double period = tick_time(feed, 1), off = fabs(t - tick_time(feed, tick));
    if (off <= 1e-3 * period || off > period / 8)
        return off <= period / 8;
    double digits = t / pow(10, ceil(log10(off)));
    return fabs(digits - round(digits)) < 1e-3;
}

static bool convert(sgc_feed *feed, tap *each, double *value, sgc_error *error)
{
    const sgc_port *port = each->port;
    double cell = feed->cells[each->channel];
    *value = cell * each->factor;
    double taken = port->integer ? round(*value) : *value;
    each->fractions += fabs(taken - *value) > 1e-6;
    /* Audio reaches +1, and two's complement stops a count short of that. */
    if (feed->info->audio && port->integer && taken == port->max + 1 && fabs(cell) <= 1) {
        *value = taken = port->max;
        each->at_full_scale++;
    }
    if (taken >= port->min && taken <= port->max && isfinite(taken))
        return true;
    sgc_error_set(error, "%s:%llu: %s", feed->info->name, (unsigned long long)sgc_recording_line(feed->recording),
                  sgc_format_number(cell, 10).text);
    if (each->factor != 1)
        sgc_error_append(error, ", which becomes %s,", SGC_NUMBER(*value));
    sgc_error_append(error, " does not fit %s (%s..%s in %s); change the scale with `sgc_scenario_set_scale`",
                     port->name, SGC_NUMBER(port->min), SGC_NUMBER(port->max), port->unit);
    return false;
}

static sgc_next read_row(sgc_feed *feed, double *row, sgc_error *error)
{
    sgc_next next = sgc_recording_read(feed->recording, &row[0], feed->cells, error);
    if (next != SGC_MORE)
        return next;
    for (size_t i = 0; i < feed->tap_count; i++)
        if (!convert(feed, &feed->taps[i], &row[i + 1], error))
            return SGC_FAILED;
    feed->on_ticks = feed->on_ticks && (!feed->info->timed || falls_on_tick(feed, row[0], feed->rows_read));
    feed->rows_read++;
    return SGC_MORE;
}

static bool read_batch(sgc_feed *feed, sgc_error *error)
{
    size_t width = (feed->tap_count + 1) * sizeof *feed->rows, kept = feed->held > 0;
    if (!feed->rows)
        feed->rows = sgc_allocate(BATCH, width, error);
    if (!feed->rows)
        return false;
    memmove(feed->rows, row_at(feed, feed->at), kept * width);
    feed->at = 0;
    feed->held = kept;
    uint64_t first = feed->rows_read;
    sgc_next next = SGC_MORE;
    while (feed->held < BATCH && (next = read_row(feed, row_at(feed, feed->held), error)) == SGC_MORE)
        feed->held++;
    feed->ended = next == SGC_END;
    for (size_t i = kept; feed->on_ticks && i < feed->held; i++)
        *row_at(feed, i) = tick_time(feed, first + i - kept);
    return next != SGC_FAILED;
}

/* Times that were counted from a file's first row carry a rounding, and a simulation's have a unit of 1 ns at most. */
static double slack_of(const sgc_feed *feed)
{
    return fmax(1e-6 * tick_time(feed, 1), 1e-9);
}

sgc_next sgc_feed_seek(sgc_feed *feed, double t, sgc_error *error)
{
    double slack = slack_of(feed);
    feed->t = t;
    for (;;) {
        while (feed->at + 1 < feed->held && *row_at(feed, feed->at + 1) <= t + slack)
            feed->at++;
        if (feed->at + 1 < feed->held)
            return SGC_MORE;
        if (feed->ended)
            return feed->held > 0 && t <= *row_at(feed, feed->at) + slack ? SGC_MORE : SGC_END;
        if (!read_batch(feed, error))
            return SGC_FAILED;
    }
}

double sgc_feed_value(const sgc_feed *feed, size_t tap_index)
{
    const double *before = row_at(feed, feed->at), *after = row_at(feed, feed->at + 1);
    if (feed->at + 1 == feed->held || feed->t <= before[0])
        return before[tap_index + 1];
    double part = (feed->t - before[0]) / (after[0] - before[0]);
    return before[tap_index + 1] + part * (after[tap_index + 1] - before[tap_index + 1]);
}

sgc_piece sgc_feed_piece(const sgc_feed *feed, size_t tap_index)
{
    const double *before = row_at(feed, feed->at), *after = row_at(feed, feed->at + 1);
    double level = sgc_feed_value(feed, tap_index);
    if (feed->at + 1 == feed->held)
        return (sgc_piece){level, 0, before[0] + 2 * slack_of(feed)};
    return (sgc_piece){level, (after[tap_index + 1] - before[tap_index + 1]) / (after[0] - before[0]), after[0]};
}

void sgc_feed_notes(sgc_feed *feed, sgc_notes *notes)
{
    const char *left_out = sgc_recording_note(feed->recording, 0), *name = feed->info->name;
    if (left_out)
        sgc_note(notes, "%s", left_out);
    for (size_t i = 0; i < feed->tap_count; i++) {
        const tap *each = &feed->taps[i];
        if (each->fractions && feed->scale == 0 && !feed->info->audio)
            sgc_note(
                notes,
                "%s: %llu values were rounded to whole numbers for %s; `sgc_scenario_set_scale` keeps more digits.",
                name, (unsigned long long)each->fractions, each->port->name);
        if (each->at_full_scale)
            sgc_note(notes, "%s: %llu samples at full scale were taken as %s.", name,
                     (unsigned long long)each->at_full_scale, SGC_NUMBER(each->port->max));
    }
}
