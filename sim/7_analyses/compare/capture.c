#include "7_analyses/compare/capture.h"

#include "1_base/error.h"
#include "1_base/names.h"
#include "2_files/frames/log_format.h"
#include "2_files/frames/log_hints.h"
#include "4_models/programs/dut.h"
#include "5_scenarios/file/file.h"
#include "7_analyses/compare/pdo_log.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

struct sgc_capture {
    char *path;
    sgc_pdo_log *log; /* or the two below */
    sgc_recording *recording;
    double *values;
};

bool sgc_names_a_capture(const char *name)
{
    if (sgc_names_a_program(name) || sgc_has_ending(name, SGC_SCENARIO_ENDING))
        return false;
    return strpbrk(name, "./") || strcmp(name, "-") == 0 || sgc_names_a_scenario_file(name);
}

static bool open_by_content(sgc_capture *capture, const char *hints, sgc_error *error)
{
    if (sgc_is_log(capture->path))
        return (capture->log = sgc_pdo_log_open(capture->path, hints, error)) != NULL;
    char *sorted = sgc_log_hints_first(hints, error);
    capture->recording = sorted ? sgc_recording_open(capture->path, sgc_after_log_hints(sorted), error) : NULL;
    free(sorted);
    return capture->recording &&
           (capture->values = sgc_allocate(sgc_capture_describe(capture)->channel_count, sizeof(double), error));
}

sgc_capture *sgc_capture_open(const char *path, const char *hints, sgc_error *error)
{
    sgc_capture *capture = sgc_allocate(1, sizeof *capture, error);
    if (capture && (capture->path = sgc_copy_text(path, error)) && open_by_content(capture, hints, error))
        return capture;
    sgc_capture_close(capture);
    return NULL;
}

void sgc_capture_close(sgc_capture *capture)
{
    if (!capture)
        return;
    sgc_pdo_log_close(capture->log);
    sgc_recording_close(capture->recording);
    free(capture->values);
    free(capture->path);
    free(capture);
}

const sgc_recording_info *sgc_capture_describe(const sgc_capture *capture)
{
    return capture->log ? sgc_pdo_log_describe(capture->log) : sgc_recording_describe(capture->recording);
}

bool sgc_capture_is_log(const sgc_capture *capture)
{
    return capture && capture->log;
}

bool sgc_capture_takes(const sgc_capture *capture, const char *key, sgc_error *error)
{
    return (capture->log && sgc_same_name(key, "node")) ||
           SGC_FAIL(error, "%s: %s", sgc_capture_describe(capture)->name,
                    capture->log ? "a log's only setting is node" : "a capture has no settings");
}

bool sgc_capture_set_node(sgc_capture *capture, const char *node, sgc_error *error)
{
    return sgc_pdo_log_set_node(capture->log, node, error);
}

bool sgc_capture_find(sgc_capture *capture, const char *name, const sgc_model *other, size_t *channel, sgc_error *error)
{
    return capture->log ? sgc_pdo_log_add(capture->log, name, other, channel, error)
                        : sgc_recording_find(capture->recording, name, channel, error);
}

void sgc_capture_need(sgc_capture *capture, size_t channel)
{
    if (capture->recording)
        sgc_recording_need(capture->recording, channel);
}

char *sgc_capture_source(const sgc_capture *capture, size_t channel, sgc_error *error)
{
    const sgc_recording_info *info = sgc_capture_describe(capture);
    struct stat status;
    if (strcmp(capture->path, "-") != 0 && stat(capture->path, &status) == 0 && S_ISREG(status.st_mode))
        return sgc_format_text(error, "@%s#%s", capture->path, info->channels[channel].name);
    sgc_error_set(error, "%s: a capture that holds the inputs too is read twice; save it as a file", info->name);
    return NULL;
}

sgc_next sgc_capture_read(sgc_capture *capture, double *t, const double **values, sgc_error *error)
{
    if (capture->log)
        return sgc_pdo_log_read(capture->log, t, values, error);
    *values = capture->values;
    return sgc_recording_read(capture->recording, t, capture->values, error);
}

const char *sgc_capture_note(sgc_capture *capture)
{
    return capture->log ? sgc_pdo_log_note(capture->log) : sgc_recording_note(capture->recording, 0);
}
