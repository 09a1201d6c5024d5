/* The lines of PEAK's traces (.trc), versions 1.0 to 3.0. */
#ifndef SGC_FRAMES_TRC_H
#define SGC_FRAMES_TRC_H

#include "2_files/frames/log_entry.h"

/* All zero at the start. */
typedef struct {
    size_t version;   /* its index; the first, 1.0, is the one that a file does not state */
    char columns[24]; /* the letters of $COLUMNS, if there was one */
} sgc_trc;

/* The line that states the version, or a frame of version 1.0. */
bool sgc_trc_recognises(const char *line);

bool sgc_trc_read(sgc_trc *trc, const char *line, sgc_log_entry *entry, sgc_error *error);

const char *sgc_trc_version(const sgc_trc *trc);

#endif
