/* The step that both PID formulations run. */
#ifndef SGC_BLOCKS_PID_CORE_H
#define SGC_BLOCKS_PID_CORE_H

#include <sigchain/pid.h>

/* An sgc_pid_state of zero. It names each member, as a C++ compiler warns of {0}. */
/* clang-format off */
#define SGC_PID_AT_POWER_ON {0, 0, 0, 0, 0, {0, 0}, 0}
/* clang-format on */

/* A gain as a fraction. A denominator of 0 switches the term off. */
typedef struct {
    int32_t num, den;
} sgc_pid_gain;

/* `gains` are Kp, Ki and Kd. */
sgc_refusal sgc_pid_core_configure(sgc_pid_config *config, const sgc_pid_gain *gains, int16_t min, int16_t max,
                                   const sgc_pid_modes *modes, sgc_retune retune);

/* It keeps the integral under a new Ki, and does not look at `retune`. */
int16_t sgc_pid_core_step(const sgc_pid_config *config, sgc_pid_state *state, int32_t e, int16_t x);

int16_t sgc_pid_core_step_keeping_sum(const sgc_pid_config *config, sgc_pid_state *state, int32_t e, int16_t x);

void sgc_pid_core_preset(const sgc_pid_config *config, sgc_pid_state *state, int16_t output, int32_t e, int16_t x);

/* Takes the integral, as it stands, to belong to the present Ki. */
static inline void adopt_gain(const sgc_pid_config *config, sgc_pid_state *state)
{
    state->has_sum = 0;
    state->ki.low = config->ki.low;
    state->ki.high = config->ki.high;
}

/* The step that `retune` asks for. The choice is made here so that the default's step calls nothing. */
static inline int16_t step_as_configured(const sgc_pid_config *config, sgc_pid_state *state, int32_t e, int16_t x)
{
    if (config->keeps_sum)
        return sgc_pid_core_step_keeping_sum(config, state, e, x);
    return sgc_pid_core_step(config, state, e, x);
}

#endif
