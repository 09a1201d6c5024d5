/* A step response of a scenario on the bench. */
#ifndef SGC_RESPONSE_STEP_RECORD_H
#define SGC_RESPONSE_STEP_RECORD_H

#include "7_analyses/response/injection.h"

/* The caller frees `change`, whatever the result. */
typedef struct {
    double *change;
    double *resting; /* `to` in the run without the step. It lies in the same allocation */
    size_t count;
    sgc_ratio rate;
} sgc_record;

/* Room for a step response of this length. */
bool sgc_record_new(sgc_record *record, const sgc_injection *bench, double seconds, sgc_error *error);
bool sgc_record_step(const sgc_record *record, const sgc_injection *bench, sgc_variant variant, double amplitude,
                     sgc_error *error);

double sgc_record_peak(const sgc_record *record);

/* Whether one response is another times a factor, within this share of its peak and the rounding of a whole number. */
bool sgc_record_is_scaled(const sgc_record *large, const sgc_record *small, double factor, double share, bool integer);

#endif
