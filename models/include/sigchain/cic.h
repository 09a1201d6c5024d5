/* A decimator of cascaded integrators and combs: the filter whose taps are `order` runs of `decimate` ones, convolved.
 *
 *   y = sat_32(round(sum(taps[k] * x[n-k]) / 2^shift)) on every `decimate`th input. In between y holds.
 *
 * x         signed, of `width` bits. A wider x is clamped. The gain at DC is decimate^order / 2^shift.
 * y         int32. The integrators wrap at 64 bits, which the combs undo: settings are refused unless
 *           decimate^order * 2^(width-1) + 2^shift <= 2^63.
 * Error     one rounding: under 1 LSB, and at most half with SGC_ROUND_NEAREST.
 */
#ifndef SIGCHAIN_CIC_H
#define SIGCHAIN_CIC_H

#include <sigchain/block.h>

SGC_BEGIN_DECLS

enum { SGC_CIC_MOST_ORDER = 6 };

typedef struct {
    uint8_t order;     /* 1..6 */
    uint16_t decimate; /* 2..4096 */
    uint8_t shift;     /* 0..62 */
    uint8_t width;     /* 2..32 */
    sgc_rounding rounding;
} sgc_cic_settings;

typedef struct {
    int64_t mask;    /* 2^shift - 1 */
    int32_t largest; /* 2^(width - 1) - 1 */
    uint16_t decimate;
    uint8_t order, shift;
    sgc_rounding rounding;
} sgc_cic_config;

typedef struct {
    uint64_t integrators[SGC_CIC_MOST_ORDER], combs[SGC_CIC_MOST_ORDER];
    int64_t remainder;
    int32_t y;
    uint16_t phase;
} sgc_cic_state;

/* Zero the state after a change of configuration. */
sgc_refusal sgc_cic_configure(sgc_cic_config *config, const sgc_cic_settings *settings);

int32_t sgc_cic_step(const sgc_cic_config *config, sgc_cic_state *state, int32_t x);

/* `count` steps, with an output for each. x and y may be the same buffer. */
void sgc_cic_buffer(const sgc_cic_config *config, sgc_cic_state *state, const int32_t *x, int32_t *y, size_t count);

SGC_END_DECLS

#endif
