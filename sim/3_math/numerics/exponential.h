/* The matrix exponential. */
#ifndef SGC_NUMERICS_EXPONENTIAL_H
#define SGC_NUMERICS_EXPONENTIAL_H

#include <sigchain/base.h>

/* result = exp(a*dt), both n by n and by rows. It allocates. Entries that overflow are infinite or NaN. */
bool sgc_matrix_exponential(size_t n, const double *a, double dt, double *result, sgc_error *error);

#endif
