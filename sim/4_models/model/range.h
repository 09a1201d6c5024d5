/* How large a filter's signals can get. docs/verification.md derives it. */
#ifndef SGC_MODEL_RANGE_H
#define SGC_MODEL_RANGE_H

#include "3_math/systems/iir.h"

#include <sigchain/model.h>

/* What a filter that is unstable lacks is NaN. */
typedef struct {
    double dc_gain, peak_gain;
    sgc_interval safe_input; /* no sequence of these saturates the output */
    sgc_interval sum;        /* what is divided, and each partial sum on the way, for every input */
} sgc_range;

/* Of a model that is an IIR filter or has a range of its own. */
sgc_range sgc_model_range(const sgc_model *model);

/* Of a mean that rounds sum/divisor. */
sgc_range sgc_range_of_mean(const sgc_model *model, sgc_interval sum, double divisor, sgc_rounding rounding);

/* With what the rounding adds before it divides. */
sgc_interval sgc_sum_with_rounding(sgc_interval sum, double divisor, sgc_rounding rounding);

/* The width of the two's complement number that holds min..max. */
int sgc_signed_bits(int64_t min, int64_t max);
int sgc_interval_bits(sgc_interval sum);

#endif
