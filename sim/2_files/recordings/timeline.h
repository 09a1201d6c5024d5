/* Turns the time cells of successive rows into seconds since the first. */
#ifndef SGC_RECORDINGS_TIMELINE_H
#define SGC_RECORDINGS_TIMELINE_H

#include "2_files/recordings/layout.h"
#include "2_files/recordings/stamp.h"

typedef struct {
    sgc_time_source source;
    double divisor; /* 1000 for ms, since dividing by it is exact where multiplying by 0.001 is not; else 0 */
    bool started, fell;
    double last_s;
    /* The first row. Whole and fractional parts are apart, so that a distant origin costs no digits. */
    bool distant;
    int64_t first_whole;
    double first_rest;
    sgc_stamp first;
    int64_t last_second, midnights;
} sgc_timeline;

sgc_timeline sgc_timeline_start(sgc_time_source source);

/* Each fails if the time falls. `number` is the value of `cell`, or a count of rows with an empty `cell`. */
bool sgc_timeline_number(sgc_timeline *timeline, const char *cell, double number, double *t, sgc_error *error);
bool sgc_timeline_stamp(sgc_timeline *timeline, const sgc_cells *cells, double fraction, double *t, sgc_error *error);

#endif
