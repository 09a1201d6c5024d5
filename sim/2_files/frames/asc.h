/* The lines of Vector's ASCII logs (.asc). */
#ifndef SGC_FRAMES_ASC_H
#define SGC_FRAMES_ASC_H

#include "2_files/frames/log_hints.h"

/* All zero at the start, but for the hint. */
typedef struct {
    bool has_base, decimal, relative;
    sgc_stamps_hint hint;
    double t, stamp; /* of the last event */
    unsigned rises;  /* of relative stamps, before the first fall */
    bool has_fallen;
} sgc_asc;

/* The line that states the base, or a frame. */
bool sgc_asc_recognises(const char *line);

/* A line before or between the events that says nothing about them. */
bool sgc_asc_is_heading(const char *line);

/* Whether the header says "relative", but the stamps so far might count from the start, as some tools mean that. */
bool sgc_asc_is_doubtful(const sgc_asc *asc);

bool sgc_asc_read(sgc_asc *asc, const char *line, sgc_log_entry *entry, sgc_error *error);

#endif
