/* Closed intervals of reals. An end is rounded outward only where it is inexact, so whole numbers stay sharp. */
#ifndef SGC_READER_INTERVAL_H
#define SGC_READER_INTERVAL_H

#include <gmp.h>
#include <math.h>
#include <stdbool.h>

typedef struct {
    double low, high;
} interval;

#define ANYWHERE ((interval){-INFINITY, INFINITY})

static inline interval point_at(double value)
{
    return (interval){value, value};
}

static inline bool lies_within(interval inner, interval outer)
{
    return inner.low >= outer.low && inner.high <= outer.high;
}

static inline bool same_interval(interval a, interval b)
{
    return a.low == b.low && a.high == b.high;
}

static inline interval overlap(interval a, interval b)
{
    return (interval){fmax(a.low, b.low), fmin(a.high, b.high)};
}

static inline interval hull(interval a, interval b)
{
    return (interval){fmin(a.low, b.low), fmax(a.high, b.high)};
}

static inline interval whole_numbers_in(interval a)
{
    return (interval){ceil(a.low), floor(a.high)};
}

interval interval_plus(interval a, interval b);
interval interval_times(interval a, double factor);
interval interval_over(interval a, double divisor); /* which is above 0 */
interval interval_times_rational(interval a, const mpq_t factor);

/* What so many bits hold. Above 2^53 the upper end is the last double that fits. */
interval range_of_bits(unsigned bits, bool is_signed);

#endif
