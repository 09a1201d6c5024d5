#include "support/support.h"

#include <sigchain/recording.h>
#include <sigchain/trace.h>

#include <sndfile.h>

static const sgc_port counts = {"y", "counts", true, INT16_MIN, INT16_MAX};
static const sgc_port wide = {"sum", "counts", true, INT32_MIN, INT32_MAX};
static const sgc_port volts = {"out1", "V", false, -10, 10};
static const sgc_ratio kilohertz = {1000, 1};

static bool write_trace(const char *path, const sgc_port *columns, size_t count, const double *values, size_t rows)
{
    sgc_trace *trace = sgc_trace_open(path, columns, count, kilohertz, &error);
    bool written = trace != NULL;
    for (size_t i = 0; written && i < rows; i++)
        written = sgc_trace_write(trace, i / 1000.0, values + i * count, &error);
    written = written && sgc_trace_commit(trace, &error);
    sgc_trace_close(trace);
    return written;
}

START_TEST(csv_is_plain_and_names_stay_text)
{
    static const char *const names[] = {"=1+1", "a,\"b\"", "two\nlines", "6401.1"};
    sgc_port columns[SGC_COUNT(names)];
    for (size_t i = 0; i < SGC_COUNT(names); i++)
        columns[i] = (sgc_port){names[i], "", false, -INFINITY, INFINITY};
    ASSERT_OK(write_trace("a.csv", columns, 4, (const double[]){-0.0, 1.0 / 3, 1e-7, -32768}, 1));
    ck_assert_str_eq(read_text("a.csv"),
                     "t,'=1+1,\"a,\"\"b\"\"\",\"two\nlines\",6401.1\n0,0,0.3333333333,1e-07,-32768\n");
    sgc_recording *recording = sgc_recording_open("a.csv", NULL, &error);
    ASSERT_OK(recording);
    ck_assert_uint_eq(sgc_recording_describe(recording)->channel_count, 4);
    for (size_t i = 0; i < SGC_COUNT(names); i++)
        ck_assert_str_eq(sgc_recording_describe(recording)->channels[i].name, names[i]);
    sgc_recording_close(recording);
}

START_TEST(csv_reads_back_exactly)
{
    enum { ROWS = 8000 };
    static double values[ROWS][2];
    for (size_t i = 0; i < ROWS; i++) {
        values[i][0] = random_hostile(INT32_MIN, INT32_MAX);
        values[i][1] = random_hostile(-999999999, 999999999) / 1e8;
    }
    ASSERT_OK(write_trace("a.csv", (const sgc_port[]){wide, volts}, 2, (const double *)values, ROWS));
    sgc_recording *recording = sgc_recording_open("a.csv", NULL, &error);
    ASSERT_OK(recording);
    double t, row[2];
    for (size_t i = 0; i < ROWS; i++)
        ASSERT_QUIETLY(sgc_recording_read(recording, &t, row, &error) == SGC_MORE && t == i / 1000.0 &&
                           row[0] == values[i][0] && row[1] == values[i][1],
                       "row %zu", i);
    ck_assert(sgc_recording_read(recording, &t, row, &error) == SGC_END && !sgc_recording_note(recording, 0));
    sgc_recording_close(recording);
}

START_TEST(audio_has_the_documented_format_and_scale)
{
    const struct {
        const char *path;
        sgc_port column;
        double value, sample;
        int format;
    } cases[] = {
        {"a.wav", counts, -32768, -1, SF_FORMAT_WAV | SF_FORMAT_PCM_16},
        {"a.FLAC", counts, 32767, 32767 / 32768.0, SF_FORMAT_FLAC | SF_FORMAT_PCM_16},
        {"b.wav", volts, 7.5, 7.5, SF_FORMAT_WAV | SF_FORMAT_FLOAT},
        {"b.flac", volts, 7.5, 7.5 / 16, SF_FORMAT_FLAC | SF_FORMAT_PCM_24},
        {"c.wav", wide, INT32_MAX, INT32_MAX / 32768.0, SF_FORMAT_WAV | SF_FORMAT_DOUBLE},
    };
    for (size_t i = 0; i < SGC_COUNT(cases); i++) {
        ASSERT_OK(write_trace(cases[i].path, &cases[i].column, 1, &cases[i].value, 1));
        SF_INFO info = {0};
        SNDFILE *file = sf_open(cases[i].path, SFM_READ, &info);
        double sample = NAN;
        ck_assert(file && sf_readf_double(file, &sample, 1) == 1 && sf_close(file) == 0);
        ck_assert(info.format == cases[i].format && info.samplerate == 1000 && info.frames == 1);
        ck_assert_double_eq(sample, cases[i].sample);
    }
}

START_TEST(a_refused_trace_leaves_the_earlier_file)
{
    write_text("a.flac", "earlier");
    ASSERT_REFUSED(write_trace("a.flac", &wide, 1, (const double[]){0, 1}, 2), "cannot hold");
    ASSERT_REFUSED(write_trace("a.flac", &counts, 1, NULL, 0), "no sample");
    ASSERT_REFUSED(write_trace("a.xlsx", &counts, 1, NULL, 0), "unknown ending");
    ASSERT_REFUSED(sgc_trace_open("a.flac", &counts, 1, (sgc_ratio){1, 3}, &error), "whole number of hertz");
    ck_assert_str_eq(read_text("a.flac"), "earlier");
    ck_assert_uint_eq(count_files(), 1);
}

SUITE(csv_is_plain_and_names_stay_text, csv_reads_back_exactly, audio_has_the_documented_format_and_scale,
      a_refused_trace_leaves_the_earlier_file)
