/* What `inspect` tells of a recording. */
#ifndef SGC_RECORDINGS_SURVEY_H
#define SGC_RECORDINGS_SURVEY_H

#include <sigchain/recording.h>

/* The rows left out so far: those without values, page headers, and text under the samples. */
uint64_t sgc_recording_left_out(const sgc_recording *recording);

/* How the file is being read, as lines for a person. */
const char *sgc_recording_layout(sgc_recording *recording);

typedef struct {
    uint64_t samples;
    double duration_s;
    double interval_s, shortest_s, longest_s; /* the median step and the extremes; NAN without two timed rows */
    uint64_t longest_line;                    /* where the longest step ends */
    uint64_t gaps;                            /* steps of more than 1.5 times the median */
} sgc_survey;

typedef struct {
    double first, last, min, max;
} sgc_channel_survey;

/* Reads a newly opened recording to its end, in constant memory. `channels` has room for each channel. The median is
 * good to nine digits for up to 16,384 different steps; beyond that, neighbouring steps are averaged.
 */
bool sgc_recording_survey(sgc_recording *recording, sgc_survey *survey, sgc_channel_survey *channels, sgc_error *error);

#endif
