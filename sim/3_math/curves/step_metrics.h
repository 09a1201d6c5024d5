/* Rise, settling and overshoot of a step response, as docs/responses.md defines them. */
#ifndef SGC_CURVES_STEP_METRICS_H
#define SGC_CURVES_STEP_METRICS_H

#include <sigchain/response.h>

/* As a share of the step. */
#define SGC_SETTLING_BAND 0.02

typedef struct {
    double value, t;
} sgc_sample;

/* Takes a response one sample at a time, in fixed memory. Both of its levels must be known beforehand. */
typedef struct {
    double initial, final;
    bool started;
    sgc_sample last;
    sgc_sample peak, trough; /* the first of the farthest in the step's direction, and against it */
    double crossed_t[2];     /* when it first reached 10 and 90 %, interpolated; NAN until then */
    double settled_t;        /* of the first sample to stay in the band; NAN while it is outside */
    double entered_t;        /* the same, interpolated from the sample before */
} sgc_step_tracker;

sgc_step_tracker sgc_step_tracker_start(double initial, double final);
void sgc_step_tracker_add(sgc_step_tracker *tracker, sgc_sample sample);

/* Of the samples so far, with the settling time counted from t = 0 and interpolated if the response is `continuous`.
 * All but `final` are NAN if the step is 0 or not finite.
 */
sgc_step_metrics sgc_step_tracker_metrics(const sgc_step_tracker *tracker, bool continuous);

/* The figures of a sampled response that was 0 before its first sample and ends at `final`. */
sgc_step_metrics sgc_step_metrics_of(const double *y, size_t count, double interval_s, double final);

/* The same for a continuous response, sampled at the times `t`. */
sgc_step_metrics sgc_step_metrics_at(const double *t, const double *y, size_t count, double final);

/* The mean of the last tenth, since a carried remainder can keep the last bit moving. */
double sgc_final_value(const double *y, size_t count);

#endif
