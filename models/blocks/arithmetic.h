/* Saturation and rounding, for all blocks. Each operand is widened before it is used, as int may have 16 bits. */
#ifndef SGC_BLOCKS_ARITHMETIC_H
#define SGC_BLOCKS_ARITHMETIC_H

#include <sigchain/block.h>

/* C leaves two things to the compiler that the blocks rely on. One that chose otherwise stops here. */
typedef char sgc_right_shift_is_arithmetic[(INT32_C(-5) >> 1) == -3 && (INT64_C(-5) >> 1) == -3 ? 1 : -1];
typedef char sgc_conversion_to_signed_wraps[(int32_t)UINT32_MAX == -1 ? 1 : -1];

static inline int32_t clamp32(int32_t value, int32_t low, int32_t high)
{
    value = value < low ? low : value;
    return value > high ? high : value;
}

static inline int64_t clamp64(int64_t value, int64_t low, int64_t high)
{
    return value < low ? low : value > high ? high : value;
}

static inline int16_t saturate(int32_t value)
{
    return (int16_t)clamp32(value, INT16_MIN, INT16_MAX);
}

static inline uint32_t magnitude32(int32_t value)
{
    return value < 0 ? 0U - (uint32_t)value : (uint32_t)value;
}

static inline int32_t product(int16_t a, int16_t b)
{
    return (int32_t)a * b;
}

static inline int is_rounding(sgc_rounding rounding)
{
    return (unsigned)rounding <= (unsigned)SGC_ROUND_CARRY;
}

/* sat(round(sum / 2^shift)), for a shift of at most 16. */
static inline int16_t shift_rounded(int64_t sum, uint8_t shift, sgc_rounding rounding, uint16_t *remainder)
{
    if (rounding != SGC_ROUND_FLOOR) {
        uint32_t mask = (UINT32_C(1) << shift) - 1U;
        if (rounding == SGC_ROUND_CARRY) {
            sum += *remainder;
            *remainder = (uint16_t)((uint32_t)sum & mask);
        } else if (rounding == SGC_ROUND_NEAREST) {
            sum += (mask + 1U) >> 1;
        } else if (sum < 0) {
            sum += mask;
        }
    }
    /* A sum past 32 bits saturates at every such shift, so the shift itself can be a narrow one. */
    int32_t low = (int32_t)(uint32_t)sum, high = (int32_t)(sum >> 32);
    if (high != -(low < 0))
        low = high < 0 ? INT32_MIN : INT32_MAX;
    /* cppcheck-suppress shiftNegativeLHS ; asserted above to be arithmetic */
    return saturate(low >> shift);
}

/* round(n / d), for d > 0 and n + d within int32. */
int32_t sgc_divide_rounded(int32_t n, uint16_t d, sgc_rounding rounding, uint16_t *remainder);

/* nearest(n / d), for d > 0 and n + d within int64. It takes 64 rounds, so it is only for a change of settings. */
int64_t sgc_divide_nearest(int64_t n, int64_t d);

#endif
