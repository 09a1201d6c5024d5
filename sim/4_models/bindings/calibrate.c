#include "binding.h"

#include <sigchain/calibrate.h>

typedef struct {
    sgc_calibrate_config config;
    sgc_calibrate_state state;
} filter;

static sgc_refusal configure(void *instance, const int32_t *v)
{
    filter *block = instance;
    const sgc_calibrate_settings settings = {v[0], v[1], (uint8_t)v[2], (uint8_t)v[3], (sgc_rounding)v[4]};
    int rescaled = settings.shift != block->config.shift || settings.rounding != block->config.rounding;
    sgc_refusal refusal = sgc_calibrate_configure(&block->config, &settings);
    if (!refusal && rescaled)
        block->state.remainder = 0;
    return refusal;
}

static void step(void *instance, const int32_t *in, int32_t *out)
{
    filter *block = instance;
    out[0] = sgc_calibrate_step(&block->config, &block->state, in[0]);
}

static void buffer(void *instance, const int32_t *x, int32_t *y, size_t count)
{
    filter *block = instance;
    sgc_calibrate_buffer(&block->config, &block->state, x, y, count);
}

const sgc_binding sgc_calibrate_binding = {
    .size = sizeof(filter), .configure = configure, .step = step, .wide_buffer = buffer};
