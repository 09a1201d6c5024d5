/* Which CAN log a file is, by its content. */
#ifndef SGC_FRAMES_LOG_FORMAT_H
#define SGC_FRAMES_LOG_FORMAT_H

#include "2_files/text/lines.h"

typedef enum { SGC_LOG_UNKNOWN, SGC_LOG_CANDUMP, SGC_LOG_ASC, SGC_LOG_TRC } sgc_log_format;

/* How many lines that are no comments may stand before the first that shows the format. */
enum { SGC_LOG_BANNER_LINES = 16 };

sgc_log_format sgc_log_format_of(const char *line);

/* Whether a line is empty, or a comment in one of the formats. */
bool sgc_log_is_comment(const char *line);

/* Fails with the name of a binary format. */
sgc_lines *sgc_log_lines_open(const char *path, sgc_error *error);

/* Whether a file, standard input or a pipe in /dev/fd starts as a log does. It takes nothing out of a pipe. */
bool sgc_is_log(const char *path);

#endif
