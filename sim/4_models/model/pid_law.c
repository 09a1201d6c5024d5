#include "4_models/model/pid_law.h"

#include <float.h>
#include <math.h>

double complex sgc_pid_law_response(const sgc_pid_law *law, size_t input, double complex z)
{
    double complex difference = 1 - 1 / z, sum = law->kp;
    if (law->ki != 0)
        sum += difference == 0 ? INFINITY : law->ki / difference;
    if (input == 1 || law->modes.derivative == SGC_DERIVATIVE_ERROR)
        sum += law->kd * difference;
    return (input == 1) == law->inverted ? sum : -sum;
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
