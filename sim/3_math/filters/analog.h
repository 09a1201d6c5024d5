/* The classical analog low passes, with their edge at 1 rad/s. */
#ifndef SGC_FILTERS_ANALOG_H
#define SGC_FILTERS_ANALOG_H

#include "1_base/error.h"

#include <complex.h>

enum { SGC_MOST_FILTER_ORDER = 16 };

/* The edge is at half power for the first two, where the gain leaves the ripple for Chebyshev I and elliptic, and where
 * it reaches the stop band for Chebyshev II.
 */
typedef enum { SGC_BUTTERWORTH, SGC_BESSEL, SGC_CHEBYSHEV1, SGC_CHEBYSHEV2, SGC_ELLIPTIC } sgc_family;

typedef struct {
    sgc_family family;
    size_t order;              /* 1..SGC_MOST_FILTER_ORDER */
    double ripple_db, stop_db; /* 0 < ripple_db < stop_db, where the family has them */
} sgc_analog_low_pass;

/* Of a real polynomial. A complex root stands for its conjugate too, which is not listed. */
typedef struct {
    double complex at[SGC_MOST_FILTER_ORDER];
    size_t count;
} sgc_roots;

static inline void sgc_roots_add(sgc_roots *roots, double complex root)
{
    roots->at[roots->count++] = cimag(root) < 0 ? conj(root) : root;
}

size_t sgc_roots_degree(const sgc_roots *roots);

/* From degree + 1 coefficients in descending powers, of which the first is not 0. */
bool sgc_roots_of(const double *coefficients, size_t degree, sgc_roots *roots, sgc_error *error);

/* The zeros are the finite ones. */
bool sgc_analog_roots(const sgc_analog_low_pass *filter, sgc_roots *zeros, sgc_roots *poles, sgc_error *error);

/* The peak of the pass band is 1. */
double sgc_analog_dc_gain(const sgc_analog_low_pass *filter);

#endif
