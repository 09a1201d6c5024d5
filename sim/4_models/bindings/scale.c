#include "blocks.h"

#include <sigchain/scale.h>

static sgc_refusal configure(void *instance, const int32_t *v)
{
    const sgc_scale_settings settings = {(int16_t)v[0], (int16_t)v[1], (int16_t)v[2], (int16_t)v[3],
                                         (sgc_scale_ends)v[4]};
    return sgc_scale_configure(instance, &settings);
}

static void step(void *instance, const int32_t *in, int32_t *out)
{
    out[0] = sgc_scale_step(instance, (int16_t)in[0]);
}

const sgc_binding sgc_scale_binding = {.size = sizeof(sgc_scale_config), .configure = configure, .step = step};
