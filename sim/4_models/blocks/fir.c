#include "1_base/ratio.h"
#include "3_math/network/taps.h"
#include "4_models/blocks/wide.h"

#include <sigchain/fir.h>

#include <string.h>

enum { TAPS, SHIFT, WIDTH, DECIMATE, ROUNDING };

static const sgc_setting settings[] = {
    [TAPS] = {"taps", SGC_INTEGER_LIST, INT32_MIN, INT32_MAX, "32768", "", "the newest input's first", NULL},
    [SHIFT] = {"shift", SGC_INTEGER, 0, 31, "15", "", "the sum is divided by 2^shift", NULL},
    [WIDTH] = {"width", SGC_INTEGER, SGC_NARROWEST, SGC_WIDEST, "16", "", "bits of x and y", NULL},
    [DECIMATE] = {"decimate", SGC_INTEGER, 1, 256, "1", "", "inputs for each new output", NULL},
    [ROUNDING] = SGC_ROUNDING_SETTING("nearest"),
};

static sgc_weighted_sum sum_of(const sgc_model *model)
{
    sgc_weighted_sum sum = sgc_weighted_sum_of(model->values[TAPS].elements, model->values[TAPS].length);
    sum.decimate = (size_t)sgc_number(model, DECIMATE);
    sum.shift = (int)sgc_number(model, SHIFT);
    sum.rounding = (sgc_rounding)sgc_number(model, ROUNDING);
    return sum;
}

typedef struct {
    double taps[SGC_FIR_MOST_TAPS];     /* divided by 2^shift */
    double past[2 * SGC_FIR_MOST_TAPS]; /* each input twice, so that all lie in a row from the newest on */
    size_t count, newest, phase;
    double y;
} reference;

static void configure(sgc_model *model)
{
    reference *state = model->state;
    memset(state, 0, sizeof *state);
    state->count = model->values[TAPS].length;
    for (size_t k = 0; k < state->count; k++)
        state->taps[k] = ldexp(model->values[TAPS].elements[k], -(int)sgc_number(model, SHIFT));
}

static void step(sgc_model *model, const double *in, double *out)
{
    reference *state = model->state;
    state->newest = (state->newest ? state->newest : state->count) - 1;
    double *past = &state->past[state->newest];
    past[0] = past[state->count] = in[0];
    if (++state->phase == (size_t)sgc_number(model, DECIMATE)) {
        long double sum = 0;
        for (size_t k = 0; k < state->count; k++)
            sum += (long double)state->taps[k] * past[k];
        state->y = sgc_wide_output(model, sum);
        state->phase = 0;
    }
    out[0] = state->y;
}

/* At the input's own frequency, where holding the output is a boxcar. */
static bool transfer(const sgc_model *model, double hz, double complex *response, sgc_error *error)
{
    (void)error;
    const reference *state = model->state;
    *response = sgc_taps_at(state->taps, state->count, hz / sgc_ratio_value(sgc_model_rate(model))) *
                sgc_mean_response(model, sgc_number(model, DECIMATE), hz);
    return true;
}

static bool linearise(sgc_model *model, const sgc_linear_site *site, sgc_error *error)
{
    const reference *state = model->state;
    size_t decimate = (size_t)sgc_number(model, DECIMATE);
    const sgc_taps taps = {state->taps, state->count, decimate, decimate - 1 - state->phase};
    sgc_cell quotient = sgc_network_taps(site->network, site->clocks[0], site->in[0], taps, error);
    if (quotient == SGC_NO_CELL)
        return false;
    sgc_clock slow = sgc_network_divide_clock(site->network, site->clocks[0], (int64_t)decimate, (int64_t)taps.wait);
    sgc_site_weighted_sum(site, model, slow, quotient);
    return true;
}

/* A low pass of 32 taps, at a tenth of the rate, by Hamming's window. */
static const char *const bench_settings[] = {"taps",
                                             "-17 20 73 135 164 91 -129 -466 -783 -850 -435 588 2141 3927 5501 6424 "
                                             "6424 5501 3927 2141 588 -435 -850 -783 -466 -129 91 164 135 73 20 -17",
                                             NULL};

const sgc_descriptor sgc_fir_descriptor = {
    .info = {"fir", "up to 1,024 taps on up to 32 bits, which may decimate", SGC_SETTINGS(settings),
             SGC_WIDE_PORTS(16, 16)},
    .kind = SGC_KIND_BLOCK,
    .firmware.binding = &sgc_fir_binding,
    .rate_hz = 1000,
    .power_on_only = sgc_width_only,
    .fit_ports = sgc_fit_both_ports,
    .behaviour = {.size = sizeof(reference), .configure = configure, .step = step},
    .firmware.bench_settings = bench_settings,
    .linear.linearise = linearise,
    .linear.transfer = transfer,
    .proof = SGC_WEIGHTED_SUM_PROOF(sum_of),
};
