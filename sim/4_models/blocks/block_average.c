#include "4_models/blocks/common.h"
#include "4_models/blocks/linear.h"

enum { N, ROUNDING };

static const sgc_setting settings[] = {
    [N] = {"n", SGC_INTEGER, 1, 65535, "10", "", "inputs in each mean", NULL},
    [ROUNDING] = SGC_ROUNDING_SETTING("zero"),
};

typedef struct {
    double sum, count, mean;
} reference;

static void configure(sgc_model *model)
{
    reference *state = model->state;
    state->sum = state->count = 0;
}

static void step(sgc_model *model, const double *in, double *out)
{
    reference *state = model->state;
    state->sum += in[0];
    if (++state->count == sgc_number(model, N))
        *state = (reference){.mean = state->sum / state->count};
    out[0] = state->mean;
}

/* At the input's own frequency: the mean is one boxcar of n ticks, and holding it is another. */
static bool transfer(const sgc_model *model, double hz, double complex *response, sgc_error *error)
{
    (void)error;
    double complex mean = sgc_mean_response(model, sgc_number(model, N), hz);
    *response = mean * mean;
    return true;
}

static uint64_t window(const sgc_model *model)
{
    return (uint64_t)sgc_number(model, N);
}

static sgc_error_bound bound(const sgc_model *model, uint64_t ticks)
{
    (void)ticks;
    return sgc_mean_bound(sgc_number(model, N), (sgc_rounding)sgc_number(model, ROUNDING));
}

static sgc_range range(const sgc_model *model)
{
    double n = sgc_number(model, N);
    return sgc_range_of_mean(model, (sgc_interval){n * INT16_MIN, n * INT16_MAX}, n,
                             (sgc_rounding)sgc_number(model, ROUNDING));
}

static bool linearise(sgc_model *model, const sgc_linear_site *site, sgc_error *error)
{
    (void)error;
    const reference *state = model->state;
    sgc_network *network = site->network;
    double n = sgc_number(model, N);
    sgc_clock slow = sgc_network_divide_clock(network, site->clocks[0], (int64_t)n, (int64_t)(n - 1 - state->count));
    sgc_cell sum = sgc_network_held(network);
    sgc_network_assign(network, site->clocks[0], sum, SGC_FORM({1, sum}, {1, site->in[0]}));
    sgc_cell exact = sgc_network_sum(network, slow, SGC_FORM({1 / n, sum}));
    sgc_network_assign(network, slow, sum, (sgc_form){0});
    sgc_cell mean = sgc_site_round_quotient(site, slow, exact, n, (sgc_rounding)sgc_number(model, ROUNDING));
    site->out[0] = sgc_site_sum(site, SGC_FORM({1, mean}));
    return true;
}

const sgc_descriptor sgc_block_average_descriptor = {
    .info = {"block_average", "the mean of each n inputs, held", SGC_SETTINGS(settings), SGC_FILTER_PORTS},
    .kind = SGC_KIND_BLOCK,
    .firmware.binding = &sgc_block_average_binding,
    .behaviour = {.size = sizeof(reference), .configure = configure, .step = step},
    .rate_hz = 1000,
    .linear.linearise = linearise,
    .linear.transfer = transfer,
    .proof.method = SGC_PROOF_MEAN,
    .proof.window = window,
    .proof.bound = bound,
    .proof.range = range,
    .proof.rest = sgc_mean_rest,
};
