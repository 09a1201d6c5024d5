/* With a real shift p, r = (G + p C)^-1 b and M = (G + p C)^-1 C, the unknowns at s are r - (s - p) z, where
 * (I + (s - p) M) z = M r. Only what stores energy enters z's equation. It is projected on a basis that grows by z at
 * the frequency where the projection is worst so far, which makes it exact there: a rational Krylov method.
 */
#include "4_models/circuit/reduce.h"

#include "1_base/number.h"
#include "1_base/progress.h"
#include "3_math/numerics/gsl.h"
#include "4_models/circuit/solve.h"

#include <gsl/gsl_linalg.h>

#include <stdlib.h>
#include <string.h>

enum { MOST_STATES = 48, DECADES_BELOW = 9, DECADES_ABOVE = 5, PER_DECADE = 4 };
enum { GRID = (DECADES_BELOW + DECADES_ABOVE) * PER_DECADE + 1, MOST_SAMPLES = GRID + 4 * MOST_STATES };

/* A misfit is relative to the response, or to `faint` times its peak where it is less than that. */
static const double wanted_misfit = 1e-8, allowed_misfit = 1e-4, faint = 1e-3;

/* What is left of a vector that lies in the basis already. */
static const double dependent = 1e-10;

typedef struct {
    double omega;
    double complex response;
    bool taken; /* into the basis */
} sample;

typedef struct {
    const sgc_equations *equations;
    size_t size, order, sample_count;
    double shift, direct, peak;
    sgc_factors factors;
    double *weights;        /* of the inner product: each unknown's capacitance or inductance */
    double *charge, *start; /* C r and M r */
    double *vector, *work;
    double *basis, *images; /* V and M V, a vector after the other */
    double complex *solution;
    double projected[MOST_STATES][MOST_STATES];
    sample samples[MOST_SAMPLES];
    sgc_error *error;
} reduction;

static double inner(const reduction *self, const double *a, const double *b)
{
    double sum = 0;
    for (size_t i = 0; i < self->size; i++)
        sum += self->weights[i] * a[i] * b[i];
    return sum;
}

static void apply_m(const reduction *self, const double *x, double *image)
{
    memset(image, 0, self->size * sizeof *image);
    (void)cs_di_gaxpy(self->equations->c, x, image);
    sgc_solve(&self->factors, self->equations, image, self->work);
}

static bool open_reduction(reduction *self)
{
    size_t n = self->size;
    self->weights = sgc_allocate((5 + 2 * MOST_STATES) * n, sizeof *self->weights, self->error);
    self->solution = sgc_allocate(n, sizeof *self->solution, self->error);
    if (!self->weights || !self->solution || !sgc_factor(&self->factors, self->equations, self->shift, self->error))
        return false;
    self->charge = self->weights + n;
    self->start = self->charge + n;
    self->vector = self->start + n;
    self->work = self->vector + n;
    self->basis = self->work + n;
    self->images = self->basis + MOST_STATES * n;

    const cs_di *c = self->equations->c;
    for (size_t j = 0; j < n; j++)
        for (int k = c->p[j]; k < c->p[j + 1]; k++)
            self->weights[j] = fmax(self->weights[j], fabs(c->x[k]));
    memcpy(self->vector, self->equations->drive, n * sizeof *self->vector);
    sgc_solve(&self->factors, self->equations, self->vector, self->work);
    self->direct = sgc_equations_output(self->equations, self->vector);
    (void)cs_di_gaxpy(c, self->vector, self->charge);
    apply_m(self, self->vector, self->start);
    return true;
}

static bool add_sample(reduction *self, double omega)
{
    sample *added = &self->samples[self->sample_count++];
    added->omega = omega;
    return sgc_solve_response(self->equations, omega / (2 * M_PI), &added->response, self->error);
}

/* An integrator's gain at the lowest frequencies is no measure of what is faint. */
static bool sample_band(reduction *self)
{
    double complex at_rest;
    if (!sgc_solve_response(self->equations, 0, &at_rest, self->error))
        return false;
    for (int i = 0; i < GRID; i++) {
        double factor = pow(10, (double)i / PER_DECADE - DECADES_BELOW);
        if (!add_sample(self, factor * self->shift))
            return false;
        if (isfinite(creal(at_rest)) || factor >= 1)
            self->peak = fmax(self->peak, cabs(self->samples[i].response));
        sgc_progress_tell("Reducing the circuit", (double)i / (GRID + MOST_STATES));
    }
    return true;
}

/* Gram-Schmidt, twice over. `length` is that of the complex vector whose part this is. */
static void add_vector(reduction *self, double *vector, double length)
{
    size_t n = self->size, m = self->order;
    for (size_t k = 0; k < 2 * m; k++) {
        const double *other = self->basis + k % m * n;
        double share = inner(self, other, vector);
        for (size_t i = 0; i < n; i++)
            vector[i] -= share * other[i];
    }
    double left = sqrt(inner(self, vector, vector)), *added = self->basis + m * n;
    if (m == MOST_STATES || !(left > dependent * length))
        return;
    for (size_t i = 0; i < n; i++)
        added[i] = vector[i] / left;
    apply_m(self, added, self->images + m * n);
    for (size_t k = 0; k <= m; k++) {
        self->projected[k][m] = inner(self, self->basis + k * n, self->images + m * n);
        self->projected[m][k] = inner(self, added, self->images + k * n);
    }
    self->order++;
}

static bool take_sample(reduction *self, sample *at)
{
    double energy = 0;
    at->taken = true;
    for (size_t i = 0; i < self->size; i++)
        self->solution[i] = self->charge[i];
    if (!sgc_solve_complex(self->equations, CMPLX(0, at->omega), self->solution, self->error))
        return false;
    for (size_t i = 0; i < self->size; i++)
        energy += self->weights[i] * creal(self->solution[i] * conj(self->solution[i]));
    /* The larger part goes first, as the smaller may be little more than its rounding. */
    double complex turn = 1;
    for (size_t i = 0; i < self->size; i++)
        self->vector[i] = creal(self->solution[i]);
    if (inner(self, self->vector, self->vector) < energy / 2)
        turn = I;
    for (int part = 0; part < 2; part++, turn *= I) {
        for (size_t i = 0; i < self->size; i++)
            self->vector[i] = creal(turn * self->solution[i]);
        add_vector(self, self->vector, sqrt(energy));
    }
    return true;
}

static bool invert_projection(const reduction *self, double *inverse)
{
    size_t m = self->order, places[MOST_STATES];
    double factors[MOST_STATES][MOST_STATES];
    memcpy(factors, self->projected, sizeof factors);
    gsl_matrix_view lu = gsl_matrix_view_array_with_tda(factors[0], m, m, MOST_STATES);
    gsl_matrix_view result = gsl_matrix_view_array(inverse, m, m);
    gsl_permutation pivots = {m, places};
    int sign;
    sgc_gsl_prepare();
    if (gsl_linalg_LU_decomp(&lu.matrix, &pivots, &sign) != GSL_SUCCESS)
        return false;
    for (size_t i = 0; i < m; i++)
        if (!isnormal(factors[i][i]))
            return false;
    return gsl_linalg_LU_invert(&lu.matrix, &pivots, &result.matrix) == GSL_SUCCESS;
}

/* With K the inverse of M's projection, g that of M r and l the basis's outputs: a = p - K, b = K g, c = l K, and d is
 * the response at p less l K g. False if there is no inverse.
 */
static bool fill_system(const reduction *self, sgc_system *system)
{
    size_t m = self->order;
    system->d[0] = self->direct;
    if (m > 0 && !invert_projection(self, system->a))
        return false;
    for (size_t k = 0; k < m; k++) {
        const double *vector = self->basis + k * self->size;
        double g = inner(self, vector, self->start), l = sgc_equations_output(self->equations, vector);
        for (size_t i = 0; i < m; i++) {
            system->b[i] += system->a[i * m + k] * g;
            system->c[i] += l * system->a[k * m + i];
        }
    }
    for (size_t i = 0; i < m; i++) {
        system->d[0] -= sgc_equations_output(self->equations, self->basis + i * self->size) * system->b[i];
        for (size_t k = 0; k < m; k++)
            system->a[i * m + k] = (i == k ? self->shift : 0) - system->a[i * m + k];
        if (fabs(system->a[i * m + i]) < 1e-14 * self->shift) /* what rounding has left of an integrator's 0 */
            system->a[i * m + i] = 0;
    }
    return true;
}

/* The largest misfit, and the worst sample that is not yet in the basis. */
static bool compare(reduction *self, const sgc_system *system, double *misfit, sample **worst)
{
    double largest_open = -1;
    *misfit = 0;
    for (sample *at = self->samples; at != self->samples + self->sample_count; at++) {
        double complex response;
        if (!sgc_system_at(system, 0, 0, CMPLX(0, at->omega), &response, self->error))
            return false;
        double off =
            response == at->response ? 0 : cabs(response - at->response) / fmax(cabs(at->response), faint * self->peak);
        off = isnan(off) ? INFINITY : off;
        *misfit = fmax(*misfit, off);
        if (!at->taken && off > largest_open) {
            largest_open = off;
            *worst = at;
        }
    }
    return true;
}

static bool is_sampled_near(const reduction *self, double complex pole)
{
    for (size_t i = 0; i < self->sample_count; i++)
        if (fabs(self->samples[i].omega - cimag(pole)) < fmax(-creal(pole), 1e-5 * cimag(pole)))
            return true;
    return false;
}

/* The grid could pass a resonance by, so each gets a sample on its flank. A growing mode is none of the circuit's. */
static bool check_poles(reduction *self, const sgc_system *system, bool *sound)
{
    double complex poles[MOST_STATES];
    *sound = system->states == 0 || sgc_system_poles(system, poles, self->error);
    for (size_t i = 0; *sound && i < system->states; i++) {
        double omega = cimag(poles[i]), width = fmax(-creal(poles[i]), 1e-5 * omega);
        *sound = creal(poles[i]) <= 1e-10 * cabs(poles[i]) + 1e-13 * self->shift;
        if (!*sound || omega < 2 * width || omega > self->samples[GRID - 1].omega || is_sampled_near(self, poles[i]))
            continue;
        *sound = self->sample_count < MOST_SAMPLES;
        if (*sound && !add_sample(self, omega + width / 2))
            return false;
    }
    return true;
}

static sample *first_open_sample(reduction *self)
{
    for (size_t i = 0; i < self->sample_count; i++)
        if (!self->samples[i].taken)
            return &self->samples[i];
    return NULL;
}

/* Keeps the present projection in `best` if it is better, and tells where to improve it. */
static bool try_projection(reduction *self, sgc_system *best, double *least_misfit, sample **worst)
{
    sgc_system system;
    double misfit = INFINITY;
    bool sound = false, tried = sgc_system_new(&system, self->order, 1, 1, self->error);
    *worst = first_open_sample(self);
    if (tried && fill_system(self, &system))
        tried = compare(self, &system, &misfit, worst);
    if (tried && misfit < *least_misfit)
        tried = check_poles(self, &system, &sound) && compare(self, &system, &misfit, worst);
    if (tried && sound && misfit < *least_misfit) {
        *least_misfit = misfit;
        sgc_system_clear(best);
        *best = system;
    } else {
        sgc_system_clear(&system);
    }
    return tried;
}

static sgc_outcome grow_basis(reduction *self, sgc_system *best)
{
    double misfit = allowed_misfit;
    for (;;) {
        sample *worst;
        if (!try_projection(self, best, &misfit, &worst))
            return SGC_BROKEN;
        if (misfit < wanted_misfit || !worst || self->order == MOST_STATES)
            break;
        if (!take_sample(self, worst))
            return SGC_BROKEN;
        sgc_progress_tell("Reducing the circuit", (double)(GRID + self->order) / (GRID + MOST_STATES));
    }
    if (misfit < allowed_misfit)
        return SGC_DECIDED;
    return SGC_UNDECIDE(self->error, "no stable system of up to %d states has its response up to %s Hz", MOST_STATES,
                        sgc_format_number(self->samples[GRID - 1].omega / (2 * M_PI), 3).text);
}

sgc_outcome sgc_circuit_reduce(const sgc_equations *equations, double step_s, sgc_system *system, sgc_error *error)
{
    *system = (sgc_system){0};
    reduction *self = sgc_allocate(1, sizeof *self, error);
    if (!self)
        return SGC_BROKEN;
    self->equations = equations;
    self->size = (size_t)equations->size;
    self->shift = 0.01 / step_s;
    self->error = error;
    sgc_outcome outcome = open_reduction(self) && sample_band(self) ? grow_basis(self, system) : SGC_BROKEN;
    sgc_factors_clear(&self->factors);
    free(self->weights);
    free(self->solution);
    free(self);
    return outcome;
}
