#include "blocks.h"

#include <sigchain/balance.h>

static sgc_refusal configure(void *instance, const int32_t *v)
{
    const sgc_balance_settings settings = {(int16_t)v[0], (int16_t)v[1], (int16_t)v[2], (int16_t)v[3]};
    return sgc_balance_configure(instance, &settings);
}

static void step(void *instance, const int32_t *in, int32_t *out)
{
    out[0] = sgc_balance_step(instance, (int16_t)in[0]);
}

static void buffer(void *instance, const int16_t *x, int16_t *y, size_t count)
{
    sgc_balance_buffer(instance, x, y, count);
}

const sgc_binding sgc_balance_binding = {
    .size = sizeof(sgc_balance_config), .configure = configure, .step = step, .buffer = buffer};
