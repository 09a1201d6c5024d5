/* A system's transfer function, and its poles and zeros. */
#include "3_math/numerics/eigenvalues.h"
#include "3_math/numerics/gsl.h"
#include "3_math/numerics/vector.h"
#include "3_math/systems/polynomial.h"
#include "3_math/systems/system.h"

#include <gsl/gsl_linalg.h>

#include <stdlib.h>
#include <string.h>

/* A step beside an eigenvalue, relative to the matrix: far above its rounding, and far below its other eigenvalues. */
static const double step_aside = 1e-10;

/* Some hundreds of roundings, which is what the deflations of a large system gather. */
static const double rounding_of_a_sum = 1e-13;

static const double *numerator_of(const sgc_system *system, size_t input)
{
    return &system->numerators[input * (system->states + 1)];
}

/* The system from one input to one output. */
static bool copy_path(sgc_system *path, const sgc_system *system, size_t input, size_t output, sgc_error *error)
{
    size_t n = system->states;
    if (!sgc_system_new(path, n, 1, 1, error))
        return false;
    memcpy(path->a, system->a, n * n * sizeof *path->a);
    memcpy(path->c, &system->c[output * n], n * sizeof *path->c);
    for (size_t i = 0; i < n; i++)
        path->b[i] = system->b[i * system->inputs + input];
    path->d[0] = system->d[output * system->inputs + input];
    return true;
}

/* One path of a system, with the memory to solve for it. */
typedef struct {
    const sgc_system *system;
    size_t input, output;
    double complex *matrix; /* and after it the solution */
    size_t *pivots;
} path_solver;

/* False if pI - a is singular. */
static bool solve_at(const path_solver *solver, double complex p, double complex *value)
{
    const sgc_system *system = solver->system;
    size_t n = system->states;
    double complex *x = solver->matrix + n * n;
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++)
            solver->matrix[i * n + j] = (i == j ? p : 0) - system->a[i * n + j];
        x[i] = system->b[i * system->inputs + solver->input];
    }
    gsl_matrix_complex_view lu = gsl_matrix_complex_view_array((double *)solver->matrix, n, n);
    gsl_vector_complex_view solution = gsl_vector_complex_view_array((double *)x, n);
    gsl_permutation permutation = {n, solver->pivots};
    int sign;
    if (gsl_linalg_complex_LU_decomp(&lu.matrix, &permutation, &sign) != GSL_SUCCESS ||
        gsl_linalg_complex_LU_svx(&lu.matrix, &permutation, &solution.vector) != GSL_SUCCESS)
        return false;
    *value = system->d[solver->output * system->inputs + solver->input];
    for (size_t i = 0; i < n; i++)
        *value += system->c[solver->output * n + i] * x[i];
    return isfinite(cabs(*value));
}

/* An eigenvalue is no pole if the input or the output misses its mode. From 16 times nearer, the value at a pole is at
 * least 16 times as large and any other about the same, so 4 divides them. The limit is extrapolated along a line.
 */
static double complex limit_at(const path_solver *solver, double complex p)
{
    size_t n = solver->system->states;
    double distance = step_aside * sgc_power_of_two_near(sgc_largest_magnitude(solver->system->a, n * n));
    double complex far, near;
    if (!solve_at(solver, p + distance, &far) || !solve_at(solver, p + distance / 16, &near))
        return INFINITY;
    return cabs(near) > 4 * cabs(far) ? copysign(INFINITY, creal(near)) : (16 * near - far) / 15;
}

bool sgc_system_at(const sgc_system *system, size_t input, size_t output, double complex p, double complex *value,
                   sgc_error *error)
{
    size_t n = system->states;
    if (system->denominator) {
        sgc_polynomial numerator, denominator;
        sgc_polynomial_set(&numerator, numerator_of(system, input), n);
        sgc_polynomial_set(&denominator, system->denominator, n);
        *value = sgc_quotient_at(&numerator, &denominator, p);
        return true;
    }
    *value = system->d[output * system->inputs + input];
    if (n == 0)
        return true;
    path_solver solver = {system, input, output, sgc_allocate(n * (n + 1), sizeof *solver.matrix, error),
                          sgc_allocate(n, sizeof *solver.pivots, error)};
    bool allocated = solver.matrix && solver.pivots;
    sgc_gsl_prepare();
    if (allocated && !solve_at(&solver, p, value))
        *value = limit_at(&solver, p);
    free(solver.matrix);
    free(solver.pivots);
    return allocated;
}

bool sgc_system_poles(const sgc_system *system, double complex *poles, sgc_error *error)
{
    if (system->denominator) {
        sgc_polynomial denominator;
        sgc_polynomial_set(&denominator, system->denominator, system->states);
        return sgc_polynomial_roots(&denominator, poles, error);
    }
    sgc_system copy;
    bool found = sgc_system_copy(&copy, system, error) && sgc_eigenvalues(copy.states, copy.a, poles, error);
    sgc_system_clear(&copy);
    return found;
}

/* A sum that is nothing but the rounding of its terms is 0. */
static double weighted_sum(const double *weights, const double *values, size_t stride, size_t count)
{
    double sum = 0, size = 0;
    for (size_t i = 0; i < count; i++) {
        sum += weights[i] * values[i * stride];
        size += fabs(weights[i] * values[i * stride]);
    }
    return fabs(sum) > rounding_of_a_sum * size ? sum : 0;
}

/* While y = c x stays 0, one state follows from the others and y' is 0 too. So the system without that state, and with
 * y' as its output, has the same zeros. `whole` is room for a system of the first size.
 */
static void deflate(sgc_system *path, const sgc_system *whole)
{
    size_t n = path->states, pivot = 0, entries = 0;
    for (size_t i = 1; i < n; i++)
        if (fabs(path->c[i]) > fabs(path->c[pivot]))
            pivot = i;
    for (size_t i = 0; i < n; i++) {
        whole->b[i] = path->b[i];
        whole->c[i] = path->c[i] / path->c[pivot];
    }
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            whole->a[i * n + j] = path->a[i * n + j] - path->a[i * n + pivot] * whole->c[j];
    path->states = 0;
    path->d[0] = weighted_sum(whole->c, whole->b, 1, n);
    for (size_t i = 0; i < n; i++) {
        if (i == pivot)
            continue;
        for (size_t j = 0; j < n; j++)
            if (j != pivot)
                path->a[entries++] = whole->a[i * n + j];
        path->b[path->states] = whole->b[i];
        path->c[path->states++] = weighted_sum(whole->c, &whole->a[i], n, n);
    }
}

/* Leaves in `a` the matrix of the inverse system, whose poles are the zeros, and returns its size. */
static size_t invert(sgc_system *path, const sgc_system *room)
{
    while (path->d[0] == 0 && sgc_largest_magnitude(path->c, path->states) > 0)
        deflate(path, room);
    size_t n = path->d[0] == 0 ? 0 : path->states;
    for (size_t i = 0; i < n; i++)
        for (size_t j = 0; j < n; j++)
            path->a[i * n + j] -= path->b[i] * path->c[j] / path->d[0];
    return n;
}

bool sgc_system_zeros(const sgc_system *system, size_t input, size_t output, double complex *zeros, size_t *count,
                      sgc_error *error)
{
    if (system->denominator) {
        sgc_polynomial numerator;
        sgc_polynomial_set(&numerator, numerator_of(system, input), system->states);
        *count = numerator.degree;
        return sgc_polynomial_roots(&numerator, zeros, error);
    }
    sgc_system path, room = {0};
    bool found = copy_path(&path, system, input, output, error) && sgc_system_new(&room, path.states, 1, 1, error);
    if (found) {
        *count = invert(&path, &room);
        found = sgc_eigenvalues(*count, path.a, zeros, error);
    }
    sgc_system_clear(&path);
    sgc_system_clear(&room);
    return found;
}
