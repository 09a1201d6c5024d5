#include "binding.h"

#include <sigchain/fir.h>

enum { COUNT, SHIFT, WIDTH, DECIMATE, ROUNDING, TAPS };

typedef struct {
    sgc_fir_config config;
    sgc_fir_state state;
    int32_t history[SGC_FIR_HISTORY(SGC_FIR_MOST_TAPS)], taps[SGC_FIR_MOST_TAPS];
} filter;

static sgc_refusal configure(void *instance, const int32_t *v)
{
    filter *block = instance;
    const sgc_fir_settings settings = {v + TAPS,          (uint16_t)v[COUNT],    (uint8_t)v[SHIFT],
                                       (uint8_t)v[WIDTH], (uint16_t)v[DECIMATE], (sgc_rounding)v[ROUNDING]};
    sgc_refusal refusal = sgc_fir_configure(&block->config, &settings);
    if (refusal)
        return refusal;
    size_t count = settings.count;
    for (size_t i = 0; i < count; i++)
        block->taps[i] = settings.taps[i];
    block->config.taps = block->taps;
    for (size_t i = 0; i < SGC_FIR_HISTORY(count); i++)
        block->history[i] = 0;
    block->state = (sgc_fir_state){0};
    return NULL;
}

static void step(void *instance, const int32_t *in, int32_t *out)
{
    filter *block = instance;
    out[0] = sgc_fir_step(&block->config, &block->state, block->history, in[0]);
}

static void buffer(void *instance, const int32_t *x, int32_t *y, size_t count)
{
    filter *block = instance;
    sgc_fir_buffer(&block->config, &block->state, block->history, x, y, count);
}

const sgc_binding sgc_fir_binding = {
    .size = sizeof(filter), .configure = configure, .step = step, .wide_buffer = buffer};
