#include <sigchain/pid_standard.h>

#include "pid_core.h"

sgc_refusal sgc_pid_standard_configure(sgc_pid_standard_config *config, const sgc_pid_standard_settings *settings)
{
    int32_t kpm = settings->kpm, tn = settings->tn_ms, tv = settings->tv_ms, ts = settings->ts_ms;
    if (kpm < -30000 || kpm > 30000)
        return "kpm";
    if (tn != 0 && (tn < 5 || tn > 50000))
        return "tn is neither 0 nor in 5..50000";
    if (tv > 1000)
        return "tv";
    if (ts < 5 || ts > 1000)
        return "ts";
    const sgc_pid_gain gains[] = {{kpm, 1000}, {kpm * ts, 1000 * tn}, {kpm * tv, 1000 * ts}};
    return sgc_pid_core_configure(config, gains, settings->min, settings->max, &settings->modes, settings->retune);
}

int16_t sgc_pid_standard_step(const sgc_pid_standard_config *config, sgc_pid_state *state, int16_t w, int16_t x)
{
    return step_as_configured(config, state, (int32_t)w - x, x);
}

void sgc_pid_standard_preset(const sgc_pid_standard_config *config, sgc_pid_state *state, int16_t output, int16_t w,
                             int16_t x)
{
    sgc_pid_core_preset(config, state, output, (int32_t)w - x, x);
}
