#include "3_math/systems/polynomial.h"

#include "3_math/numerics/eigenvalues.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

void sgc_polynomial_set(sgc_polynomial *polynomial, const double *coefficients, size_t order)
{
    size_t first = 0;
    while (first < order && coefficients[first] == 0)
        first++;
    polynomial->degree = order - first;
    memcpy(polynomial->c, &coefficients[first], (polynomial->degree + 1) * sizeof *coefficients);
}

/* A long double has the range for the 64th power of any frequency. */
static long double complex value_at(const sgc_polynomial *polynomial, double complex p)
{
    long double complex value = 0;
    for (size_t i = 0; i <= polynomial->degree; i++)
        value = value * p + polynomial->c[i];
    return value;
}

/* As far as the coefficients can tell: 1 - 1.9 + 0.9 is not 0 in binary. */
static bool is_root(const sgc_polynomial *polynomial, double x)
{
    long double size = 0;
    for (size_t i = 0; i <= polynomial->degree; i++)
        size = size * fabs(x) + fabs(polynomial->c[i]);
    return polynomial->degree > 0 && cabsl(value_at(polynomial, x)) <= DBL_EPSILON * size;
}

/* Divides out every root at x, and counts them. */
static size_t remove_roots(sgc_polynomial *polynomial, double x)
{
    size_t count = 0;
    for (; is_root(polynomial, x); count++, polynomial->degree--)
        for (size_t i = 1; i < polynomial->degree; i++)
            polynomial->c[i] += x * polynomial->c[i - 1];
    return count;
}

double complex sgc_quotient_at(sgc_polynomial *numerator, sgc_polynomial *denominator, double complex p)
{
    size_t zeros = cimag(p) == 0 ? remove_roots(numerator, creal(p)) : 0;
    size_t poles = cimag(p) == 0 ? remove_roots(denominator, creal(p)) : 0;
    if (zeros > poles || numerator->c[0] == 0)
        return 0;
    long double complex divisor = value_at(denominator, p);
    double complex value = divisor == 0 ? INFINITY : (double complex)(value_at(numerator, p) / divisor);
    return poles > zeros ? copysign(INFINITY, creal(value)) : value;
}

bool sgc_polynomial_roots(const sgc_polynomial *polynomial, double complex *roots, sgc_error *error)
{
    static const double exact[] = {0, 1, -1};
    sgc_polynomial rest = *polynomial;
    for (size_t i = 0; i < SGC_COUNT(exact); i++)
        for (size_t count = remove_roots(&rest, exact[i]); count; count--)
            *roots++ = exact[i];
    size_t n = rest.degree;
    double *companion = sgc_allocate(n * n, sizeof *companion, error);
    if (!companion)
        return false;
    for (size_t i = 0; i < n; i++) {
        companion[i * n] = -rest.c[i + 1] / rest.c[0];
        if (i + 1 < n)
            companion[i * n + i + 1] = 1;
    }
    bool found = sgc_eigenvalues(n, companion, roots, error);
    free(companion);
    return found;
}
