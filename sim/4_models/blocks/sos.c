#include "1_base/ratio.h"
#include "4_models/blocks/wide.h"

#include <sigchain/sos.h>

enum { COEFFICIENTS, SHIFT, WIDTH, FRACTION, ROUNDING };

static const sgc_setting settings[] = {
    [COEFFICIENTS] = {"coefficients", SGC_INTEGER_LIST, INT32_MIN, INT32_MAX, "1073741824 0 0 0 0", "",
                      "b0 b1 b2 a1 a2 of each section; feedback is added", NULL},
    [SHIFT] = {"shift", SGC_INTEGER, 0, 31, "30", "", "the sum is divided by 2^shift", NULL},
    [WIDTH] = {"width", SGC_INTEGER, SGC_NARROWEST, SGC_WIDEST, "32", "", "bits of x and y", NULL},
    [FRACTION] = {"fraction", SGC_INTEGER, 0, 30, "0", "", "bits that the sections keep below the LSB of x", NULL},
    [ROUNDING] = SGC_ROUNDING_SETTING("floor"),
};
static const sgc_list_length lengths[] = {[COEFFICIENTS] = {5, 40}};

static sgc_cascade cascade_of(const sgc_model *model)
{
    const sgc_value *list = &model->values[COEFFICIENTS];
    sgc_cascade cascade =
        sgc_cascade_of(list->elements, list->length / SGC_SOS_SECTION_LENGTH, (int)sgc_number(model, SHIFT));
    cascade.width = (int)sgc_number(model, WIDTH);
    cascade.fraction = (int)sgc_number(model, FRACTION);
    cascade.rounding = (sgc_rounding)sgc_number(model, ROUNDING);
    return cascade;
}

/* A narrow filter amplifies each rounding a billionfold, and a double has only 21 bits more than the signals. */
typedef struct {
    sgc_cascade cascade;
    long double unit, divisor;                          /* 2^fraction, 2^shift */
    long double past[SGC_MOST_CASCADE_SECTIONS + 1][2]; /* of the input, and of each section */
} reference;

static void configure(sgc_model *model)
{
    sgc_cascade cascade = cascade_of(model);
    *(reference *)model->state =
        (reference){.cascade = cascade, .unit = ldexpl(1, cascade.fraction), .divisor = ldexpl(1, cascade.shift)};
}

static void push(long double *past, long double value)
{
    past[1] = past[0];
    past[0] = value;
}

static void step(sgc_model *model, const double *in, double *out)
{
    reference *state = model->state;
    long double value = in[0] * state->unit;
    for (size_t j = 0; j < state->cascade.count; j++) {
        const sgc_cascade_section *s = &state->cascade.sections[j];
        const long double *u = state->past[j], *v = state->past[j + 1];
        long double next = (s->b0 * value + s->b1 * u[0] + s->b2 * u[1] + s->a1 * v[0] + s->a2 * v[1]) / state->divisor;
        push(state->past[j], value);
        value = next < INT32_MIN ? INT32_MIN : next;
        value = value > INT32_MAX ? INT32_MAX : value;
    }
    push(state->past[state->cascade.count], value);
    out[0] = sgc_wide_output(model, value / state->unit);
}

/* In powers of 1 - 1/z, whose whole coefficients keep what a narrow filter's cancel to. */
static double complex quadratic_at(double c0, double c1, double c2, double complex difference)
{
    return c0 + c1 + c2 + difference * (difference * c2 - c1 - 2 * c2);
}

static bool transfer(const sgc_model *model, double hz, double complex *response, sgc_error *error)
{
    (void)error;
    sgc_cascade cascade = cascade_of(model);
    double half = M_PI * remainder(hz / sgc_ratio_value(sgc_model_rate(model)), 1);
    double complex difference = 2 * I * sin(half) * cexp(-I * half);
    *response = 1;
    for (const sgc_cascade_section *s = cascade.sections; s != cascade.sections + cascade.count; s++)
        *response *= quadratic_at(s->b0, s->b1, s->b2, difference) /
                     quadratic_at(ldexp(1, cascade.shift), -(double)s->a1, -(double)s->a2, difference);
    return true;
}

static sgc_cell linearise_section(const sgc_linear_site *site, const sgc_cascade *cascade, size_t j, sgc_cell u)
{
    const sgc_cascade_section *s = &cascade->sections[j];
    double d = ldexp(1, cascade->shift);
    sgc_product terms[] = {{s->b0 / d, u}, {s->b1 / d, 0}, {s->b2 / d, 0}, {s->a1 / d, 0}, {s->a2 / d, 0}};
    for (size_t k = 1; k < SGC_COUNT(terms); k++)
        terms[k].cell = sgc_network_held(site->network);
    sgc_cell quotient = sgc_site_sum(site, (sgc_form){terms, SGC_COUNT(terms)});
    sgc_cell v =
        sgc_site_round_quotient(site, site->clocks[0], quotient, sgc_cascade_fractions(cascade, j), cascade->rounding);
    sgc_network_limit(site->network, v, (sgc_limit){INT32_MIN, INT32_MAX, SGC_SATURATES}, site->place);
    sgc_site_shift(site, terms + 1, 2, u);
    sgc_site_shift(site, terms + 3, 2, v);
    return v;
}

static bool linearise(sgc_model *model, const sgc_linear_site *site, sgc_error *error)
{
    (void)error;
    sgc_cascade cascade = cascade_of(model);
    double unit = ldexp(1, cascade.fraction);
    sgc_cell v = sgc_site_sum(site, SGC_FORM({unit, site->in[0]}));
    for (size_t j = 0; j < cascade.count; j++)
        v = linearise_section(site, &cascade, j, v);
    sgc_cell exact = sgc_site_sum(site, SGC_FORM({1 / unit, v}));
    sgc_site_wide_output(site, model, sgc_site_round_quotient(site, site->clocks[0], exact, unit, SGC_ROUND_NEAREST));
    return true;
}

/* The output's saturation moves two values no further apart. */
static sgc_error_bound bound(const sgc_model *model, uint64_t ticks)
{
    sgc_cascade cascade = cascade_of(model);
    if (sgc_cascade_is_exact(&cascade))
        return sgc_exact_bound(model, ticks);
    sgc_cascade_sums sums = sgc_cascade_sums_of(&cascade);
    if (!sums.stable)
        return (sgc_error_bound){.missing = "the filter is unstable"};
    sgc_cascade_bound found = sgc_cascade_bound_of(&cascade, &sums);
    return (sgc_error_bound){.error = found.error, .input_limit = found.section_limit};
}

static sgc_range range(const sgc_model *model)
{
    const sgc_port *x = sgc_model_describe(model)->inputs;
    sgc_cascade cascade = cascade_of(model);
    sgc_cascade_sums sums = sgc_cascade_sums_of(&cascade);
    sgc_interval sum =
        sgc_sum_with_rounding(sgc_cascade_widest_sum(&cascade), ldexp(1, cascade.shift), cascade.rounding);
    if (!sums.stable)
        return (sgc_range){NAN, NAN, {NAN, NAN}, sum};
    sgc_cascade_bound found = sgc_cascade_bound_of(&cascade, &sums);
    sgc_interval safe = {fmax(x->min, 0 - found.input_limit), fmin(x->max, found.input_limit)};
    return (sgc_range){found.dc_gain, found.peak_gain, safe, sum};
}

/* A Butterworth low pass of the fourth order, at a twentieth of the rate. */
static const char *const bench_settings[] = {
    "coefficients", "20440642 40881285 20440642 1588788093 -596808838 23497607 46995214 23497607 1826396544 -846645149",
    NULL};

const sgc_descriptor sgc_sos_descriptor = {
    .info = {"sos", "up to eight second-order sections on up to 32 bits", SGC_SETTINGS(settings),
             SGC_WIDE_PORTS(32, 32)},
    .kind = SGC_KIND_BLOCK,
    .firmware.binding = &sgc_sos_binding,
    .rate_hz = 1000,
    .list_lengths = lengths,
    .power_on_only = sgc_width_only,
    .fit_ports = sgc_fit_both_ports,
    .behaviour = {.size = sizeof(reference), .configure = configure, .step = step},
    .firmware.bench_settings = bench_settings,
    .linear.linearise = linearise,
    .linear.transfer = transfer,
    .proof = {.method = SGC_PROOF_CASCADE, .cascade = cascade_of, .bound = bound, .range = range},
};
