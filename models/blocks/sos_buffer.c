#include <sigchain/inline/sos.h>

/* Short enough for a processor to overlap the sections, and of a fixed length for the compiler's vector code. */
enum { CHUNK = 32 };

/* A call keeps the test for saturation a branch. As a conditional move it would lengthen the loop of the feedback. */
SGC_OUT_OF_LINE int64_t saturated(int64_t quotient)
{
    return quotient < 0 ? INT32_MIN : INT32_MAX;
}

/* One section over a chunk, in place, so that its coefficients and its past stay in registers.
 * `rounding` is the configuration's, given apart so that each is compiled by itself.
 */
SGC_INLINE void filter(const sgc_sos_config *config, sgc_rounding rounding, const int32_t *c, sgc_sos_state in,
                       sgc_sos_state *state, int32_t *v)
{
    const int32_t kept[] = {c[0], c[1], c[2], c[3], c[4]};
    const uint32_t mask = config->mask;
    const uint8_t shift = config->shift;
    sgc_sos_state out = *state;
    SGC_UNROLL
    for (size_t i = 0; i < CHUNK; i++) {
        int32_t u = v[i];
        int64_t sum = sgc_sos_sum(kept, u, &in, &out);
        int64_t newest = (sum + sgc_rounding_bias(sum, mask, rounding, &out.remainder)) >> shift;
        if (SGC_SELDOM(newest != (int32_t)newest))
            newest = saturated(newest);
        v[i] = (int32_t)newest;
        sgc_sos_remember(&in, u);
        sgc_sos_remember(&out, v[i]);
    }
    *state = out;
}

static void filter_chunk(const sgc_sos_config *config, sgc_sos_state *states, const int32_t *x, int32_t *y)
{
    const sgc_sos_config kept = *config;
    int32_t v[CHUNK];
    for (size_t i = 0; i < CHUNK; i++)
        v[i] = sgc_sos_input(&kept, x[i]);
    sgc_sos_state in = *states;
    states->v1 = v[CHUNK - 1];
    states->v2 = v[CHUNK - 2];
    for (const int32_t *c = kept.coefficients; c != kept.coefficients + kept.length; c += SGC_SOS_SECTION_LENGTH) {
        const sgc_sos_state next = *++states;
        if (kept.rounding == SGC_ROUND_FLOOR)
            filter(config, SGC_ROUND_FLOOR, c, in, states, v);
        else
            filter(config, kept.rounding, c, in, states, v);
        in = next;
    }
    for (size_t i = 0; i < CHUNK; i++)
        y[i] = sgc_sos_output(&kept, v[i]);
}

void sgc_sos_buffer(const sgc_sos_config *config, sgc_sos_state *states, const int32_t *x, int32_t *y, size_t count)
{
    size_t i = 0;
    for (; !config->long_sums && count - i >= CHUNK; i += CHUNK)
        filter_chunk(config, states, x + i, y + i);
    for (; i < count; i++)
        y[i] = sgc_sos_step(config, states, x[i]);
}
