#include <sigchain/current_loop.h>

#include "pid_core.h"

sgc_refusal sgc_current_loop_configure(sgc_current_loop_config *config, const sgc_current_loop_settings *settings)
{
    static const sgc_pid_modes modes = {SGC_ANTIWINDUP_CONDITIONAL, SGC_DERIVATIVE_MEASUREMENT, 0};
    int32_t kp = settings->kp, ti = settings->ti, td = settings->td;
    if (kp > 30000)
        return "kp";
    if (ti > 60000)
        return "ti";
    if (td > 1000)
        return "td";
    const sgc_pid_gain gains[] = {{kp, 300}, {kp, 30 * ti}, {kp * td, 3000}};
    return sgc_pid_core_configure(config, gains, 0, SGC_FULL_DUTY, &modes, SGC_RETUNE_INTEGRAL);
}

void sgc_current_loop_preset(const sgc_current_loop_config *config, sgc_pid_state *state, int16_t y, int16_t w,
                             int16_t x)
{
    sgc_pid_core_preset(config, state, y, (int32_t)w - x, x);
}

int16_t sgc_current_loop_step(const sgc_current_loop_config *config, sgc_pid_state *state, int16_t w, int16_t x)
{
    static const sgc_pid_state at_power_on = SGC_PID_AT_POWER_ON;
    if (w > 0)
        return sgc_pid_core_step(config, state, (int32_t)w - x, x);
    *state = at_power_on;
    return 0;
}
