/* A filter with a finite impulse response, which may decimate.
 *
 *   y = sat_width(round(sum(taps[k] * x[n-k]) / 2^shift)) on every `decimate`th input. In between y holds.
 *
 * x, y      signed, of `width` bits. A wider x is clamped.
 *           Settings are refused unless sum(|taps|) * 2^(width-1) + 2^shift <= 2^63, so the sum cannot wrap.
 * Error     one rounding: under 1 LSB, and at most half with SGC_ROUND_NEAREST.
 */
#ifndef SIGCHAIN_FIR_H
#define SIGCHAIN_FIR_H

#include <sigchain/block.h>

SGC_BEGIN_DECLS

enum { SGC_FIR_MOST_TAPS = 1024, SGC_FIR_MOST_DOUBLED = 64 };

typedef struct {
    const int32_t *taps; /* the newest input's first. The configuration goes on pointing to them */
    uint16_t count;      /* 1..1024 */
    uint8_t shift;       /* 0..31 */
    uint8_t width;       /* 2..32 */
    uint16_t decimate;   /* 1..256 */
    sgc_rounding rounding;
} sgc_fir_settings;

/* From the cheapest: what is sure to fit 32 bits. */
typedef enum {
    SGC_FIR_SHORT,   /* the whole sum, rounded */
    SGC_FIR_GROUPED, /* any eight products in a row */
    SGC_FIR_LONG
} sgc_fir_path;

typedef struct {
    const int32_t *taps;
    int32_t largest; /* 2^(width - 1) - 1 */
    uint32_t mask;   /* 2^shift - 1 */
    uint32_t scale;  /* 2^(32 - shift), modulo 2^32 */
    uint16_t count, decimate;
    uint8_t shift;
    sgc_fir_path path;
    sgc_rounding rounding;
} sgc_fir_config;

typedef struct {
    size_t newest; /* its place in the history */
    uint16_t phase;
    uint32_t remainder;
    int32_t y;
} sgc_fir_state;

/* The length of the history, an array of int32_t that starts at zero like the state. A short filter keeps each input
 * twice, so that its sum never runs round the end.
 */
#define SGC_FIR_HISTORY(count) ((count) <= SGC_FIR_MOST_DOUBLED ? 2 * (count) : (count))

/* Zero the state and the history after a change of configuration. */
sgc_refusal sgc_fir_configure(sgc_fir_config *config, const sgc_fir_settings *settings);

int32_t sgc_fir_step(const sgc_fir_config *config, sgc_fir_state *state, int32_t *history, int32_t x);

/* `count` steps, with an output for each. x and y may be the same buffer. */
void sgc_fir_buffer(const sgc_fir_config *config, sgc_fir_state *state, int32_t *history, const int32_t *x, int32_t *y,
                    size_t count);

SGC_END_DECLS

#endif
