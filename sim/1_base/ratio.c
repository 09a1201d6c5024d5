#include "1_base/ratio.h"

#include <math.h>

int64_t sgc_gcd(int64_t a, int64_t b)
{
    while (b) {
        int64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a;
}

sgc_ratio sgc_ratio_of(int64_t num, int64_t den)
{
    int64_t common = sgc_gcd(num, den);
    return (sgc_ratio){num / common, den / common};
}

bool sgc_ratio_of_decimal(double value, sgc_ratio *ratio)
{
    /* A double holds 15 digits. Reading the value and scaling it each round once, by 1.1e-16 of it at most. */
    for (int64_t den = 1; value * (double)den < 1e15; den *= 10) {
        double scaled = value * (double)den;
        if (fabs(scaled - round(scaled)) <= 5e-16 * scaled) {
            *ratio = sgc_ratio_of((int64_t)round(scaled), den);
            return true;
        }
        if (den > INT64_MAX / 10)
            break;
    }
    return false;
}

bool sgc_ratio_multiply(sgc_ratio a, sgc_ratio b, sgc_ratio *product)
{
    sgc_ratio left = sgc_ratio_of(a.num, b.den), right = sgc_ratio_of(b.num, a.den);
    return !__builtin_mul_overflow(left.num, right.num, &product->num) &&
           !__builtin_mul_overflow(left.den, right.den, &product->den);
}

bool sgc_ratio_add(sgc_ratio a, sgc_ratio b, sgc_ratio *sum)
{
    int64_t common = sgc_gcd(a.den, b.den), left, right, den;
    if (__builtin_mul_overflow(a.num, b.den / common, &left) || __builtin_mul_overflow(b.num, a.den / common, &right) ||
        __builtin_mul_overflow(a.den, b.den / common, &den) || __builtin_add_overflow(left, right, &left))
        return false;
    *sum = sgc_ratio_of(left, den);
    return true;
}
