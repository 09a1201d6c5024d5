#include "7_analyses/tuning/registers.h"

#include "1_base/error.h"
#include "1_base/names.h"
#include "1_base/number.h"

#include <sigchain/pid_percent.h>

#include <math.h>
#include <string.h>

enum { UNITY = 10 /* tenths */ };

static const sgc_pid_registers pids[] = {
    {"pid_standard", 32000, 32000, "ts", "kpm", 0.001, {"tn", NULL}, {"tv", NULL}, 5, NULL, {"max", "32000"}, false},
    {"pid_percent",
     10000,
     1000,
     "cycle",
     "g",
     0.1,
     {"ti", "ki"},
     {"td", "kd"},
     1,
     "response",
     {"tolerance", "0"},
     false},
    {"pid", 8388607, 8388607, "ts", "kp", 0, {"ti", NULL}, {"td", NULL}, 0, NULL, {"min", "0"}, true},
};

const sgc_pid_registers *sgc_pid_registers_of(const char *model, sgc_error *error)
{
    size_t index = 0;
    return !model || sgc_find_name(SGC_NAMES(pids, SGC_COUNT(pids)), "PID", model, &index, error) ? &pids[index] : NULL;
}

static const sgc_setting *setting_of(const sgc_model *pid, const char *name)
{
    const sgc_model_info *info = sgc_model_describe(pid);
    return &info->settings[sgc_name_index(SGC_NAMES(info->settings, info->setting_count), name)];
}

const char *sgc_pid_setting(const sgc_model *pid, const char *name)
{
    const sgc_model_info *info = sgc_model_describe(pid);
    for (size_t i = 0; i < info->setting_count; i++)
        if (strcmp(info->settings[i].name, name) == 0)
            return sgc_model_setting(pid, i);
    return "";
}

double sgc_pid_number(const sgc_model *pid, const char *name, double otherwise)
{
    double number;
    return sgc_scan_number(sgc_pid_setting(pid, name), &number) ? number : otherwise;
}

/* Of the general PID's counts for a count, for one full scale for a full scale. */
static double count_ratio(const sgc_pid_registers *registers)
{
    return registers->output_full / registers->input_full;
}

static sgc_limits tenths_of(const sgc_model *pid, sgc_time_registers time)
{
    return time.tenths ? (sgc_limits){1, setting_of(pid, time.tenths)->max} : (sgc_limits){UNITY, UNITY};
}

sgc_pid_reach sgc_pid_reach_of(const sgc_pid_registers *registers, const sgc_model *pid)
{
    /* Shorter periods than this are the user's to choose. The least gain keeps its four digits in a fraction. */
    if (registers->general)
        return (sgc_pid_reach){.period = {1e-5, 3600},
                               .gain = {1e-6 / count_ratio(registers), 1e7 / count_ratio(registers)},
                               .integral = {1e-6, 1e7},
                               .derivative = {0, 1e6}};
    const sgc_setting *period = setting_of(pid, registers->period);
    sgc_limits divisor = tenths_of(pid, registers->integral), factor = tenths_of(pid, registers->derivative);
    return (sgc_pid_reach){
        .period = {period->min / 1000, period->max / 1000},
        .gain = {registers->gain_step, registers->gain_step * setting_of(pid, registers->gain)->max},
        .integral = {registers->least_integral_ms / 1000 * UNITY / divisor.high,
                     setting_of(pid, registers->integral.ms)->max / 1000 * UNITY / divisor.low},
        .derivative = {0, setting_of(pid, registers->derivative.ms)->max / 1000 * factor.high / UNITY}};
}

bool sgc_pid_is_tuned(const sgc_pid_registers *registers, const char *key)
{
    const char *tuned[] = {registers->gain,          registers->integral.ms,       registers->integral.tenths,
                           registers->derivative.ms, registers->derivative.tenths, registers->action};
    for (size_t i = 0; i < SGC_COUNT(tuned); i++)
        if (tuned[i] && sgc_same_name(tuned[i], key))
            return true;
    return false;
}

static bool write_number(sgc_model *pid, const char *name, double value, sgc_error *error)
{
    return !name || sgc_model_set(pid, name, SGC_NUMBER(value), error);
}

bool sgc_pid_prepare(const sgc_pid_registers *registers, sgc_model *pid, double period_s, sgc_error *error)
{
    if (!sgc_model_set(pid, registers->proposed.key, registers->proposed.value, error))
        return false;
    if (!registers->general)
        return write_number(pid, registers->period, round(1000 * period_s), error);
    return write_number(pid, registers->period, period_s, error) &&
           sgc_model_set(pid, "max", sgc_format_number(registers->output_full, 10).text, error);
}

/* With four digits, but no more than the nine places that are taken exactly. */
static bool write_decimal(sgc_model *pid, const char *name, double *value, sgc_error *error)
{
    sgc_number_text text = sgc_format_number(round(*value * 1e9) / 1e9, 4);
    return sgc_scan_number(text.text, value) && sgc_model_set(pid, name, text.text, error);
}

static bool write_general(const sgc_pid_registers *registers, sgc_model *pid, sgc_pid_form *form, bool reverse,
                          sgc_error *error)
{
    double kp = (reverse ? -form->gain : form->gain) * count_ratio(registers);
    form->integral_time = fmin(form->integral_time, sgc_pid_reach_of(registers, pid).integral.high);
    bool written = write_decimal(pid, registers->gain, &kp, error) &&
                   write_decimal(pid, registers->integral.ms, &form->integral_time, error) &&
                   write_decimal(pid, registers->derivative.ms, &form->derivative_time, error);
    form->gain = fabs(kp) / count_ratio(registers);
    return written && sgc_model_apply(pid, error);
}

typedef struct {
    double ms, tenths, seconds;
} time_setting;

static time_setting nearest_time(double seconds, sgc_limits ms, double tenths, int power)
{
    double step_s = pow(tenths / UNITY, power) / 1000, steps = fmin(fmax(round(seconds / step_s), ms.low), ms.high);
    return (time_setting){steps, tenths, steps * step_s};
}

/* The tenths leave 1.0 only where the milliseconds alone miss by over half a per cent. */
static bool write_time(sgc_model *pid, sgc_time_registers time, double least_ms, int power, double *seconds,
                       sgc_error *error)
{
    sgc_limits ms = {least_ms, setting_of(pid, time.ms)->max}, tenths = tenths_of(pid, time);
    time_setting best = nearest_time(*seconds, ms, UNITY, power);
    bool near = fabs(best.seconds - *seconds) <= 0.005 * *seconds;
    for (int each = (int)tenths.low; !near && each <= (int)tenths.high; each++) {
        time_setting other = nearest_time(*seconds, ms, each, power);
        if (fabs(other.seconds - *seconds) < fabs(best.seconds - *seconds) - 1e-12)
            best = other;
    }
    *seconds = best.seconds;
    return write_number(pid, time.ms, best.ms, error) && write_number(pid, time.tenths, best.tenths, error);
}

bool sgc_pid_write(const sgc_pid_registers *registers, sgc_model *pid, sgc_pid_form *form, bool reverse,
                   sgc_error *error)
{
    sgc_pid_reach reach = sgc_pid_reach_of(registers, pid);
    double integral_gain = form->gain / form->integral_time, derivative_gain = form->gain * form->derivative_time;
    /* A plant that is mostly dead time needs little but the integral, whose time cannot be as short as that asks. */
    double wanted = fmax(form->gain, integral_gain * reach.integral.low);
    double gain = fmin(fmax(wanted, reach.gain.low), reach.gain.high);
    if (registers->general) {
        *form = (sgc_pid_form){gain, gain / integral_gain, derivative_gain / gain};
        return write_general(registers, pid, form, reverse, error);
    }
    double steps = round(gain / registers->gain_step);
    gain = steps * registers->gain_step;
    *form = (sgc_pid_form){gain, gain / integral_gain, derivative_gain / gain};
    return write_number(pid, registers->gain, reverse && !registers->action ? -steps : steps, error) &&
           write_number(pid, registers->action, reverse ? SGC_RESPONSE_OVER_TARGET : SGC_RESPONSE_SINGLE, error) &&
           write_time(pid, registers->integral, registers->least_integral_ms, -1, &form->integral_time, error) &&
           write_time(pid, registers->derivative, 0, 1, &form->derivative_time, error) && sgc_model_apply(pid, error);
}
