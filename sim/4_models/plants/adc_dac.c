/* The converters as models of the catalogue. */
#include "3_math/network/noise.h"
#include "4_models/model/descriptor.h"
#include "4_models/plants/converter.h"

#include <math.h>

enum { BITS, LOW, HIGH, CODING, GAIN_ERROR, OFFSET_ERROR, NOISE, SEED };
enum { UNSIGNED, SIGNED };

static const char *const codings[] = {[UNSIGNED] = "unsigned", [SIGNED] = "signed", NULL};

static const sgc_setting settings[] = {
    [BITS] = {"bits", SGC_INTEGER, 1, 31, "12", "", "resolution", NULL},
    [LOW] = {"low", SGC_REAL, -1e6, 1e6, "0", "V", "the value of the first code", NULL},
    [HIGH] = {"high", SGC_REAL, -1e6, 1e6, "10", "V", "one step beyond the value of the last code", NULL},
    [CODING] = {"coding", SGC_CHOICE, 0, 0, "unsigned", "", "the first code is 0, or -2^(bits-1)", codings},
    [GAIN_ERROR] = {"gain_error", SGC_REAL, -100, 100, "0", "%", "of the analog value", NULL},
    [OFFSET_ERROR] = {"offset_error", SGC_REAL, -1e6, 1e6, "0", "V", "added to the analog value", NULL},
    [NOISE] = {"noise", SGC_REAL, 0, 1e6, "0", "V", "Gaussian, rms, added to the analog value", NULL},
    [SEED] = {"seed", SGC_INTEGER, 1, UINT32_MAX, "1", "", "of the noise", NULL},
};

static const sgc_port volts_in[] = {{"x", "V", false, -INFINITY, INFINITY}};
static const sgc_port volts_out[] = {{"y", "V", false, -INFINITY, INFINITY}};
static const sgc_port code_in[] = {{"x", "counts", true, INT32_MIN, INT32_MAX}};
static const sgc_port code_out[] = {{"y", "counts", true, INT32_MIN, INT32_MAX}};

static bool prepare(sgc_model *model, sgc_error *error)
{
    sgc_converter_config config = {
        .bits = (unsigned)sgc_number(model, BITS),
        .low = sgc_number(model, LOW),
        .high = sgc_number(model, HIGH),
        .gain_error = sgc_number(model, GAIN_ERROR) / 100,
        .offset_error = sgc_number(model, OFFSET_ERROR),
        .noise = sgc_number(model, NOISE),
        .seed = (uint32_t)sgc_number(model, SEED),
        .unquantised = model->variant != SGC_FIXED,
    };
    return sgc_converter_configure(model->state, &config, error);
}

static void release(sgc_model *model)
{
    sgc_converter_release(model->state);
}

static double first_code(const sgc_model *model)
{
    const sgc_converter *converter = model->state;
    return sgc_number(model, CODING) == SIGNED ? -(converter->last_code + 1) / 2 : 0;
}

static void step_adc(sgc_model *model, const double *in, double *out)
{
    out[0] = sgc_adc_convert(model->state, in[0]) + first_code(model);
}

static void step_dac(sgc_model *model, const double *in, double *out)
{
    out[0] = sgc_dac_convert(model->state, in[0] - first_code(model));
}

/* Both twins have the same noise, so it matters only to the limits. */
static void leave_out_noise(const sgc_model *model, const sgc_linear_site *site)
{
    sgc_error sentence;
    sgc_error_set(&sentence, "%s's noise is left out: it must not carry a signal past a limit.", site->place);
    if (sgc_number(model, NOISE) > 0)
        sgc_network_leave_out(site->network, site->out[0], sentence.message);
}

static sgc_cell limited_code(const sgc_model *model, const sgc_linear_site *site, sgc_form value)
{
    const sgc_converter *converter = model->state;
    const sgc_limit codes = {first_code(model), first_code(model) + converter->last_code, SGC_SATURATES};
    sgc_cell code = sgc_network_sum(site->network, site->clocks[0], value);
    sgc_network_limit(site->network, code, codes, site->place);
    return code;
}

static bool linearise_adc(sgc_model *model, const sgc_linear_site *site, sgc_error *error)
{
    (void)error;
    const sgc_converter *converter = model->state;
    const sgc_converter_config *config = &converter->config;
    double at_zero = first_code(model) + (config->offset_error - config->low) / converter->step;
    sgc_cell exact = limited_code(
        model, site, SGC_FORM({(1 + config->gain_error) / converter->step, site->in[0]}, {at_zero, SGC_ONE}));
    site->out[0] =
        sgc_network_round(site->network, site->clocks[0], exact, sgc_rounding_of(SGC_ROUND_NEAREST, 0), site->place);
    sgc_network_add_noise(site->network, exact, config->noise / converter->step);
    leave_out_noise(model, site);
    return true;
}

static bool linearise_dac(sgc_model *model, const sgc_linear_site *site, sgc_error *error)
{
    (void)error;
    const sgc_converter *converter = model->state;
    const sgc_converter_config *config = &converter->config;
    double gain = 1 + config->gain_error;
    double at_zero = gain * (config->low - first_code(model) * converter->step) + config->offset_error;
    sgc_cell code = limited_code(model, site, SGC_FORM({1, site->in[0]}));
    site->out[0] =
        sgc_network_sum(site->network, site->clocks[0], SGC_FORM({gain * converter->step, code}, {at_zero, SGC_ONE}));
    sgc_network_add_noise(site->network, site->out[0], config->noise);
    leave_out_noise(model, site);
    return true;
}

const sgc_descriptor sgc_adc_descriptor = {
    .info = {"adc", "volts to codes, with gain error, offset error and noise", SGC_SETTINGS(settings),
             SGC_INPUTS(volts_in), SGC_OUTPUTS(code_out)},
    .kind = SGC_KIND_PLANT,
    .behaviour = {.size = sizeof(sgc_converter), .prepare = prepare, .release = release, .step = step_adc},
    .rate_hz = 1000,
    .linear.linearise = linearise_adc,
};

const sgc_descriptor sgc_dac_descriptor = {
    .info = {"dac", "codes to volts, with gain error, offset error and noise", SGC_SETTINGS(settings),
             SGC_INPUTS(code_in), SGC_OUTPUTS(volts_out)},
    .kind = SGC_KIND_PLANT,
    .behaviour = {.size = sizeof(sgc_converter), .prepare = prepare, .release = release, .step = step_dac},
    .rate_hz = 1000,
    .linear.linearise = linearise_dac,
};
