/* Exact arithmetic on times and rates, which are never negative. A function returns false on overflow. */
#ifndef SGC_BASE_RATIO_H
#define SGC_BASE_RATIO_H

#include <sigchain/base.h>

int64_t sgc_gcd(int64_t a, int64_t b);

/* num/den in lowest terms. */
sgc_ratio sgc_ratio_of(int64_t num, int64_t den);

/* The decimal fraction that a double stands for, to 15 digits: 1/10 for 0.1. */
bool sgc_ratio_of_decimal(double value, sgc_ratio *ratio);

bool sgc_ratio_multiply(sgc_ratio a, sgc_ratio b, sgc_ratio *product);

bool sgc_ratio_add(sgc_ratio a, sgc_ratio b, sgc_ratio *sum);

static inline bool sgc_ratio_equal(sgc_ratio a, sgc_ratio b)
{
    return a.num == b.num && a.den == b.den;
}

static inline sgc_ratio sgc_ratio_inverse(sgc_ratio ratio)
{
    return (sgc_ratio){ratio.den, ratio.num};
}

static inline double sgc_ratio_value(sgc_ratio ratio)
{
    return (double)ratio.num / (double)ratio.den;
}

#endif
