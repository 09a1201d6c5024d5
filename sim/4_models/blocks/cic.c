#include "4_models/blocks/wide.h"

#include <sigchain/cic.h>

#include <string.h>

enum { ORDER, DECIMATE, SHIFT, WIDTH, ROUNDING };

static const sgc_setting settings[] = {
    [ORDER] = {"order", SGC_INTEGER, 1, 6, "3", "", "integrators, and as many combs", NULL},
    [DECIMATE] = {"decimate", SGC_INTEGER, 2, 4096, "16", "", "inputs for each new output", NULL},
    [SHIFT] = {"shift", SGC_INTEGER, 0, 62, "12", "", "the sum is divided by 2^shift", NULL},
    [WIDTH] = {"width", SGC_INTEGER, SGC_NARROWEST, SGC_WIDEST, "16", "", "bits of x", NULL},
    [ROUNDING] = SGC_ROUNDING_SETTING("floor"),
};

enum { MOST_TAPS = 5 * 4096 }; /* An order of 6 is refused long before it has as many. */

static void fit_ports(sgc_model_info *info, int width)
{
    info->inputs = &sgc_wide_x[width];
}

static sgc_weighted_sum sum_of(const sgc_model *model)
{
    size_t order = (size_t)sgc_number(model, ORDER), decimate = (size_t)sgc_number(model, DECIMATE);
    sgc_weighted_sum sum = {.positive = 1,
                            .common = 1,
                            .length = order * (decimate - 1) + 1,
                            .decimate = decimate,
                            .shift = (int)sgc_number(model, SHIFT),
                            .rounding = (sgc_rounding)sgc_number(model, ROUNDING)};
    for (size_t k = 0; k < order; k++)
        sum.positive *= (int64_t)decimate;
    return sum;
}

/* The FIR filter of the contract, since integrators of real numbers cannot wrap. Each input adds its share to the
 * outputs that it will reach.
 */
typedef struct {
    int64_t taps[MOST_TAPS];
    long double sums[SGC_CIC_MOST_ORDER]; /* of the next output, and those after it */
    size_t order, decimate, phase;
    double y;
} reference;

/* A run of ones is a difference over `decimate` ticks, and a running sum. */
static void configure(sgc_model *model)
{
    reference *state = model->state;
    memset(state, 0, sizeof *state);
    state->order = (size_t)sgc_number(model, ORDER);
    state->decimate = (size_t)sgc_number(model, DECIMATE);
    size_t count = state->order * state->decimate;
    state->taps[0] = 1;
    for (size_t run = 0; run < state->order; run++) {
        for (size_t k = count; k-- > state->decimate;)
            state->taps[k] -= state->taps[k - state->decimate];
        for (size_t k = 1; k < count; k++)
            state->taps[k] += state->taps[k - 1];
    }
}

static void step(sgc_model *model, const double *in, double *out)
{
    reference *state = model->state;
    size_t age = state->decimate - ++state->phase;
    for (size_t k = 0; k < state->order; k++)
        state->sums[k] += (long double)state->taps[age + k * state->decimate] * in[0];
    if (age == 0) {
        state->y = sgc_wide_output(model, ldexpl(state->sums[0], -(int)sgc_number(model, SHIFT)));
        for (size_t k = 0; k < state->order; k++)
            state->sums[k] = k + 1 < state->order ? state->sums[k + 1] : 0;
        state->phase = 0;
    }
    out[0] = state->y;
}

/* At the input's own frequency, where holding the output is one more boxcar. */
static bool transfer(const sgc_model *model, double hz, double complex *response, sgc_error *error)
{
    (void)error;
    sgc_weighted_sum sum = sum_of(model);
    double complex mean = sgc_mean_response(model, (double)sum.decimate, hz);
    *response = ldexp((double)sum.positive, -sum.shift) * mean;
    for (int k = 0; k < (int)sgc_number(model, ORDER); k++)
        *response *= mean;
    return true;
}

/* Over the ages a of one output's inputs, the taps toward output k are a polynomial. Integrator j, if it restarts
 * with each output, weighs them by C(a + j, j). Its weight is what the combs make of a 1 in it, k outputs later,
 * if the integrators behind it ran on without input.
 */
static double weight_of(const reference *state, size_t k, size_t j)
{
    size_t left = state->order - 1 - j;
    long double weight = 0, comb = 1;
    for (size_t i = 0; i <= k; i++) {
        long double ways = 1;
        for (size_t m = 0; m < left; m++)
            ways = ways * (long double)((k - i) * state->decimate + m) / (long double)(m + 1);
        weight += comb * ways;
        comb = -comb * (long double)(state->order - i) / (long double)(i + 1);
    }
    return (double)weight;
}

/* Integrators that restart have no mode that lasts, and cost less than the taps. */
static bool linearise(sgc_model *model, const sgc_linear_site *site, sgc_error *error)
{
    (void)error;
    const reference *state = model->state;
    sgc_network *network = site->network;
    size_t order = state->order;
    sgc_clock slow = sgc_network_divide_clock(network, site->clocks[0], (int64_t)state->decimate,
                                              (int64_t)(state->decimate - 1 - state->phase));
    sgc_product terms[SGC_CIC_MOST_ORDER + 1];
    for (size_t j = 0; j < order; j++) {
        terms[j].cell = sgc_network_held(network);
        sgc_network_assign(network, site->clocks[0], terms[j].cell,
                           SGC_FORM({1, terms[j].cell}, {1, j ? terms[j - 1].cell : site->in[0]}));
    }
    sgc_cell quotient = sgc_network_held(network), partial = quotient;
    for (size_t k = 0; k < order; k++) {
        for (size_t j = 0; j < order; j++)
            terms[j].weight = ldexp(weight_of(state, k, j), -(int)sgc_number(model, SHIFT));
        terms[order] = (sgc_product){1, sgc_network_held(network)};
        sgc_network_assign(network, slow, partial, (sgc_form){terms, order + (k + 1 < order)});
        partial = terms[order].cell;
    }
    for (size_t j = 0; j < order; j++)
        sgc_network_assign(network, slow, terms[j].cell, (sgc_form){0});
    sgc_site_weighted_sum(site, model, slow, quotient);
    return true;
}

const sgc_descriptor sgc_cic_descriptor = {
    .info = {"cic", "a decimator of integrators and combs on up to 32 bits", SGC_SETTINGS(settings),
             SGC_WIDE_PORTS(16, 32)},
    .kind = SGC_KIND_BLOCK,
    .firmware.binding = &sgc_cic_binding,
    .rate_hz = 1000,
    .power_on_only = sgc_width_only,
    .fit_ports = fit_ports,
    .behaviour = {.size = sizeof(reference), .configure = configure, .step = step},
    .linear.linearise = linearise,
    .linear.transfer = transfer,
    .proof = SGC_WEIGHTED_SUM_PROOF(sum_of),
};
