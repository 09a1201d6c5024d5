#include "4_models/model/weighted_sum.h"

#include "1_base/ratio.h"
#include "4_models/model/descriptor.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

sgc_weighted_sum sgc_weighted_sum_of(const int32_t *taps, size_t length)
{
    sgc_weighted_sum sum = {.length = length, .decimate = 1};
    for (size_t k = 0; k < length; k++) {
        *(taps[k] > 0 ? &sum.positive : &sum.negative) += llabs(taps[k]);
        sum.common = sgc_gcd(sum.common, llabs(taps[k]));
    }
    return sum;
}

double sgc_weighted_sum_fractions(const sgc_weighted_sum *sum)
{
    int64_t divisor = INT64_C(1) << sum->shift;
    return (double)divisor / (double)sgc_gcd(divisor, sum->common);
}

/* Saturation moves two values no further apart, and leaves a carried remainder alone. The reference's sum is exact if a
 * long double holds it, and its output is a double.
 */
sgc_error_bound sgc_weighted_sum_bound(const sgc_model *model, uint64_t ticks)
{
    (void)ticks;
    const sgc_model_info *info = sgc_model_describe(model);
    sgc_weighted_sum sum = model->descriptor->proof.weighted_sum(model);
    double error = sgc_interval_reach(sgc_rounding_interval(sum.rounding, sgc_weighted_sum_fractions(&sum)));
    double peak = (double)(sum.positive + sum.negative) * -info->inputs->min;
    if (error > 0 && sum.rounding != SGC_ROUND_NEAREST)
        error = fmin(1, error + DBL_EPSILON / 2 * info->outputs->max);
    if (ldexp(peak, -LDBL_MANT_DIG) >= 1)
        error += (double)sum.length * (double)LDBL_EPSILON * ldexp(peak, -sum.shift);
    return (sgc_error_bound){.error = error, .input_limit = INFINITY};
}

/* The accepted settings keep both ends within 63 bits. */
static int64_t highest(const sgc_weighted_sum *sum, int64_t min, int64_t max)
{
    return sum->positive * max - sum->negative * min;
}

static int64_t lowest(const sgc_weighted_sum *sum, int64_t min, int64_t max)
{
    return sum->positive * min - sum->negative * max;
}

/* No rounding passes the whole numbers on either side of its quotient. */
static bool cannot_saturate(const sgc_weighted_sum *sum, int64_t min, int64_t max, const sgc_port *output)
{
    long double low = floorl(ldexpl((long double)lowest(sum, min, max), -sum->shift));
    long double high = ceill(ldexpl((long double)highest(sum, min, max), -sum->shift));
    return low + sum->offset >= output->min && high + sum->offset <= output->max;
}

static sgc_interval safe_input(const sgc_weighted_sum *sum, const sgc_port *input, const sgc_port *output)
{
    if (cannot_saturate(sum, (int64_t)input->min, (int64_t)input->max, output))
        return (sgc_interval){input->min, input->max};
    if (!cannot_saturate(sum, 0, 0, output))
        return (sgc_interval){NAN, NAN};
    int64_t limit = 0;
    for (int64_t stride = (int64_t)-input->min / 2; stride > 0; stride /= 2)
        limit += cannot_saturate(sum, -(limit + stride), limit + stride, output) ? stride : 0;
    return (sgc_interval){(double)-limit, (double)limit};
}

sgc_range sgc_weighted_sum_range(const sgc_model *model)
{
    const sgc_model_info *info = sgc_model_describe(model);
    sgc_weighted_sum sum = model->descriptor->proof.weighted_sum(model);
    int64_t min = (int64_t)info->inputs->min, max = (int64_t)info->inputs->max;
    double divisor = ldexp(1, sum.shift), offset = sum.offset * divisor;
    sgc_interval all = {(double)lowest(&sum, min, max) + fmin(offset, 0),
                        (double)highest(&sum, min, max) + fmax(offset, 0)};
    return (sgc_range){(double)(sum.positive - sum.negative) / divisor, (double)(sum.positive + sum.negative) / divisor,
                       safe_input(&sum, info->inputs, info->outputs),
                       sgc_sum_with_rounding(all, divisor, sum.rounding)};
}
