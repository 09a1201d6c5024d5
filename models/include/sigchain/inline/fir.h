/* The step of sigchain/fir.h. */
#ifndef SIGCHAIN_INLINE_FIR_H
#define SIGCHAIN_INLINE_FIR_H

#include <sigchain/fir.h>
#include <sigchain/inline/wide.h>

enum { SGC_FIR_GROUP = 8 };

SGC_KERNEL int32_t sgc_fir_short_sum(const int32_t *t, const int32_t *x, size_t count)
{
    int32_t sum = 0;
    SGC_UNROLL
    for (const int32_t *end = t + (count - count % SGC_FIR_GROUP); t != end; t += SGC_FIR_GROUP, x += SGC_FIR_GROUP)
        sum = sum + t[0] * x[0] + t[1] * x[1] + t[2] * x[2] + t[3] * x[3] + t[4] * x[4] + t[5] * x[5] + t[6] * x[6] +
              t[7] * x[7];
    SGC_UNROLL
    for (size_t i = 0; i < count % SGC_FIR_GROUP; i++)
        sum += t[i] * x[i];
    return sum;
}

SGC_INLINE int64_t sgc_fir_sum(sgc_fir_path path, const int32_t *t, const int32_t *x, size_t count)
{
    if (path == SGC_FIR_SHORT)
        return sgc_fir_short_sum(t, x, count);
    int64_t sum = 0;
    size_t i = 0;
    if (path == SGC_FIR_GROUPED) {
        SGC_UNROLL
        for (; count - i >= SGC_FIR_GROUP; i += SGC_FIR_GROUP)
            sum += sgc_fir_short_sum(t + i, x + i, SGC_FIR_GROUP);
        return sum + sgc_fir_short_sum(t + i, x + i, count - i);
    }
    SGC_UNROLL
    for (; i < count; i++)
        sum += SGC_LONG_PRODUCT(t[i], x[i]);
    return sum;
}

/* `path` and `doubled` are the configuration's, given apart so that the usual case is compiled by itself. */
SGC_INLINE int32_t sgc_fir_run(const sgc_fir_config *config, sgc_fir_path path, int doubled, sgc_fir_state *state,
                               int32_t *history, int32_t x)
{
    size_t count = config->count, newest = (state->newest ? state->newest : count) - 1U;
    int32_t *window = history + newest;
    state->newest = newest;
    window[0] = sgc_limit(x, config->largest);
    if (doubled)
        window[count] = window[0];

    if (config->decimate > 1) {
        if (++state->phase < config->decimate)
            return state->y;
        state->phase = 0;
    }
    size_t straight = doubled ? count : count - newest;
    int64_t sum = sgc_fir_sum(path, config->taps, window, straight);
    if (!doubled)
        sum += sgc_fir_sum(path, config->taps + straight, history, newest);
    uint32_t bias = sgc_rounding_bias(sum, config->mask, config->rounding, &state->remainder);
    int32_t quotient = path == SGC_FIR_SHORT ? ((int32_t)sum + (int32_t)bias) >> config->shift
                                             : sgc_shift_saturated(sum + bias, config->shift, config->scale);
    state->y = sgc_limit(quotient, config->largest);
    return state->y;
}

SGC_INLINE int32_t sgc_fir_step_inline(const sgc_fir_config *config, sgc_fir_state *state, int32_t *history, int32_t x)
{
    return sgc_fir_run(config, config->path, config->count <= SGC_FIR_MOST_DOUBLED, state, history, x);
}

#endif
