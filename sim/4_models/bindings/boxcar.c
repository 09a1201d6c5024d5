#include "blocks.h"

#include <sigchain/boxcar.h>

typedef struct {
    sgc_boxcar_config config;
    sgc_boxcar_state state;
} boxcar;

static sgc_refusal configure(void *instance, const int32_t *v)
{
    boxcar *block = instance;
    const sgc_boxcar_settings settings = {(uint8_t)v[0]};
    sgc_refusal refusal = sgc_boxcar_configure(&block->config, &settings);
    if (!refusal)
        sgc_boxcar_restart(&block->config, &block->state);
    return refusal;
}

static void step(void *instance, const int32_t *in, int32_t *out)
{
    boxcar *block = instance;
    out[0] = sgc_boxcar_step(&block->config, &block->state, (int16_t)in[0]);
}

const sgc_binding sgc_boxcar_binding = {.size = sizeof(boxcar), .configure = configure, .step = step};
