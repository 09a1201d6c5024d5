/* The eigenvalues of a real matrix. */
#ifndef SGC_NUMERICS_EIGENVALUES_H
#define SGC_NUMERICS_EIGENVALUES_H

#include "1_base/error.h"

#include <complex.h>

/* The matrix is n by n and by rows, and is overwritten. */
bool sgc_eigenvalues(size_t n, double *matrix, double complex *values, sgc_error *error);

#endif
