/* What the blocks on 32-bit signals check and derive alike. */
#ifndef SGC_BLOCKS_WIDE_SETTINGS_H
#define SGC_BLOCKS_WIDE_SETTINGS_H

#include "arithmetic.h"

static inline sgc_refusal check_format(uint8_t shift, uint8_t most_shift, uint8_t width, sgc_rounding rounding)
{
    if (shift > most_shift)
        return "shift";
    if (width < 2 || width > 32)
        return "width";
    return is_rounding(rounding) ? NULL : "rounding";
}

/* 2^bits - 1, for up to 31 bits. */
static inline uint32_t ones(uint8_t bits)
{
    return (UINT32_C(1) << bits) - 1U;
}

static inline uint32_t scale_of(uint8_t shift)
{
    return UINT32_C(2) << (31 - shift);
}

static inline int32_t largest_of(uint8_t width)
{
    return (int32_t)ones((uint8_t)(width - 1));
}

static inline uint64_t sum_of_magnitudes(const int32_t *values, size_t count)
{
    uint64_t sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += magnitude32(values[i]);
    return sum;
}

/* The largest gain with gain * 2^(width - 1) + 2^shift <= 2^63. */
static inline uint64_t most_gain(uint8_t width, uint8_t shift)
{
    return ((UINT64_C(1) << 63) - (UINT64_C(1) << shift)) >> (width - 1);
}

#endif
