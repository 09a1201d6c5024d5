#include "binding.h"

#include <sigchain/sos.h>

enum { LENGTH, SHIFT, WIDTH, FRACTION, ROUNDING, COEFFICIENTS };

typedef struct {
    sgc_sos_config config;
    sgc_sos_state states[SGC_SOS_STATES(SGC_SOS_MOST_SECTIONS)];
    int32_t coefficients[SGC_SOS_MOST_SECTIONS * SGC_SOS_SECTION_LENGTH];
} filter;

static sgc_refusal configure(void *instance, const int32_t *v)
{
    filter *block = instance;
    uint8_t length = (uint8_t)v[LENGTH], sections = length / SGC_SOS_SECTION_LENGTH;
    if (length % SGC_SOS_SECTION_LENGTH)
        return "coefficients come in fives: b0 b1 b2 a1 a2";
    const sgc_sos_settings settings = {v + COEFFICIENTS,     sections,
                                       (uint8_t)v[SHIFT],    (uint8_t)v[WIDTH],
                                       (uint8_t)v[FRACTION], (sgc_rounding)v[ROUNDING]};
    sgc_refusal refusal = sgc_sos_configure(&block->config, &settings);
    if (refusal)
        return refusal;
    for (size_t i = 0; i < length; i++)
        block->coefficients[i] = settings.coefficients[i];
    block->config.coefficients = block->coefficients;
    for (size_t i = 0; i <= sections; i++)
        block->states[i] = (sgc_sos_state){0};
    return NULL;
}

static void step(void *instance, const int32_t *in, int32_t *out)
{
    filter *block = instance;
    out[0] = sgc_sos_step(&block->config, block->states, in[0]);
}

static void buffer(void *instance, const int32_t *x, int32_t *y, size_t count)
{
    filter *block = instance;
    sgc_sos_buffer(&block->config, block->states, x, y, count);
}

const sgc_binding sgc_sos_binding = {
    .size = sizeof(filter), .configure = configure, .step = step, .wide_buffer = buffer};
