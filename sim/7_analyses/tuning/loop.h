/* The loop as a scenario. What is simulated and what is saved come from the same lines. */
#ifndef SGC_TUNING_LOOP_H
#define SGC_TUNING_LOOP_H

#include "7_analyses/tuning/proposal.h"

/* A step has settled within this share of its size. */
#define SGC_SETTLING_BAND 0.02

/* Of the model `tf`. */
typedef struct {
    char num[48], den[96], delay[48];
} sgc_plant_settings;

sgc_plant_settings sgc_plant_settings_of(const sgc_lag_plant *plant);

/* The plant's output, as the PID reads it. */
double sgc_counts_of(const sgc_proposal *proposal, double output);

/* How far from its setpoint the plant's output may come to rest. */
double sgc_resting_tolerance(const sgc_proposal *proposal);

/* The setpoint steps at step.at_s, and the run lasts twice that. Its columns are the plant's output and the PID's. */
sgc_scenario *sgc_loop_scenario(const sgc_proposal *proposal, sgc_error *error);

#endif
