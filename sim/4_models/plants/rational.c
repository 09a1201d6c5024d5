#include "4_models/plants/rational.h"

#include "4_models/plants/coefficients.h"

#include <float.h>
#include <math.h>
#include <string.h>

static bool read_polynomial(const sgc_model *model, size_t setting, sgc_polynomial *polynomial, sgc_error *error)
{
    sgc_coefficients read;
    if (!sgc_coefficients_read(model, setting, &read, error))
        return false;
    size_t first = 0;
    while (first + 1 < read.columns && read.at[first] == 0)
        first++;
    polynomial->degree = read.columns - first - 1;
    if (read.rows > 1) {
        sgc_error_set(error, "a polynomial is one row of numbers");
    } else if (polynomial->degree > SGC_MOST_ORDER) {
        sgc_error_set(error, "the order is %zu, and the limit is %d", polynomial->degree, SGC_MOST_ORDER);
    } else {
        memcpy(polynomial->c, &read.at[first], (polynomial->degree + 1) * sizeof *read.at);
        return true;
    }
    return sgc_blame_setting(model, setting, error);
}

bool sgc_rational_read(const sgc_model *model, size_t num, size_t den, sgc_rational *ratio, sgc_error *error)
{
    if (!read_polynomial(model, num, &ratio->num, error) || !read_polynomial(model, den, &ratio->den, error))
        return false;
    if (ratio->den.c[0] == 0) {
        sgc_error_set(error, "the denominator is zero");
        return sgc_blame_setting(model, den, error);
    }
    if (ratio->num.degree <= ratio->den.degree)
        return true;
    sgc_error_set(error, "improper: its order of %zu is above the %zu of den=%.80s", ratio->num.degree,
                  ratio->den.degree, sgc_text(model, den));
    return sgc_blame_setting(model, num, error);
}

void sgc_rational_realise(const sgc_rational *ratio, sgc_state_space *system)
{
    size_t n = ratio->den.degree, missing = n - ratio->num.degree;
    const double *num = ratio->num.c, *den = ratio->den.c;
    *system = (sgc_state_space){.order = n, .c = {1}, .d = missing ? 0 : num[0] / den[0]};
    for (size_t i = 0; i < n; i++) {
        system->a[i * n] = -den[i + 1] / den[0];
        if (i + 1 < n)
            system->a[i * n + i + 1] = 1;
        system->b[i] = ((i + 1 < missing ? 0 : num[i + 1 - missing]) - system->d * den[i + 1]) / den[0];
    }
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

double complex sgc_rational_at(const sgc_rational *ratio, double complex p)
{
    sgc_rational rest = *ratio;
    size_t zeros = cimag(p) == 0 ? remove_roots(&rest.num, creal(p)) : 0;
    size_t poles = cimag(p) == 0 ? remove_roots(&rest.den, creal(p)) : 0;
    if (zeros > poles || ratio->num.c[0] == 0)
        return 0;
    long double complex den = value_at(&rest.den, p);
    double complex value = den == 0 ? INFINITY : (double complex)(value_at(&rest.num, p) / den);
    return poles > zeros ? copysign(INFINITY, creal(value)) : value;
}

static bool find_roots(const sgc_polynomial *polynomial, double complex *roots, sgc_error *error)
{
    static const double exact[] = {0, 1, -1};
    sgc_rational inverse = {.num = {.c = {1}}, .den = *polynomial};
    for (size_t i = 0; i < SGC_COUNT(exact); i++)
        for (size_t count = remove_roots(&inverse.den, exact[i]); count; count--)
            *roots++ = exact[i];
    if (inverse.den.degree == 0)
        return true;
    sgc_state_space companion;
    sgc_rational_realise(&inverse, &companion);
    return sgc_state_space_poles(&companion, roots, error);
}

bool sgc_rational_roots(const sgc_rational *ratio, double complex *roots, size_t *poles, size_t *zeros,
                        sgc_error *error)
{
    *poles = ratio->den.degree;
    *zeros = ratio->num.degree;
    return find_roots(&ratio->den, roots, error) && find_roots(&ratio->num, roots + *poles, error);
}
