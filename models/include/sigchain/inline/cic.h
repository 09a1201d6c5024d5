/* The step of sigchain/cic.h. */
#ifndef SIGCHAIN_INLINE_CIC_H
#define SIGCHAIN_INLINE_CIC_H

#include <sigchain/cic.h>
#include <sigchain/inline/wide.h>

/* The shift goes up to 62 here, so the bias and the remainder take 64 bits. */
SGC_INLINE int32_t sgc_cic_scaled(const sgc_cic_config *config, sgc_cic_state *state, int64_t sum)
{
    if (config->rounding == SGC_ROUND_NEAREST) {
        sum += (config->mask + 1) >> 1;
    } else if (config->rounding == SGC_ROUND_CARRY) {
        sum += state->remainder;
        state->remainder = sum & config->mask;
    } else if (config->rounding == SGC_ROUND_ZERO && sum < 0) {
        sum += config->mask;
    }
    return sgc_shift_saturated(sum >> config->shift, 0, 0);
}

SGC_INLINE int32_t sgc_cic_step_inline(const sgc_cic_config *config, sgc_cic_state *state, int32_t x)
{
    uint64_t sum = (uint64_t)(int64_t)sgc_limit(x, config->largest);
    SGC_UNROLL
    for (size_t i = 0; i < config->order; i++) {
        sum += state->integrators[i];
        state->integrators[i] = sum;
    }
    if (++state->phase < config->decimate)
        return state->y;
    state->phase = 0;
    for (size_t i = 0; i < config->order; i++) {
        uint64_t before = state->combs[i];
        state->combs[i] = sum;
        sum -= before;
    }
    state->y = sgc_cic_scaled(config, state, (int64_t)sum);
    return state->y;
}

#endif
