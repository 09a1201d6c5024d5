#include "4_models/blocks/pid_reference.h"

const char *const sgc_antiwindup_names[] = {
    [SGC_ANTIWINDUP_NONE] = "none",   [SGC_ANTIWINDUP_FREEZE] = "freeze", [SGC_ANTIWINDUP_CONDITIONAL] = "conditional",
    [SGC_ANTIWINDUP_CLAMP] = "clamp", [SGC_ANTIWINDUP_TRACK] = "track",   NULL};
const char *const sgc_derivative_names[] = {
    [SGC_DERIVATIVE_ERROR] = "error", [SGC_DERIVATIVE_MEASUREMENT] = "measurement", NULL};
const char *const sgc_retune_names[] = {[SGC_RETUNE_INTEGRAL] = "integral", [SGC_RETUNE_SUM] = "sum", NULL};

sgc_pid_modes sgc_pid_modes_at(const sgc_model *model, size_t first_setting)
{
    return (sgc_pid_modes){(sgc_antiwindup)sgc_number(model, first_setting),
                           (sgc_derivative)sgc_number(model, first_setting + 1),
                           (uint8_t)sgc_number(model, first_setting + 2)};
}

double sgc_pid_gain_of(sgc_variant variant, double num, double den)
{
    return den == 0 ? 0 : sgc_coefficient(variant, 0x1p30 * num, den) / 0x1p30;
}

bool sgc_pid_system(const sgc_model *model, sgc_variant variant, sgc_system *system, sgc_error *error)
{
    sgc_pid_law law = model->descriptor->proof.pid(model, variant);
    return sgc_pid_law_system(&law, sgc_model_rate(model), system, error);
}

sgc_linear_region sgc_pid_region(const sgc_model *model)
{
    sgc_pid_law law = model->descriptor->proof.pid(model, SGC_REFERENCE);
    return (sgc_linear_region){.low = law.min, .high = law.max, .preset = true};
}

void sgc_pid_reference_configure(sgc_model *model)
{
    sgc_pid_reference *pid = model->state;
    pid->law = model->descriptor->proof.pid(model, model->variant);
    pid->retune = (sgc_retune)sgc_number(model, model->descriptor->info.setting_count - 1);
}

static void remember(sgc_pid_reference *pid, double e, double x)
{
    pid->e1 = e;
    pid->x1 = x;
    pid->started = true;
}

static void take_up_gain(sgc_pid_reference *pid)
{
    if (pid->retune == SGC_RETUNE_INTEGRAL) {
        pid->sum = 0;
    } else if (pid->ki != pid->law.ki) {
        if (pid->ki != 0)
            pid->sum = pid->integral / pid->ki;
        pid->integral = sgc_clamp(pid->law.ki * pid->sum, -SGC_INTEGRAL_LIMIT, SGC_INTEGRAL_LIMIT);
    }
    pid->ki = pid->law.ki;
}

double sgc_pid_reference_step(sgc_pid_reference *pid, double e, double x)
{
    take_up_gain(pid);
    const sgc_pid_law *law = &pid->law;
    sgc_antiwindup mode = law->ki == 0 ? SGC_ANTIWINDUP_NONE : law->modes.antiwindup;
    double fall = pid->started ? pid->x1 - x : 0;
    double d = law->modes.derivative == SGC_DERIVATIVE_ERROR ? e - pid->e1 : fall;
    remember(pid, e, x);

    double sum = sgc_clamp(pid->integral + law->ki * e, -SGC_INTEGRAL_LIMIT, SGC_INTEGRAL_LIMIT);
    if (mode == SGC_ANTIWINDUP_CLAMP)
        sum = sgc_clamp(sum, law->min, law->max);
    double u = law->kp * e + sum + law->kd * d, y = sgc_clamp(u, law->min, law->max);
    bool winding_up = (u > y && sum > pid->integral) || (u < y && sum < pid->integral);
    if (mode == SGC_ANTIWINDUP_TRACK)
        sum += ldexp(y - u, -law->modes.track_shift);
    if (!(mode == SGC_ANTIWINDUP_FREEZE && u != y) && !(mode == SGC_ANTIWINDUP_CONDITIONAL && winding_up))
        pid->integral = sum;
    if (law->ki == 0 && pid->retune == SGC_RETUNE_SUM && (law->modes.antiwindup == SGC_ANTIWINDUP_NONE || u == y))
        pid->sum += e;
    return law->inverted ? -y : y;
}

void sgc_pid_reference_preset(sgc_pid_reference *pid, double output, double e, double x)
{
    pid->integral = sgc_clamp(pid->law.inverted ? -output : output, pid->law.min, pid->law.max) - pid->law.kp * e;
    pid->ki = pid->law.ki;
    pid->sum = 0;
    remember(pid, e, x);
}
