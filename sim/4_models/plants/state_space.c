#include "4_models/plants/state_space.h"

#include "3_math/numerics/exponential.h"
#include "3_math/numerics/gsl.h"

#include <gsl/gsl_eigen.h>
#include <gsl/gsl_linalg.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

static double largest(const double *values, size_t count)
{
    double most = 0;
    for (size_t i = 0; i < count; i++)
        most = fmax(most, fabs(values[i]));
    return most;
}

static bool all_finite(const double *values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        if (!isfinite(values[i]))
            return false;
    return true;
}

static bool is_finite(const sgc_state_space *system)
{
    size_t n = system->order;
    return all_finite(system->a, n * n) && all_finite(system->b, n) && all_finite(system->c, n) && isfinite(system->d);
}

static double power_of_two_near(double value)
{
    return isnormal(value) ? ldexp(1, ilogb(value)) : 1;
}

bool sgc_state_space_balance(const sgc_state_space *system, double *scales, sgc_error *error)
{
    size_t n = system->order;
    if (n == 0)
        return true;
    sgc_state_space balanced = *system;
    gsl_matrix_view a = gsl_matrix_view_array(balanced.a, n, n);
    gsl_vector_view view = gsl_vector_view_array(scales, n);
    sgc_gsl_prepare();
    /* GSL's loop would not end on sums that overflow. */
    if (!is_finite(system) || largest(system->a, n * n) > 1e300 ||
        gsl_linalg_balance_matrix(&a.matrix, &view.vector) != GSL_SUCCESS)
        return SGC_FAIL(error, "the coefficients are too far apart in size");
    for (size_t i = 0; i < n; i++)
        balanced.b[i] /= scales[i];
    double common = power_of_two_near(largest(balanced.b, n) / fmax(largest(balanced.a, n * n), 1));
    for (size_t i = 0; i < n; i++)
        scales[i] *= common;
    return true;
}

bool sgc_state_space_scale(sgc_state_space *system, const double *scales)
{
    size_t n = system->order;
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++)
            system->a[i * n + j] *= scales[j] / scales[i];
        system->b[i] /= scales[i];
        system->c[i] *= scales[i];
    }
    return is_finite(system);
}

/* a and b over dt with a constant input are the top rows of exp([a b; 0 0] dt). */
static bool hold_for(const sgc_state_space *system, double dt, sgc_state_space *held, sgc_error *error)
{
    size_t n = system->order, m = n + 1;
    double *joined = sgc_allocate(2 * m * m, sizeof *joined, error);
    if (!joined)
        return false;
    /* A large b would cost the exponential digits. */
    double *result = joined + m * m, size = power_of_two_near(fmax(largest(system->b, n) * dt, 1));
    for (size_t i = 0; i < n; i++) {
        memcpy(&joined[i * m], &system->a[i * n], n * sizeof *joined);
        joined[i * m + n] = system->b[i] / size;
    }
    bool computed = sgc_matrix_exponential(m, joined, dt, result, error);
    *held = *system;
    for (size_t i = 0; i < n; i++) {
        memcpy(&held->a[i * n], &result[i * m], n * sizeof *result);
        held->b[i] = result[i * m + n] * size;
    }
    free(joined);
    return computed;
}

/* An early input is the same as a late sample: the output is taken from the state as it will be lead_s later. */
bool sgc_state_space_sample(const sgc_state_space *system, double period_s, double lead_s, sgc_state_space *sampled,
                            sgc_error *error)
{
    sgc_state_space ahead;
    if (!hold_for(system, period_s, sampled, error) || !hold_for(system, lead_s, &ahead, error))
        return false;
    size_t n = system->order;
    for (size_t j = 0; j < n; j++) {
        sampled->c[j] = 0;
        for (size_t i = 0; i < n; i++)
            sampled->c[j] += system->c[i] * ahead.a[i * n + j];
        sampled->d += system->c[j] * ahead.b[j];
    }
    return is_finite(sampled) || SGC_FAIL(error, "the plant grows beyond all numbers within one tick");
}

/* False if pI - a is singular. `room` takes order * (order + 1) numbers. */
static bool solve_at(const sgc_state_space *system, double complex p, double complex *room, double complex *value)
{
    size_t n = system->order, order[SGC_MOST_ORDER];
    double complex *x = room + n * n;
    for (size_t i = 0; i < n; i++) {
        for (size_t j = 0; j < n; j++)
            room[i * n + j] = (i == j ? p : 0) - system->a[i * n + j];
        x[i] = system->b[i];
    }
    gsl_matrix_complex_view lu = gsl_matrix_complex_view_array((double *)room, n, n);
    gsl_vector_complex_view solution = gsl_vector_complex_view_array((double *)x, n);
    gsl_permutation permutation = {n, order};
    int sign;
    if (gsl_linalg_complex_LU_decomp(&lu.matrix, &permutation, &sign) != GSL_SUCCESS ||
        gsl_linalg_complex_LU_svx(&lu.matrix, &permutation, &solution.vector) != GSL_SUCCESS)
        return false;
    *value = system->d;
    for (size_t i = 0; i < n; i++)
        *value += system->c[i] * x[i];
    return isfinite(cabs(*value));
}

/* An eigenvalue is no pole if the input or the output misses its mode. Only at a pole does the value grow on approach.
 */
static double complex limit_at(const sgc_state_space *system, double complex p, double complex *room)
{
    double distance = 1e-10 * power_of_two_near(largest(system->a, system->order * system->order));
    double complex far, near;
    if (!solve_at(system, p + distance, room, &far) || !solve_at(system, p + distance / 16, room, &near))
        return INFINITY;
    return cabs(near) > 4 * cabs(far) ? copysign(INFINITY, creal(near)) : (16 * near - far) / 15;
}

bool sgc_state_space_at(const sgc_state_space *system, double complex p, double complex *value, sgc_error *error)
{
    *value = system->d;
    if (system->order == 0)
        return true;
    double complex *room = sgc_allocate(system->order * (system->order + 1), sizeof *room, error);
    if (!room)
        return false;
    sgc_gsl_prepare();
    if (!solve_at(system, p, room, value))
        *value = limit_at(system, p, room);
    free(room);
    return true;
}

bool sgc_state_space_poles(const sgc_state_space *system, double complex *poles, sgc_error *error)
{
    size_t n = system->order;
    if (n == 0)
        return true;
    sgc_gsl_prepare();
    gsl_eigen_nonsymm_workspace *workspace = gsl_eigen_nonsymm_alloc(n);
    if (!workspace)
        return SGC_FAIL(error, "out of memory");
    sgc_state_space copy = *system;
    gsl_matrix_view a = gsl_matrix_view_array(copy.a, n, n);
    gsl_vector_complex_view values = gsl_vector_complex_view_array((double *)poles, n);
    gsl_eigen_nonsymm_params(0, 1, workspace);
    bool found = is_finite(system) && gsl_eigen_nonsymm(&a.matrix, &values.vector, workspace) == GSL_SUCCESS;
    gsl_eigen_nonsymm_free(workspace);
    return found || SGC_FAIL(error, "the poles and zeros could not be found");
}

/* A sum that is nothing but the rounding of its terms is 0. */
static double weighted_sum(const double *weights, const double *values, size_t stride, size_t count)
{
    double sum = 0, size = 0;
    for (size_t i = 0; i < count; i++) {
        sum += weights[i] * values[i * stride];
        size += fabs(weights[i] * values[i * stride]);
    }
    return fabs(sum) > 1e-13 * size ? sum : 0;
}

/* While y = c x stays 0, one state follows from the others and y' is 0 too. So the system without that state, and with
 * y' as its output, has the same zeros.
 */
static void deflate(sgc_state_space *system)
{
    sgc_state_space whole = *system;
    size_t n = whole.order, pivot = 0, entries = 0;
    for (size_t i = 1; i < n; i++)
        if (fabs(whole.c[i]) > fabs(whole.c[pivot]))
            pivot = i;
    for (size_t i = 0; i < n; i++)
        whole.c[i] /= system->c[pivot];
    for (size_t i = 0; i < n * n; i++)
        whole.a[i] -= system->a[i - i % n + pivot] * whole.c[i % n];
    system->order = 0;
    system->d = weighted_sum(whole.c, whole.b, 1, n);
    for (size_t i = 0; i < n; i++) {
        if (i == pivot)
            continue;
        for (size_t j = 0; j < n; j++)
            if (j != pivot)
                system->a[entries++] = whole.a[i * n + j];
        system->b[system->order] = whole.b[i];
        system->c[system->order++] = weighted_sum(whole.c, &whole.a[i], n, n);
    }
}

/* They are the poles of the inverse system. */
bool sgc_state_space_zeros(const sgc_state_space *system, double complex *zeros, size_t *count, sgc_error *error)
{
    sgc_state_space inverse = *system;
    while (inverse.d == 0 && largest(inverse.c, inverse.order) > 0)
        deflate(&inverse);
    size_t n = inverse.d == 0 ? 0 : inverse.order;
    for (size_t i = 0; i < n * n; i++)
        inverse.a[i] -= inverse.b[i / n] * inverse.c[i % n] / inverse.d;
    *count = inverse.order = n;
    return sgc_state_space_poles(&inverse, zeros, error);
}
