#include "2_files/frames/log_survey.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static uint64_t rank(const sgc_identifier_survey *identifier)
{
    return (uint64_t)identifier->bus << 32 | (uint64_t)identifier->extended << 31 | identifier->id;
}

static void count_frame(sgc_log_survey *survey, size_t bus, const sgc_frame *frame, double t)
{
    const sgc_identifier_survey fresh = {.bus = bus, .id = frame->id, .extended = frame->extended, .first_s = t};
    size_t low = 0;
    for (size_t high = survey->count; low < high;) {
        size_t middle = (low + high) / 2;
        if (rank(&survey->identifiers[middle]) < rank(&fresh))
            low = middle + 1;
        else
            high = middle;
    }
    sgc_identifier_survey *place = survey->identifiers + low;
    if (low == survey->count || rank(place) != rank(&fresh)) {
        if (survey->count == SGC_MOST_IDENTIFIERS) {
            survey->unlisted++;
            return;
        }
        memmove(place + 1, place, (survey->count++ - low) * sizeof *place);
        *place = fresh;
    }
    place->frames++;
    place->last_s = t;
}

sgc_log_survey *sgc_survey_log(sgc_log *log, sgc_error *error)
{
    sgc_log_survey *survey = sgc_allocate(1, sizeof *survey, error);
    if (!survey)
        return NULL;
    const sgc_log_facts *facts = sgc_log_describe(log);
    double t;
    sgc_frame frame;
    sgc_next next;
    survey->first_s = survey->last_s = NAN;
    sgc_log_allow_any_buses(log);
    while ((next = sgc_log_next(log, &t, &frame, error)) == SGC_MORE) {
        t = facts->timed ? t : NAN;
        survey->first_s = fmin(survey->first_s, t);
        survey->last_s = fmax(survey->last_s, t);
        count_frame(survey, facts->bus, &frame, t);
    }
    if (next == SGC_END)
        return survey;
    free(survey);
    return NULL;
}
