/* A circuit's poles span too many decades for one eigenproblem, and its infinite ones would come out as finite with any
 * sign. So they are sought in bands. A pole p is the eigenvalue shift/(shift - p) of (G + shift C)^-1 shift C, which is
 * well resolved while p is about as large as the shift. Inverse iteration then confirms it.
 */
#include "4_models/circuit/poles.h"

#include "3_math/numerics/gsl.h"
#include "4_models/circuit/solve.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_eigen.h>

#include <stdlib.h>
#include <string.h>

enum {
    MOST_STATES = 200,   /* for all eigenvalues, whose cost grows with the cube of this */
    KRYLOV_STEPS = 30,   /* the dimension of the space that is searched in a larger circuit */
    BANDS = 9,           /* of frequency, whose shifts run from 2e-4 to 2e12 rad/s */
    MOST_ITERATIONS = 12 /* to confirm one pole, after which it is undecided */
};

/* In rad/s. No round number, so that no pole lies on a shift. A band reaches twice as far as the square root of the
 * ratio, so neighbours overlap.
 */
static const double first_shift = 2.0137e-4, band_ratio = 100, band_reach = 20;

/* Shares of a pole's real part. It is confirmed once it is known far better than its distance from the imaginary axis.
 * The equations are solved a hundredth of that beside the estimate, since right on a pole they have no solution.
 */
static const double confirmed_within = 1e-3, solved_beside = 1e-5;

/* A real part below this share of a pole's size counts as 0. Rounding moves a double pole by about 1e-8. */
static const double least_growth = 1e-6;

typedef struct {
    const sgc_equations *equations;
    int *states; /* the unknowns that hold a charge or a flux */
    size_t state_count, order;
    double shift;
    sgc_factors factors;
    double *x, *work;
    double *matrix, *basis; /* order by order; and for a Krylov space, order + 1 vectors of the states */
    double complex *eigenvalues, *mode, *next;
    gsl_eigen_nonsymm_workspace *workspace;
} pole_search;

/* Any fixed sequence without a pattern that a circuit's symmetry could share. */
static double scattered(size_t index)
{
    return sin(1 + (double)index * (double)index);
}

/* Leaves (G + shift C)^-1 shift C v in s->x, where v is what s->work held. */
static void apply(const pole_search *s)
{
    memset(s->x, 0, (size_t)s->equations->size * sizeof *s->x);
    (void)cs_di_gaxpy(s->equations->c, s->work, s->x);
    for (int i = 0; i < s->equations->size; i++)
        s->x[i] *= s->shift;
    sgc_solve(&s->factors, s->equations, s->x, s->work);
}

static void fill_whole_matrix(const pole_search *s)
{
    for (size_t j = 0; j < s->order; j++) {
        memset(s->work, 0, (size_t)s->equations->size * sizeof *s->work);
        s->work[s->states[j]] = 1;
        apply(s);
        for (size_t i = 0; i < s->order; i++)
            s->matrix[i * s->order + j] = s->x[s->states[i]];
    }
}

static gsl_vector_view basis_vector(const pole_search *s, size_t index)
{
    return gsl_vector_view_array(s->basis + index * s->state_count, s->state_count);
}

/* Makes a vector of the basis orthogonal to those before it and of length 1, and gives the length that it had. */
static double orthonormalise(const pole_search *s, size_t index)
{
    gsl_vector_view fresh = basis_vector(s, index);
    for (size_t i = 0; i < index; i++) {
        gsl_vector_view earlier = basis_vector(s, i);
        double *share = &s->matrix[i * s->order + index - 1];
        (void)gsl_blas_ddot(&earlier.vector, &fresh.vector, share);
        (void)gsl_blas_daxpy(-*share, &earlier.vector, &fresh.vector);
    }
    double length = gsl_blas_dnrm2(&fresh.vector);
    gsl_blas_dscal(length > 0 ? 1 / length : 0, &fresh.vector);
    return length;
}

/* Arnoldi's iteration. */
static void fill_projected_matrix(const pole_search *s)
{
    memset(s->matrix, 0, s->order * s->order * sizeof *s->matrix);
    for (size_t i = 0; i < s->state_count; i++)
        s->basis[i] = scattered(i);
    (void)orthonormalise(s, 0);
    for (size_t j = 0; j < s->order; j++) {
        double *latest = s->basis + j * s->state_count;
        for (size_t i = 0; i < s->state_count; i++)
            s->work[s->states[i]] = latest[i];
        apply(s);
        for (size_t i = 0; i < s->state_count; i++)
            latest[s->state_count + i] = s->x[s->states[i]];
        double length = orthonormalise(s, j + 1);
        if (j + 1 < s->order)
            s->matrix[(j + 1) * s->order + j] = length;
    }
}

static bool find_eigenvalues(pole_search *s)
{
    sgc_error unused;
    if (!sgc_factor(&s->factors, s->equations, s->shift, &unused))
        return false;
    (s->basis ? fill_projected_matrix : fill_whole_matrix)(s);
    sgc_factors_clear(&s->factors);
    for (size_t i = 0; i < s->order * s->order; i++)
        if (!(fabs(s->matrix[i]) < 1e100))
            return false;
    gsl_matrix_view matrix = gsl_matrix_view_array(s->matrix, s->order, s->order);
    gsl_vector_complex_view values = gsl_vector_complex_view_array((double *)s->eigenvalues, s->order);
    return gsl_eigen_nonsymm(&matrix.matrix, &values.vector, s->workspace) == GSL_SUCCESS;
}

static bool grows_in_band(const pole_search *s, double complex pole, double reach)
{
    return creal(pole) > least_growth * cabs(pole) && cabs(pole) > s->shift / reach && cabs(pole) < s->shift * reach;
}

/* One step of inverse iteration at `near`. Gives the way from there to the pole, and a bound on its length. */
static bool iterate(const pole_search *s, double complex near, double complex *offset, double *distance)
{
    const cs_di *c = s->equations->c;
    sgc_error unused;
    memset(s->next, 0, (size_t)c->n * sizeof *s->next);
    for (int j = 0; j < c->n; j++)
        for (int k = c->p[j]; k < c->p[j + 1]; k++)
            s->next[c->i[k]] += c->x[k] * s->mode[j];
    if (!sgc_solve_complex(s->equations, near, s->next, &unused))
        return false;
    double complex along = 0;
    double squares = 0;
    for (size_t i = 0; i < s->state_count; i++) {
        double complex value = s->next[s->states[i]];
        along += conj(value) * s->mode[s->states[i]];
        squares += creal(conj(value) * value);
    }
    *offset = -along / squares;
    *distance = 1 / sqrt(squares);
    for (size_t i = 0; i < s->state_count; i++)
        s->mode[s->states[i]] = s->next[s->states[i]] * *distance;
    return isfinite(*distance) && *distance > 0;
}

/* Whether a pole that grows lies at an estimate, which moves there. The first steps only find its mode. */
static sgc_stability_verdict confirm(const pole_search *s, double complex *pole)
{
    for (size_t i = 0; i < s->state_count; i++)
        s->mode[s->states[i]] = scattered(i);
    for (int step = 0; step < MOST_ITERATIONS; step++) {
        double complex near = *pole + solved_beside * creal(*pole), offset;
        double distance;
        if (!iterate(s, near, &offset, &distance))
            break;
        if (step < 2)
            continue;
        *pole = near + offset;
        if (!grows_in_band(s, *pole, 2 * band_reach))
            return SGC_CIRCUIT_STABLE;
        if (distance < confirmed_within * creal(*pole))
            return SGC_CIRCUIT_UNSTABLE;
    }
    return SGC_CIRCUIT_UNDECIDED;
}

static void search_band(pole_search *s, sgc_stability *found)
{
    if (!find_eigenvalues(s)) {
        found->verdict = SGC_CIRCUIT_UNDECIDED;
        return;
    }
    for (size_t i = 0; i < s->order && found->verdict != SGC_CIRCUIT_UNSTABLE; i++) {
        if (s->eigenvalues[i] == 0 || cimag(s->eigenvalues[i]) < 0)
            continue;
        double complex pole = s->shift - s->shift / s->eigenvalues[i];
        sgc_stability_verdict verdict = grows_in_band(s, pole, band_reach) ? confirm(s, &pole) : SGC_CIRCUIT_STABLE;
        if (verdict > found->verdict)
            *found = (sgc_stability){.verdict = verdict, .pole = CMPLX(creal(pole), fabs(cimag(pole)))};
    }
}

static bool search_bands(pole_search *s, sgc_stability *found, sgc_error *error)
{
    size_t size = (size_t)s->equations->size;
    bool whole = s->state_count <= MOST_STATES;
    s->order = whole ? s->state_count : KRYLOV_STEPS;
    size_t cells = s->order * s->order, basis_cells = whole ? 0 : (s->order + 1) * s->state_count;
    sgc_gsl_prepare();
    s->x = sgc_allocate(2 * size + cells + basis_cells, sizeof *s->x, error);
    s->mode = sgc_allocate(2 * size + s->order, sizeof *s->mode, error);
    s->workspace = gsl_eigen_nonsymm_alloc(s->order);
    if (!s->x || !s->mode || !s->workspace)
        return SGC_FAIL_MEMORY(error);
    s->work = s->x + size;
    s->matrix = s->work + size;
    s->basis = whole ? NULL : s->matrix + cells;
    s->next = s->mode + size;
    s->eigenvalues = s->next + size;
    gsl_eigen_nonsymm_params(0, 1, s->workspace);
    found->verdict = whole ? SGC_CIRCUIT_STABLE : SGC_CIRCUIT_UNDECIDED;
    for (int band = 0; band < BANDS && found->verdict != SGC_CIRCUIT_UNSTABLE; band++) {
        s->shift = first_shift * pow(band_ratio, band);
        search_band(s, found);
    }
    return true;
}

bool sgc_find_growing_pole(const sgc_equations *equations, sgc_stability *found, sgc_error *error)
{
    *found = (sgc_stability){.verdict = SGC_CIRCUIT_STABLE};
    pole_search s = {.equations = equations, .states = sgc_allocate((size_t)equations->size, sizeof(int), error)};
    for (int j = 0; s.states && j < equations->size; j++)
        if (equations->c->p[j + 1] > equations->c->p[j])
            s.states[s.state_count++] = j;
    bool searched = s.states && (!s.state_count || search_bands(&s, found, error));
    if (s.workspace)
        gsl_eigen_nonsymm_free(s.workspace);
    free(s.states);
    free(s.x);
    free(s.mode);
    return searched;
}
