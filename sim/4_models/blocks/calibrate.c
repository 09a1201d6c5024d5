#include "4_models/blocks/wide.h"

enum { GAIN, OFFSET, SHIFT, WIDTH, ROUNDING };

static const sgc_setting settings[] = {
    [GAIN] = {"gain", SGC_INTEGER, INT32_MIN, INT32_MAX, "65536", "", "times 2^shift", NULL},
    [OFFSET] = {"offset", SGC_INTEGER, INT32_MIN, INT32_MAX, "0", "", "added to the output", NULL},
    [SHIFT] = {"shift", SGC_INTEGER, 0, 31, "16", "", "the sum is divided by 2^shift", NULL},
    [WIDTH] = {"width", SGC_INTEGER, SGC_NARROWEST, SGC_WIDEST, "32", "", "bits of x and y", NULL},
    [ROUNDING] = SGC_ROUNDING_SETTING("nearest"),
};

static sgc_weighted_sum sum_of(const sgc_model *model)
{
    const int32_t gain = (int32_t)sgc_number(model, GAIN);
    sgc_weighted_sum sum = sgc_weighted_sum_of(&gain, 1);
    sum.shift = (int)sgc_number(model, SHIFT);
    sum.offset = (int32_t)sgc_number(model, OFFSET);
    sum.rounding = (sgc_rounding)sgc_number(model, ROUNDING);
    return sum;
}

static double slope_of(const sgc_model *model)
{
    return ldexp(sgc_number(model, GAIN), -(int)sgc_number(model, SHIFT));
}

static void step(sgc_model *model, const double *in, double *out)
{
    out[0] = sgc_wide_output(model, (long double)slope_of(model) * in[0] + sgc_number(model, OFFSET));
}

static bool system_of(const sgc_model *model, sgc_variant variant, sgc_system *system, sgc_error *error)
{
    (void)variant;
    return sgc_gain_system(model, slope_of(model), system, error);
}

static bool linearise(sgc_model *model, const sgc_linear_site *site, sgc_error *error)
{
    (void)error;
    sgc_site_weighted_sum(site, model, site->clocks[0], sgc_site_sum(site, SGC_FORM({slope_of(model), site->in[0]})));
    return true;
}

const sgc_descriptor sgc_calibrate_descriptor = {
    .info = {"calibrate", "a gain and an offset on up to 32 bits", SGC_SETTINGS(settings), SGC_WIDE_PORTS(32, 32)},
    .kind = SGC_KIND_BLOCK,
    .firmware.binding = &sgc_calibrate_binding,
    .rate_hz = 1000,
    .power_on_only = sgc_width_only,
    .fit_ports = sgc_fit_both_ports,
    .behaviour = {.step = step},
    .firmware.bench_settings = (const char *const[]){"gain", "52429", "offset", "-1200", NULL},
    .linear.linearise = linearise,
    .linear.system = system_of,
    .proof = SGC_WEIGHTED_SUM_PROOF(sum_of),
};
