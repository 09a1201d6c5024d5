#include "4_models/model/pid_law.h"

#include <float.h>
#include <math.h>

/* kp + ki z/(z - 1) + kd (z - 1)/z. Without an integral the factor z - 1 is left out, since it would be a state. */
bool sgc_pid_law_system(const sgc_pid_law *law, sgc_ratio rate, sgc_system *system, sgc_error *error)
{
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

/* Every term is a multiple of 2^-30, so the reference is exact while its sums stay below 2^23. That matters where the
 * integral depends on which side of a limit u lies, so there the input is limited to keep them so.
 */
sgc_error_bound sgc_pid_law_bound(const sgc_pid_law *law, uint64_t ticks)
{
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
