#include "3_math/systems/stability.h"

#include <stdlib.h>

/* Each step of the test doubles the bits of a coefficient and adds one, so n steps take fewer than 32 * 2^n. */
enum { LIMBS = 1 << SGC_MOST_IIR_ORDER };

/* In two's complement, the lowest limb first. */
typedef struct {
    uint32_t limb[LIMBS];
} big_integer;

static big_integer big_of(int32_t value)
{
    big_integer big = {{(uint32_t)value}};
    for (size_t i = 1; i < LIMBS; i++)
        big.limb[i] = value < 0 ? UINT32_MAX : 0;
    return big;
}

static big_integer product(const big_integer *a, const big_integer *b)
{
    big_integer result = {{0}};
    for (size_t i = 0; i < LIMBS; i++) {
        uint64_t carry = 0;
        for (size_t j = 0; i + j < LIMBS; j++) {
            carry += (uint64_t)a->limb[i] * b->limb[j] + result.limb[i + j];
            result.limb[i + j] = (uint32_t)carry;
            carry >>= 32;
        }
    }
    return result;
}

static void subtract(big_integer *from, const big_integer *amount)
{
    uint64_t borrow = 0;
    for (size_t i = 0; i < LIMBS; i++) {
        uint64_t difference = (uint64_t)from->limb[i] - amount->limb[i] - borrow;
        from->limb[i] = (uint32_t)difference;
        borrow = difference >> 63;
    }
}

static bool is_positive(const big_integer *big)
{
    uint32_t any = 0;
    for (size_t i = 0; i < LIMBS; i++)
        any |= big->limb[i];
    return any != 0 && big->limb[LIMBS - 1] >> 31 == 0;
}

/* p is stable if and only if |p[n]| < p[0] and p[0] p - p[n] reversed(p), whose last term is 0, is stable. */
static bool passes_schur_cohn(const double *a, size_t order)
{
    big_integer rows[2][SGC_MOST_IIR_ORDER + 1];
    for (size_t k = 0; k <= order; k++)
        rows[order % 2][k] = big_of((int32_t)a[k]);
    for (size_t n = order; n > 0; n--) {
        big_integer *p = rows[n % 2], *next = rows[(n - 1) % 2];
        for (size_t k = 0; k < n; k++) {
            big_integer mirrored = product(&p[n], &p[n - k]);
            next[k] = product(&p[0], &p[k]);
            subtract(&next[k], &mirrored);
        }
        if (!is_positive(&next[0]))
            return false;
    }
    return true;
}

/* Jury's conditions for the third order fit 64 bits, and a design asks millions of times. A lower order is the same
 * with roots at 0.
 */
bool sgc_is_schur_stable(const double *a, size_t order)
{
    if (order > 3)
        return passes_schur_cohn(a, order);
    int64_t a0 = (int64_t)a[0], a1 = order > 0 ? (int64_t)a[1] : 0;
    int64_t a2 = order > 1 ? (int64_t)a[2] : 0;
    int64_t a3 = order > 2 ? (int64_t)a[3] : 0;
    return a0 + a1 + a2 + a3 > 0 && a0 - a1 + a2 - a3 > 0 && llabs(a3) < a0 &&
           a0 * a0 - a3 * a3 > llabs(a0 * a2 - a1 * a3);
}
