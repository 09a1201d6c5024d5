/* A transfer function in z, as polynomials in either direction or as second-order sections. */
#include "1_base/ratio.h"
#include "4_models/plants/coefficients.h"
#include "4_models/plants/factors.h"
#include "4_models/plants/linear.h"
#include "4_models/plants/port_units.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum { NUM, DEN, DELAY, DELAY_TICKS, POWERS, SOS, GAIN, X_UNIT, Y_UNIT };
enum { DESCENDING, INVERSE };
enum { SECTION_LENGTH = 6 };

static const sgc_setting settings[] = {
    [NUM] = {"num", SGC_TEXT, 0, 0, "1", "", "numerator", NULL},
    [DEN] = {"den", SGC_TEXT, 0, 0, "1", "", "denominator", NULL},
    [DELAY] = {"delay", SGC_DURATION, 0, 1e6, "0", "s", "dead time, which must come to whole ticks", NULL},
    [DELAY_TICKS] = {"delay_ticks", SGC_INTEGER, 0, 1e7, "0", "", "dead time in ticks, in place of delay", NULL},
    [POWERS] = {"powers", SGC_CHOICE, 0, 0, "descending", "",
                "of z in num and den; inverse is SciPy's and MATLAB's b, a",
                (const char *const[]){[DESCENDING] = "descending", [INVERSE] = "inverse", NULL}},
    [SOS] = {"sos", SGC_TEXT, 0, 0, "", "", "b0 b1 b2 a0 a1 a2 of each section, in place of num and den", NULL},
    [GAIN] = {"gain", SGC_TEXT, 0, 0, "1", "", "a factor on it all, or several, as MATLAB's g", NULL},
    [X_UNIT] = {SGC_X_UNIT_SETTING},
    [Y_UNIT] = {SGC_Y_UNIT_SETTING},
};

typedef struct {
    sgc_linear_state linear; /* first, for the functions of linear.h */
    sgc_plant_factors factors;
    sgc_plant_factors_state state;
    bool late;
} plant;

/* What the settings say: the factors, and then b/a in rising powers of 1/z. */
typedef struct {
    sgc_plant_factors factors;
    double b[SGC_MOST_PLANT_TAPS + 1], a[SGC_MOST_PLANT_TAPS + 1];
    size_t order;
    bool late; /* the factors have handed a tick of their delay to b/a, where it tells that there is no feedthrough */
} form;

static bool has_factors(const sgc_plant_factors *factors)
{
    return factors->tap_count || factors->section_count;
}

static bool read_polynomial(const sgc_model *model, size_t setting, double *coefficients, size_t *order,
                            sgc_error *error)
{
    sgc_coefficients read;
    if (!sgc_polynomial_read(model, setting, sgc_number(model, POWERS) == DESCENDING, SGC_MOST_PLANT_TAPS - 1, &read,
                             error))
        return false;
    memcpy(coefficients, read.at, read.columns * sizeof *read.at);
    *order = read.columns - 1;
    return true;
}

static bool read_polynomials(const sgc_model *model, form *given, sgc_error *error)
{
    size_t above, below;
    if (!read_polynomial(model, NUM, given->b, &above, error) || !read_polynomial(model, DEN, given->a, &below, error))
        return false;
    given->order = above > below ? above : below;
    if (sgc_number(model, POWERS) == INVERSE) {
        if (given->a[0] != 0)
            return true;
        sgc_error_set(error, "its first coefficient is zero");
        return sgc_blame_setting(model, DEN, error);
    }
    if (!sgc_check_proper(model, NUM, above, DEN, below, given->a[0], error)) {
        if (given->a[0] != 0)
            sgc_error_append(error, "; for SciPy's or MATLAB's b and a, set powers=inverse");
        return false;
    }
    memmove(given->b + below - above, given->b, (above + 1) * sizeof *given->b);
    memset(given->b, 0, (below - above) * sizeof *given->b);
    return true;
}

static bool read_sections(const sgc_model *model, form *given, sgc_error *error)
{
    if (strcmp(sgc_text(model, NUM), settings[NUM].initial) != 0 ||
        strcmp(sgc_text(model, DEN), settings[DEN].initial) != 0)
        return SGC_FAIL(error, "give sos, or num and den, not both");
    sgc_coefficients read;
    if (!sgc_rows_read(model, SOS, SECTION_LENGTH, &read, error))
        return false;
    if (read.rows > SGC_MOST_PLANT_SECTIONS) {
        sgc_error_set(error, "it has %zu sections, and the limit is %d", read.rows, SGC_MOST_PLANT_SECTIONS);
        return sgc_blame_setting(model, SOS, error);
    }
    for (size_t j = 0; j < read.rows; j++) {
        const double *c = &read.at[j * SECTION_LENGTH];
        if (c[3] == 0) {
            sgc_error_set(error, "a0 of section %zu is zero", j + 1);
            return sgc_blame_setting(model, SOS, error);
        }
        given->factors.sections[j] = (sgc_plant_section){{c[0], c[1], c[2]}, {c[3], c[4], c[5]}};
    }
    given->factors.section_count = read.rows;
    given->b[0] = given->a[0] = 1;
    return true;
}

static bool apply_gain(const sgc_model *model, form *given, sgc_error *error)
{
    sgc_coefficients read;
    if (!sgc_rows_read(model, GAIN, 1, &read, error))
        return false;
    for (size_t k = 0; k <= given->order; k++) {
        for (size_t i = 0; i < read.rows; i++)
            given->b[k] *= read.at[i];
        if (!isfinite(given->b[k])) {
            sgc_error_set(error, "it makes a coefficient too large");
            return sgc_blame_setting(model, GAIN, error);
        }
    }
    return true;
}

static double sum_of(const double *coefficients, size_t order, double *magnitudes)
{
    long double sum = 0;
    *magnitudes = 0;
    for (size_t k = 0; k <= order; k++) {
        sum += coefficients[k];
        *magnitudes += fabs(coefficients[k]);
    }
    return (double)sum;
}

static void divide_by_difference(double *coefficients, size_t order)
{
    for (size_t k = 1; k < order; k++)
        coefficients[k] += coefficients[k - 1];
    coefficients[order] = 0;
}

/* Taps and integrators would each be taken alone, so those that cancel, as in a CIC filter, go first. */
static void cancel_integrators(form *given)
{
    double of_b, of_a;
    (void)sum_of(given->b, given->order, &of_b);
    double rounding = DBL_EPSILON * of_b;
    for (size_t order = given->order; order > 0; order--) {
        if (sum_of(given->a, order, &of_a) != 0 || fabs(sum_of(given->b, order, &of_b)) > rounding)
            return;
        divide_by_difference(given->b, order);
        divide_by_difference(given->a, order);
        rounding *= (double)order;
    }
}

/* A numerator beyond the highest order becomes taps. */
static bool split_off_taps(const sgc_model *model, form *given, sgc_error *error)
{
    if (given->order <= SGC_MOST_ORDER)
        return true;
    cancel_integrators(given);
    given->factors.tap_count = given->order + 1;
    memcpy(given->factors.taps, given->b, given->factors.tap_count * sizeof *given->b);
    memset(given->b, 0, sizeof given->b);
    given->b[0] = 1;
    while (given->order > 0 && given->a[given->order] == 0)
        given->order--;
    if (given->order <= SGC_MOST_ORDER)
        return true;
    sgc_error_set(error, "the order is %zu, and the limit is %d", given->order, SGC_MOST_ORDER);
    return sgc_blame_setting(model, DEN, error);
}

static bool drop_leading_zero(double *coefficients, size_t count)
{
    if (count == 0 || coefficients[0] != 0)
        return false;
    memmove(coefficients, coefficients + 1, (count - 1) * sizeof *coefficients);
    coefficients[count - 1] = 0;
    return true;
}

static void hand_over_delay(form *given)
{
    sgc_plant_factors *factors = &given->factors;
    given->late = drop_leading_zero(factors->taps, factors->tap_count);
    for (size_t j = 0; j < factors->section_count && !given->late; j++)
        given->late = drop_leading_zero(factors->sections[j].b, SGC_COUNT(factors->sections[j].b));
    if (!given->late)
        return;
    given->b[1] = given->b[0];
    given->b[0] = 0;
    given->order += given->order == 0;
}

/* The states keep their meaning through a change only if the form stays. */
static bool read_form(const sgc_model *model, form *given, sgc_error *error)
{
    const plant *before = model->state;
    bool changes = model->running || before->linear.stepped;
    if (!(*sgc_text(model, SOS) ? read_sections : read_polynomials)(model, given, error) ||
        !apply_gain(model, given, error) || !split_off_taps(model, given, error))
        return false;
    if (!changes || before->late)
        hand_over_delay(given);
    if (changes && (given->factors.section_count != before->factors.section_count ||
                    given->factors.tap_count != before->factors.tap_count))
        return SGC_FAIL(error, "the order and the number of sections cannot change while running");
    return !changes || given->late == before->late || SGC_FAIL(error, "a plant cannot gain feedthrough while running");
}

static bool prepare(sgc_model *model, sgc_error *error)
{
    if (!sgc_check_port_units(model, error))
        return false;
    sgc_ratio delay = model->values[DELAY].exact, ticks = {(int64_t)sgc_number(model, DELAY_TICKS), 1};
    if (ticks.num && delay.num)
        return SGC_FAIL(error, "give delay or delay_ticks, not both");
    if (ticks.num && !sgc_ratio_multiply(ticks, sgc_ratio_inverse(model->pending_rate), &delay))
        return SGC_FAIL(error, "delay_ticks is too long for this clock");
    form given = {0};
    sgc_system system = {0};
    if (!read_form(model, &given, error) ||
        !sgc_system_of_polynomials(&system, given.order, 1, given.b, given.a, error))
        return false;
    system.rate = model->pending_rate;
    system.delay = delay;
    if (!sgc_linear_prepare(model, &system, (sgc_ratio){0, 1}, error))
        return false;
    plant *self = model->state;
    self->factors = given.factors;
    self->late = given.late;
    model->span_s = (double)given.factors.tap_count / sgc_ratio_value(model->pending_rate);
    return true;
}

static void step(sgc_model *model, const double *in, double *out)
{
    plant *self = model->state;
    const double u = sgc_plant_factors_step(&self->factors, &self->state, in[0]);
    sgc_linear_step(model, &u, out);
}

static bool linearise(sgc_model *model, const sgc_linear_site *site, sgc_error *error)
{
    const plant *self = model->state;
    sgc_cell u = site->in[0];
    sgc_linear_site behind = *site;
    behind.in = &u;
    return sgc_plant_factors_linearise(&self->factors, site->network, site->clocks[0], &u, error) &&
           sgc_linear_linearise(model, &behind, error);
}

static bool system_of(const sgc_model *model, sgc_variant variant, sgc_system *system, sgc_error *error)
{
    const plant *self = model->state;
    *system = (sgc_system){0};
    if (has_factors(&self->factors))
        return SGC_FAIL(error, "sections and long numerators are not multiplied out into one system");
    return sgc_linear_system(model, variant, system, error);
}

static bool transfer(const sgc_model *model, double hz, double complex *response, sgc_error *error)
{
    const plant *self = model->state;
    if (!sgc_linear_transfer(model, hz, response, error))
        return false;
    if (!has_factors(&self->factors))
        return true;
    double turns = hz / sgc_ratio_value(sgc_model_rate(model));
    double complex of_factors = sgc_plant_factors_at(&self->factors, turns);
    *response = isfinite(cabs(*response)) && isfinite(cabs(of_factors)) ? *response * of_factors : INFINITY;
    return true;
}

/* The zeros of taps are left out. Beside sections, the system has no roots but at z = 0. */
static bool roots_of(const sgc_model *model, double complex *roots, size_t *poles, size_t *zeros, sgc_error *error)
{
    const plant *self = model->state;
    if (!self->factors.section_count)
        return sgc_linear_roots(model, roots, poles, zeros, error);
    double hz = sgc_ratio_value(sgc_model_rate(model));
    *poles = *zeros = 0;
    if (!sgc_plant_factors_roots(&self->factors, false, roots, poles, error))
        return false;
    *poles = sgc_take_logarithms(roots, *poles, hz, roots);
    if (!sgc_plant_factors_roots(&self->factors, true, roots + *poles, zeros, error))
        return false;
    *zeros = sgc_take_logarithms(roots + *poles, *zeros, hz, roots + *poles);
    return true;
}

const sgc_descriptor sgc_ztf_descriptor = {
    .info = {"ztf", "a transfer function in z, with dead time", SGC_SETTINGS(settings), SGC_LINEAR_PORTS},
    .kind = SGC_KIND_PLANT,
    .behaviour = {.size = sizeof(plant),
                  .prepare = prepare,
                  .release = sgc_linear_release,
                  .step = step,
                  .announce = sgc_linear_announce},
    .device.port_unit = sgc_plant_port_unit,
    .rate_hz = 1000,
    .power_on_only = sgc_linear_timing_settings,
    .linear = {.linearise = linearise, .system = system_of, .transfer = transfer, .roots = roots_of},
};
