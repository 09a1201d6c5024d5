/* The AX022401's PID controller, which works in percent. It runs every cycle.
 *
 *   y = G * (e + Ki*cycle/Ti * sum(e) + Kd*Td/cycle * d),   e = w - x, or 0 inside the tolerance
 *
 * w, x      0.01 %, clamped to 0..10000 before any use.
 * y         0.1 %, 0..1000. <sigchain/pid.h> has the step's arithmetic.
 * Error     half an LSB from the formula with the stored gains, each of which is within 2^-31 of its setting.
 */
#ifndef SIGCHAIN_PID_PERCENT_H
#define SIGCHAIN_PID_PERCENT_H

#include <sigchain/pid.h>

SGC_BEGIN_DECLS

/* The last two run between -100 and 100 % and show one half each, so a push-pull pair is never on together. */
typedef enum { SGC_RESPONSE_SINGLE, SGC_RESPONSE_OVER_TARGET, SGC_RESPONSE_BELOW_TARGET } sgc_pid_response;

typedef struct {
    uint8_t g, ki, kd;     /* 0..100, in tenths */
    uint16_t ti_ms, td_ms; /* 0..1000; a ti_ms of 0 is no integral */
    uint16_t cycle_ms;     /* 1..1000 */
    uint8_t tolerance;     /* 0..100, in 0.1 % */
    sgc_pid_response response;
    sgc_pid_modes modes;
    sgc_retune retune;
} sgc_pid_percent_settings;

typedef struct {
    sgc_pid_config pid;
    int16_t dead_band;
    sgc_pid_response response;
} sgc_pid_percent_config;

sgc_refusal sgc_pid_percent_configure(sgc_pid_percent_config *config, const sgc_pid_percent_settings *settings);

int16_t sgc_pid_percent_step(const sgc_pid_percent_config *config, sgc_pid_state *state, int16_t w, int16_t x);

/* Sets the state as if the last step had seen w and x and given `output`, for a change from manual without a bump. */
void sgc_pid_percent_preset(const sgc_pid_percent_config *config, sgc_pid_state *state, int16_t output, int16_t w,
                            int16_t x);

SGC_END_DECLS

#endif
