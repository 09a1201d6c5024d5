#include "7_analyses/prove/controller.h"

#include "4_models/model/descriptor.h"

#include <float.h>
#include <math.h>

enum { FRACTION_BITS = 30 };

static int64_t fixed(double value)
{
    return (int64_t)ldexp(value, FRACTION_BITS);
}

sgc_controller sgc_controller_of(const sgc_model *model)
{
    const sgc_descriptor *descriptor = model->descriptor;
    const sgc_port *port = &descriptor->info.inputs[0];
    sgc_pid_law law = descriptor->proof.pid(model, SGC_REFERENCE);
    sgc_linear_region region = descriptor->linear.region(model);
    int64_t span = (int64_t)(region.swing ? 2 * region.swing : port->max - port->min);
    return (sgc_controller){.law = law,
                            .kp = fixed(fabs(law.kp)),
                            .ki = fixed(fabs(law.ki)),
                            .kd = fixed(fabs(law.kd)),
                            .low = fixed(law.min),
                            .high = fixed(law.max),
                            .least_input = (int64_t)(region.swing ? region.rest - region.swing : port->min),
                            .span = span,
                            .least_error = (int64_t)fmax(1, region.dead_band),
                            .largest_change = law.modes.derivative == SGC_DERIVATIVE_ERROR ? 2 * span : span};
}

static int64_t least(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

/* On the integral that is kept from tick to tick. */
static int64_t integral_bound(const sgc_controller *pid)
{
    int64_t most = fixed(SGC_INTEGRAL_LIMIT), limit = fixed(fmax(-pid->law.min, pid->law.max));
    int64_t kick = pid->kd * pid->largest_change, step = pid->ki * pid->span + 1;
    int shift = pid->law.modes.track_shift;
    if (pid->ki == 0)
        return 0;
    switch (pid->law.modes.antiwindup) {
    case SGC_ANTIWINDUP_CLAMP:
        return limit;
    case SGC_ANTIWINDUP_FREEZE:
    case SGC_ANTIWINDUP_CONDITIONAL:
        return limit + kick;
    case SGC_ANTIWINDUP_TRACK:
        return step > most >> shift ? most : least(most, limit + pid->kp * pid->span + kick + (step << shift) - step);
    default:
        return most;
    }
}

static sgc_sum_bound sum_bound(const char *name, int64_t bound)
{
    return (sgc_sum_bound){name, ldexp((double)bound, -FRACTION_BITS), sgc_signed_bits(-bound, bound)};
}

static sgc_sum_bound general_sum_bound(const char *name, double bound)
{
    int64_t steps = (int64_t)ceil(bound / SGC_TERM_STEP);
    return (sgc_sum_bound){name, bound, sgc_signed_bits(-steps, steps)};
}

/* docs/pid.md derives these. */
static void bound_general_sums(const sgc_pid_law *law, sgc_sum_bound *sums)
{
    const double input = 0x1p31, up = 1 + 8 * DBL_EPSILON;
    double proportional = fmin(SGC_TERM_LIMIT, fabs(law->kp + law->kb) * input + SGC_TERM_STEP);
    double of_rounding = law->kd != 0 ? 2 * SGC_TERM_STEP / (1 - law->decay) : 0;
    double derivative = fmin(SGC_TERM_LIMIT, up * (fabs(law->kd + law->kc) * 2 * input + of_rounding));
    double rise = fabs(law->ki) * 2 * input + SGC_TERM_STEP, limit = fmax(-law->min, law->max);
    double integral = limit + proportional + derivative + input + rise;
    if (law->modes.antiwindup == SGC_ANTIWINDUP_TRACK)
        integral += ldexp(rise + SGC_TERM_STEP, law->modes.track_shift);
    if (law->modes.antiwindup == SGC_ANTIWINDUP_CLAMP)
        integral = limit + fabs(law->kp - law->kb) * input + input + rise;
    if (law->modes.antiwindup == SGC_ANTIWINDUP_NONE)
        integral = SGC_TERM_LIMIT;
    if (law->manual)
        integral = limit + proportional + input;
    integral = law->ki != 0 || law->manual ? fmin(SGC_TERM_LIMIT, up * integral) : 0;
    sums[0] = general_sum_bound("proportional", proportional);
    sums[1] = general_sum_bound("derivative", derivative);
    sums[2] = general_sum_bound("integral", integral);
    sums[3] = general_sum_bound("total", up * (proportional + derivative + integral + input));
}

void sgc_bound_controller(const sgc_model *model, sgc_pid_proof *proof)
{
    sgc_pid_law law = model->descriptor->proof.pid(model, SGC_REFERENCE);
    sgc_pid_law ideal = model->descriptor->proof.pid(model, SGC_IDEAL);
    proof->gains[0] = (sgc_stored_gain){"kp", law.kp, ideal.kp};
    proof->gains[1] = (sgc_stored_gain){"ki", law.ki, ideal.ki};
    proof->gains[2] = (sgc_stored_gain){"kd", law.kd, ideal.kd};
    if (law.general) {
        bound_general_sums(&law, proof->sums);
        return;
    }

    sgc_controller pid = sgc_controller_of(model);
    int64_t proportional = pid.kp * pid.span, derivative = pid.kd * pid.largest_change;
    int64_t integral = integral_bound(&pid) + pid.ki * pid.span;
    proof->sums[0] = sum_bound("proportional", proportional);
    proof->sums[1] = sum_bound("derivative", derivative);
    proof->sums[2] = sum_bound("integral", integral);
    proof->sums[3] = sum_bound("total", proportional + derivative + integral);
}
