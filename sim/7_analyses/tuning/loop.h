/* The loop as a scenario. What is simulated and what is saved come from the same lines. */
#ifndef SGC_TUNING_LOOP_H
#define SGC_TUNING_LOOP_H

#include "7_analyses/tuning/proposal.h"

#define SGC_PLANT_OUTPUT "plant.y"

/* The names in the scenario of what the PID reads and gives. */
typedef struct {
    char setpoint[32], measurement[32], drive[32];
} sgc_loop_points;

sgc_loop_points sgc_loop_points_of(const sgc_proposal *proposal, bool around_host);

/* The plant's output, as the PID reads it. */
double sgc_counts_of(const sgc_proposal *proposal, double output);

/* The errors that the PID takes for none, in counts. */
double sgc_dead_band(const sgc_proposal *proposal);

/* How far from its setpoint the plant's output may come to rest. */
double sgc_resting_tolerance(const sgc_proposal *proposal);

/* The setpoint steps at step.at_s, and the run lasts twice that. Its columns are the plant's output and the PID's. */
sgc_scenario *sgc_loop_scenario(const sgc_proposal *proposal, sgc_error *error);

/* The same without the step, and so cheap to linearise. */
sgc_scenario *sgc_resting_loop(const sgc_proposal *proposal, sgc_error *error);

#endif
