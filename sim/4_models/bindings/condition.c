#include "blocks.h"

#include <sigchain/condition.h>

static sgc_refusal configure(void *instance, const int32_t *v)
{
    const sgc_condition_settings settings = {(uint8_t)v[0]};
    return sgc_condition_configure(instance, &settings);
}

static void step(void *instance, const int32_t *in, int32_t *out)
{
    out[0] = sgc_condition_step(instance, in[0], (sgc_value_status)in[1], in[2], (sgc_value_status)in[3]);
}

const sgc_binding sgc_condition_binding = {.size = sizeof(sgc_condition_config), .configure = configure, .step = step};
