/* Solving (G + s C) x = b by sparse LU. */
#ifndef SGC_CIRCUIT_SOLVE_H
#define SGC_CIRCUIT_SOLVE_H

#include "4_models/circuit/equations.h"

/* For a real s. All zero is none. */
typedef struct {
    cs_din *lu;     /* without the three middle diagonals. Each column of U is divided by its pivot */
    double *scales; /* of the rows */
    double *pivots; /* U's diagonal */
    double *left;   /* L[i][i - 1] */
    double *right;  /* U[i][i + 1] */
} sgc_factors;

bool sgc_factor(sgc_factors *factors, const sgc_equations *equations, double s, sgc_error *error);
void sgc_factors_clear(sgc_factors *factors);

/* How many numbers they hold. */
size_t sgc_factors_entries(const sgc_factors *factors);

/* Turns b into x. `work` is as long. */
void sgc_solve(const sgc_factors *factors, const sgc_equations *equations, double *b, double *work);

/* Turns b into x for any s, with factors of its own. */
bool sgc_solve_complex(const sgc_equations *equations, double complex s, double complex *b, sgc_error *error);

/* The limit of x for s -> 0: where a circuit that was empty comes to rest. What grows without bound is infinite. */
bool sgc_solve_at_rest(const sgc_equations *equations, const double *b, double *x, double *y, sgc_error *error);

/* y / u at a frequency, which may be 0. */
bool sgc_solve_response(const sgc_equations *equations, double hz, double complex *response, sgc_error *error);

#endif
