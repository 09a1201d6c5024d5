/* A PID controller as its gains, and what follows from them alone. */
#ifndef SGC_MODEL_PID_LAW_H
#define SGC_MODEL_PID_LAW_H

#include "3_math/systems/system.h"
#include "4_models/model/bound.h"

#include <sigchain/pid.h>

/* In LSB of the output. */
#define SGC_INTEGRAL_LIMIT 0x1p31

typedef struct {
    double kp, ki, kd; /* a tick */
    double min, max;
    bool inverted; /* the output is negated after the limits */
    sgc_pid_modes modes;
} sgc_pid_law;

/* Between its limits, from the setpoint (input 0) and the measurement (input 1). */
bool sgc_pid_law_system(const sgc_pid_law *law, sgc_ratio rate, sgc_system *system, sgc_error *error);

sgc_error_bound sgc_pid_law_bound(const sgc_pid_law *law, uint64_t ticks);

#endif
