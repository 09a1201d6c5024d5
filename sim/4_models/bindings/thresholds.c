#include "blocks.h"

#include <sigchain/thresholds.h>

static sgc_refusal configure(void *instance, const int32_t *v)
{
    sgc_thresholds_config *config = instance;
    for (size_t k = 0; k < SGC_THRESHOLD_COUNT; k++)
        config->level[k] = (int16_t)v[k];
    return NULL;
}

static void step(void *instance, const int32_t *in, int32_t *out)
{
    out[0] = sgc_thresholds_step(instance, (int16_t)in[0]);
}

const sgc_binding sgc_thresholds_binding = {
    .size = sizeof(sgc_thresholds_config), .configure = configure, .step = step};
