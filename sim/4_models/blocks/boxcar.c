#include "4_models/blocks/common.h"
#include "4_models/blocks/linear.h"

#include <sigchain/boxcar.h>

#include <string.h>

enum { N };

static const sgc_setting settings[] = {
    [N] = {"n", SGC_INTEGER, 1, SGC_BOXCAR_LONGEST, "20", "", "inputs in the mean", NULL},
};

typedef double history[SGC_BOXCAR_LONGEST]; /* the newest first */

static void step(sgc_model *model, const double *in, double *out)
{
    double *past = model->state, sum = 0;
    size_t n = (size_t)sgc_number(model, N);
    memmove(past + 1, past, sizeof(history) - sizeof *past);
    past[0] = in[0];
    for (size_t age = 0; age < n; age++)
        sum += past[age];
    out[0] = sum / (double)n;
}

static bool transfer(const sgc_model *model, double hz, double complex *response, sgc_error *error)
{
    (void)error;
    *response = sgc_mean_response(model, sgc_number(model, N), hz);
    return true;
}

static uint64_t window(const sgc_model *model)
{
    return (uint64_t)sgc_number(model, N);
}

static sgc_error_bound bound(const sgc_model *model, uint64_t ticks)
{
    (void)ticks;
    return sgc_mean_bound(sgc_number(model, N), SGC_ROUND_NEAREST);
}

static sgc_range range(const sgc_model *model)
{
    double n = sgc_number(model, N);
    return sgc_range_of_mean(model, (sgc_interval){n * INT16_MIN, n * INT16_MAX}, n, SGC_ROUND_NEAREST);
}

static bool linearise(sgc_model *model, const sgc_linear_site *site, sgc_error *error)
{
    (void)error;
    double n = sgc_number(model, N);
    sgc_product taps[SGC_BOXCAR_LONGEST] = {{1 / n, site->in[0]}};
    for (size_t age = 1; age < (size_t)n; age++)
        taps[age] = (sgc_product){1 / n, sgc_network_held(site->network)};
    sgc_cell exact = sgc_site_sum(site, (sgc_form){taps, (size_t)n});
    sgc_site_shift(site, taps + 1, (size_t)n - 1, site->in[0]);
    site->out[0] = sgc_site_round_quotient(site, site->clocks[0], exact, n, SGC_ROUND_NEAREST);
    return true;
}

const sgc_descriptor sgc_boxcar_descriptor = {
    .info = {"boxcar", "the mean of the last n inputs, at every tick", SGC_SETTINGS(settings), SGC_FILTER_PORTS},
    .kind = SGC_KIND_BLOCK,
    .firmware.binding = &sgc_boxcar_binding,
    .behaviour = {.size = sizeof(history), .step = step},
    .rate_hz = 1000,
    .linear.linearise = linearise,
    .linear.transfer = transfer,
    .proof.method = SGC_PROOF_MEAN,
    .proof.window = window,
    .proof.bound = bound,
    .proof.range = range,
    .proof.rest = sgc_mean_rest,
};
