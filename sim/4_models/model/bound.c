#include "4_models/model/bound.h"

#include "1_base/ratio.h"
#include "4_models/model/descriptor.h"

#include <float.h>
#include <math.h>

sgc_iir sgc_model_iir(const sgc_model *model, sgc_variant variant)
{
    const sgc_model_info *info = &model->descriptor->info;
    sgc_iir filter = model->descriptor->proof.iir(model, variant);
    filter.input = (sgc_interval){info->inputs->min, info->inputs->max};
    filter.output = (sgc_interval){info->outputs->min, info->outputs->max};
    return filter;
}

/* Every sum is a multiple of the coefficients' common factor, so a quotient's fraction takes only this many values. */
static double fractions_of(const sgc_iir *filter)
{
    int64_t common = (int64_t)filter->a[0];
    for (size_t k = 0; k <= filter->order; k++)
        common = sgc_gcd(sgc_gcd(common, (int64_t)fabs(filter->b[k])), (int64_t)fabs(filter->a[k]));
    return filter->a[0] / (double)common;
}

sgc_rounding_noise sgc_iir_noise(const sgc_iir *filter)
{
    sgc_interval added = sgc_rounding_interval(filter->rounding, fractions_of(filter));
    /* A carried remainder is of one sign, as a floor's error is, and enters as its own difference. */
    return (sgc_rounding_noise){added.min, added.max, {1, filter->rounding == SGC_ROUND_CARRY ? -1 : 0}};
}

double sgc_noise_reach(const sgc_rounding_noise *noise, sgc_impulse_sums path, int sign)
{
    return sign > 0 ? noise->high * path.positive - noise->low * path.negative
                    : noise->high * path.negative - noise->low * path.positive;
}

/* The sum of the magnitudes of all that is divided, with the feedback counted `feedback` times. */
static double weight_of(const sgc_iir *filter, double feedback)
{
    double weight = fabs(filter->b[0]);
    for (size_t k = 1; k <= filter->order; k++)
        weight += fabs(filter->b[k]) + feedback * fabs(filter->a[k]);
    return weight;
}

/* A quotient that is a weighted mean of values in a range is rounded to a value in that range. */
double sgc_iir_safe_input(const sgc_iir *filter, double error)
{
    sgc_interval input = filter->input, output = filter->output;
    bool shrinks = weight_of(filter, 1) <= filter->a[0], fits = input.min >= output.min && input.max <= output.max;
    double gain = sgc_iir_peak_gain(filter), room = fmin(output.max, -output.min);
    if (gain == 0 || (shrinks && fits && sgc_iir_only_adds(filter)))
        return INFINITY;
    double limit = fmax(floor((room - error) / gain), shrinks ? room : 0);
    return limit >= sgc_interval_reach(input) ? INFINITY : limit;
}

static sgc_error_bound iir_bound(const sgc_iir *filter)
{
    static const double impulse[SGC_MOST_IIR_TAPS] = {1};
    if (!sgc_iir_is_stable(filter))
        return (sgc_error_bound){.missing = "the filter is unstable"};
    sgc_rounding_noise noise = sgc_iir_noise(filter);
    sgc_impulse_sums feedback, path;
    if (!sgc_iir_impulse_sums(filter, impulse, &feedback) || !sgc_iir_impulse_sums(filter, noise.entry, &path))
        return (sgc_error_bound){.missing = "its impulse response dies down too slowly to be summed"};
    double error = fmax(sgc_noise_reach(&noise, path, 1), sgc_noise_reach(&noise, path, -1));
    if (error == 0) /* No quotient has a fraction, so both sides compute in whole numbers. */
        return (sgc_error_bound){.error = 0, .input_limit = sgc_iir_safe_input(filter, 0)};

    /* The reference rounds too: a product and a sum for each tap. A state with a fraction does not saturate, and is
     * allowed four times full scale.
     */
    double full_scale = fmax(sgc_interval_reach(filter->input), sgc_interval_reach(filter->output));
    double each_tick =
        2 * (double)sgc_iir_taps(filter) * DBL_EPSILON * full_scale * (weight_of(filter, 4) / filter->a[0]);
    double of_reference = each_tick * (feedback.positive + feedback.negative);
    if (filter->fraction_bits)
        return (sgc_error_bound){.error = 0.5 + ldexp(error, -filter->fraction_bits) + of_reference,
                                 .input_limit = INFINITY};
    error += of_reference;
    return (sgc_error_bound){.error = error, .input_limit = sgc_iir_safe_input(filter, error)};
}

sgc_error_bound sgc_unsaturated_error_bound(const sgc_model *model, uint64_t ticks)
{
    const sgc_descriptor *descriptor = model->descriptor;
    if (descriptor->proof.bound)
        return descriptor->proof.bound(model, ticks);
    if (descriptor->proof.method == SGC_PROOF_PID) {
        sgc_pid_law law = descriptor->proof.pid(model, SGC_REFERENCE);
        return sgc_pid_law_bound(&law, ticks);
    }
    if (descriptor->proof.method != SGC_PROOF_IIR)
        return (sgc_error_bound){.missing = "none is known for this model"};
    sgc_iir filter = sgc_model_iir(model, SGC_REFERENCE);
    return iir_bound(&filter);
}

sgc_error_bound sgc_model_error_bound(const sgc_model *model, uint64_t ticks)
{
    sgc_error_bound bound = sgc_unsaturated_error_bound(model, ticks);
    if (!bound.missing && bound.input_limit < 1)
        bound.missing = "an input of 1 may saturate it";
    return bound;
}
