#include <sigchain/pid_percent.h>

#include "arithmetic.h"
#include "pid_core.h"

enum { FULL_INPUT = 10000, FULL_OUTPUT = 1000 };

static sgc_refusal check_ranges(const sgc_pid_percent_settings *settings)
{
    if (settings->g > 100)
        return "g";
    if (settings->ki > 100)
        return "ki";
    if (settings->kd > 100)
        return "kd";
    if (settings->ti_ms > 1000)
        return "ti";
    if (settings->td_ms > 1000)
        return "td";
    if (settings->cycle_ms < 1 || settings->cycle_ms > 1000)
        return "cycle";
    if (settings->tolerance > 100)
        return "tolerance";
    return (unsigned)settings->response > (unsigned)SGC_RESPONSE_BELOW_TARGET ? "response" : NULL;
}

sgc_refusal sgc_pid_percent_configure(sgc_pid_percent_config *config, const sgc_pid_percent_settings *settings)
{
    sgc_refusal refusal = check_ranges(settings);
    if (refusal)
        return refusal;
    int32_t g = settings->g, ti = settings->ti_ms, cycle = settings->cycle_ms;
    const sgc_pid_gain gains[] = {
        {g, 100}, {g * settings->ki * cycle, 1000 * ti}, {g * settings->kd * settings->td_ms, 1000 * cycle}};
    int16_t min = settings->response == SGC_RESPONSE_SINGLE ? 0 : -FULL_OUTPUT;
    refusal = sgc_pid_core_configure(&config->pid, gains, min, FULL_OUTPUT, &settings->modes, settings->retune);
    if (refusal)
        return refusal;
    config->dead_band = (int16_t)(10 * settings->tolerance);
    config->response = settings->response;
    return NULL;
}

static int16_t percent(int16_t value)
{
    return (int16_t)clamp32(value, 0, FULL_INPUT);
}

static int32_t error_of(const sgc_pid_percent_config *config, int16_t w, int16_t x)
{
    int32_t e = (int32_t)percent(w) - percent(x);
    return e > -config->dead_band && e < config->dead_band ? 0 : e;
}

/* Between the controller's own output and the one that is shown, in either direction. */
static int16_t oriented(const sgc_pid_percent_config *config, int16_t y)
{
    return (int16_t)(config->response == SGC_RESPONSE_OVER_TARGET ? -y : y);
}

int16_t sgc_pid_percent_step(const sgc_pid_percent_config *config, sgc_pid_state *state, int16_t w, int16_t x)
{
    int16_t y = oriented(config, step_as_configured(&config->pid, state, error_of(config, w, x), percent(x)));
    return (int16_t)(y < 0 ? 0 : y);
}

void sgc_pid_percent_preset(const sgc_pid_percent_config *config, sgc_pid_state *state, int16_t output, int16_t w,
                            int16_t x)
{
    int16_t y = oriented(config, (int16_t)clamp32(output, 0, FULL_OUTPUT));
    sgc_pid_core_preset(&config->pid, state, y, error_of(config, w, x), percent(x));
}
