#include "blocks.h"

#include <sigchain/selector.h>

static sgc_refusal configure(void *instance, const int32_t *v)
{
    const sgc_selector_settings settings = {{(uint8_t)v[0], (uint8_t)v[1], (uint8_t)v[2]}};
    return sgc_selector_configure(instance, &settings);
}

static void step(void *instance, const int32_t *in, int32_t *out)
{
    sgc_truth conditions[SGC_SELECTOR_FUNCTIONS * SGC_SELECTOR_CONDITIONS];
    for (size_t k = 0; k < sizeof conditions / sizeof *conditions; k++)
        conditions[k] = (sgc_truth)in[k];
    out[0] = sgc_selector_step(instance, conditions);
}

const sgc_binding sgc_selector_binding = {.size = sizeof(sgc_selector_config), .configure = configure, .step = step};
