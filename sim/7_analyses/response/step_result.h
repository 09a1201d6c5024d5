/* What every way to a step response adds to its samples: whether they oscillate, and how many are worth showing. */
#ifndef SGC_RESPONSE_STEP_RESULT_H
#define SGC_RESPONSE_STEP_RESULT_H

#include "3_math/curves/step_metrics.h"

/* The last tenth of the least is two samples. The most take 64 MiB for each curve. */
enum { SGC_LEAST_STEP_SAMPLES = 20, SGC_MOST_STEP_SAMPLES = 1 << 23 };

/* The samples in twice the time that it takes to come within 2 % of its peak from where it ends; all if it oscillates.
 */
size_t sgc_worth_showing(const sgc_step *step);

typedef struct {
    double low, high;
    size_t swings;  /* how often it passes the middle */
    bool sustained; /* both halves of the samples span most of the range, and it swings to and fro */
} sgc_ripple;

sgc_ripple sgc_ripple_of(const double *y, size_t count);

static inline sgc_ripple sgc_late_ripple(const double *y, size_t count)
{
    return sgc_ripple_of(y + count - count / 2, count / 2);
}

/* Sets the peak, its time and the recovery time of a step that has its final value. Without `t`, the samples lie
 * `interval_s` apart.
 */
void sgc_find_peak(sgc_step *step, const double *t, const double *y, size_t count);

/* Sets `oscillates` and its range from the second half of the measured change from `rest`, and notes it. */
void sgc_find_oscillation(sgc_step *step, double rest);

typedef struct {
    char text[320];
} sgc_oscillation_text;

/* That note, of a step that oscillates. */
sgc_oscillation_text sgc_describe_oscillation(const sgc_step *step);

#endif
