#include "4_models/model/pid_law.h"

#include <float.h>
#include <math.h>

/* The integral and the filter are states of their own. In one polynomial, two poles so near to 1 would be lost. */
static bool general_system(const sgc_pid_law *law, sgc_ratio rate, sgc_system *system, sgc_error *error)
{
    enum { INPUTS = 3 };
    const struct {
        double pole, from_w, from_x;
    } parts[] = {{1, law->ki, -law->ki}, {law->decay, (law->decay - 1) * law->kc, (1 - law->decay) * law->kd}};
    size_t states = law->manual ? 0 : (size_t)(law->ki != 0) + (law->kd != 0);
    if (!sgc_system_new(system, states, INPUTS, 1, error))
        return false;
    system->rate = rate;
    if (law->manual)
        return true;
    for (size_t i = 0, part = law->ki == 0; i < states; i++, part++) {
        system->a[i * states + i] = parts[part].pole;
        system->b[i * INPUTS] = parts[part].from_w;
        system->b[i * INPUTS + 1] = parts[part].from_x;
        system->c[i] = 1;
    }
    system->d[0] = law->kb + law->ki + law->kc;
    system->d[1] = -(law->kp + law->ki + law->kd);
    system->d[2] = 1;
    return true;
}

/* kp + ki z/(z - 1) + kd (z - 1)/z. Without an integral the factor z - 1 is left out, since it would be a state. */
bool sgc_pid_law_system(const sgc_pid_law *law, sgc_ratio rate, sgc_system *system, sgc_error *error)
{
    if (law->general)
        return general_system(law, rate, system, error);
    bool integrates = law->ki != 0;
    size_t order = integrates ? 2 : 1;
    const double denominator[] = {1, integrates ? -1 : 0, 0};
    double numerators[2 * 3];
    for (size_t input = 0; input < 2; input++) {
        double sign = (input == 1) == law->inverted ? 1 : -1;
        double kd = input == 1 || law->modes.derivative == SGC_DERIVATIVE_ERROR ? law->kd : 0;
        const double with_integral[] = {law->kp + law->ki + kd, -law->kp - 2 * kd, kd},
                     without[] = {law->kp + kd, -kd, 0};
        for (size_t k = 0; k <= order; k++)
            numerators[input * (order + 1) + k] = sign * (integrates ? with_integral[k] : without[k]);
    }
    if (!sgc_system_of_polynomials(system, order, 2, numerators, denominator, error))
        return false;
    system->rate = rate;
    return true;
}

/* Its sum is rounded, so it may lie on the other side of a limit than the reference's, and only one integral stop. */
bool sgc_pid_law_parts_at_limit(const sgc_pid_law *law)
{
    sgc_antiwindup mode = law->modes.antiwindup;
    return law->general && !law->manual && law->ki != 0 &&
           (mode == SGC_ANTIWINDUP_FREEZE || mode == SGC_ANTIWINDUP_CONDITIONAL);
}

/* docs/pid.md derives it. */
static sgc_error_bound general_bound(const sgc_pid_law *law, uint64_t ticks)
{
    if (law->manual)
        return (sgc_error_bound){.error = 0, .input_limit = INFINITY};
    double of_terms = SGC_TERM_STEP * (2 + 2 / (1 - law->decay)), of_integral = 0;
    if (law->modes.antiwindup == SGC_ANTIWINDUP_CLAMP)
        of_integral = SGC_TERM_STEP;
    if (law->modes.antiwindup == SGC_ANTIWINDUP_TRACK)
        of_integral = of_terms + ldexp(SGC_TERM_STEP, law->modes.track_shift);

    /* On the sum, for inputs of 1. Inputs are limited so that the reference's own roundings stay small. */
    double gain = 1 + fabs(law->kp + law->kb) + 2 * fabs(law->kd + law->kc) + 2 * (double)ticks * fabs(law->ki);
    double input_limit = fmax(1, floor(0x1p26 / gain));
    double largest_sum = fmin(2 * gain * input_limit + fmax(0, fmax(law->min, -law->max)), 4 * SGC_TERM_LIMIT);
    double error = 0.5 + of_terms + of_integral + (double)ticks * 8 * DBL_EPSILON * largest_sum;
    if (sgc_pid_law_parts_at_limit(law))
        input_limit = fmin(input_limit, fmax(0, floor((fmin(law->max, -law->min) - error) / gain)));
    return (sgc_error_bound){.error = error, .input_limit = input_limit};
}

/* Every term is a multiple of 2^-30, so the reference is exact while its sums stay below 2^23. That matters where the
 * integral depends on which side of a limit u lies, so there the input is limited to keep them so.
 */
sgc_error_bound sgc_pid_law_bound(const sgc_pid_law *law, uint64_t ticks)
{
    if (law->general)
        return general_bound(law, ticks);
    const double largest_error = UINT16_MAX;
    double kick = fabs(law->kp) + fabs(law->ki) + 2 * fabs(law->kd); /* on u, for an error of 1 */
    sgc_antiwindup mode = law->modes.antiwindup;
    if (mode == SGC_ANTIWINDUP_FREEZE || mode == SGC_ANTIWINDUP_CONDITIONAL)
        return (sgc_error_bound){.error = 0.5, .input_limit = floor((0x1p23 - 32768) / (4 * kick))};

    /* Elsewhere no step enlarges a difference in the integral, so the reference's roundings at worst add up. */
    double largest_sum = 2 * kick * largest_error + 32768;
    if (mode == SGC_ANTIWINDUP_NONE)
        largest_sum += fmin(SGC_INTEGRAL_LIMIT, (double)ticks * fabs(law->ki) * largest_error);
    double of_reference = (double)ticks * 4 * DBL_EPSILON * largest_sum;
    /* Tracking rounds by 2^-30 only where it also takes back 2^-shift of the difference. */
    int shift = law->modes.track_shift;
    double of_tracking = mode == SGC_ANTIWINDUP_TRACK && shift ? ldexp(1, shift - 30) : 0;
    return (sgc_error_bound){.error = 0.5 + of_tracking + of_reference, .input_limit = INFINITY};
}
