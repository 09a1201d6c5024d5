#include "4_models/model/range.h"

#include "4_models/model/descriptor.h"

#include <math.h>

static const sgc_interval every_int16 = {INT16_MIN, INT16_MAX};

static sgc_interval with_rounding(sgc_interval sum, double divisor, sgc_rounding rounding)
{
    sum.max += rounding == SGC_ROUND_CARRY ? divisor - 1 : rounding == SGC_ROUND_NEAREST ? floor(divisor / 2) : 0;
    return sum;
}

sgc_range sgc_range_of_mean(sgc_interval sum, double divisor, sgc_rounding rounding)
{
    return (sgc_range){1, 1, every_int16, with_rounding(sum, divisor, rounding)};
}

static void add_product(sgc_interval *sum, double coefficient, sgc_interval signal)
{
    sum->min += fmin(coefficient * signal.min, coefficient * signal.max);
    sum->max += fmax(coefficient * signal.min, coefficient * signal.max);
}

/* `largest` bounds the output before it is saturated, and is NaN if nothing does. */
static sgc_interval recursion_sum(const sgc_recursion *filter, double largest)
{
    double state = ceil(ldexp(largest, filter->fraction_bits));
    sgc_interval sum = {0}, fed_back = {-state, state};
    if (!filter->fraction_bits)
        fed_back = (sgc_interval){fmax(-state, INT16_MIN), fmin(state, INT16_MAX)};
    for (size_t k = 0; k < SGC_TAPS; k++) {
        add_product(&sum, ldexp(filter->b[k], filter->fraction_bits), every_int16);
        add_product(&sum, filter->a[k], fed_back);
    }
    return with_rounding(sum, filter->divisor, filter->rounding);
}

sgc_range sgc_model_range(const sgc_model *model)
{
    if (model->descriptor->proof.range)
        return model->descriptor->proof.range(model);
    sgc_recursion filter = model->descriptor->linear.recursion(model, SGC_REFERENCE);
    sgc_range range = {.dc_gain = NAN, .peak_gain = NAN, .safe_input = {NAN, NAN}};
    sgc_error_bound bound = sgc_unsaturated_error_bound(model, 0);
    if (sgc_recursion_is_stable(&filter))
        range.dc_gain = sgc_recursion_dc_gain(&filter);
    if (!bound.missing) {
        double safe = sgc_recursion_safe_input(&filter, bound.error);
        range.peak_gain = sgc_recursion_peak_gain(&filter);
        range.safe_input = isinf(safe) ? every_int16 : (sgc_interval){-safe, safe};
    }
    range.sum = recursion_sum(&filter, 32768 * range.peak_gain + bound.error);
    return range;
}

int sgc_signed_bits(int64_t min, int64_t max)
{
    int bits = 1;
    for (int64_t rest = max > -1 - min ? max : -1 - min; rest > 0; rest >>= 1)
        bits++;
    return bits;
}
