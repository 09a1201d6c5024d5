/* Products, rounding and saturation of the blocks on 32-bit signals.
 *
 * The headers of this folder hold those blocks' steps. The library's functions call them, and so does an exported
 * chain, where a constant configuration folds away. Only the functions named sgc_NAME_step_inline are for users.
 */
#ifndef SIGCHAIN_INLINE_WIDE_H
#define SIGCHAIN_INLINE_WIDE_H

#include <sigchain/block.h>

#if defined(__GNUC__) && defined(__OPTIMIZE__)
#define SGC_INLINE static inline __attribute__((always_inline))
#define SGC_OUT_OF_LINE static __attribute__((noinline, unused))
#define SGC_SELDOM(condition) __builtin_expect(condition, 0)
#else
#define SGC_INLINE static inline
#define SGC_OUT_OF_LINE static inline
#define SGC_SELDOM(condition) (condition)
#endif

/* Thumb-1, as on a Cortex-M0, has no long multiplication, and the compiler's routine takes 64 bits by 64. It also loads
 * a coefficient in fewer instructions than it multiplies by a constant, so its loops stay loops. And it has eight
 * full registers, which a kernel needs for itself. Define SGC_SPLIT_PRODUCTS for another such processor.
 */
#if (defined(__thumb__) && !defined(__thumb2__)) || defined(SGC_SPLIT_PRODUCTS)
#define SGC_LONG_PRODUCT(a, b) sgc_split_product(a, b)
#define SGC_KEEP_LOOPS
#define SGC_KERNEL SGC_OUT_OF_LINE
#else
#define SGC_KERNEL SGC_INLINE
#define SGC_LONG_PRODUCT(a, b) ((int64_t)(a) * (b))
#endif

/* Before a loop whose count is a constant of the configuration. The library, where it is not, keeps its loops. */
#if defined(__GNUC__) && __GNUC__ >= 8 && !defined(__OPTIMIZE_SIZE__) && !defined(SGC_KEEP_LOOPS)
#define SGC_UNROLL _Pragma("GCC unroll 8")
#else
#define SGC_UNROLL
#endif

/* a*b, from products of 16 bits by 16. */
SGC_INLINE int64_t sgc_split_product(int32_t a, int32_t b)
{
    int32_t a_low = (uint16_t)a, a_high = a >> 16, b_low = (uint16_t)b, b_high = b >> 16;
    int32_t first = a_high * b_low + (int32_t)(((uint32_t)a_low * (uint32_t)b_low) >> 16);
    int32_t second = a_low * b_high + (int32_t)(uint16_t)first;
    int32_t upper = a_high * b_high + (first >> 16) + (second >> 16);
    uint32_t lower = (uint32_t)a * (uint32_t)b;
    return (int64_t)((uint64_t)(uint32_t)upper << 32 | lower);
}

/* Clamps to -largest - 1..largest. */
SGC_INLINE int32_t sgc_limit(int32_t value, int32_t largest)
{
    if (SGC_SELDOM((uint32_t)value + (uint32_t)largest + 1U > 2U * (uint32_t)largest + 1U))
        return value < 0 ? ~largest : largest;
    return value;
}

/* What to add to a sum so that floor(sum / 2^shift) rounds as asked. `mask` is 2^shift - 1. The sum's own bits that
 * matter are its sign and its lower word.
 */
SGC_INLINE uint32_t sgc_rounding_bias(int64_t sum, uint32_t mask, sgc_rounding rounding, uint32_t *remainder)
{
    if (rounding == SGC_ROUND_FLOOR)
        return 0;
    if (rounding == SGC_ROUND_NEAREST)
        return (mask + 1U) >> 1;
    if (rounding == SGC_ROUND_ZERO)
        return sum < 0 ? mask : 0;
    uint32_t carried = *remainder;
    *remainder = ((uint32_t)sum + carried) & mask;
    return carried;
}

/* sat_32(floor(sum / 2^shift)), for a shift up to 31, where `scale` is 2^(32 - shift) modulo 2^32.
 * This takes a third of the instructions of a 64-bit shift.
 */
SGC_INLINE int32_t sgc_shift_saturated(int64_t sum, uint8_t shift, uint32_t scale)
{
    int32_t upper = (int32_t)(sum >> 32);
    int32_t quotient = (int32_t)(((uint32_t)sum >> shift) + (uint32_t)upper * scale);
    /* cppcheck-suppress shiftTooManyBitsSigned ; it spreads the sign, as the library asserts */
    if (SGC_SELDOM(upper >> shift != quotient >> 31))
        /* cppcheck-suppress shiftTooManyBitsSigned */
        return INT32_MAX ^ (upper >> 31);
    return quotient;
}

#endif
