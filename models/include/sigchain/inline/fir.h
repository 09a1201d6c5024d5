/* The step of sigchain/fir.h. */
#ifndef SIGCHAIN_INLINE_FIR_H
#define SIGCHAIN_INLINE_FIR_H

#include <sigchain/fir.h>
#include <sigchain/inline/wide.h>

enum { SGC_FIR_GROUP = 8 };

SGC_INLINE int64_t sgc_fir_narrow_sum(const int32_t *t, const int32_t *x, size_t count)
{
    int64_t sum = 0;
    for (size_t left = count / SGC_FIR_GROUP; left > 0; left--, t += SGC_FIR_GROUP, x += SGC_FIR_GROUP)
        sum += t[0] * x[0] + t[1] * x[1] + t[2] * x[2] + t[3] * x[3] + t[4] * x[4] + t[5] * x[5] + t[6] * x[6] +
               t[7] * x[7];
    int32_t rest = 0;
    for (size_t left = count % SGC_FIR_GROUP; left > 0; left--)
        rest += *t++ * *x++;
    return sum + rest;
}

SGC_INLINE int64_t sgc_fir_wide_sum(const int32_t *t, const int32_t *x, size_t count)
{
    int64_t sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += SGC_LONG_PRODUCT(t[i], x[i]);
    return sum;
}

SGC_INLINE int64_t sgc_fir_sum(const sgc_fir_config *config, const int32_t *t, const int32_t *x, size_t count)
{
    return config->narrow ? sgc_fir_narrow_sum(t, x, count) : sgc_fir_wide_sum(t, x, count);
}

SGC_INLINE int32_t sgc_fir_step_inline(const sgc_fir_config *config, sgc_fir_state *state, int32_t *history, int32_t x)
{
    size_t count = config->count, newest = (state->newest ? state->newest : count) - 1U;
    int doubled = count <= SGC_FIR_MOST_DOUBLED;
    int32_t *window = history + newest;
    state->newest = (uint16_t)newest;
    window[0] = sgc_limit(x, config->largest);
    if (doubled)
        window[count] = window[0];

    if (config->decimate > 1) {
        if (++state->phase < config->decimate)
            return state->y;
        state->phase = 0;
    }
    size_t straight = doubled ? count : count - newest;
    int64_t sum = sgc_fir_sum(config, config->taps, window, straight);
    if (!doubled)
        sum += sgc_fir_sum(config, config->taps + straight, history, newest);
    sum += sgc_rounding_bias(sum, config->mask, config->rounding, &state->remainder);
    state->y = sgc_shift_limited(sum, config->shift, config->largest);
    return state->y;
}

#endif
