/* A digital filter as second-order sections in real numbers: the "sos" of SciPy and MATLAB. */
#ifndef SGC_FILTERS_SOS_MATRIX_H
#define SGC_FILTERS_SOS_MATRIX_H

#include "3_math/filters/analog.h"

enum { SGC_MOST_SOS_ROWS = SGC_MOST_FILTER_ORDER / 2 };

/* In powers of 1/z. a[0] is 1, and feedback is subtracted. */
typedef struct {
    double b[3], a[3];
} sgc_sos_row;

typedef struct {
    sgc_sos_row rows[SGC_MOST_SOS_ROWS];
    size_t count;
} sgc_sos_matrix;

double sgc_quadratic_gain(const double p[3], double angle);
double sgc_sos_matrix_gain(const sgc_sos_matrix *filter, double angle);

/* With its sign. */
double sgc_sos_row_dc_gain(const sgc_sos_row *row);
double sgc_sos_matrix_dc_gain(const sgc_sos_matrix *filter);

void sgc_sos_row_scale(sgc_sos_row *row, double factor);

/* Exact for coefficients of 32 bits. */
bool sgc_sos_row_is_stable(const sgc_sos_row *row);

/* The larger of its two poles. */
double complex sgc_sos_row_pole(const sgc_sos_row *row);

/* Rising angles from 0 to pi, which crowd around each pole as closely as its resonance needs, and take in each null.
 * `other` may be NULL. The caller frees them.
 */
double *sgc_sos_matrix_grid(const sgc_sos_matrix *filter, const sgc_sos_matrix *other, size_t *count, sgc_error *error);

#endif
