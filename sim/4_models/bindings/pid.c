#include "binding.h"

#include <sigchain/pid32.h>

typedef struct {
    sgc_pid32_config config;
    sgc_pid32_state state;
} controller;

static sgc_refusal configure(void *instance, const int32_t *v)
{
    controller *block = instance;
    const int32_t *den = v + 13;
    const sgc_pid32_settings settings = {.kp = {v[0], den[0]},
                                         .ti = {v[1], den[1]},
                                         .td = {v[2], den[2]},
                                         .ts = {v[3], den[3]},
                                         .b = {v[4], den[4]},
                                         .c = {v[5], den[5]},
                                         .n = (uint16_t)v[6],
                                         .min = v[7],
                                         .max = v[8],
                                         .antiwindup = (sgc_antiwindup)v[9],
                                         .track_shift = (uint8_t)v[10],
                                         .mode = (sgc_pid_mode)v[11],
                                         .manual = v[12]};
    sgc_refusal refusal = sgc_pid_configure(&block->config, &settings);
    if (!refusal)
        sgc_pid_retune(&block->config, &block->state);
    return refusal;
}

static void step(void *instance, const int32_t *in, int32_t *out)
{
    controller *block = instance;
    out[0] = sgc_pid_step(&block->config, &block->state, in[0], in[1], in[2]);
}

static int32_t preset(void *instance, const int32_t *v)
{
    controller *block = instance;
    sgc_pid_preset(&block->config, &block->state, v[0], v[1], v[2], v[3]);
    return 0;
}

static const sgc_binding_call calls[] = {{"preset", 4, INT32_MIN, INT32_MAX, preset}};
const sgc_binding sgc_pid_binding = {
    .size = sizeof(controller), .configure = configure, .step = step, .calls = calls, .call_count = 1};
