#include "blocks.h"

#include <sigchain/lookup.h>

typedef struct {
    sgc_lookup_config config;
    sgc_lookup_state state;
} lookup;

/* The axis, every x, every y, and the responses from the second point on. */
static sgc_refusal configure(void *instance, const int32_t *v)
{
    sgc_lookup_settings settings;
    for (size_t k = 0; k < SGC_LOOKUP_POINTS; k++) {
        settings.x[k] = v[1 + k];
        settings.y[k] = (int16_t)v[1 + SGC_LOOKUP_POINTS + k];
        settings.response[k] = (uint8_t)v[k ? k + SGC_LOOKUP_POINTS + SGC_LOOKUP_POINTS : 0];
    }
    return sgc_lookup_configure(&((lookup *)instance)->config, &settings);
}

static void step(void *instance, const int32_t *in, int32_t *out)
{
    lookup *block = instance;
    out[0] = sgc_lookup_step(&block->config, &block->state, in[0]);
}

const sgc_binding sgc_lookup_binding = {.size = sizeof(lookup), .configure = configure, .step = step};
