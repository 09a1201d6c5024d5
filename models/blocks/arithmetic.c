#include "arithmetic.h"

int32_t sgc_divide_rounded(int32_t n, uint16_t d, sgc_rounding rounding, uint16_t *remainder)
{
    int32_t divisor = d;
    if (rounding == SGC_ROUND_CARRY)
        n += *remainder;
    else if (rounding == SGC_ROUND_NEAREST)
        n += divisor >> 1;

    int32_t quotient = n / divisor, rest = n % divisor;
    if (rest < 0 && rounding != SGC_ROUND_ZERO) {
        quotient--;
        rest += divisor;
    }
    if (rounding == SGC_ROUND_CARRY)
        *remainder = (uint16_t)rest;
    return quotient;
}

/* Long division, a bit at a time: the compiler's own takes over 800 bytes on a Cortex-M3.
 * For n < 0, floor(n/d) is the complement of floor(~n/d), where ~n is not negative.
 */
int64_t sgc_divide_nearest(int64_t n, int64_t d)
{
    n += d >> 1;
    uint64_t bits = (uint64_t)(n < 0 ? ~n : n);
    uint64_t remainder = 0;
    for (uint8_t i = 0; i < 64; i++) {
        remainder = remainder << 1 | bits >> 63;
        bits <<= 1;
        if (remainder >= (uint64_t)d) {
            remainder -= (uint64_t)d;
            bits |= 1U;
        }
    }
    return n < 0 ? ~(int64_t)bits : (int64_t)bits;
}
