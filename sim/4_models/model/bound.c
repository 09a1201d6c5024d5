#include "4_models/model/bound.h"

#include "1_base/ratio.h"
#include "4_models/model/descriptor.h"

#include <float.h>
#include <math.h>

/* Every sum is a multiple of the coefficients' common factor, so a quotient's fraction takes only this many values. */
static double fractions_of(const sgc_recursion *filter)
{
    int64_t common = (int64_t)filter->divisor;
    for (size_t k = 0; k < SGC_TAPS; k++)
        common = sgc_gcd(sgc_gcd(common, (int64_t)fabs(filter->b[k])), (int64_t)fabs(filter->a[k]));
    return filter->divisor / (double)common;
}

sgc_rounding_noise sgc_recursion_noise(const sgc_recursion *filter)
{
    double m = fractions_of(filter), most = (m - 1) / m;
    if (filter->rounding == SGC_ROUND_NEAREST)
        return (sgc_rounding_noise){-floor((m - 1) / 2) / m, floor(m / 2) / m, {1}};
    if (filter->rounding == SGC_ROUND_ZERO)
        return (sgc_rounding_noise){-most, most, {1}};
    /* A carried remainder is of one sign, as a floor's error is, and enters as its own difference. */
    return (sgc_rounding_noise){-most, 0, {1, filter->rounding == SGC_ROUND_CARRY ? -1 : 0}};
}

double sgc_noise_reach(const sgc_rounding_noise *noise, sgc_impulse_sums path, int sign)
{
    return sign > 0 ? noise->high * path.positive - noise->low * path.negative
                    : noise->high * path.negative - noise->low * path.positive;
}

/* A quotient that is a weighted mean of values in a range is rounded to a value in that range. */
double sgc_recursion_safe_input(const sgc_recursion *filter, double error)
{
    double weight = 0;
    bool mean = true;
    for (size_t k = 0; k < SGC_TAPS; k++) {
        weight += fabs(filter->b[k]) + fabs(filter->a[k]);
        mean = mean && filter->b[k] >= 0 && filter->a[k] >= 0;
    }
    double gain = sgc_recursion_peak_gain(filter);
    if (gain == 0 || (mean && weight <= filter->divisor))
        return INFINITY;
    double limit = fmax(floor((INT16_MAX - error) / gain), weight <= filter->divisor ? INT16_MAX : 0);
    return limit > INT16_MAX ? INFINITY : limit;
}

static sgc_error_bound recursion_bound(const sgc_recursion *filter)
{
    static const double impulse[SGC_TAPS] = {1};
    if (!sgc_recursion_is_stable(filter))
        return (sgc_error_bound){.missing = "the filter is unstable"};
    sgc_rounding_noise noise = sgc_recursion_noise(filter);
    sgc_impulse_sums feedback, path;
    if (!sgc_recursion_impulse_sums(filter, impulse, &feedback) ||
        !sgc_recursion_impulse_sums(filter, noise.entry, &path))
        return (sgc_error_bound){.missing = "its impulse response dies down too slowly to be summed"};
    double error = fmax(sgc_noise_reach(&noise, path, 1), sgc_noise_reach(&noise, path, -1));
    if (error == 0) /* No quotient has a fraction, so both sides compute in whole numbers. */
        return (sgc_error_bound){.error = 0, .input_limit = sgc_recursion_safe_input(filter, 0)};

    /* The reference rounds too: eight operations a tick, on terms of at most 2^15 in and 2^17 back. */
    double weight = 0;
    for (size_t k = 0; k < SGC_TAPS; k++)
        weight += (fabs(filter->b[k]) + 4 * fabs(filter->a[k])) / filter->divisor;
    double of_reference = 8 * DBL_EPSILON * 32768 * weight * (feedback.positive + feedback.negative);
    if (filter->fraction_bits)
        return (sgc_error_bound){.error = 0.5 + ldexp(error, -filter->fraction_bits) + of_reference,
                                 .input_limit = INFINITY};
    error += of_reference;
    return (sgc_error_bound){.error = error, .input_limit = sgc_recursion_safe_input(filter, error)};
}

sgc_error_bound sgc_unsaturated_error_bound(const sgc_model *model, uint64_t ticks)
{
    const sgc_descriptor *descriptor = model->descriptor;
    if (descriptor->proof.bound)
        return descriptor->proof.bound(model, ticks);
    if (descriptor->linear.pid) {
        sgc_pid_law law = descriptor->linear.pid(model, SGC_REFERENCE);
        return sgc_pid_law_bound(&law, ticks);
    }
    if (!descriptor->linear.recursion)
        return (sgc_error_bound){.missing = "none is known for this model"};
    sgc_recursion filter = descriptor->linear.recursion(model, SGC_REFERENCE);
    return recursion_bound(&filter);
}

sgc_error_bound sgc_model_error_bound(const sgc_model *model, uint64_t ticks)
{
    sgc_error_bound bound = sgc_unsaturated_error_bound(model, ticks);
    if (!bound.missing && bound.input_limit < 1)
        bound.missing = "an input of 1 may saturate it";
    return bound;
}
