/* The spectrum of a recording, which streams through a buffer of one segment. */
#include "7_analyses/spectrum/figures.h"

#include "1_base/number.h"

#include <sigchain/recording.h>

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A step that is half as long again as the mean, or half as long, has lost or gained a sample. */
static const double uneven = 0.5, remarkable = 0.01;

typedef struct {
    double seconds;
    uint64_t line;
} time_step;

typedef struct {
    const sgc_spectrum_options *options;
    sgc_spectrum *spectrum;
    sgc_recording *recording;
    const sgc_recording_info *info;
    size_t channel;
    double *row, *segment;
    size_t fresh; /* samples at the start of the segment. Behind them lies the end of the last one */
    double t;
    time_step shortest, longest;
} reading;

static bool choose_channel(reading *self, const char *column, sgc_error *error)
{
    if (column && !sgc_recording_find(self->recording, column, &self->channel, error))
        return false;
    const sgc_channel *channel = &self->info->channels[self->channel];
    sgc_spectrum *spectrum = self->spectrum;
    sgc_recording_need(self->recording, self->channel);
    snprintf(spectrum->to, sizeof spectrum->to, "%s", channel->name);
    snprintf(spectrum->to_unit, sizeof spectrum->to_unit, "%s", channel->unit);
    if (!column && self->info->channel_count > 1)
        sgc_note(&spectrum->notes, "This is the first of %zu channels, %s. FILE#COLUMN chooses another.",
                 self->info->channel_count, spectrum->to);
    return true;
}

static bool open_source(reading *self, const char *source, sgc_error *error)
{
    char *path = sgc_copy_text(source, error);
    if (!path)
        return false;
    char *mark = access(path, F_OK) == 0 ? NULL : strrchr(path, '#');
    if (mark)
        *mark = '\0';
    self->recording = sgc_recording_open(path, self->options->hints, error);
    self->info = self->recording ? sgc_recording_describe(self->recording) : NULL;
    bool opened = self->info && choose_channel(self, mark ? mark + 1 : self->options->to, error);
    free(path);
    return opened;
}

static double mean_step(const reading *self)
{
    return self->t / (double)(self->spectrum->samples - 1);
}

/* From the times so far. */
static bool find_rate(const reading *self, sgc_error *error)
{
    sgc_spectrum *spectrum = self->spectrum;
    spectrum->rate_hz = self->options->rate_hz > 0 ? self->options->rate_hz : 1;
    if (self->options->rate_hz > 0 || spectrum->samples < 2)
        return true;
    double mean = mean_step(self);
    time_step worst = self->longest.seconds - mean > mean - self->shortest.seconds ? self->longest : self->shortest;
    if (!(fabs(worst.seconds - mean) < uneven * mean))
        return SGC_FAIL(error,
                        "%s:%llu: a spectrum needs even times, and this step is %s s where the mean is %s s; if only "
                        "the times are off and no sample is missing, give the `rate_hz`",
                        self->info->name, (unsigned long long)worst.line, SGC_NUMBER(worst.seconds), SGC_NUMBER(mean));
    spectrum->rate_hz = 1 / mean;
    return true;
}

static void reverse(double *values, size_t count)
{
    for (size_t i = 0; i < count / 2; i++) {
        double first = values[i];
        values[i] = values[count - 1 - i];
        values[count - 1 - i] = first;
    }
}

/* A last segment that is short reaches back into the one before, and counts by what is new in it. */
static bool take_segment(reading *self, sgc_error *error)
{
    sgc_spectrum *spectrum = self->spectrum;
    size_t fresh = self->fresh, count = spectrum->purity.segments ? SGC_LONGEST_FIT : fresh;
    if (!find_rate(self, error))
        return false;
    if (self->options->tone_hz >= spectrum->rate_hz / 2)
        return SGC_FAIL(error, "%s: a tone of %s Hz is not below half the rate of %s Hz", self->info->name,
                        SGC_NUMBER(self->options->tone_hz), SGC_NUMBER(spectrum->rate_hz));
    reverse(self->segment, fresh);
    reverse(self->segment + fresh, count - fresh);
    reverse(self->segment, count);
    self->fresh = 0;
    if (sgc_purity_add(&spectrum->purity, self->segment, count, self->options->tone_hz / spectrum->rate_hz,
                       (double)fresh, error)) {
        spectrum->clipped = spectrum->clipped || sgc_looks_clipped(self->segment, count);
        return true;
    }
    if (spectrum->samples >= SGC_LONGEST_FIT)
        sgc_error_append(error, " (in the segment that ends with sample %llu)", (unsigned long long)spectrum->samples);
    return SGC_FAIL_AT(error, "%s", self->info->name);
}

static void keep_sample(reading *self, double t)
{
    time_step step = {t - self->t, sgc_recording_line(self->recording)};
    uint64_t before = self->spectrum->samples++;
    if (before == 1 || step.seconds < self->shortest.seconds)
        self->shortest = step;
    if (before == 1 || step.seconds > self->longest.seconds)
        self->longest = step;
    self->t = t;
    self->segment[self->fresh++] = self->row[self->channel];
}

static bool read_all(reading *self, sgc_error *error)
{
    self->row = sgc_allocate(self->info->channel_count, sizeof *self->row, error);
    self->segment = sgc_allocate(SGC_LONGEST_FIT, sizeof *self->segment, error);
    if (!self->row || !self->segment)
        return false;
    double t;
    sgc_next next;
    while ((next = sgc_recording_read(self->recording, &t, self->row, error)) == SGC_MORE) {
        keep_sample(self, t);
        if (self->fresh == SGC_LONGEST_FIT && !take_segment(self, error))
            return false;
    }
    return next == SGC_END && ((self->fresh == 0 && self->spectrum->purity.segments) || take_segment(self, error));
}

static void note_times(const reading *self)
{
    sgc_spectrum *spectrum = self->spectrum;
    if (!self->info->timed) {
        if (self->options->rate_hz == 0)
            sgc_note(&spectrum->notes, "The file has no times and no `rate_hz` is given, so 1 Hz stands for its rate.");
        return;
    }
    double step = 1 / spectrum->rate_hz;
    if (fmax(self->longest.seconds - step, step - self->shortest.seconds) > remarkable * step)
        sgc_note(&spectrum->notes, "The file's times step by %s to %s s. The samples are taken as evenly %s s apart.",
                 SGC_NUMBER(self->shortest.seconds), SGC_NUMBER(self->longest.seconds), SGC_NUMBER(step));
}

static void finish(const reading *self)
{
    sgc_spectrum *spectrum = self->spectrum;
    for (size_t i = 0; sgc_recording_note(self->recording, i); i++)
        sgc_note(&spectrum->notes, "%s", sgc_recording_note(self->recording, i));
    note_times(self);
    spectrum->stimulus_hz = spectrum->stimulus = NAN;
    spectrum->full_scale = self->options->full_scale == 0 && self->info->audio ? 2 : self->options->full_scale;
    sgc_spectrum_find_figures(spectrum);
}

sgc_spectrum *sgc_spectrum_of_recording(const char *source, const sgc_spectrum_options *options, sgc_error *error)
{
    reading self = {.options = options, .spectrum = sgc_allocate(1, sizeof(sgc_spectrum), error)};
    bool done = self.spectrum && open_source(&self, source, error) && read_all(&self, error);
    if (done)
        finish(&self);
    free(self.row);
    free(self.segment);
    sgc_recording_close(self.recording);
    if (done)
        return self.spectrum;
    sgc_spectrum_free(self.spectrum);
    return NULL;
}
