/* The lines of can-utils' candump: its log format (-l, -L), and what it prints. */
#ifndef SGC_FRAMES_CANDUMP_H
#define SGC_FRAMES_CANDUMP_H

#include "2_files/frames/log_entry.h"

/* All zero at the start. */
typedef struct {
    bool after_error; /* -e explains an error frame in indented lines */
} sgc_candump;

/* It is lax, so that the reader can tell what is wrong with the rest of the line. */
bool sgc_candump_recognises(const char *line);

bool sgc_candump_read(sgc_candump *candump, const char *line, sgc_log_entry *entry, sgc_error *error);

#endif
