/* A PID controller as its gains, and what follows from them alone. */
#ifndef SGC_MODEL_PID_LAW_H
#define SGC_MODEL_PID_LAW_H

#include "3_math/systems/system.h"
#include "4_models/model/bound.h"

#include <sigchain/pid.h>

/* In LSB of the output. */
#define SGC_INTEGRAL_LIMIT 0x1p31

/* Of each term of the general PID, likewise. */
#define SGC_TERM_LIMIT 0x1p36
#define SGC_TERM_STEP 0x1p-24

typedef struct {
    double kp, ki, kd; /* a tick */
    double min, max;
    bool inverted; /* the output is negated after the limits */
    sgc_pid_modes modes;

    /* The general PID has these in place of modes.derivative, and a feed-forward input. */
    bool general, manual;
    double kb, kc; /* what kp and kd are for the setpoint */
    double decay;  /* the pole of the derivative's filter */
} sgc_pid_law;

/* Between its limits, from the setpoint (input 0), the measurement (input 1) and any feed-forward (input 2). */
bool sgc_pid_law_system(const sgc_pid_law *law, sgc_ratio rate, sgc_system *system, sgc_error *error);

/* Whether its bound ends where the output first reaches a limit. */
bool sgc_pid_law_parts_at_limit(const sgc_pid_law *law);

sgc_error_bound sgc_pid_law_bound(const sgc_pid_law *law, uint64_t ticks);

#endif
