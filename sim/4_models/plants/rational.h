/* A proper ratio of two polynomials, in s or in z. */
#ifndef SGC_PLANTS_RATIONAL_H
#define SGC_PLANTS_RATIONAL_H

#include "4_models/plants/state_space.h"

typedef struct {
    size_t degree;
    double c[SGC_MOST_ORDER + 1]; /* in descending powers. The first is 0 only if it is the only one */
} sgc_polynomial;

typedef struct {
    sgc_polynomial num, den;
} sgc_rational;

/* From two text settings. */
bool sgc_rational_read(const sgc_model *model, size_t num, size_t den, sgc_rational *ratio, sgc_error *error);

/* The observer form, whose first state is the output less the feedthrough: new coefficients do not make that jump. */
void sgc_rational_realise(const sgc_rational *ratio, sgc_state_space *system);

/* Infinite at a pole. At a real point, roots that both polynomials have there cancel. */
double complex sgc_rational_at(const sgc_rational *ratio, double complex p);

/* The poles and then the zeros. Those at 0, 1 and -1 are exact. */
bool sgc_rational_roots(const sgc_rational *ratio, double complex *roots, size_t *poles, size_t *zeros,
                        sgc_error *error);

#endif
