#include "3_math/numerics/exponential.h"

#include "1_base/error.h"
#include "3_math/numerics/gsl.h"

#include <gsl/gsl_cblas.h>
#include <gsl/gsl_linalg.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_SQUARINGS_BY_GSL = 10, TERMS = 10 };

/* c = factor*a*b + c */
static void add_product(size_t n, double factor, const double *a, const double *b, double *c)
{
    int size = (int)n;
    cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, size, size, size, factor, a, size, b, size, 1, c, size);
}

/* Scaled down for a far faster mode, a slow one is lost in the rounding of 1 + x. So this squares exp(a) - 1. */
static void stiff_exponential(size_t n, double *a, int squarings, double *work, double *result)
{
    for (size_t i = 0; i < n * n; i++)
        result[i] = a[i] = ldexp(a[i], -squarings);
    for (int term = TERMS; term > 1; term--) {
        memcpy(work, result, n * n * sizeof *work);
        memcpy(result, a, n * n * sizeof *result);
        add_product(n, 1.0 / term, a, work, result);
    }
    for (int round = 0; round < squarings; round++) {
        for (size_t i = 0; i < n * n; i++) {
            work[i] = result[i];
            result[i] *= 2;
        }
        add_product(n, 1, work, work, result);
    }
    for (size_t i = 0; i < n; i++)
        result[i * n + i] += 1;
}

static bool balanced_exponential(gsl_matrix *a, double *work, gsl_matrix *result)
{
    int exponent;
    (void)frexp(gsl_matrix_norm1(a), &exponent);
    if (exponent <= MOST_SQUARINGS_BY_GSL)
        return gsl_linalg_exponential_ss(a, result, GSL_PREC_DOUBLE) == GSL_SUCCESS;
    stiff_exponential(a->size1, a->data, exponent + 4, work, result->data);
    return true;
}

/* GSL squares as often as the largest entry asks, and loses a bit each time, so the matrix is balanced first. */
bool sgc_matrix_exponential(size_t n, const double *a, double dt, double *result, sgc_error *error)
{
    if (n == 0)
        return true;
    double *scaled = sgc_allocate(2 * n * n + n, sizeof *scaled, error);
    if (!scaled)
        return false;
    double *scale = scaled + n * n;
    bool finite = true;
    for (size_t i = 0; i < n * n; i++) {
        scaled[i] = a[i] * dt;
        finite = finite && fabs(scaled[i]) < 1e100;
    }
    gsl_matrix_view in = gsl_matrix_view_array(scaled, n, n), out = gsl_matrix_view_array(result, n, n);
    gsl_vector_view scales = gsl_vector_view_array(scale, n);
    sgc_gsl_prepare();
    bool computed = finite && gsl_linalg_balance_matrix(&in.matrix, &scales.vector) == GSL_SUCCESS &&
                    balanced_exponential(&in.matrix, scale + n, &out.matrix);
    for (size_t i = 0; computed && i < n * n; i++)
        result[i] *= scale[i / n] / scale[i % n];
    free(scaled);
    return computed || SGC_FAIL(error, "the coefficients are too large for a matrix exponential");
}
