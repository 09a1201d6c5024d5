/* A gain and an offset, on signals of up to 32 bits.
 *
 *   y = sat_width(round(gain * x / 2^shift) + offset)
 *
 * x, y      signed, of `width` bits. A wider x is clamped. The sum takes 64 bits and cannot wrap.
 * Error     one rounding: under 1 LSB, and at most half with SGC_ROUND_NEAREST.
 */
#ifndef SIGCHAIN_CALIBRATE_H
#define SIGCHAIN_CALIBRATE_H

#include <sigchain/block.h>

SGC_BEGIN_DECLS

typedef struct {
    int32_t gain, offset;
    uint8_t shift; /* 0..31 */
    uint8_t width; /* 2..32 */
    sgc_rounding rounding;
} sgc_calibrate_settings;

typedef struct {
    int64_t offset; /* times 2^shift */
    int32_t gain;
    int32_t largest; /* 2^(width - 1) - 1 */
    uint32_t mask;   /* 2^shift - 1 */
    uint32_t scale;  /* 2^(32 - shift), modulo 2^32 */
    uint8_t shift;
    sgc_rounding rounding;
} sgc_calibrate_config;

typedef struct {
    uint32_t remainder;
} sgc_calibrate_state;

/* Zero the state after a change of `shift` or `rounding`. */
sgc_refusal sgc_calibrate_configure(sgc_calibrate_config *config, const sgc_calibrate_settings *settings);

int32_t sgc_calibrate_step(const sgc_calibrate_config *config, sgc_calibrate_state *state, int32_t x);

/* `count` steps. x and y may be the same buffer. */
void sgc_calibrate_buffer(const sgc_calibrate_config *config, sgc_calibrate_state *state, const int32_t *x, int32_t *y,
                          size_t count);

SGC_END_DECLS

#endif
