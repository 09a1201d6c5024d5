/* What holds for a PID. */
#ifndef SGC_PROVE_CONTROLLER_H
#define SGC_PROVE_CONTROLLER_H

#include "4_models/model/pid_law.h"

#include <sigchain/prove.h>

/* A PID in the firmware's units, with 30 fraction bits. The gains share one sign, and are given without it. */
typedef struct {
    sgc_pid_law law;
    int64_t kp, ki, kd, low, high;
    int64_t least_input, span; /* of each input, after any clamping */
    int64_t least_error;       /* that counts */
    int64_t largest_change;    /* that the derivative sees */
} sgc_controller;

sgc_controller sgc_controller_of(const sgc_model *model);

/* Fills in the gains and the sums. */
void sgc_bound_controller(const sgc_model *model, sgc_pid_proof *proof);

#endif
