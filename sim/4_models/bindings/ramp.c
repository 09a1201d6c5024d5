#include "blocks.h"

#include <sigchain/ramp.h>

typedef struct {
    sgc_ramp_config config;
    sgc_ramp_state state;
} ramp;

static sgc_refusal configure(void *instance, const int32_t *v)
{
    ramp *block = instance;
    const sgc_ramp_settings settings = {(uint16_t)v[0], (uint16_t)v[1], (uint16_t)v[2]};
    sgc_refusal refusal = sgc_ramp_configure(&block->config, &settings);
    if (!refusal)
        sgc_ramp_restart(&block->config, &block->state);
    return refusal;
}

static void step(void *instance, const int32_t *in, int32_t *out)
{
    ramp *block = instance;
    out[0] = sgc_ramp_step(&block->config, &block->state, (int16_t)in[0]);
}

static int32_t preset(void *instance, const int32_t *v)
{
    sgc_ramp_preset(&((ramp *)instance)->state, (int16_t)v[0]);
    return 0;
}

static const sgc_binding_call calls[] = {{"preset", 1, INT16_MIN, INT16_MAX, preset}};

const sgc_binding sgc_ramp_binding = {
    .size = sizeof(ramp), .configure = configure, .step = step, .calls = calls, .call_count = 1};
