#include <sigchain/trace.h>

#include "1_base/error.h"
#include "1_base/names.h"
#include "1_base/output.h"
#include "2_files/recordings/audio_writer.h"
#include "2_files/recordings/npy_writer.h"
#include "2_files/recordings/trace_path.h"
#include "2_files/text/csv.h"

#include <stdlib.h>
#include <string.h>

enum { TIME_DIGITS = 12, VALUE_DIGITS = 10 };

struct sgc_trace {
    sgc_audio_writer *audio; /* one of these two */
    sgc_output *output;
    size_t count;
    bool npy; /* otherwise the output is CSV */
    long rows_at;
    uint64_t rows;
};

static bool open_csv(sgc_trace *trace, const char *path, const sgc_port *columns, sgc_error *error)
{
    trace->output = sgc_output_open(path, error);
    if (!trace->output)
        return false;
    FILE *stream = sgc_output_stream(trace->output);
    putc('t', stream);
    for (size_t i = 0; i < trace->count; i++) {
        putc(',', stream);
        sgc_csv_put_text(stream, columns[i].name);
    }
    putc('\n', stream);
    return sgc_output_check(trace->output, error);
}

static bool is_csv(const char *path)
{
    const char *ending = path ? strrchr(path, '.') : NULL;
    return !ending || strchr(ending, '/') || sgc_same_name(ending, ".csv");
}

bool sgc_check_trace_path(const char *path, sgc_error *error)
{
    return is_csv(path) || sgc_has_ending(path, ".wav") || sgc_has_ending(path, ".flac") ||
           sgc_has_ending(path, ".npy") ||
           SGC_FAIL(error, "%s: unknown ending \"%s\"; a trace is written as .csv, .wav, .flac or .npy", path,
                    strrchr(path, '.'));
}

static bool open_by_ending(sgc_trace *trace, const char *path, const sgc_port *columns, sgc_ratio rate,
                           sgc_error *error)
{
    if (is_csv(path))
        return open_csv(trace, path, columns, error);
    if (!sgc_check_trace_path(path, error))
        return false;
    trace->npy = sgc_has_ending(path, ".npy");
    if (trace->npy) {
        trace->output = sgc_output_open(path, error);
        return trace->output && sgc_npy_start(trace->output, path, columns, trace->count, &trace->rows_at, error);
    }
    trace->audio = sgc_audio_writer_open(path, sgc_has_ending(path, ".flac"), columns, trace->count, rate, error);
    return trace->audio != NULL;
}

sgc_trace *sgc_trace_open(const char *path, const sgc_port *columns, size_t count, sgc_ratio rate, sgc_error *error)
{
    sgc_trace *trace = sgc_allocate(1, sizeof *trace, error);
    if (!trace)
        return NULL;
    trace->count = count;
    if (open_by_ending(trace, path, columns, rate, error))
        return trace;
    sgc_trace_close(trace);
    return NULL;
}

bool sgc_trace_write(sgc_trace *trace, double t, const double *values, sgc_error *error)
{
    if (trace->audio)
        return sgc_audio_writer_write(trace->audio, t, values, error);
    FILE *stream = sgc_output_stream(trace->output);
    if (trace->npy) {
        sgc_npy_put(stream, t);
        for (size_t i = 0; i < trace->count; i++)
            sgc_npy_put(stream, values[i]);
        trace->rows++;
        return sgc_output_check(trace->output, error);
    }
    sgc_csv_put_number(stream, t, TIME_DIGITS);
    for (size_t i = 0; i < trace->count; i++) {
        putc(',', stream);
        sgc_csv_put_number(stream, values[i], VALUE_DIGITS);
    }
    putc('\n', stream);
    return sgc_output_check(trace->output, error);
}

bool sgc_trace_commit(sgc_trace *trace, sgc_error *error)
{
    if (trace->npy && !sgc_npy_finish(trace->output, trace->rows_at, trace->rows, error))
        return false;
    return trace->audio ? sgc_audio_writer_commit(trace->audio, error) : sgc_output_commit(trace->output, error);
}

void sgc_trace_close(sgc_trace *trace)
{
    if (!trace)
        return;
    sgc_audio_writer_close(trace->audio);
    sgc_output_close(trace->output);
    free(trace);
}
