#include "4_models/model/range.h"

#include "4_models/model/descriptor.h"

#include <math.h>

sgc_interval sgc_sum_with_rounding(sgc_interval sum, double divisor, sgc_rounding rounding)
{
    if (rounding == SGC_ROUND_CARRY)
        sum.max += divisor - 1;
    else if (rounding == SGC_ROUND_NEAREST)
        sum.max += floor(divisor / 2);
    return sum;
}

sgc_range sgc_range_of_mean(const sgc_model *model, sgc_interval sum, double divisor, sgc_rounding rounding)
{
    const sgc_port *input = model->descriptor->info.inputs;
    return (sgc_range){1, 1, {input->min, input->max}, sgc_sum_with_rounding(sum, divisor, rounding)};
}

static void add_product(sgc_interval *sum, double coefficient, sgc_interval signal)
{
    sum->min += fmin(coefficient * signal.min, coefficient * signal.max);
    sum->max += fmax(coefficient * signal.min, coefficient * signal.max);
}

/* `largest` bounds the output before it is saturated, and is NaN if nothing does. */
static sgc_interval iir_sum(const sgc_iir *filter, double largest)
{
    double state = ceil(ldexp(largest, filter->fraction_bits));
    sgc_interval sum = {0}, fed_back = {-state, state};
    if (!filter->fraction_bits)
        fed_back = (sgc_interval){fmax(-state, filter->output.min), fmin(state, filter->output.max)};
    for (size_t k = 0; k <= filter->order; k++) {
        add_product(&sum, ldexp(filter->b[k], filter->fraction_bits), filter->input);
        if (k > 0)
            add_product(&sum, -filter->a[k], fed_back);
    }
    return sgc_sum_with_rounding(sum, filter->a[0], filter->rounding);
}

sgc_range sgc_model_range(const sgc_model *model)
{
    if (model->descriptor->proof.range)
        return model->descriptor->proof.range(model);
    sgc_iir filter = sgc_model_iir(model, SGC_REFERENCE);
    sgc_range range = {.dc_gain = NAN, .peak_gain = NAN, .safe_input = {NAN, NAN}};
    sgc_error_bound bound = sgc_unsaturated_error_bound(model, 0);
    if (sgc_iir_is_stable(&filter))
        range.dc_gain = sgc_iir_dc_gain(&filter);
    if (!bound.missing) {
        double safe = sgc_iir_safe_input(&filter, bound.error);
        range.peak_gain = sgc_iir_peak_gain(&filter);
        range.safe_input = isinf(safe) ? filter.input : (sgc_interval){-safe, safe};
    }
    range.sum = iir_sum(&filter, sgc_interval_reach(filter.input) * range.peak_gain + bound.error);
    return range;
}

int sgc_signed_bits(int64_t min, int64_t max)
{
    int bits = 1;
    for (int64_t rest = max > -1 - min ? max : -1 - min; rest > 0; rest >>= 1)
        bits++;
    return bits;
}

/* Above 2^53 the ends may have been rounded, by less than the margin. */
int sgc_interval_bits(sgc_interval sum)
{
    double reach = sgc_interval_reach(sum);
    return reach < 0x1p53 ? sgc_signed_bits((int64_t)sum.min, (int64_t)sum.max) : ilogb(reach * (1 + 0x1p-48)) + 2;
}
