#include "2_files/recordings/audio_reader.h"

#include "1_base/error.h"
#include "2_files/recordings/audio_file.h"
#include "2_files/recordings/number_type.h"
#include "2_files/recordings/reread.h"

#include <errno.h>
#include <math.h>
#include <sndfile.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { BLOCK_SAMPLES = 8192 };

struct sgc_audio_reader {
    sgc_input *input;
    SNDFILE *file;
    sgc_audio_facts facts;
    uint64_t frames;
    size_t at, held; /* frames of the block */
    double block[BLOCK_SAMPLES];
};

static bool is_wave(const sgc_input *input)
{
    return sgc_input_has(input, 8, "WAVE") &&
           (sgc_input_has(input, 0, "RIFF") || sgc_input_has(input, 0, "RIFX") || sgc_input_has(input, 0, "RF64"));
}

bool sgc_is_audio(const sgc_input *input)
{
    bool tagged = sgc_input_has(input, 0, "ID3") && input->head_size > 3 && input->head[3] < '\t';
    return is_wave(input) || sgc_input_has(input, 0, "fLaC") || tagged;
}

/* The library refuses these as it refuses a damaged file. `at` is where the format chunk's fields start. */
static bool check_wave_depth(const sgc_input *input, uint64_t at, sgc_error *error)
{
    enum { INTEGERS = 1, FLOATS = 3, EXTENSIBLE = 0xFFFE };
    unsigned char fields[26] = {0};
    if (pread(input->descriptor, fields, sizeof fields, (off_t)at) < 16)
        return true;
    bool big_endian = sgc_input_has(input, 0, "RIFX");
    uint64_t coding = sgc_word_at(fields, 2, big_endian);
    unsigned bits = (unsigned)sgc_word_at(fields + 14, 2, big_endian);
    if (coding == EXTENSIBLE)
        coding = sgc_word_at(fields + 24, 2, big_endian);
    if ((coding == INTEGERS && bits > 32 && bits <= 64) || (coding == FLOATS && (bits == 16 || bits == 24)))
        return SGC_FAIL(error, "%s: a WAV file of %u-bit %s, which is not read; convert it to 64-bit floats",
                        input->name, bits, coding == FLOATS ? "floats" : "integers");
    return true;
}

/* The library shortens a data chunk to what the file holds, and says so only in its log. */
static bool check_wave_length(sgc_audio_reader *reader, uint64_t file_size, sgc_error *error)
{
    const sgc_input *input = reader->input;
    unsigned char chunk[8];
    for (uint64_t at = 12; pread(input->descriptor, chunk, sizeof chunk, (off_t)at) == (ssize_t)sizeof chunk;) {
        uint64_t size = sgc_word_at(chunk + 4, 4, sgc_input_has(input, 0, "RIFX"));
        at += sizeof chunk;
        if (memcmp(chunk, "fmt ", 4) == 0 && !check_wave_depth(input, at, error))
            return false;
        if (memcmp(chunk, "data", 4) != 0) {
            at += size + size % 2;
            continue;
        }
        if (sgc_input_has(input, 12, "ds64") && size == UINT32_MAX)
            size = sgc_word_at(input->head + 28, 8, false);
        /* Programs that write to a pipe cannot go back, and put one of these. */
        else if (size == UINT32_MAX || (size >= 0x7FFFE000 && size <= 0x80000000))
            reader->facts.open_ended = size > file_size - at;
        return size <= file_size - at || reader->facts.open_ended ||
               SGC_FAIL(error, "%s: truncated: the header announces %llu bytes of samples, and %llu are there",
                        input->name, (unsigned long long)size, (unsigned long long)(file_size - at));
    }
    return SGC_FAIL(error, "%s: truncated or damaged: the file ends before its samples start", input->name);
}

static const char *format_name(int format)
{
    SF_FORMAT_INFO info = {.format = format};
    return sf_command(NULL, SFC_GET_FORMAT_INFO, &info, sizeof info) == 0 ? info.name : "unknown";
}

static bool start_file(sgc_audio_reader *reader, sgc_error *error)
{
    sgc_input *input = reader->input;
    uint64_t size;
    /* The library must seek, and only a file's size shows that it was cut off. */
    if (!sgc_input_make_file(input, &size, error))
        return false;
    if (lseek(input->descriptor, 0, SEEK_SET) != 0)
        return SGC_FAIL_SYSTEM(error, errno, "%s: cannot read", input->name);
    if (is_wave(input) && !check_wave_length(reader, size, error))
        return false;
    SF_INFO info = {0};
    reader->file = sgc_audio_file_open(input->descriptor, SFM_READ, &info, error);
    if (!reader->file)
        return SGC_FAIL_AT(error, "%s: truncated, damaged or of an unknown kind", input->name);
    reader->frames = (uint64_t)info.frames;
    reader->facts = (sgc_audio_facts){.container = format_name(info.format & SF_FORMAT_TYPEMASK),
                                      .samples = format_name(info.format & SF_FORMAT_SUBMASK),
                                      .channel_count = (size_t)info.channels,
                                      .rate_hz = info.samplerate,
                                      .open_ended = reader->facts.open_ended || info.frames == SF_COUNT_MAX};
    return info.frames > 0 || SGC_FAIL(error, "%s: the header announces no samples", input->name);
}

sgc_audio_reader *sgc_audio_reader_open(sgc_input *input, sgc_error *error)
{
    sgc_audio_reader *reader = sgc_allocate(1, sizeof *reader, error);
    if (!reader) {
        sgc_input_close(input);
        return NULL;
    }
    reader->input = input;
    if (start_file(reader, error))
        return reader;
    sgc_audio_reader_close(reader);
    return NULL;
}

void sgc_audio_reader_close(sgc_audio_reader *reader)
{
    if (!reader)
        return;
    if (reader->file)
        sf_close(reader->file);
    sgc_input_close(reader->input);
    free(reader);
}

const sgc_audio_facts *sgc_audio_reader_facts(const sgc_audio_reader *reader)
{
    return &reader->facts;
}

static sgc_next read_block(sgc_audio_reader *reader, sgc_error *error)
{
    const sgc_audio_facts *facts = &reader->facts;
    sf_count_t got = sf_readf_double(reader->file, reader->block, (sf_count_t)(BLOCK_SAMPLES / facts->channel_count));
    int cause = errno;
    bool damaged = sf_error(reader->file) != SF_ERR_NO_ERROR;
    reader->at = 0;
    reader->held = got > 0 && !damaged ? (size_t)got : 0;
    if (reader->held)
        return SGC_MORE;
    if (!damaged && facts->frames_read && (facts->open_ended || facts->frames_read == reader->frames))
        return SGC_END;
    sgc_error_set(error, "%s: truncated or damaged after %llu samples", reader->input->name,
                  (unsigned long long)facts->frames_read);
    if (!facts->open_ended)
        sgc_error_append(error, " of %llu", (unsigned long long)reader->frames);
    if (sf_error(reader->file) == SF_ERR_SYSTEM)
        sgc_error_set_errno(error, cause);
    return SGC_FAILED;
}

sgc_next sgc_audio_reader_read(sgc_audio_reader *reader, double *t, double *values, sgc_error *error)
{
    sgc_next next = reader->at < reader->held ? SGC_MORE : read_block(reader, error);
    if (next != SGC_MORE)
        return next;
    sgc_audio_facts *facts = &reader->facts;
    const double *frame = reader->block + reader->at++ * facts->channel_count;
    *t = (double)facts->frames_read++ / facts->rate_hz;
    for (size_t i = 0; i < facts->channel_count; i++) {
        values[i] = frame[i];
        if (!isfinite(frame[i])) {
            sgc_error_set(error, "%s:%llu: the sample in channel %zu is NaN or infinite", reader->input->name,
                          (unsigned long long)facts->frames_read, i + 1);
            return SGC_FAILED;
        }
    }
    return SGC_MORE;
}
