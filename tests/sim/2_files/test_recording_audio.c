#include "2_files/recordings/survey.h"
#include "support/support.h"

#include <sigchain/recording.h>

#include <sndfile.h>
#include <sys/stat.h>
#include <unistd.h>

enum { FRAMES = 6000, CHANNELS = 3 };

static const int containers[] = {SF_FORMAT_WAV, SF_FORMAT_WAV | SF_ENDIAN_BIG, SF_FORMAT_WAVEX, SF_FORMAT_RF64,
                                 SF_FORMAT_FLAC};

static const struct {
    int format, bits;
} depths[] = {{SF_FORMAT_PCM_U8, 8},  {SF_FORMAT_PCM_S8, 8}, {SF_FORMAT_PCM_16, 16}, {SF_FORMAT_PCM_24, 24},
              {SF_FORMAT_PCM_32, 32}, {SF_FORMAT_FLOAT, 24}, {SF_FORMAT_DOUBLE, 32}};

/* Of the file in hand. Its samples use them all. */
static int bits;

static int sample_at(size_t index)
{
    uint32_t scattered = (uint32_t)(index * index * 2654435761U);
    return (int)((int64_t)(scattered >> (32 - bits) << (32 - bits)) + INT32_MIN);
}

/* The name says CSV, since only the content may count. */
static void write_audio(int format)
{
    static int samples[FRAMES * CHANNELS];
    for (size_t i = 0; i < SGC_COUNT(samples); i++)
        samples[i] = sample_at(i);
    SNDFILE *file = sf_open("a.csv", SFM_WRITE, &(SF_INFO){.samplerate = 8000, .channels = CHANNELS, .format = format});
    ck_assert_ptr_nonnull(file);
    sf_command(file, SFC_SET_SCALE_INT_FLOAT_WRITE, NULL, SF_TRUE);
    ck_assert(sf_writef_int(file, samples, FRAMES) == FRAMES && sf_close(file) == 0);
}

static bool read_whole(const char *path, size_t *frames)
{
    sgc_recording *recording = sgc_recording_open(path, NULL, &error);
    sgc_next next = SGC_FAILED;
    double t, values[CHANNELS];
    for (*frames = 0; recording && (next = sgc_recording_read(recording, &t, values, &error)) == SGC_MORE; ++*frames)
        for (size_t i = 0; i < CHANNELS; i++)
            ASSERT_QUIETLY(t == *frames / 8000.0 && values[i] == sample_at(*frames * CHANNELS + i) / 0x1p31,
                           "frame %zu", *frames);
    sgc_recording_close(recording);
    return next == SGC_END;
}

static void check_whole_and_cut(int format)
{
    size_t frames;
    write_audio(format);
    ASSERT_OK(read_whole("a.csv", &frames));
    ck_assert_uint_eq(frames, FRAMES);
    struct stat status;
    ck_assert_int_eq(stat("a.csv", &status), 0);
    for (off_t size = status.st_size - 1; size >= 12; size = size * 2 / 3) {
        ck_assert_int_eq(truncate("a.csv", size), 0);
        ASSERT_REFUSED(read_whole("a.csv", &frames), "a.csv: truncated");
    }
}

START_TEST(every_format_reads_whole_and_never_in_part)
{
    size_t checked = 0;
    for (size_t i = 0; i < SGC_COUNT(containers); i++) {
        for (size_t j = 0; j < SGC_COUNT(depths); j++) {
            SF_INFO info = {.samplerate = 8000, .channels = CHANNELS, .format = containers[i] | depths[j].format};
            if (!sf_format_check(&info))
                continue;
            bits = depths[j].bits;
            check_whole_and_cut(info.format);
            checked++;
        }
    }
    /* WAV has no signed bytes, and FLAC only signed integers of up to 24 bits. */
    ck_assert_uint_eq(checked, 4 * 6 + 3);
}

static void pipe_in(const char *bytes, size_t size)
{
    int ends[2];
    ck_assert(pipe(ends) == 0 && write(ends[1], bytes, size) == (ssize_t)size && close(ends[1]) == 0);
    ck_assert_int_eq(dup2(ends[0], STDIN_FILENO), STDIN_FILENO);
}

#define WAVE(kind, size) "RIFF\x28\0\0\0WAVEfmt \x10\0\0\0" kind "data" size
#define PCM_16 "\1\0\1\0\x40\x1F\0\0\x80\x3E\0\0\2\0\x10\0"
#define FLOAT_32 "\3\0\1\0\x40\x1F\0\0\0\x7D\0\0\4\0\x20\0"

START_TEST(a_pipe_is_read_and_an_open_end_is_told)
{
    static const char streamed[] = WAVE(PCM_16, "\xFF\xFF\xFF\xFF") "\0\x40\0\x80";
    pipe_in(streamed, sizeof streamed - 1);
    sgc_recording *recording = sgc_recording_open("-", NULL, &error);
    sgc_survey survey;
    sgc_channel_survey values;
    ASSERT_OK(recording && sgc_recording_survey(recording, &survey, &values, &error));
    ck_assert(survey.samples == 2 && values.first == 0.5 && values.last == -1);
    ASSERT_CONTAINS(sgc_recording_note(recording, 0), "gives no length");
    sgc_recording_close(recording);

    static const char cut[] = WAVE(PCM_16, "\6\0\0\0") "\0\x40\0\x80";
    pipe_in(cut, sizeof cut - 1);
    ASSERT_REFUSED(sgc_recording_open("-", NULL, &error), "standard input: truncated");
}

START_TEST(nan_is_refused)
{
    static const char bytes[] = WAVE(FLOAT_32, "\4\0\0\0") "\0\0\xC0\x7F";
    write_bytes("a.wav", bytes, sizeof bytes - 1);
    size_t frames;
    ASSERT_REFUSED(read_whole("a.wav", &frames), "a.wav:1: the sample in channel 1 is NaN");
}

SUITE(every_format_reads_whole_and_never_in_part, a_pipe_is_read_and_an_open_end_is_told, nan_is_refused)
