/* Small questions about an array of doubles. */
#ifndef SGC_NUMERICS_VECTOR_H
#define SGC_NUMERICS_VECTOR_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>

static inline double sgc_largest_magnitude(const double *values, size_t count)
{
    double most = 0;
    for (size_t i = 0; i < count; i++)
        most = fmax(most, fabs(values[i]));
    return most;
}

static inline bool sgc_all_finite(const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!isfinite(values[i]))
            return false;
    return true;
}

static inline double sgc_power_of_two_near(double value)
{
    return isnormal(value) ? ldexp(1, ilogb(value)) : 1;
}

#endif
