/* The lag plant that lies nearest to some samples. */
#ifndef SGC_TUNING_LEAST_SQUARES_H
#define SGC_TUNING_LEAST_SQUARES_H

#include "7_analyses/tuning/lag.h"

typedef struct {
    const sgc_plant_sample *samples;
    size_t count;
    double duration_s;
    double input_span, output_span; /* highest less lowest, and not 0 */
    double *change;                 /* room for `count` numbers */
    sgc_plant_premise premise;
    bool may_drift; /* an integrator's output, under the input before */
} sgc_fit_data;

typedef struct {
    sgc_lag_plant plant, uncertainty;
    double start;   /* the output at time 0, but for its answer to the input */
    double squares; /* the sum of the squared errors, in output spans; infinite for no estimate */
    double freedom; /* how many independent errors that sum is worth, given how alike neighbours are */
} sgc_estimate;

/* With the gain and offset that suit these times best. It has no uncertainty or freedom yet. */
sgc_estimate sgc_estimate_at(const sgc_fit_data *data, double a1, double a2, double dead_time_s);

/* Moves to the nearest minimum of the same order, by Levenberg and Marquardt's method. */
bool sgc_estimate_refine(const sgc_fit_data *data, sgc_estimate *estimate, sgc_error *error);

/* Leaves the plant's output at each sample in data->change. */
void sgc_fit_predict(const sgc_fit_data *data, const sgc_estimate *estimate);

#endif
