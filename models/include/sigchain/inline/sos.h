/* The step of sigchain/sos.h. */
#ifndef SIGCHAIN_INLINE_SOS_H
#define SIGCHAIN_INLINE_SOS_H

#include <sigchain/inline/wide.h>
#include <sigchain/sos.h>

/* A section's sum, or if that wraps, one with its sign and lower word that saturates at every shift.
 * An eighth of the sum, right to within 5, does not wrap, and shows whether the sum itself comes near to it.
 */
SGC_INLINE int64_t sgc_sos_long_sum(const int32_t *c, int32_t u, const sgc_sos_state *in, const sgc_sos_state *out)
{
    const int32_t signals[] = {u, in->v1, in->v2, out->v1, out->v2};
    uint64_t sum = 0;
    int64_t eighth = 0;
    SGC_UNROLL
    for (size_t i = 0; i < SGC_SOS_SECTION_LENGTH; i++) {
        int64_t term = SGC_LONG_PRODUCT(c[i], signals[i]);
        sum += (uint64_t)term;
        eighth += term >> 3;
    }
    const int32_t far = INT32_C(3) << 26; /* in the eighth's upper word: a sum of 1.5 * 2^62 */
    int32_t upper = (int32_t)(eighth >> 32);
    if (upper > far || upper < -far)
        return (upper < 0 ? -far : far) * (INT64_C(8) << 32) + (uint32_t)sum;
    return (int64_t)sum;
}

SGC_KERNEL int64_t sgc_sos_sum(const int32_t *c, int32_t u, const sgc_sos_state *in, const sgc_sos_state *out)
{
    int64_t sum = SGC_LONG_PRODUCT(c[1], in->v1);
    sum += SGC_LONG_PRODUCT(c[2], in->v2);
    sum += SGC_LONG_PRODUCT(c[4], out->v2);
    sum += SGC_LONG_PRODUCT(c[0], u);
    return sum + SGC_LONG_PRODUCT(c[3], out->v1);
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
    int32_t half_bit = (int32_t)((uint32_t)v << 1 >> config->fraction & 1U);
    return sgc_limit((v >> config->fraction) + half_bit, config->largest);
}

/* `long_sums` and `rounding` are the configuration's, given apart so that the usual case is compiled by itself. */
SGC_INLINE int32_t sgc_sos_section(const sgc_sos_config *config, int long_sums, sgc_rounding rounding, const int32_t *c,
                                   int32_t u, const sgc_sos_state *in, sgc_sos_state *out)
{
    int64_t sum = long_sums ? sgc_sos_long_sum(c, u, in, out) : sgc_sos_sum(c, u, in, out);
    sum += sgc_rounding_bias(sum, config->mask, rounding, &out->remainder);
    return sgc_shift_saturated(sum, config->shift, config->scale);
}

SGC_INLINE int32_t sgc_sos_cascade(const sgc_sos_config *config, int long_sums, sgc_rounding rounding,
                                   sgc_sos_state *states, int32_t x)
{
    int32_t u = sgc_sos_input(config, x);
    const int32_t *c = config->coefficients, *end = c + config->length;
    sgc_sos_state past = *states;
    sgc_sos_remember(states, u);
    SGC_UNROLL
    do {
        u = sgc_sos_section(config, long_sums, rounding, c, u, &past, ++states);
        past.v1 = states->v1;
        past.v2 = states->v2;
        sgc_sos_remember(states, u);
        c += SGC_SOS_SECTION_LENGTH;
    } while (c != end);
    return sgc_sos_output(config, u);
}

SGC_INLINE int32_t sgc_sos_step_inline(const sgc_sos_config *config, sgc_sos_state *states, int32_t x)
{
    return sgc_sos_cascade(config, config->long_sums, config->rounding, states, x);
}

#endif
