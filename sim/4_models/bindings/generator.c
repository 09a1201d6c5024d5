#include "blocks.h"

#include <sigchain/generator.h>

typedef struct {
    sgc_generator_config config;
    int16_t values[SGC_GENERATOR_VALUES];
    sgc_generator_state state;
} generator;

static sgc_refusal configure(void *instance, const int32_t *v)
{
    generator *block = instance;
    const sgc_generator_settings settings = {(uint8_t)v[0], (uint8_t)v[1], (uint8_t)v[2]};
    sgc_refusal refusal = sgc_generator_configure(&block->config, &settings);
    for (size_t k = 0; !refusal && k < SGC_GENERATOR_VALUES; k++)
        block->values[k] = (int16_t)v[3 + k];
    return refusal;
}

static void step(void *instance, const int32_t *in, int32_t *out)
{
    generator *block = instance;
    out[0] = sgc_generator_step(&block->config, &block->state, block->values, in[0] != 0, (int16_t)in[1]);
}

const sgc_binding sgc_generator_binding = {.size = sizeof(generator), .configure = configure, .step = step};
