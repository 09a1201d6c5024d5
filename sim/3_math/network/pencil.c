#include "3_math/network/pencil.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Each column starts with its diagonal entry. */
static void fill(sgc_pencil *pencil, const cs_di *m)
{
    cs_ci *matrix = pencil->matrix;
    int used = 0;
    for (int column = 0; column < m->n; column++) {
        matrix->p[column] = pencil->diagonal_at[column] = used;
        matrix->i[used++] = column;
        for (int k = m->p[column]; k < m->p[column + 1]; k++) {
            if (m->i[k] == column) {
                pencil->own_diagonal[column] += m->x[k];
            } else {
                matrix->i[used] = m->i[k];
                matrix->x[used++] = -m->x[k];
            }
        }
    }
    matrix->p[m->n] = used;
}

/* There is such an order if no two unknowns depend on each other. CXSparse lists the blocks as those of an upper
 * triangle.
 */
static bool find_order(sgc_pencil *pencil, const cs_di *m, sgc_error *error)
{
    cs_di *copy = cs_di_add(m, m, 1, 0); /* which the search may mark */
    cs_did *blocks = copy ? cs_di_scc(copy) : NULL;
    bool found = blocks || SGC_FAIL_MEMORY(error);
    if (blocks && blocks->nb == m->n) {
        pencil->order = blocks->p;
        blocks->p = NULL;
    }
    cs_di_dfree(blocks);
    cs_di_spfree(copy);
    return found;
}

bool sgc_pencil_open(sgc_pencil *pencil, const cs_di *m, sgc_error *error)
{
    size_t size = (size_t)m->n;
    *pencil = (sgc_pencil){.size = size,
                           .diagonal = sgc_allocate(size, sizeof(double complex), error),
                           .vector = sgc_allocate(size, sizeof(double complex), error),
                           .matrix = cs_ci_spalloc(m->n, m->n, m->p[m->n] + m->n, 1, 0),
                           .diagonal_at = sgc_allocate(size, sizeof(int), error),
                           .own_diagonal = sgc_allocate(size, sizeof(double), error),
                           .work = sgc_allocate(size, sizeof(double complex), error)};
    if (!pencil->diagonal || !pencil->vector || !pencil->matrix || !pencil->diagonal_at || !pencil->own_diagonal ||
        !pencil->work)
        return SGC_FAIL_MEMORY(error);
    fill(pencil, m);
    if (size == 0)
        return true;
    pencil->ordering = cs_ci_sqr(1, pencil->matrix, 0);
    return pencil->ordering ? find_order(pencil, m, error) : SGC_FAIL_MEMORY(error);
}

void sgc_pencil_clear(sgc_pencil *pencil)
{
    free(pencil->diagonal);
    free(pencil->vector);
    cs_ci_spfree(pencil->matrix);
    free(pencil->diagonal_at);
    free(pencil->own_diagonal);
    free(pencil->work);
    cs_di_free(pencil->order);
    cs_ci_sfree(pencil->ordering);
    cs_ci_nfree(pencil->factors);
    *pencil = (sgc_pencil){0};
}

bool sgc_pencil_factor(sgc_pencil *pencil)
{
    if (pencil->size == 0)
        return true;
    for (size_t i = 0; i < pencil->size; i++)
        pencil->matrix->x[pencil->diagonal_at[i]] = pencil->diagonal[i] - pencil->own_diagonal[i];
    cs_ci_nfree(pencil->factors);
    pencil->factors = cs_ci_lu(pencil->matrix, pencil->ordering, 1);
    return pencil->factors != NULL;
}

void sgc_pencil_solve(const sgc_pencil *pencil)
{
    int size = (int)pencil->size;
    if (size == 0)
        return;
    /* These fail only for arguments that are NULL. */
    (void)cs_ci_ipvec(pencil->factors->pinv, pencil->vector, pencil->work, size);
    (void)cs_ci_lsolve(pencil->factors->L, pencil->work);
    (void)cs_ci_usolve(pencil->factors->U, pencil->work);
    (void)cs_ci_ipvec(pencil->ordering->q, pencil->work, pencil->vector, size);
}

static bool substitute(const sgc_pencil *pencil)
{
    const cs_ci *matrix = pencil->matrix;
    for (size_t i = pencil->size; i-- > 0;) {
        int column = pencil->order[i];
        double complex pivot = pencil->diagonal[column] - pencil->own_diagonal[column];
        double square = creal(pivot) * creal(pivot) + cimag(pivot) * cimag(pivot);
        if (square == 0)
            return false;
        pencil->vector[column] *= conj(pivot) / square;
        for (int k = pencil->diagonal_at[column] + 1; k < matrix->p[column + 1]; k++)
            pencil->vector[matrix->i[k]] -= creal(matrix->x[k]) * pencil->vector[column];
    }
    return true;
}

bool sgc_pencil_solve_once(sgc_pencil *pencil)
{
    if (pencil->order)
        return substitute(pencil);
    if (!sgc_pencil_factor(pencil))
        return false;
    sgc_pencil_solve(pencil);
    return true;
}

/* A cycle of n rows takes n - 1 exchanges. */
static bool is_odd(const int *permutation, size_t size, void *scratch)
{
    bool *seen = scratch;
    size_t cycles = 0;
    memset(seen, 0, size * sizeof *seen);
    for (size_t start = 0; start < size; start++) {
        cycles += !seen[start];
        for (size_t at = start; !seen[at]; at = (size_t)permutation[at])
            seen[at] = true;
    }
    return (size - cycles) % 2;
}

double complex sgc_pencil_log_determinant(const sgc_pencil *pencil)
{
    const cs_ci *u = pencil->factors->U;
    double complex sum = is_odd(pencil->factors->pinv, pencil->size, pencil->work) ? I * M_PI : 0;
    for (size_t column = 0; column < pencil->size; column++)
        sum += clog(u->x[u->p[column + 1] - 1]);
    return sum;
}
