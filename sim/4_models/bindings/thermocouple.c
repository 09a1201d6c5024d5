#include "blocks.h"

#include <sigchain/thermocouple.h>

static sgc_refusal configure(void *instance, const int32_t *v)
{
    const sgc_thermocouple_settings settings = {(sgc_thermocouple_type)v[0]};
    return sgc_thermocouple_configure(instance, &settings);
}

static void step(void *instance, const int32_t *in, int32_t *out)
{
    out[0] = sgc_thermocouple_step(instance, in[0], (int16_t)in[1]);
}

const sgc_binding sgc_thermocouple_binding = {
    .size = sizeof(sgc_thermocouple_config), .configure = configure, .step = step};
