#ifndef SGC_RESPONSE_STEP_METRICS_H
#define SGC_RESPONSE_STEP_METRICS_H

#include <sigchain/response.h>

enum { SGC_LEAST_STEP_SAMPLES = 20, SGC_MOST_STEP_SAMPLES = 1 << 23 };

/* The figures of a response that was 0 before its first sample and ends at `final`.
 * The rise is interpolated between samples. The settling time is that of the first sample to stay in the band.
 */
sgc_step_metrics sgc_step_metrics_of(const double *y, size_t count, double interval_s, double final);

/* The same for a continuous response, sampled at the times `t`. The settling time is interpolated too. */
sgc_step_metrics sgc_step_metrics_at(const double *t, const double *y, size_t count, double final);

/* The mean of the last tenth, since a carried remainder can keep the last bit moving. */
double sgc_final_value(const double *y, size_t count);

/* The samples in twice the time that it takes to come within 2 % of its peak from where it ends; all if it oscillates.
 */
size_t sgc_worth_showing(const sgc_step *step);

typedef struct {
    double low, high;
    size_t swings;  /* how often it passes the middle */
    bool sustained; /* both halves of the samples span most of the range, and it swings to and fro */
} sgc_ripple;

sgc_ripple sgc_ripple_of(const double *y, size_t count);

/* Notes the range of an output that keeps oscillating, where `y` is its change from `rest`. False if it does not. */
bool sgc_note_oscillation(sgc_response_path *path, const double *y, size_t count, double rest);

/* That note, or NULL. */
const char *sgc_oscillation_note(const sgc_response_path *path);

#endif
