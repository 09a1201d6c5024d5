#include "4_models/blocks/common.h"
#include "4_models/blocks/linear.h"

enum { N, ROUNDING };

static const sgc_setting settings[] = {
    [N] = {"n", SGC_INTEGER, 1, 1000, "10", "", "each tick closes 1/n of the distance to the input", NULL},
    [ROUNDING] = SGC_ROUNDING_SETTING("carry"),
};

static sgc_iir iir_of(const sgc_model *model, sgc_variant variant)
{
    (void)variant;
    double n = sgc_number(model, N);
    return (sgc_iir){.order = 1, .b = {1}, .a = {n, 1 - n}, .rounding = (sgc_rounding)sgc_number(model, ROUNDING)};
}

/* It divides x - y, and never forms the formula's sum. */
static sgc_range range(const sgc_model *model)
{
    return sgc_range_of_mean(model, (sgc_interval){-UINT16_MAX, UINT16_MAX}, sgc_number(model, N),
                             (sgc_rounding)sgc_number(model, ROUNDING));
}

/* y moves toward x and never past it. It stops once (x - y)/n rounds to 0, unless the remainder is carried. */
static sgc_rest rest(const sgc_model *model)
{
    int n = (int)sgc_number(model, N);
    sgc_rounding rounding = (sgc_rounding)sgc_number(model, ROUNDING);
    if (rounding == SGC_ROUND_CARRY)
        return (sgc_rest){0};
    int x = rounding == SGC_ROUND_NEAREST ? -(n / 2) : n - 1;
    return (sgc_rest){.distance = fabs((double)x), .x = (int16_t)x};
}

/* It has no limit, as y never passes x. */
static bool linearise(sgc_model *model, const sgc_linear_site *site, sgc_error *error)
{
    (void)error;
    double n = sgc_number(model, N);
    sgc_cell y = sgc_network_held(site->network);
    sgc_cell exact = sgc_site_sum(site, SGC_FORM({1 / n, site->in[0]}, {-1 / n, y}));
    sgc_cell move = sgc_site_round_quotient(site, site->clocks[0], exact, n, (sgc_rounding)sgc_number(model, ROUNDING));
    sgc_network_assign(site->network, site->clocks[0], y, SGC_FORM({1, y}, {1, move}));
    site->out[0] = sgc_site_sum(site, SGC_FORM({1, y}));
    return true;
}

const sgc_descriptor sgc_moving_average_descriptor = {
    .info = {"moving_average", "first-order low pass, y += (x - y)/n", SGC_SETTINGS(settings), SGC_FILTER_PORTS},
    .kind = SGC_KIND_BLOCK,
    .firmware.binding = &sgc_moving_average_binding,
    .behaviour = SGC_IIR_REFERENCE,
    .rate_hz = 1000,
    .linear.linearise = linearise,
    .linear.system = sgc_iir_system,
    .proof.method = SGC_PROOF_IIR,
    .proof.iir = iir_of,
    .proof.range = range,
    .proof.rest = rest,
};
