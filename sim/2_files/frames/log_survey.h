/* What a whole CAN log holds. */
#ifndef SGC_FRAMES_LOG_SURVEY_H
#define SGC_FRAMES_LOG_SURVEY_H

#include "2_files/frames/log.h"

enum { SGC_MOST_IDENTIFIERS = 4096 };

typedef struct {
    size_t bus;
    uint32_t id;
    bool extended;
    uint64_t frames;
    double first_s, last_s;
} sgc_identifier_survey;

typedef struct {
    double first_s, last_s; /* NaN without a frame that has a time */
    uint64_t unlisted;      /* frames of identifiers that came when the list was full */
    size_t count;
    sgc_identifier_survey identifiers[SGC_MOST_IDENTIFIERS]; /* in order: by bus, and standard ones first */
} sgc_log_survey;

/* Reads the log to its end, with all its buses unless a hint chose one. The caller frees the result. */
sgc_log_survey *sgc_survey_log(sgc_log *log, sgc_error *error);

#endif
