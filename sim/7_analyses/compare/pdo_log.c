#include "7_analyses/compare/pdo_log.h"

#include "1_base/number.h"
#include "1_base/texts.h"
#include "2_files/frames/log.h"
#include "5_scenarios/nodes/pdo_field.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { STANDARD_IDS = 0x800, MOST_LISTED = 24 };

typedef struct {
    sgc_pdo_field field;
    uint64_t too_short; /* frames of its identifier that end before it does */
} pdo_signal;

struct sgc_pdo_log {
    sgc_log *frames;
    sgc_recording_info info;
    sgc_texts names;
    sgc_channel channels[SGC_MOST_PORTS];
    pdo_signal signals[SGC_MOST_PORTS];
    double latest[SGC_MOST_PORTS], unknown[SGC_MOST_PORTS];
    bool heard[STANDARD_IDS];
    int64_t node; /* 0: the device's usual one */
    sgc_error warning;
};

sgc_pdo_log *sgc_pdo_log_open(const char *path, const char *hints, sgc_error *error)
{
    sgc_pdo_log *log = sgc_allocate(1, sizeof *log, error);
    if (!log || !(log->frames = sgc_log_open(path, hints, error))) {
        free(log);
        return NULL;
    }
    log->info =
        (sgc_recording_info){.name = sgc_log_describe(log->frames)->name, .channels = log->channels, .timed = true};
    for (size_t i = 0; i < SGC_MOST_PORTS; i++)
        log->latest[i] = log->unknown[i] = NAN;
    return log;
}

void sgc_pdo_log_close(sgc_pdo_log *log)
{
    if (!log)
        return;
    sgc_log_close(log->frames);
    sgc_texts_clear(&log->names);
    free(log);
}

const sgc_recording_info *sgc_pdo_log_describe(const sgc_pdo_log *log)
{
    return &log->info;
}

bool sgc_pdo_log_set_node(sgc_pdo_log *log, const char *node, sgc_error *error)
{
    return sgc_parse_integer(node, 1, 127, &log->node, error) || SGC_FAIL_AT(error, "node");
}

bool sgc_pdo_log_add(sgc_pdo_log *log, const char *name, const sgc_model *device, size_t *channel, sgc_error *error)
{
    size_t index = *channel = log->info.channel_count;
    if (index == SGC_MOST_PORTS)
        return SGC_FAIL(error, "at most %d values of a log can be compared", SGC_MOST_PORTS);
    sgc_pdo_field *field = &log->signals[index].field;
    if (!(strchr(name, ':') ? sgc_pdo_field_parse(name, field, error)
                            : sgc_pdo_field_mapped(device, (uint8_t)log->node, name, field, error)))
        return SGC_FAIL_AT(error, "%s", log->info.name);
    sgc_texts_add(&log->names, "%s", name);
    if (!sgc_texts_check(&log->names, error))
        return false;
    log->channels[log->info.channel_count++] = (sgc_channel){log->names.items[index], field->unit};
    return true;
}

/* The first channel that has had no value yet, or their count. */
static size_t first_unknown(const sgc_pdo_log *log)
{
    size_t index = 0;
    while (index < log->info.channel_count && !isnan(log->latest[index]))
        index++;
    return index;
}

static void explain_absence(const sgc_pdo_log *log, size_t index, sgc_error *error)
{
    const sgc_pdo_field *field = &log->signals[index].field;
    const char *name = log->channels[index].name;
    unsigned long id = field->frames.frame.id;
    if (log->signals[index].too_short) {
        sgc_error_set(error, "%s: no frame %03lX has the %d bytes that %s needs", log->info.name, id,
                      field->offset + field->size, name);
        return;
    }
    sgc_error_set(error, "%s: no frame %03lX brings %s", log->info.name, id, name);
    for (unsigned each = 0, listed = 0; each < STANDARD_IDS && listed <= MOST_LISTED; each++) {
        if (log->heard[each] && listed++ < MOST_LISTED)
            sgc_error_append(error, "%s%03X", listed == 1 ? "; the log has " : ", ", each);
        else if (log->heard[each])
            sgc_error_append(error, " and more");
    }
    if (!strchr(name, ':'))
        sgc_error_append(error, ". `settings` node=N says which node to look for");
}

static bool take(sgc_pdo_log *log, double t, const sgc_frame *frame, sgc_error *error)
{
    if (!frame->extended)
        log->heard[frame->id] = true;
    for (size_t i = 0; i < log->info.channel_count; i++) {
        const sgc_pdo_field *field = &log->signals[i].field;
        if (!sgc_frame_matches(&field->frames, frame))
            continue;
        if (frame->length < field->offset + field->size)
            log->signals[i].too_short++;
        else if (!isfinite(log->latest[i] = sgc_pdo_field_value(field, frame)))
            return SGC_FAIL(error, "%s: in %s at %s s, %s is no finite number", log->info.name,
                            sgc_frame_format(frame).text, SGC_NUMBER(t), log->channels[i].name);
    }
    return true;
}

sgc_next sgc_pdo_log_read(sgc_pdo_log *log, double *t, const double **values, sgc_error *error)
{
    sgc_frame frame;
    sgc_next next = sgc_log_next(log->frames, t, &frame, error);
    if (next == SGC_MORE && !sgc_log_describe(log->frames)->timed) {
        sgc_error_set(error, "%s: its frames have no times; record with candump -l or -t a", log->info.name);
        return SGC_FAILED;
    }
    if (next == SGC_MORE && !frame.remote && !take(log, *t, &frame, error))
        return SGC_FAILED;
    size_t missing = first_unknown(log);
    *values = missing < log->info.channel_count ? log->unknown : log->latest;
    if (next != SGC_END || missing == log->info.channel_count)
        return next;
    explain_absence(log, missing, error);
    return SGC_FAILED;
}

const char *sgc_pdo_log_note(sgc_pdo_log *log)
{
    const char *of_frames = sgc_log_note(log->frames);
    sgc_error_set(&log->warning, "%s", of_frames ? of_frames : "");
    for (size_t i = 0; i < log->info.channel_count; i++)
        if (log->signals[i].too_short)
            sgc_error_append(&log->warning, "%s%s: frames that are too short for %s are passed over: %llu.",
                             *log->warning.message ? " " : "", log->info.name, log->channels[i].name,
                             (unsigned long long)log->signals[i].too_short);
    return *log->warning.message ? log->warning.message : NULL;
}
