/* What each PID can be set to, and the settings that come nearest to a controller. */
#ifndef SGC_TUNING_REGISTERS_H
#define SGC_TUNING_REGISTERS_H

#include <sigchain/tuning.h>

/* A time is one register in ms. A second one may divide the integral time, or multiply the derivative time, by tenths.
 */
typedef struct {
    const char *ms, *tenths;
} sgc_time_registers;

typedef struct {
    const char *model;
    double input_full, output_full; /* full scale, in counts */
    const char *period, *gain;
    double gain_step; /* in full scales for a full scale */
    sgc_time_registers integral, derivative;
    double least_integral_ms;
    const char *action;          /* the setting that reverses it; without one, the gain has a sign */
    sgc_tuning_setting proposed; /* in place of the block's default */
    bool general;                /* its gain and times are decimals, in counts and seconds */
} sgc_pid_registers;

typedef struct {
    double low, high;
} sgc_limits;

/* Gains as above, and times in seconds. */
typedef struct {
    sgc_limits period, gain, integral, derivative;
} sgc_pid_reach;

/* NULL is the default model. */
const sgc_pid_registers *sgc_pid_registers_of(const char *model, sgc_error *error);

sgc_pid_reach sgc_pid_reach_of(const sgc_pid_registers *registers, const sgc_model *pid);

/* A setting's text, or "" if the PID has no such setting; and its number, or `otherwise`. */
const char *sgc_pid_setting(const sgc_model *pid, const char *name);
double sgc_pid_number(const sgc_model *pid, const char *name, double otherwise);

/* Sets the period, and what is proposed in place of the block's defaults. */
bool sgc_pid_prepare(const sgc_pid_registers *registers, sgc_model *pid, double period_s, sgc_error *error);

/* Whether sgc_pid_write decides this setting. */
bool sgc_pid_is_tuned(const sgc_pid_registers *registers, const char *key);

/* Applies the nearest settings, and replaces the form by what they give. The times make up for the gain's rounding, so
 * that the integral and derivative gains stay. `reverse` is for a plant whose gain is negative.
 */
bool sgc_pid_write(const sgc_pid_registers *registers, sgc_model *pid, sgc_pid_form *form, bool reverse,
                   sgc_error *error);

#endif
