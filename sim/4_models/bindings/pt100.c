#include "blocks.h"

#include <sigchain/pt100.h>

static sgc_refusal configure(void *instance, const int32_t *v)
{
    (void)instance, (void)v;
    return NULL;
}

static void step(void *instance, const int32_t *in, int32_t *out)
{
    (void)instance;
    out[0] = sgc_pt100_step(in[0]);
}

const sgc_binding sgc_pt100_binding = {.configure = configure, .step = step};
