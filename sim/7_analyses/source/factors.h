/* A filter as a product of factors in 1/z, and the forms that SciPy takes. */
#ifndef SGC_SOURCE_FACTORS_H
#define SGC_SOURCE_FACTORS_H

#include "7_analyses/source/source_proof.h"

typedef struct {
    double complex *each;
    size_t count;
} sgc_roots;

typedef struct {
    double *each;
    size_t count;
} sgc_series;

/* gain * z^-delay * product(1 - zero/z) / product(1 - pole/z). Start with a gain of 1. */
typedef struct {
    sgc_roots poles, zeros;
    double gain;
    size_t delay;
    bool lacks_zeros; /* a numerator was too long for its roots to be found */
    sgc_series numerator;
} sgc_factored;

bool sgc_roots_add(sgc_roots *roots, double complex root, sgc_error *error);

/* The numerator of a response whose poles in z^period are these, in at most so many terms. The caller frees it. */
bool sgc_numerator_of(sgc_series response, sgc_roots poles, size_t period, size_t longest, sgc_series *numerator,
                      sgc_error *error);

/* Puts a stage behind the others. */
bool sgc_factored_append(sgc_factored *factors, sgc_series numerator, sgc_roots poles, sgc_error *error);
void sgc_factored_clear(sgc_factored *factors);

/* Fills in each form that gives this impulse response back. */
bool sgc_factored_export(const sgc_factored *factors, sgc_series response, sgc_coefficients *forms, sgc_error *error);

#endif
