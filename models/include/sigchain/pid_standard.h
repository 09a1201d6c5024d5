/* The AIO22's PID controller, in the standard form. It runs every ts.
 *
 *   y = K_PM * (e + T_S/T_N * sum(e) + T_V/T_S * d),   e = w - x
 *
 * w, x, y   int16, in one scale. <sigchain/pid.h> has the step's arithmetic.
 * Error     half an LSB from the formula with the stored gains, each of which is within 2^-31 of its setting.
 */
#ifndef SIGCHAIN_PID_STANDARD_H
#define SIGCHAIN_PID_STANDARD_H

#include <sigchain/pid.h>

SGC_BEGIN_DECLS

typedef struct {
    int16_t kpm;    /* -30000..30000, in thousandths */
    uint16_t tn_ms; /* 5..50000, or 0 for no integral */
    uint16_t tv_ms; /* 0..1000 */
    uint16_t ts_ms; /* 5..1000 */
    int16_t min, max;
    sgc_pid_modes modes;
    sgc_retune retune;
} sgc_pid_standard_settings;

typedef sgc_pid_config sgc_pid_standard_config;

sgc_refusal sgc_pid_standard_configure(sgc_pid_standard_config *config, const sgc_pid_standard_settings *settings);

int16_t sgc_pid_standard_step(const sgc_pid_standard_config *config, sgc_pid_state *state, int16_t w, int16_t x);

/* Sets the state as if the last step had seen w and x and given `output`, for a change from manual without a bump. */
void sgc_pid_standard_preset(const sgc_pid_standard_config *config, sgc_pid_state *state, int16_t output, int16_t w,
                             int16_t x);

SGC_END_DECLS

#endif
