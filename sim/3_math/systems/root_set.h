/* The roots of real polynomials, with each repeated root in one place. */
#ifndef SGC_SYSTEMS_ROOT_SET_H
#define SGC_SYSTEMS_ROOT_SET_H

#include "1_base/error.h"

#include <complex.h>

/* A complex root lies above the real axis, and stands for its conjugate too. */
typedef struct {
    double complex at;
    size_t multiplicity;
} sgc_root;

/* All zero is empty. The owner frees `each`. */
typedef struct {
    sgc_root *each;
    size_t count;
} sgc_root_set;

/* How many roots it stands for. */
static inline size_t sgc_root_degree(sgc_root root)
{
    return cimag(root.at) > 0 ? 2 * root.multiplicity : root.multiplicity;
}

size_t sgc_root_set_degree(const sgc_root_set *set);

/* It joins a root that lies within `tolerance` times its size. One below the real axis is left out. */
bool sgc_root_set_add(sgc_root_set *set, sgc_root root, double tolerance, sgc_error *error);

/* Adds the roots of `count` coefficients in descending powers, which may start with zeros. Roots count as one where a
 * relative change of the coefficients by `precision` would make them so. Those at 0, 1 and -1 are exact.
 */
bool sgc_root_set_solve(sgc_root_set *set, const double *coefficients, size_t count, double precision,
                        sgc_error *error);

#endif
