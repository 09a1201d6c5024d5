#include "blocks.h"

#include <sigchain/pt100.h>

static sgc_refusal configure(void *instance, const int32_t *v)
{
    const sgc_pt100_settings settings = {(uint16_t)v[0]};
    return sgc_pt100_configure(instance, &settings);
}

static void step(void *instance, const int32_t *in, int32_t *out)
{
    out[0] = sgc_pt100_scaled_step(instance, in[0]);
}

const sgc_binding sgc_pt100_binding = {.size = sizeof(sgc_pt100_config), .configure = configure, .step = step};
