/* Polynomials in s or z, with real coefficients. */
#ifndef SGC_SYSTEMS_POLYNOMIAL_H
#define SGC_SYSTEMS_POLYNOMIAL_H

#include "1_base/error.h"

#include <complex.h>

enum { SGC_MOST_ORDER = 64 };

typedef struct {
    size_t degree;
    double c[SGC_MOST_ORDER + 1]; /* in descending powers. The first is 0 only if it is the only one */
} sgc_polynomial;

/* From order + 1 coefficients, of which leading zeros are dropped. The rest must fit. */
void sgc_polynomial_set(sgc_polynomial *polynomial, const double *coefficients, size_t order);

/* Infinite at a pole. At a real point, roots that both polynomials have there cancel, and are divided out of them. */
double complex sgc_quotient_at(sgc_polynomial *numerator, sgc_polynomial *denominator, double complex p);

/* As many as its degree. Those at 0, 1 and -1 are exact. */
bool sgc_polynomial_roots(const sgc_polynomial *polynomial, double complex *roots, sgc_error *error);

#endif
