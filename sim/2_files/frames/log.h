/* CAN logs: candump's, Vector's .asc and PEAK's .trc. docs/canopen.md has the rules. */
#ifndef SGC_FRAMES_LOG_H
#define SGC_FRAMES_LOG_H

#include "2_files/frames/log_entry.h"

enum { SGC_MOST_BUSES = 64 };

typedef struct sgc_log sgc_log;

typedef struct {
    char name[SGC_BUS_NAME_SIZE];
    uint64_t frames;
    double last_s;
} sgc_log_bus;

/* As far as the log has been read. */
typedef struct {
    const char *name, *format, *version; /* the version may be "" */
    bool timed;
    uint64_t frames;
    uint64_t errors, fd_frames, other_lines, dropped, on_other_buses; /* what was left out */
    sgc_log_bus buses[SGC_MOST_BUSES];
    size_t bus_count, bus; /* the latter is the last frame's */
} sgc_log_facts;

/* "-" is standard input. Of the hints, which may be NULL, it takes those of logs. */
sgc_log *sgc_log_open(const char *path, const char *hints, sgc_error *error);
void sgc_log_close(sgc_log *log);

/* For a survey: a second bus is no error, nor is a log without a classic frame. Time then rises only within a bus. */
void sgc_log_allow_any_buses(sgc_log *log);

/* The next classic frame and its time in seconds. */
sgc_next sgc_log_next(sgc_log *log, double *t, sgc_frame *frame, sgc_error *error);

const sgc_log_facts *sgc_log_describe(const sgc_log *log);

/* What was left out or assumed so far, or NULL. */
const char *sgc_log_note(sgc_log *log);

/* One line of candump's log format. */
void sgc_log_write(FILE *stream, double t, const sgc_frame *frame);

#endif
