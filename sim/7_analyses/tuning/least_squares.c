#include "7_analyses/tuning/least_squares.h"

#include "1_base/error.h"
#include "3_math/numerics/gsl.h"
#include "7_analyses/tuning/lag.h"

#include <gsl/gsl_blas.h>
#include <gsl/gsl_errno.h>
#include <gsl/gsl_fit.h>
#include <gsl/gsl_multifit_nlinear.h>
#include <gsl/gsl_statistics_double.h>
#include <math.h>

/* The solver's unknowns are in the recording's spans, so that its units do not matter. Logarithms keep the plant
 * stable. REST is the output at time 0, and DRIFT the slope of an integrator's under the input before.
 */
enum { GAIN, REST, LOG_A1, LOG_A2, DEAD_TIME, DRIFT, UNKNOWNS };
enum { MOST_ITERATIONS = 100, SAMPLE_STRIDE = sizeof(sgc_plant_sample) / sizeof(double) };

typedef struct {
    const sgc_fit_data *data;
    double values[UNKNOWNS]; /* of which the solver moves: */
    size_t moving[UNKNOWNS], count;
} problem;

/* One of REST or DRIFT, in the unit of the plant's offset. */
static double offset_unit(const sgc_fit_data *data)
{
    return data->premise.integrating ? data->output_span / data->duration_s : data->output_span;
}

static sgc_estimate estimate_of(const sgc_fit_data *data, const double *values)
{
    double gain = values[GAIN] * offset_unit(data) / data->input_span, duration_s = data->duration_s;
    double start = data->samples->output + values[REST] * data->output_span;
    double level = data->premise.integrating ? values[DRIFT] * offset_unit(data) : start;
    /* A lag that the samples do not show would run off to 0 or to infinity. */
    double a1 = exp(fmin(fmax(values[LOG_A1], -16), 8)), a2 = exp(fmin(fmax(values[LOG_A2], -40), 16));
    return (sgc_estimate){.start = start,
                          .plant = {.gain = gain,
                                    .offset = level - gain * data->premise.input_before,
                                    .a1 = isinf(values[LOG_A1]) ? 0 : a1 * duration_s,
                                    .a2 = isinf(values[LOG_A2]) ? 0 : a2 * duration_s * duration_s,
                                    .dead_time_s = values[DEAD_TIME] * duration_s}};
}

static double drift_of(const sgc_fit_data *data, const sgc_lag_plant *plant)
{
    return data->premise.integrating ? plant->offset + plant->gain * data->premise.input_before : 0;
}

static problem problem_of(const sgc_fit_data *data, const sgc_estimate *from, bool with_dead_time)
{
    const sgc_lag_plant *plant = &from->plant;
    problem posed = {.data = data,
                     .values = {[GAIN] = plant->gain * data->input_span / offset_unit(data),
                                [REST] = (from->start - data->samples->output) / data->output_span,
                                [LOG_A1] = log(plant->a1 / data->duration_s),
                                [LOG_A2] = log(plant->a2 / data->duration_s / data->duration_s),
                                [DEAD_TIME] = with_dead_time ? plant->dead_time_s / data->duration_s : 0,
                                [DRIFT] = drift_of(data, plant) / offset_unit(data)}};
    const bool moves[UNKNOWNS] = {[GAIN] = true,
                                  [REST] = true,
                                  [LOG_A1] = plant->a1 > 0,
                                  [LOG_A2] = plant->a2 > 0,
                                  [DEAD_TIME] = with_dead_time,
                                  [DRIFT] = data->may_drift};
    for (size_t i = 0; i < UNKNOWNS; i++)
        if (moves[i])
            posed.moving[posed.count++] = i;
    return posed;
}

void sgc_fit_predict(const sgc_fit_data *data, const sgc_estimate *estimate)
{
    const sgc_lag_plant *plant = &estimate->plant;
    double drift = drift_of(data, plant);
    sgc_lag_response(plant, data->premise, data->samples, data->count, data->change);
    for (size_t i = 0; i < data->count; i++)
        data->change[i] = estimate->start + drift * data->samples[i].output_s + plant->gain * data->change[i];
}

static void place(problem *posed, const gsl_vector *x)
{
    for (size_t k = 0; k < posed->count; k++)
        posed->values[posed->moving[k]] = gsl_vector_get(x, k);
}

/* Leaves them in data->change. */
static gsl_vector_view errors_of(const problem *posed)
{
    const sgc_fit_data *data = posed->data;
    sgc_estimate estimate = estimate_of(data, posed->values);
    sgc_fit_predict(data, &estimate);
    for (size_t i = 0; i < data->count; i++)
        data->change[i] = (data->change[i] - data->samples[i].output) / data->output_span;
    return gsl_vector_view_array(data->change, data->count);
}

static int errors_at(const gsl_vector *x, void *posed, gsl_vector *errors)
{
    place(posed, x);
    gsl_vector_view found = errors_of(posed);
    return gsl_vector_memcpy(errors, &found.vector);
}

/* GSL's own differences take a step in proportion to the unknown, which fails for one near 0. */
static int slopes_at(const gsl_vector *x, void *context, gsl_matrix *slopes)
{
    const double step = 1e-6;
    problem *posed = context;
    for (size_t k = 0; k < posed->count; k++) {
        gsl_vector_view column = gsl_matrix_column(slopes, k);
        gsl_vector_set_zero(&column.vector);
        for (int side = -1; side <= 1; side += 2) {
            place(posed, x);
            posed->values[posed->moving[k]] += side * step;
            gsl_vector_view errors = errors_of(posed);
            gsl_blas_daxpy(side / (2 * step), &errors.vector, &column.vector);
        }
    }
    return GSL_SUCCESS;
}

/* Errors that follow one another, as from drift or a plant of another kind, say less than their number. */
static double freedom_of(const gsl_vector *errors, size_t unknowns)
{
    double alike = fmin(fmax(gsl_stats_lag1_autocorrelation(errors->data, errors->stride, errors->size), 0), 1);
    return fmax((double)(errors->size - unknowns) * (1 - alike) / (1 + alike), 1);
}

static sgc_estimate conclude(problem *posed, gsl_multifit_nlinear_workspace *solver)
{
    const sgc_fit_data *data = posed->data;
    place(posed, gsl_multifit_nlinear_position(solver));
    gsl_vector_view errors = errors_of(posed);
    sgc_estimate found = estimate_of(data, posed->values);
    found.squares = pow(gsl_blas_dnrm2(&errors.vector), 2);
    found.freedom = freedom_of(&errors.vector, posed->count);
    double entries[UNKNOWNS * UNKNOWNS] = {0}, deviation[UNKNOWNS] = {0}, variance = found.squares / found.freedom;
    gsl_matrix_view covariance = gsl_matrix_view_array(entries, posed->count, posed->count);
    if (gsl_multifit_nlinear_covar(gsl_multifit_nlinear_jac(solver), 1e-12, &covariance.matrix) != GSL_SUCCESS)
        variance = NAN;
    for (size_t k = 0; k < posed->count; k++)
        deviation[posed->moving[k]] = sqrt(variance * gsl_matrix_get(&covariance.matrix, k, k));
    /* The offset is REST, or an integrator's DRIFT, less GAIN times the input before. */
    size_t level = data->premise.integrating ? DRIFT : REST;
    double lever = data->premise.input_before / data->input_span;
    double offset_variance = pow(deviation[level], 2) + pow(lever * deviation[GAIN], 2);
    for (size_t k = 0; k < posed->count; k++)
        if (posed->moving[k] == level)
            offset_variance -= 2 * lever * variance * gsl_matrix_get(&covariance.matrix, GAIN, k);
    found.uncertainty = (sgc_lag_plant){.gain = deviation[GAIN] * offset_unit(data) / data->input_span,
                                        .offset = sqrt(fabs(offset_variance)) * offset_unit(data),
                                        .a1 = deviation[LOG_A1] * found.plant.a1,
                                        .a2 = deviation[LOG_A2] * found.plant.a2,
                                        .dead_time_s = deviation[DEAD_TIME] * data->duration_s};
    return found;
}

static bool solve(problem posed, sgc_estimate *estimate, sgc_error *error)
{
    double start[UNKNOWNS];
    for (size_t k = 0; k < posed.count; k++)
        start[k] = posed.values[posed.moving[k]];
    gsl_vector_view x = gsl_vector_view_array(start, posed.count);
    gsl_multifit_nlinear_fdf function = {
        .f = errors_at, .df = slopes_at, .n = posed.data->count, .p = posed.count, .params = &posed};
    gsl_multifit_nlinear_parameters method = gsl_multifit_nlinear_default_parameters();
    gsl_multifit_nlinear_workspace *solver =
        gsl_multifit_nlinear_alloc(gsl_multifit_nlinear_trust, &method, function.n, function.p);
    if (!solver)
        return SGC_FAIL_MEMORY(error);
    int status = gsl_multifit_nlinear_init(&x.vector, &function, solver);
    /* Only steps that lower the sum are taken, so wherever it stops is the best so far. */
    double norm = INFINITY;
    for (int i = 0; status == GSL_SUCCESS && i < MOST_ITERATIONS; i++) {
        double before = norm;
        norm = gsl_blas_dnrm2(gsl_multifit_nlinear_residual(solver));
        if (!(norm < before * (1 - 1e-10)) || gsl_multifit_nlinear_iterate(solver) != GSL_SUCCESS)
            break;
    }
    if (status == GSL_SUCCESS)
        *estimate = conclude(&posed, solver);
    gsl_multifit_nlinear_free(solver);
    return status == GSL_SUCCESS || SGC_FAIL(error, "the fit cannot start: %s", gsl_strerror(status));
}

bool sgc_estimate_refine(const sgc_fit_data *data, sgc_estimate *estimate, sgc_error *error)
{
    sgc_gsl_prepare();
    /* The solver knows no bounds. Where the best dead time is negative, the best that can be is none. */
    return solve(problem_of(data, estimate, true), estimate, error) &&
           (estimate->plant.dead_time_s >= 0 || solve(problem_of(data, estimate, false), estimate, error));
}

/* Takes the straight line in time out of the answer to the input. What is left is orthogonal to any drift, so a
 * regression on it alone gives the gain. Returns the line's slope.
 */
static double remove_trend(const sgc_fit_data *data, double *intercept)
{
    double slope, unused[4];
    gsl_fit_linear(&data->samples->output_s, SAMPLE_STRIDE, data->change, 1, data->count, intercept, &slope, &unused[0],
                   &unused[1], &unused[2], &unused[3]);
    for (size_t i = 0; i < data->count; i++)
        data->change[i] -= *intercept + slope * data->samples[i].output_s;
    return slope;
}

/* Fills in the gain and the start, and returns the drift. */
static double regress_with_drift(const sgc_fit_data *data, sgc_estimate *found)
{
    double intercept, slope = remove_trend(data, &intercept), drift, unused[4];
    gsl_fit_linear(data->change, 1, &data->samples->output, SAMPLE_STRIDE, data->count, &unused[3], &found->plant.gain,
                   &unused[0], &unused[1], &unused[2], &found->squares);
    for (size_t i = 0; i < data->count; i++)
        data->change[i] = data->samples[i].output - found->plant.gain * data->change[i];
    gsl_fit_linear(&data->samples->output_s, SAMPLE_STRIDE, data->change, 1, data->count, &found->start, &drift,
                   &unused[0], &unused[1], &unused[2], &found->squares);
    found->start -= found->plant.gain * intercept;
    return drift - found->plant.gain * slope;
}

sgc_estimate sgc_estimate_at(const sgc_fit_data *data, double a1, double a2, double dead_time_s)
{
    sgc_estimate found = {.plant = {.a1 = a1, .a2 = a2, .dead_time_s = dead_time_s}};
    sgc_lag_response(&found.plant, data->premise, data->samples, data->count, data->change);
    double drift = 0, unused[3];
    /* A regression cannot fail: where it has no answer, its sum is not finite. */
    if (data->may_drift)
        drift = regress_with_drift(data, &found);
    else
        gsl_fit_linear(data->change, 1, &data->samples->output, SAMPLE_STRIDE, data->count, &found.start,
                       &found.plant.gain, &unused[0], &unused[1], &unused[2], &found.squares);
    found.plant.offset =
        (data->premise.integrating ? drift : found.start) - found.plant.gain * data->premise.input_before;
    found.squares = isfinite(found.squares) ? found.squares / pow(data->output_span, 2) : INFINITY;
    return found;
}
