/* A lag plant's answer to a recorded input. */
#ifndef SGC_TUNING_LAG_H
#define SGC_TUNING_LAG_H

#include <sigchain/tuning.h>

/* What is taken as given while a plant is fitted. */
typedef struct {
    bool integrating;
    double input_before; /* the first sample */
} sgc_plant_premise;

/* The change of the output at each sample's time, for a gain of 1, from rest under the input before. It is exact for
 * any time steps and dead time, and a fit can afford it thousands of times, as it could not a simulation.
 */
void sgc_lag_response(const sgc_lag_plant *plant, sgc_plant_premise premise, const sgc_plant_sample *samples,
                      size_t count, double *change);

/* The time constant with which its slowest motion dies down. */
double sgc_lag_decay_s(const sgc_lag_plant *plant);

#endif
