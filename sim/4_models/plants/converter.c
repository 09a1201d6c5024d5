#include "4_models/plants/converter.h"

#include "1_base/error.h"
#include "1_base/number.h"
#include "3_math/numerics/gsl.h"

#include <gsl/gsl_randist.h>

#include <math.h>

bool sgc_converter_configure(sgc_converter *converter, const sgc_converter_config *config, sgc_error *error)
{
    if (config->bits < 1 || config->bits > 32)
        return SGC_FAIL(error, "bits=%u is outside 1..32", config->bits);
    double codes = ldexp(1, (int)config->bits), step = (config->high - config->low) / codes;
    if (!(step > 0))
        return SGC_FAIL(error, "high=%s must lie above low=%s", SGC_NUMBER(config->high), SGC_NUMBER(config->low));
    if (converter->random && config->seed != converter->config.seed)
        gsl_rng_set(converter->random, config->seed);
    if (!converter->random && config->noise > 0) {
        converter->random = sgc_random_new(config->seed, error);
        if (!converter->random)
            return false;
    }
    converter->config = *config;
    converter->step = step;
    converter->last_code = codes - 1;
    return true;
}

void sgc_converter_release(sgc_converter *converter)
{
    gsl_rng_free(converter->random);
    converter->random = NULL;
}

double sgc_converter_disturb(sgc_converter *converter, double value)
{
    const sgc_converter_config *config = &converter->config;
    double noise = config->noise > 0 ? gsl_ran_gaussian_ziggurat(converter->random, config->noise) : 0;
    return value * (1 + config->gain_error) + config->offset_error + noise;
}

static double nearest_code(const sgc_converter *converter, double code)
{
    if (!(code > 0))
        return 0;
    if (code > converter->last_code)
        return converter->last_code;
    return converter->config.unquantised ? code : round(code);
}

double sgc_adc_convert(sgc_converter *converter, double value)
{
    return nearest_code(converter, (sgc_converter_disturb(converter, value) - converter->config.low) / converter->step);
}

double sgc_dac_convert(sgc_converter *converter, double code)
{
    return sgc_converter_disturb(converter, converter->config.low + nearest_code(converter, code) * converter->step);
}
