/* The hints that are for CAN logs. They are given in one text with those for recordings. */
#ifndef SGC_FRAMES_LOG_HINTS_H
#define SGC_FRAMES_LOG_HINTS_H

#include "2_files/frames/log_entry.h"

typedef enum { SGC_STAMPS_UNSTATED, SGC_STAMPS_TIMES, SGC_STAMPS_INTERVALS } sgc_stamps_hint;

typedef struct {
    char bus[SGC_BUS_NAME_SIZE]; /* "" if none was chosen */
    sgc_stamps_hint stamps;
} sgc_log_hints;

/* The text may be NULL. The hints for recordings are only checked. */
bool sgc_log_hints_parse(const char *text, sgc_log_hints *hints, sgc_error *error);

/* A copy with the hints for logs at its start. */
char *sgc_log_hints_first(const char *text, sgc_error *error);

/* The rest of such a copy, which is for recordings. NULL stays NULL. */
const char *sgc_after_log_hints(const char *text);

#endif
