/* The step of sigchain/sos.h. */
#ifndef SIGCHAIN_INLINE_SOS_H
#define SIGCHAIN_INLINE_SOS_H

#include <sigchain/inline/wide.h>
#include <sigchain/sos.h>

/* A section's output, where the lower 64 bits of its sum may not tell it. An eighth of the sum, right to within 5, does
 * not wrap, and shows whether the sum itself did.
 */
SGC_SELDOM_CALLED int32_t sgc_sos_saturated(const int32_t *c, const int32_t *signals, int64_t sum, uint8_t shift)
{
    int64_t eighth = 0;
    for (uint8_t i = 0; i < SGC_SOS_SECTION_LENGTH; i++)
        eighth += SGC_LONG_PRODUCT(c[i], signals[i]) >> 3;
    int32_t wraps = (int32_t)((eighth - (sum >> 3) + (INT64_C(1) << 60)) >> 61);
    if (wraps)
        return wraps < 0 ? INT32_MIN : INT32_MAX;
    return sgc_shift_limited(sum, shift, INT32_MAX);
}

/* Returns the output, and leaves it to the caller to store the input and the output. */
SGC_INLINE int32_t sgc_sos_section(const sgc_sos_config *config, const int32_t *c, int32_t u, const sgc_sos_state *in,
                                   sgc_sos_state *out)
{
    uint64_t sum = (uint64_t)SGC_LONG_PRODUCT(c[1], in->v1);
    sum += (uint64_t)SGC_LONG_PRODUCT(c[2], in->v2);
    sum += (uint64_t)SGC_LONG_PRODUCT(c[4], out->v2);
    sum += (uint64_t)SGC_LONG_PRODUCT(c[0], u);
    sum += (uint64_t)SGC_LONG_PRODUCT(c[3], out->v1);
    sum += sgc_rounding_bias((int64_t)sum, config->mask, config->rounding, &out->remainder);
    int32_t v;
    if (SGC_SELDOM(!sgc_shift_fits((int64_t)sum, config->shift, &v) || config->may_alias)) {
        const int32_t signals[] = {u, in->v1, in->v2, out->v1, out->v2};
        return sgc_sos_saturated(c, signals, (int64_t)sum, config->shift);
    }
    return v;
}

SGC_INLINE void sgc_sos_remember(sgc_sos_state *state, int32_t v)
{
    state->v2 = state->v1;
    state->v1 = v;
}

SGC_INLINE int32_t sgc_sos_input(const sgc_sos_config *config, int32_t x)
{
    return (int32_t)((uint32_t)sgc_limit(x, config->largest) << config->fraction);
}

SGC_INLINE int32_t sgc_sos_output(const sgc_sos_config *config, int32_t v)
{
    return sgc_limit((v >> config->fraction) + (((uint32_t)v & config->half) != 0), config->largest);
}

SGC_INLINE int32_t sgc_sos_step_inline(const sgc_sos_config *config, sgc_sos_state *states, int32_t x)
{
    int32_t u = sgc_sos_input(config, x);
    const int32_t *c = config->coefficients;
    for (uint8_t left = config->sections; left > 0; left--) {
        int32_t v = sgc_sos_section(config, c, u, states, states + 1);
        sgc_sos_remember(states++, u);
        c += SGC_SOS_SECTION_LENGTH;
        u = v;
    }
    sgc_sos_remember(states, u);
    return sgc_sos_output(config, u);
}

#endif
