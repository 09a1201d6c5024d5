/* The step of sigchain/calibrate.h. */
#ifndef SIGCHAIN_INLINE_CALIBRATE_H
#define SIGCHAIN_INLINE_CALIBRATE_H

#include <sigchain/calibrate.h>
#include <sigchain/inline/wide.h>

SGC_INLINE int32_t sgc_calibrate_step_inline(const sgc_calibrate_config *config, sgc_calibrate_state *state, int32_t x)
{
    int64_t sum = SGC_LONG_PRODUCT(config->gain, sgc_limit(x, config->largest));
    sum += sgc_rounding_bias(sum, config->mask, config->rounding, &state->remainder);
    return sgc_limit(sgc_shift_saturated(sum + config->offset, config->shift, config->scale), config->largest);
}

#endif
