/* A user's code behind a binding, for a target. Its state is its own; the instance only tells if it has been reset. */
#include "4_models/bindings/binding.h"

#include <sigchain/dut.h>

#pragma weak sgc_dut_configure

static sgc_refusal configure(void *instance, const int32_t *settings)
{
    uint8_t *started = instance;
    if (!*started)
        sgc_dut_reset();
    *started = 1;
    return sgc_dut_configure ? sgc_dut_configure(settings) : NULL;
}

static void step(void *instance, const int32_t *in, int32_t *out)
{
    (void)instance;
    sgc_dut_step(in, out);
}

const sgc_binding sgc_dut_binding = {.size = 1, .configure = configure, .step = step};
