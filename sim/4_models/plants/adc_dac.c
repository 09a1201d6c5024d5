/* The converters as models of the catalogue. */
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

const sgc_descriptor sgc_adc_descriptor = {
    .info = {"adc", "volts to codes, with gain error, offset error and noise", SGC_SETTINGS(settings),
             SGC_INPUTS(volts_in), SGC_OUTPUTS(code_out)},
    .kind = SGC_KIND_PLANT,
    .behaviour = {.size = sizeof(sgc_converter), .prepare = prepare, .release = release, .step = step_adc},
    .rate_hz = 1000,
};

const sgc_descriptor sgc_dac_descriptor = {
    .info = {"dac", "codes to volts, with gain error, offset error and noise", SGC_SETTINGS(settings),
             SGC_INPUTS(code_in), SGC_OUTPUTS(volts_out)},
    .kind = SGC_KIND_PLANT,
    .behaviour = {.size = sizeof(sgc_converter), .prepare = prepare, .release = release, .step = step_dac},
    .rate_hz = 1000,
};
