/* Logs of can-utils' candump: its log format (-l, -L), and what it prints, with or without times. */
#ifndef SGC_FRAMES_LOG_H
#define SGC_FRAMES_LOG_H

#include "1_base/error.h"

#include <sigchain/canopen.h>

typedef struct sgc_log sgc_log;

/* Whether a regular file starts as a log does. */
bool sgc_is_log(const char *path);

/* "-" is standard input. */
sgc_log *sgc_log_open(const char *path, sgc_error *error);
void sgc_log_close(sgc_log *log);

/* The next frame and its time in seconds. Times of day count from the first frame, and frames without any lie 10 ms
 * apart. Error frames are passed over.
 */
sgc_next sgc_log_next(sgc_log *log, double *t, sgc_frame *frame, sgc_error *error);

const char *sgc_log_name(const sgc_log *log);

/* Known after the first frame. */
bool sgc_log_is_timed(const sgc_log *log);

/* One line of the log format. */
void sgc_log_write(FILE *stream, double t, const sgc_frame *frame);

#endif
