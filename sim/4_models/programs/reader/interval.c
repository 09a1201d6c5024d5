#include "interval.h"

/* `missed` has the sign of the true value less the rounded one. Past the largest double it is not a number. */
static double outward(double rounded, double missed, double toward)
{
    if (isnan(rounded))
        return toward;
    bool short_of_it = toward > 0 ? !(missed <= 0) : !(missed >= 0);
    return short_of_it ? nextafter(rounded, toward) : rounded;
}

/* Knuth's two-sum gives what the addition lost. */
static double sum_toward(double a, double b, double toward)
{
    double sum = a + b, b_part = sum - a;
    return outward(sum, (a - (sum - b_part)) + (b - b_part), toward);
}

static double product_toward(double a, double b, double toward)
{
    double product = a * b;
    return outward(product, fma(a, b, -product), toward);
}

static double quotient_toward(double a, double divisor, double toward)
{
    double quotient = a / divisor;
    return outward(quotient, fma(-quotient, divisor, a), toward);
}

interval interval_plus(interval a, interval b)
{
    return (interval){sum_toward(a.low, b.low, -INFINITY), sum_toward(a.high, b.high, INFINITY)};
}

interval interval_times(interval a, double factor)
{
    if (factor == 0)
        return point_at(0);
    return (interval){product_toward(factor > 0 ? a.low : a.high, factor, -INFINITY),
                      product_toward(factor > 0 ? a.high : a.low, factor, INFINITY)};
}

interval interval_over(interval a, double divisor)
{
    if (divisor == 1)
        return a;
    return (interval){quotient_toward(a.low, divisor, -INFINITY), quotient_toward(a.high, divisor, INFINITY)};
}

interval interval_times_rational(interval a, const mpq_t factor)
{
    double toward_zero = mpq_get_d(factor);
    if (!isfinite(toward_zero))
        return ANYWHERE;
    mpq_t back;
    mpq_init(back);
    mpq_set_d(back, toward_zero);
    double away = mpq_equal(back, factor) ? toward_zero : nextafter(toward_zero, copysign(INFINITY, mpq_sgn(factor)));
    mpq_clear(back);
    return hull(interval_times(a, toward_zero), interval_times(a, away));
}

interval range_of_bits(unsigned bits, bool is_signed)
{
    double beyond = ldexp(1, (int)bits - is_signed);
    return (interval){is_signed ? -beyond : 0, floor(nextafter(beyond, 0))};
}
