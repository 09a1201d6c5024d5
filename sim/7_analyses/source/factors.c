#include "7_analyses/source/factors.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* A form is faithful if its impulse response differs by at most this share of the absolute sum. */
static const double faithful = 1e-7;

bool sgc_roots_add(sgc_roots *roots, double complex root, sgc_error *error)
{
    if (!sgc_grow(&roots->each, roots->count, sizeof root, error))
        return false;
    roots->each[roots->count++] = root;
    return true;
}

/* product(1 - root/z^period). The caller frees it. */
static bool expand(sgc_roots roots, size_t period, sgc_series *product, sgc_error *error)
{
    double complex *terms = sgc_allocate(roots.count + 1, sizeof *terms, error);
    size_t count = roots.count * period + 1;
    *product = (sgc_series){terms ? sgc_allocate(count, sizeof(double), error) : NULL, count};
    if (product->each) {
        terms[0] = 1;
        for (size_t i = 0; i < roots.count; i++)
            for (size_t k = i + 1; k > 0; k--)
                terms[k] -= roots.each[i] * terms[k - 1];
        for (size_t k = 0; k <= roots.count; k++)
            product->each[k * period] = creal(terms[k]);
    }
    free(terms);
    return product->each != NULL;
}

/* The first terms of a product. One that is only what rounding has left of a cancellation is 0, and none ends it. */
static bool multiply(sgc_series a, sgc_series b, size_t count, sgc_series *product, sgc_error *error)
{
    *product = (sgc_series){sgc_allocate(count, sizeof(double), error), 1};
    for (size_t k = 0; product->each && k < count; k++) {
        double sum = 0, size = 0;
        for (size_t i = k < b.count ? 0 : k - b.count + 1; i <= k && i < a.count; i++) {
            sum += a.each[i] * b.each[k - i];
            size += fabs(a.each[i] * b.each[k - i]);
        }
        if (fabs(sum) > 1e-12 * size && fabs(sum) > 1e-100) {
            product->each[k] = sum;
            product->count = k + 1;
        }
    }
    return product->each != NULL;
}

bool sgc_numerator_of(sgc_series response, sgc_roots poles, size_t period, size_t longest, sgc_series *numerator,
                      sgc_error *error)
{
    sgc_series denominator;
    *numerator = (sgc_series){0};
    bool done = expand(poles, period, &denominator, error) &&
                multiply(denominator, response, longest < response.count ? longest : response.count, numerator, error);
    free(denominator.each);
    return done;
}

static bool add_zeros(sgc_factored *factors, sgc_series numerator, sgc_error *error)
{
    size_t delay = 0;
    while (delay + 1 < numerator.count && numerator.each[delay] == 0)
        delay++;
    size_t order = numerator.count - 1 - delay;
    factors->delay += delay;
    factors->gain *= numerator.each[delay];
    sgc_polynomial polynomial;
    double complex roots[SGC_MOST_ORDER];
    sgc_error unknown;
    if (order <= SGC_MOST_ORDER)
        sgc_polynomial_set(&polynomial, numerator.each + delay, order);
    if (order > SGC_MOST_ORDER || !sgc_polynomial_roots(&polynomial, roots, &unknown))
        factors->lacks_zeros = true;
    for (size_t i = 0; !factors->lacks_zeros && i < order; i++)
        if (!sgc_roots_add(&factors->zeros, roots[i], error))
            return false;
    return true;
}

bool sgc_factored_append(sgc_factored *factors, sgc_series numerator, sgc_roots poles, sgc_error *error)
{
    sgc_series before = factors->numerator;
    double one = 1;
    bool done = multiply(before.each ? before : (sgc_series){&one, 1}, numerator, before.count + numerator.count,
                         &factors->numerator, error) &&
                add_zeros(factors, numerator, error);
    free(before.each);
    for (size_t i = 0; done && i < poles.count; i++)
        done = sgc_roots_add(&factors->poles, poles.each[i], error);
    return done;
}

void sgc_factored_clear(sgc_factored *factors)
{
    free(factors->poles.each);
    free(factors->zeros.each);
    free(factors->numerator.each);
    *factors = (sgc_factored){0};
}

/* In place, as lfilter does with a[0] = 1. */
static void filter(sgc_series b, sgc_series a, sgc_series signal)
{
    for (size_t k = signal.count; k-- > 0;) {
        signal.each[k] *= b.each[0];
        for (size_t i = 1; i <= k && i < b.count; i++)
            signal.each[k] += b.each[i] * signal.each[k - i];
    }
    for (size_t k = 0; k < signal.count; k++) {
        for (size_t i = 1; i <= k && i < a.count; i++)
            signal.each[k] -= a.each[i] * signal.each[k - i];
        signal.each[k] = fabs(signal.each[k]) < 1e-150 ? 0 : signal.each[k];
    }
}

/* Leaves an impulse in the trial, for the next. */
static bool matches(sgc_series trial, sgc_series response)
{
    double difference = 0, size = 0;
    for (size_t k = 0; k < response.count; k++) {
        difference += fabs(trial.each[k] - response.each[k]);
        size += fabs(response.each[k]);
        trial.each[k] = k == 0;
    }
    return difference <= faithful * size;
}

/* Three coefficients of each section in turn: a pair of complex roots, or up to two real roots or delays. */
static size_t fill_sections(double (*sos)[6], size_t column, sgc_roots roots, size_t delay)
{
    size_t count = 0;
    double *half = NULL; /* a section that has room for one more */
    for (size_t i = 0; i < roots.count + delay; i++) {
        double complex root = i < roots.count ? roots.each[i] : 0;
        const double first = i < roots.count, second = i < roots.count ? -creal(root) : 1;
        if (cimag(root) > 0) {
            memcpy(sos[count++] + column, (double[]){1, -2 * creal(root), creal(root * conj(root))}, sizeof(double[3]));
        } else if (cimag(root) == 0 && half) {
            memcpy(half, (double[]){half[0] * first, half[0] * second + half[1] * first, half[1] * second},
                   sizeof(double[3]));
            half = NULL;
        } else if (cimag(root) == 0) {
            half = memcpy(sos[count++] + column, (double[]){first, second, 0}, sizeof(double[3]));
        }
    }
    return count;
}

static bool export_sections(const sgc_factored *factors, sgc_series trial, sgc_series response, sgc_coefficients *forms,
                            sgc_error *error)
{
    size_t room = factors->poles.count + factors->zeros.count + factors->delay + 1;
    forms->sos = sgc_allocate(room, sizeof *forms->sos, error);
    if (!forms->sos)
        return false;
    for (size_t i = 0; i < room; i++)
        forms->sos[i][0] = forms->sos[i][3] = 1;
    size_t numerators = fill_sections(forms->sos, 0, factors->zeros, factors->delay);
    size_t denominators = fill_sections(forms->sos, 3, factors->poles, 0);
    forms->section_count = (size_t)fmax(1, fmax((double)numerators, (double)denominators));
    for (size_t i = 0; i < 3; i++)
        forms->sos[0][i] *= factors->gain;
    for (size_t i = 0; i < forms->section_count; i++)
        filter((sgc_series){forms->sos[i], 3}, (sgc_series){forms->sos[i] + 3, 3}, trial);
    if (!matches(trial, response)) {
        free(forms->sos);
        forms->sos = NULL;
        forms->section_count = 0;
    }
    return true;
}

static bool export_quotient(const sgc_factored *factors, sgc_series trial, sgc_series response, sgc_coefficients *forms,
                            sgc_error *error)
{
    sgc_series a, b = factors->numerator;
    if (!expand(factors->poles, 1, &a, error))
        return false;
    filter(b, a, trial);
    if (!matches(trial, response)) {
        free(a.each);
        return true;
    }
    forms->a = a.each;
    forms->a_count = a.count;
    forms->b = sgc_allocate(b.count, sizeof *forms->b, error);
    for (; forms->b && forms->b_count < b.count; forms->b_count++)
        forms->b[forms->b_count] = b.each[forms->b_count];
    return forms->b != NULL;
}

/* With roots at the origin up to this count. */
static double complex *copy_roots(sgc_roots roots, size_t count, sgc_error *error)
{
    double complex *copy = sgc_allocate(count, sizeof *copy, error);
    for (size_t i = 0; copy && i < roots.count; i++)
        copy[i] = roots.each[i];
    return copy;
}

/* In positive powers of z, the orders differ by the delay. Without the zeros, the poles at the origin are left out. */
static bool export_roots(const sgc_factored *factors, bool with_zeros, sgc_coefficients *forms, sgc_error *error)
{
    size_t order = with_zeros ? factors->zeros.count + factors->delay : 0;
    forms->pole_count = order > factors->poles.count ? order : factors->poles.count;
    forms->poles = copy_roots(factors->poles, forms->pole_count, error);
    if (!forms->poles || !with_zeros)
        return forms->poles != NULL;
    forms->gain = factors->gain;
    forms->zero_count = forms->pole_count - factors->delay;
    forms->zeros = copy_roots(factors->zeros, forms->zero_count, error);
    return forms->zeros != NULL;
}

bool sgc_factored_export(const sgc_factored *factors, sgc_series response, sgc_coefficients *forms, sgc_error *error)
{
    sgc_series trial = {sgc_allocate(response.count, sizeof(double), error), response.count};
    if (!trial.each)
        return false;
    trial.each[0] = 1;
    bool done = export_quotient(factors, trial, response, forms, error) &&
                (factors->lacks_zeros || export_sections(factors, trial, response, forms, error)) &&
                (!(forms->sos || forms->b) || export_roots(factors, forms->sos != NULL, forms, error));
    free(trial.each);
    return done;
}
