#include "binding.h"

#include <sigchain/cic.h>

typedef struct {
    sgc_cic_config config;
    sgc_cic_state state;
} filter;

static sgc_refusal configure(void *instance, const int32_t *v)
{
    filter *block = instance;
    const sgc_cic_settings settings = {(uint8_t)v[0], (uint16_t)v[1], (uint8_t)v[2], (uint8_t)v[3], (sgc_rounding)v[4]};
    sgc_refusal refusal = sgc_cic_configure(&block->config, &settings);
    if (!refusal)
        block->state = (sgc_cic_state){.y = 0};
    return refusal;
}

static void step(void *instance, const int32_t *in, int32_t *out)
{
    filter *block = instance;
    out[0] = sgc_cic_step(&block->config, &block->state, in[0]);
}

static void buffer(void *instance, const int32_t *x, int32_t *y, size_t count)
{
    filter *block = instance;
    sgc_cic_buffer(&block->config, &block->state, x, y, count);
}

const sgc_binding sgc_cic_binding = {
    .size = sizeof(filter), .configure = configure, .step = step, .wide_buffer = buffer};
