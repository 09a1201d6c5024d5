/* A cascade of second-order sections in direct form I, on signals of up to 32 bits.
 *
 *   u    = x * 2^fraction is the first section's input; each section feeds the next
 *   v[n] = sat_32(round((b0*u[n] + b1*u[n-1] + b2*u[n-2] + a1*v[n-1] + a2*v[n-2]) / 2^shift))
 *   y    = sat_width(nearest(v / 2^fraction)), from the last section
 *
 * Feedback terms are added, as in CMSIS-DSP: the opposite of SciPy's and MATLAB's sign.
 * x, y      signed, of `width` bits. A wider x is clamped. The sum takes 66 bits and cannot wrap.
 * Error     each section's rounding is fed back, and each fraction bit halves it. `sigchain prove sos` bounds it.
 */
#ifndef SIGCHAIN_SOS_H
#define SIGCHAIN_SOS_H

#include <sigchain/block.h>

SGC_BEGIN_DECLS

enum { SGC_SOS_MOST_SECTIONS = 8, SGC_SOS_SECTION_LENGTH = 5 };

typedef struct {
    const int32_t *coefficients; /* b0 b1 b2 a1 a2 of each section. The configuration goes on pointing to them */
    uint8_t sections;            /* 1..8 */
    uint8_t shift;               /* 0..31 */
    uint8_t width;               /* 2..32 */
    uint8_t fraction;            /* 0..32 - width */
    sgc_rounding rounding;
} sgc_sos_settings;

typedef struct {
    const int32_t *coefficients;
    int32_t largest; /* 2^(width - 1) - 1 */
    uint32_t mask;   /* 2^shift - 1 */
    uint32_t scale;  /* 2^(32 - shift), modulo 2^32 */
    uint8_t length;  /* of the coefficients */
    uint8_t shift, fraction;
    uint8_t long_sums; /* a section's coefficients sum to 2^32 or more in magnitude, which takes longer */
    sgc_rounding rounding;
} sgc_sos_config;

/* The past of one signal. A cascade needs an array of SGC_SOS_STATES(sections): its input's, then each section's. */
typedef struct {
    int32_t v1, v2;
    uint32_t remainder;
} sgc_sos_state;

#define SGC_SOS_STATES(sections) ((sections) + 1)

/* Zero the states after a change of configuration. */
sgc_refusal sgc_sos_configure(sgc_sos_config *config, const sgc_sos_settings *settings);

int32_t sgc_sos_step(const sgc_sos_config *config, sgc_sos_state *states, int32_t x);

/* `count` steps. x and y may be the same buffer. */
void sgc_sos_buffer(const sgc_sos_config *config, sgc_sos_state *states, const int32_t *x, int32_t *y, size_t count);

SGC_END_DECLS

#endif
