/* diag(d) - M for one sparse real M and many complex diagonals: its determinant, and systems of equations with it. */
#ifndef SGC_NETWORK_PENCIL_H
#define SGC_NETWORK_PENCIL_H

#include "1_base/error.h"

#include <complex.h>
#include <suitesparse/cs.h>

typedef struct {
    size_t size;
    double complex *diagonal; /* the caller sets it before each factorisation */
    double complex *vector;   /* the right side, and then the solution */

    cs_ci *matrix;
    int *diagonal_at;
    double *own_diagonal; /* of M */
    double complex *work;
    cs_cis *ordering;
    cs_cin *factors;
    int *order; /* of the unknowns, in which the matrix is an upper triangle; or NULL */
} sgc_pencil;

/* M is square and compressed. The caller clears the pencil, whatever the result. */
bool sgc_pencil_open(sgc_pencil *pencil, const cs_di *m, sgc_error *error);
void sgc_pencil_clear(sgc_pencil *pencil);

/* False if it is singular. */
bool sgc_pencil_factor(sgc_pencil *pencil);

void sgc_pencil_solve(const sgc_pencil *pencil);

/* Both in one, which may leave no factors: a chain without feedback, such as a long FIR filter, needs none. */
bool sgc_pencil_solve_once(sgc_pencil *pencil);

/* The logarithm of the determinant, but for a sign that never changes. */
double complex sgc_pencil_log_determinant(const sgc_pencil *pencil);

#endif
