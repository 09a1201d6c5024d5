#include "7_analyses/tuning/samples.h"

#include <sigchain/recording.h>

#include <stdlib.h>

/* The first row, and an even number that can be halved. */
enum { MOST_SAMPLES = 1 + 8192 };

typedef struct {
    sgc_recording *recording;
    size_t input, output;
    double tick_s;
    uint64_t width; /* the rows in a sample */
} sample_reader;

static void name_column(sgc_plant_column *column, const sgc_channel *channel)
{
    snprintf(column->name, sizeof column->name, "%s", channel->name);
    snprintf(column->unit, sizeof column->unit, "%s", channel->unit);
}

static bool choose_columns(sample_reader *from, const sgc_plant_fit_options *options, sgc_plant_fit *fit,
                           sgc_notes *notes, sgc_error *error)
{
    const sgc_recording_info *info = sgc_recording_describe(from->recording);
    if (info->channel_count < 2)
        return SGC_FAIL(error, "%s: a fit needs two columns beside the time: the plant's input and its output",
                        info->name);
    if ((options->input && !sgc_recording_find(from->recording, options->input, &from->input, error)) ||
        (options->output && !sgc_recording_find(from->recording, options->output, &from->output, error)))
        return false;
    if (!options->input)
        from->input = options->output && from->output == 0;
    if (!options->output)
        from->output = from->input == 0;
    sgc_recording_need(from->recording, from->input);
    sgc_recording_need(from->recording, from->output);
    name_column(&fit->input, &info->channels[from->input]);
    name_column(&fit->output, &info->channels[from->output]);
    if (info->channel_count > 2 && !(options->input && options->output))
        sgc_note(notes,
                 "Of %zu columns, \"%s\" is taken for the input and \"%s\" for the output; "
                 "`sgc_plant_fit_options.input` and `sgc_plant_fit_options.output` choose.",
                 info->channel_count, fit->input.name, fit->output.name);
    return from->input != from->output ||
           SGC_FAIL(error, "%s: \"%s\" cannot be both the input and the output", info->name, fit->input.name);
}

static bool choose_clock(sample_reader *from, double rate_hz, sgc_error *error)
{
    const sgc_recording_info *info = sgc_recording_describe(from->recording);
    if (info->timed && rate_hz != 0)
        return SGC_FAIL(error, "%s: the file has its own times, so it takes no rate", info->name);
    from->tick_s = info->timed ? 1 : 1 / rate_hz;
    return info->timed || rate_hz > 0 ||
           SGC_FAIL(error, "%s: there is no time column; give the rows a second with `rate_hz`", info->name);
}

/* Takes in the next sample, which lasts until `end_s` and has this share of their rows. The input keeps its integral.
 */
static void absorb(sgc_plant_sample *sample, const sgc_plant_sample *next, double end_s, double share)
{
    if (end_s > sample->input_s)
        sample->input += (next->input - sample->input) * (end_s - next->input_s) / (end_s - sample->input_s);
    sample->output_s += share * (next->output_s - sample->output_s);
    sample->output += share * (next->output - sample->output);
}

/* The first row stays a sample of its own, since it alone is known to be at rest. */
static void halve(sample_reader *from, sgc_plant_fit *fit, double end_s)
{
    for (size_t i = 1; i < fit->count; i += 2) {
        sgc_plant_sample *pair = &fit->samples[i];
        absorb(pair, pair + 1, i + 2 < fit->count ? pair[2].input_s : end_s, 0.5);
        fit->samples[(i + 1) / 2] = *pair;
    }
    fit->count = (fit->count + 1) / 2;
    from->width *= 2;
}

static void add_row(sample_reader *from, sgc_plant_fit *fit, const sgc_plant_sample *row, double end_s)
{
    uint64_t before = fit->rows++ ? (fit->rows - 2) % from->width : 0;
    if (before) {
        absorb(&fit->samples[fit->count - 1], row, end_s, 1 / (double)(before + 1));
        return;
    }
    if (fit->count == MOST_SAMPLES)
        halve(from, fit, row->input_s);
    fit->samples[fit->count++] = *row;
}

/* A row is added once the next has told how long its input lasted. */
static bool read_rows(sample_reader *from, sgc_plant_fit *fit, sgc_error *error)
{
    double t, *values = sgc_allocate(sgc_recording_describe(from->recording)->channel_count, sizeof *values, error);
    fit->samples = values ? sgc_allocate(MOST_SAMPLES, sizeof *fit->samples, error) : NULL;
    sgc_next next = SGC_FAILED;
    sgc_plant_sample row = {0};
    bool waiting = false;
    for (; fit->samples && (next = sgc_recording_read(from->recording, &t, values, error)) == SGC_MORE;
         waiting = true) {
        t *= from->tick_s;
        if (waiting)
            add_row(from, fit, &row, t);
        row = (sgc_plant_sample){t, values[from->input], t, values[from->output], 0};
    }
    if (waiting)
        add_row(from, fit, &row, row.input_s);
    free(values);
    return next == SGC_END;
}

bool sgc_read_plant_samples(const char *path, const sgc_plant_fit_options *options, sgc_plant_fit *fit,
                            sgc_notes *notes, sgc_error *error)
{
    sample_reader from = {.recording = sgc_recording_open(path, options->hints, error), .width = 1};
    bool read = from.recording && choose_columns(&from, options, fit, notes, error) &&
                choose_clock(&from, options->rate_hz, error) && read_rows(&from, fit, error);
    const char *warning = read ? sgc_recording_note(from.recording, 0) : NULL;
    if (warning)
        sgc_note(notes, "%s", warning);
    if (from.width > 1)
        sgc_note(notes, "The fit is to means of %llu rows each.", (unsigned long long)from.width);
    sgc_recording_close(from.recording);
    return read;
}
