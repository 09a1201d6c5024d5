/* An ADC or a DAC. Its codes are 0..2^bits - 1, and code k stands for low + k*(high - low)/2^bits.
 *
 * Both err on their analog side, by value*(1 + gain_error) + offset_error + noise. Converting never allocates.
 */
#ifndef SGC_PLANTS_CONVERTER_H
#define SGC_PLANTS_CONVERTER_H

#include <sigchain/base.h>

#include <gsl/gsl_rng.h>

typedef struct {
    unsigned bits;       /* 1..32 */
    double low, high;    /* `high` lies one step beyond the last code */
    double gain_error;   /* 0.01 is 1 % too much */
    double offset_error; /* in the unit of the range */
    double noise;        /* Gaussian, rms, in the unit of the range */
    uint32_t seed;
    bool unquantised; /* for a reference twin: codes are not rounded. They still saturate, and the noise is the same */
} sgc_converter_config;

/* All zero before it is first configured. */
typedef struct {
    sgc_converter_config config;
    double step, last_code;
    gsl_rng *random;
} sgc_converter;

/* Also for a change while running, through which the noise goes on unless the seed is new. A refusal changes nothing.
 */
bool sgc_converter_configure(sgc_converter *converter, const sgc_converter_config *config, sgc_error *error);
void sgc_converter_release(sgc_converter *converter);

/* A value with the errors alone. */
double sgc_converter_disturb(sgc_converter *converter, double value);

/* The code nearest to a value, the upper one at a tie, or the first or last code. NaN gives code 0. */
double sgc_adc_convert(sgc_converter *converter, double value);

/* The value of a code, which is first rounded and saturated likewise. */
double sgc_dac_convert(sgc_converter *converter, double code);

#endif
