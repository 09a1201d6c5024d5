#include "4_models/circuit/solve.h"

#include "1_base/number.h"

#include <stdlib.h>
#include <string.h>

/* The diagonal, which keeps the factors sparse, is the pivot unless it is smaller than this part of the largest. */
static const double pivot_tolerance = 0.01;

/* A signal that fades along a network would end in subnormal numbers, on which processors are slow. So each equation
 * gets the first of these, and results below the second are 0.
 */
static const double noise_floor = 1e-250, negligible = 1e-200;

static const char *const singular = "the circuit's equations have no single solution, or memory ran out";

static double complex entry_at(const sgc_equations *equations, int k, double complex s)
{
    return creal(equations->pencil->x[k]) + s * cimag(equations->pencil->x[k]);
}

/* Rows are in amperes or volts, and of any size. Pivots compare only once each row sums to about 1. */
static double *row_scales(const sgc_equations *equations, double complex s, sgc_error *error)
{
    const cs_ci *pencil = equations->pencil;
    double *scales = sgc_allocate((size_t)equations->size, sizeof *scales, error);
    if (!scales)
        return NULL;
    for (int k = 0; k < pencil->p[pencil->n]; k++) {
        double complex entry = entry_at(equations, k, s);
        scales[pencil->i[k]] += fabs(creal(entry)) + fabs(cimag(entry));
    }
    for (int row = 0; row < equations->size; row++)
        scales[row] = isnormal(scales[row]) ? ldexp(1, -ilogb(scales[row])) : 1;
    return scales;
}

/* For cs_fkeep: keeps what lies outside the three middle diagonals, and notes by its row what is beside the main one.
 */
static int outside_band(int row, int column, double value, void *beside)
{
    int distance = abs(row - column);
    if (distance == 1)
        ((double *)beside)[row] = value;
    return distance > 1;
}

static bool take_band(sgc_factors *factors, sgc_error *error)
{
    cs_di *upper = factors->lu->U;
    size_t size = (size_t)upper->n;
    factors->pivots = sgc_allocate(3 * size, sizeof *factors->pivots, error);
    if (!factors->pivots)
        return false;
    factors->left = factors->pivots + size;
    factors->right = factors->left + size;
    for (int j = 0; j < upper->n; j++) {
        factors->pivots[j] = upper->x[upper->p[j + 1] - 1];
        for (int k = upper->p[j]; k < upper->p[j + 1]; k++)
            upper->x[k] /= factors->pivots[j];
    }
    (void)cs_di_fkeep(factors->lu->L, outside_band, factors->left);
    (void)cs_di_fkeep(upper, outside_band, factors->right);
    return true;
}

bool sgc_factor(sgc_factors *factors, const sgc_equations *equations, double s, sgc_error *error)
{
    const cs_ci *pencil = equations->pencil;
    cs_di matrix = {pencil->p[pencil->n], pencil->m, pencil->n, pencil->p, pencil->i, NULL, -1};
    matrix.x = sgc_allocate((size_t)matrix.nzmax, sizeof *matrix.x, error);
    *factors = (sgc_factors){.scales = matrix.x ? row_scales(equations, s, error) : NULL};
    if (factors->scales) {
        for (int k = 0; k < matrix.nzmax; k++)
            matrix.x[k] = creal(entry_at(equations, k, s)) * factors->scales[matrix.i[k]];
        factors->lu = cs_di_lu(&matrix, equations->order, pivot_tolerance);
    }
    free(matrix.x);
    bool factored = factors->scales && (factors->lu || SGC_FAIL(error, "%s", singular)) && take_band(factors, error);
    if (!factored)
        sgc_factors_clear(factors);
    return factored;
}

void sgc_factors_clear(sgc_factors *factors)
{
    cs_di_nfree(factors->lu);
    free(factors->scales);
    free(factors->pivots);
    *factors = (sgc_factors){0};
}

size_t sgc_factors_entries(const sgc_factors *factors)
{
    const cs_din *lu = factors->lu;
    return lu ? (size_t)lu->L->nzmax + (size_t)lu->U->nzmax + 4 * (size_t)lu->U->n : 0;
}

/* Substitution in a triangle, from column `first` up or down. Along a chain of nodes each unknown waits for the one
 * before. cs_lsolve and cs_usolve put a division and a trip through memory into that wait; this has neither.
 */
static void substitute(const cs_di *outer, const double *beside, int first, int direction, double *x)
{
    double known = 0;
    for (int j = first; j >= 0 && j < outer->n; j += direction) {
        known = beside[j] == 0 ? x[j] : x[j] - beside[j] * known; /* an overflow stays in its part of the circuit */
        x[j] = known;
        for (int k = outer->p[j]; k < outer->p[j + 1]; k++)
            x[outer->i[k]] -= outer->x[k] * known;
    }
}

void sgc_solve(const sgc_factors *factors, const sgc_equations *equations, double *b, double *work)
{
    for (int i = 0; i < equations->size; i++)
        work[factors->lu->pinv[i]] = b[i] * factors->scales[i] + noise_floor;
    substitute(factors->lu->L, factors->left, 0, 1, work);
    substitute(factors->lu->U, factors->right, equations->size - 1, -1, work);
    for (int i = 0; i < equations->size; i++) {
        double x = work[i] / factors->pivots[i];
        b[equations->order->q[i]] = fabs(x) < negligible ? 0 : x;
    }
}

static bool solve_once(const sgc_equations *equations, double s, const double *b, double *x, double *work,
                       sgc_error *error)
{
    sgc_factors factors;
    if (!sgc_factor(&factors, equations, s, error))
        return false;
    memcpy(x, b, (size_t)equations->size * sizeof *x);
    sgc_solve(&factors, equations, x, work);
    sgc_factors_clear(&factors);
    return true;
}

/* Of a value that goes as a whole power of s, from two samples that are 1024 times apart. */
static double limit_of(double far, double near)
{
    if (fabs(near) > 32 * fabs(far) && far != 0)
        return copysign(INFINITY, near);
    return 32 * fabs(near) < fabs(far) ? 0 : near;
}

bool sgc_solve_at_rest(const sgc_equations *equations, const double *b, double *x, double *y, sgc_error *error)
{
    const double slow = 0x1p-80; /* rad/s: far below any pole, and thanks to the summed rows still not singular */
    size_t size = (size_t)equations->size;
    double *far = sgc_allocate(2 * size, sizeof *far, error);
    bool solved = far && solve_once(equations, 1024 * slow, b, far, far + size, error) &&
                  solve_once(equations, slow, b, x, far + size, error);
    if (solved) {
        *y = limit_of(sgc_equations_output(equations, far), sgc_equations_output(equations, x));
        for (size_t i = 0; i < size; i++)
            x[i] = limit_of(far[i], x[i]);
    }
    free(far);
    return solved;
}

static bool gain_at_rest(const sgc_equations *equations, double complex *response, sgc_error *error)
{
    double gain = 0, *x = sgc_allocate((size_t)equations->size, sizeof *x, error);
    bool solved = x && sgc_solve_at_rest(equations, equations->drive, x, &gain, error);
    free(x);
    *response = gain;
    return solved;
}

static void substitute_complex(const sgc_equations *equations, const cs_cin *lu, const double *scales,
                               double complex *b, double complex *work)
{
    for (int i = 0; i < equations->size; i++)
        work[lu->pinv[i]] = b[i] * scales[i];
    (void)cs_ci_lsolve(lu->L, work);
    (void)cs_ci_usolve(lu->U, work);
    for (int i = 0; i < equations->size; i++)
        b[equations->order->q[i]] = work[i];
}

bool sgc_solve_complex(const sgc_equations *equations, double complex s, double complex *b, sgc_error *error)
{
    cs_ci matrix = *equations->pencil;
    int count = matrix.p[matrix.n];
    matrix.x = sgc_allocate((size_t)count + (size_t)matrix.n, sizeof *matrix.x, error);
    double *scales = matrix.x ? row_scales(equations, s, error) : NULL;
    bool solved = false;
    if (scales) {
        for (int k = 0; k < count; k++)
            matrix.x[k] = entry_at(equations, k, s) * scales[matrix.i[k]];
        const cs_cis order = {.q = equations->order->q, .lnz = equations->order->lnz, .unz = equations->order->unz};
        cs_cin *lu = cs_ci_lu(&matrix, &order, pivot_tolerance);
        solved = lu || SGC_FAIL(error, "at %s Hz %s", SGC_NUMBER(cimag(s) / (2 * M_PI)), singular);
        if (lu)
            substitute_complex(equations, lu, scales, b, matrix.x + count);
        cs_ci_nfree(lu);
    }
    free(scales);
    free(matrix.x);
    return solved;
}

static bool response_at(const sgc_equations *equations, double hz, double complex *response, sgc_error *error)
{
    const int *out = equations->out;
    double complex *x = sgc_allocate((size_t)equations->size, sizeof *x, error);
    for (int i = 0; x && i < equations->size; i++)
        x[i] = equations->drive[i];
    bool solved = x && sgc_solve_complex(equations, CMPLX(0, 2 * M_PI * hz), x, error);
    if (solved) {
        double complex plus = out[0] < 0 ? 0 : x[out[0]];
        double complex minus = out[1] < 0 ? 0 : x[out[1]];
        *response = plus - minus;
    }
    free(x);
    return solved;
}

bool sgc_solve_response(const sgc_equations *equations, double hz, double complex *response, sgc_error *error)
{
    if (!(hz == 0 ? gain_at_rest(equations, response, error) : response_at(equations, hz, response, error)))
        return false;
    bool sound = hz == 0 ? !isnan(creal(*response)) : isfinite(creal(*response)) && isfinite(cimag(*response));
    return sound || SGC_FAIL(error, "at %s Hz the equations overflow; a part's value is far too large or too small",
                             SGC_NUMBER(hz));
}
