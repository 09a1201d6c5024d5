#include "2_files/recordings/audio_writer.h"

#include "1_base/error.h"
#include "1_base/number.h"
#include "1_base/output.h"
#include "1_base/ratio.h"
#include "2_files/recordings/audio_file.h"

#include <errno.h>
#include <float.h>
#include <math.h>
#include <sndfile.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { BLOCK_FRAMES = 512, FLAC_CHANNELS = 8, FLAC_RATE = 655350, WAV_CHANNELS = 1024, WAV_HEADER_ROOM = 1 << 16 };

struct sgc_audio_writer {
    char *path;
    sgc_output *output;
    SNDFILE *file;
    const sgc_port *columns;
    size_t count, buffered;
    double steps;        /* of a PCM sample from 0 to full scale; 0 for floating point */
    double *full_scales; /* for each column */
    double *frames;
    uint64_t written, most_frames;
};

static bool fits_int16(const sgc_port *column)
{
    return column->integer && column->min >= INT16_MIN && column->max <= INT16_MAX;
}

/* Floating-point samples may exceed full scale, so only FLAC needs room for the column's range. */
static double full_scale(const sgc_port *column, bool flac)
{
    double scale = column->integer || strcmp(column->unit, "counts") == 0 ? 32768 : 1;
    while (flac && isfinite(column->max - column->min) && (column->max >= scale || column->min < -scale))
        scale *= 2;
    return scale;
}

static bool check_format(const char *path, bool flac, size_t count, sgc_ratio rate, sgc_error *error)
{
    const char *kind = flac ? "FLAC" : "WAV";
    int most = flac ? FLAC_CHANNELS : WAV_CHANNELS;
    if (count < 1 || count > (size_t)most)
        return SGC_FAIL(error,
                        "%s: %s holds 1 to %d channels, not %zu; pick columns with `sgc_scenario_probe`, or write .csv",
                        path, kind, most, count);
    if (rate.den != 1 || rate.num < 1)
        return SGC_FAIL(error, "%s: %s needs a whole number of hertz, not %s Hz; change the rate, or write .csv", path,
                        kind, SGC_NUMBER(sgc_ratio_value(rate)));
    /* A FLAC frame gives its rate in 16 bits of hertz or of tens of hertz; WAV has 32 bits for bytes a second. */
    if (flac ? rate.num > FLAC_RATE || (rate.num > UINT16_MAX && rate.num % 10)
             : rate.num > INT32_MAX / (int64_t)(sizeof(double) * count))
        return SGC_FAIL(error, "%s: %s cannot hold a rate of %lld Hz; change the rate, or write %s", path, kind,
                        (long long)rate.num, flac ? ".wav or .csv" : ".csv");
    return true;
}

/* For a FLAC file the library blames its codec, so a lack of room is taken from errno, which the caller has cleared. */
static bool failed(const sgc_audio_writer *writer, int number, const char *library_cause, sgc_error *error)
{
    bool no_room = number == ENOSPC || number == EDQUOT || number == EFBIG;
    sgc_error_set(error, "%s: cannot write: %s", writer->path, no_room ? strerror(number) : library_cause);
    sgc_error_set_errno(error, number);
    return false;
}

typedef struct {
    int code; /* libsndfile's */
    unsigned bytes;
    double steps; /* to full scale; 0 for floating point */
} sample_format;

/* `narrow` columns all fit 16 bits, and a `wide` one has integers that a float does not hold. */
static sample_format choose_samples(bool flac, bool narrow, bool wide)
{
    if (narrow)
        return (sample_format){SF_FORMAT_PCM_16, 2, 0x1p15};
    if (flac)
        return (sample_format){SF_FORMAT_PCM_24, 3, 0x1p23};
    if (wide)
        return (sample_format){SF_FORMAT_DOUBLE, 8, 0};
    return (sample_format){SF_FORMAT_FLOAT, 4, 0};
}

static bool start_file(sgc_audio_writer *writer, bool flac, int rate, sgc_error *error)
{
    bool narrow = true, wide = false;
    for (size_t i = 0; i < writer->count; i++) {
        const sgc_port *column = &writer->columns[i];
        narrow = narrow && fits_int16(column);
        wide = wide || (column->integer && fmax(column->max, -column->min) > 0x1p24);
        writer->full_scales[i] = full_scale(column, flac);
    }
    sample_format samples = choose_samples(flac, narrow, wide);
    writer->steps = samples.steps;
    writer->most_frames = flac ? UINT64_MAX : (UINT32_MAX - WAV_HEADER_ROOM) / samples.bytes / writer->count;
    SF_INFO info = {.samplerate = rate,
                    .channels = (int)writer->count,
                    .format = (flac ? SF_FORMAT_FLAC : SF_FORMAT_WAV) | samples.code};
    writer->file = sgc_audio_file_open(fileno(sgc_output_stream(writer->output)), SFM_WRITE, &info, error);
    if (!writer->file)
        return SGC_FAIL_AT(error, "%s: cannot write", writer->path);
    /* The library would scale by 32767, and its peak chunk holds the time of day. */
    sf_command(writer->file, SFC_SET_NORM_DOUBLE, NULL, SF_FALSE);
    sf_command(writer->file, SFC_SET_ADD_PEAK_CHUNK, NULL, SF_FALSE);
    return true;
}

sgc_audio_writer *sgc_audio_writer_open(const char *path, bool flac, const sgc_port *columns, size_t count,
                                        sgc_ratio rate, sgc_error *error)
{
    sgc_audio_writer *writer =
        check_format(path, flac, count, rate, error) ? sgc_allocate(1, sizeof *writer, error) : NULL;
    if (!writer)
        return NULL;
    writer->columns = columns;
    writer->count = count;
    writer->path = sgc_copy_text(path, error);
    writer->full_scales = sgc_allocate(count, sizeof(double), error);
    writer->frames = sgc_allocate(count * BLOCK_FRAMES, sizeof(double), error);
    writer->output = writer->path && writer->full_scales && writer->frames ? sgc_output_open(path, error) : NULL;
    if (writer->output && start_file(writer, flac, (int)rate.num, error))
        return writer;
    sgc_audio_writer_close(writer);
    return NULL;
}

static bool flush(sgc_audio_writer *writer, sgc_error *error)
{
    sf_count_t frames = (sf_count_t)writer->buffered;
    writer->buffered = 0;
    errno = 0;
    return sf_writef_double(writer->file, writer->frames, frames) == frames ||
           failed(writer, errno, sf_strerror(writer->file), error);
}

static bool to_sample(const sgc_audio_writer *writer, size_t column, double value, double *sample)
{
    *sample = value / writer->full_scales[column];
    if (writer->steps == 0)
        return fabs(*sample) <= FLT_MAX;
    *sample *= writer->steps;
    if (writer->columns[column].integer && *sample != round(*sample))
        return false;
    *sample = round(*sample);
    return *sample >= -writer->steps && *sample < writer->steps;
}

bool sgc_audio_writer_write(sgc_audio_writer *writer, double t, const double *values, sgc_error *error)
{
    if (writer->written++ == writer->most_frames)
        return SGC_FAIL(error, "%s: WAV holds 4 GiB at most; write .flac or .csv", writer->path);
    double *frame = writer->frames + writer->buffered * writer->count;
    for (size_t i = 0; i < writer->count; i++)
        if (!to_sample(writer, i, values[i], &frame[i]))
            return SGC_FAIL(error, "%s: %s is %s at %s s, which samples with a full scale of %s cannot hold; write %s",
                            writer->path, writer->columns[i].name, SGC_NUMBER(values[i]), SGC_NUMBER(t),
                            SGC_NUMBER(writer->full_scales[i]), writer->steps == 0x1p23 ? ".wav or .csv" : ".csv");
    return ++writer->buffered < BLOCK_FRAMES || flush(writer, error);
}

/* The library does not report a write that fails while it closes a FLAC file, so the last frame is read back. */
static bool is_complete(const sgc_audio_writer *writer)
{
    FILE *stream = sgc_output_stream(writer->output);
    if (lseek(fileno(stream), 0, SEEK_SET) != 0)
        return true; /* a pipe, which cannot be read back */
    SF_INFO info = {0};
    sgc_error unused;
    SNDFILE *file = sgc_audio_file_open(fileno(stream), SFM_READ, &info, &unused);
    if (!file)
        return false;
    bool complete = (uint64_t)info.frames == writer->written && sf_seek(file, -1, SEEK_END) >= 0 &&
                    sf_readf_double(file, writer->frames, 1) == 1;
    sf_close(file);
    return complete;
}

bool sgc_audio_writer_commit(sgc_audio_writer *writer, sgc_error *error)
{
    if (!writer->written)
        return SGC_FAIL(error, "%s: there is no sample to write", writer->path);
    if (!flush(writer, error))
        return false;
    int status = sf_close(writer->file);
    writer->file = NULL;
    if (status != SF_ERR_NO_ERROR)
        return failed(writer, errno, sf_error_number(status), error);
    int cause = errno;
    return (is_complete(writer) || failed(writer, cause, "its end is missing; is the disk full?", error)) &&
           sgc_output_commit(writer->output, error);
}

void sgc_audio_writer_close(sgc_audio_writer *writer)
{
    if (!writer)
        return;
    if (writer->file)
        sf_close(writer->file);
    sgc_output_close(writer->output);
    free(writer->frames);
    free(writer->full_scales);
    free(writer->path);
    free(writer);
}
