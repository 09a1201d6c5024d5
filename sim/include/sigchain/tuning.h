/* From a plant, or a recording of one, to the registers of a PID. docs/tuning.md has the methods.
 * A figure that does not exist is NAN.
 */
#ifndef SIGCHAIN_TUNING_H
#define SIGCHAIN_TUNING_H

#include <sigchain/response.h>

SGC_BEGIN_DECLS

/* A PID controller in either of its two forms (AIO22 manual, 6.4.8.2).
 *
 *   series     Kp (1 + 1/(Tn s)) (1 + Tv s)        as tuning rules and analog controllers have it
 *   standard   K_PM (1 + 1/(T_N s) + T_V s)        as pid_standard takes it
 *
 * Both times are in the same unit. An integral time of 0 stands for none.
 */
typedef struct {
    double gain, integral_time, derivative_time;
} sgc_pid_form;

bool sgc_pid_standard_of_series(sgc_pid_form series, sgc_pid_form *standard, sgc_error *error);

/* Of the two solutions, the one with Tn >= Tv. There is none if T_N < 4 T_V, as the zeros are then complex. */
bool sgc_pid_series_of_standard(sgc_pid_form standard, sgc_pid_form *series, sgc_error *error);

/* output = offset + gain e^(-dead_time s) / (1 + a1 s + a2 s^2) * input, in the plant's own units and in seconds.
 *
 * Of a plant that integrates, this is the output's change in a second. It then has a2 = 0, a1 may be 0 too, and its
 * output rests under the input -offset/gain.
 */
typedef struct {
    double gain, offset;
    double a1, a2; /* T1 + T2 and T1 T2, or 2 damping T and T^2. A first order has a2 = 0 */
    double dead_time_s;
} sgc_lag_plant;

/* T1 >= T2 >= 0. False for a plant that rings, which has none. */
bool sgc_lag_plant_lags(const sgc_lag_plant *plant, double lags_s[2]);

typedef enum { SGC_PLANT_BY_DATA, SGC_PLANT_LAG, SGC_PLANT_INTEGRATING } sgc_plant_kind;

/* All zero asks for the defaults. */
typedef struct {
    const char *input, *output; /* columns; by default the first two */
    const char *hints;          /* of sgc_recording_open */
    double rate_hz;             /* of the rows, for a file without a time column */
    int order;                  /* 1 or 2; by default 2 only if that fits significantly better */
    /* The input before the first row. By default it is the first row's, or `idle_input` where that is the only way for
     * the input to move, or fits far better.
     */
    const double *input_before;
    double idle_input;
    sgc_plant_kind kind;
    uint64_t reserved[5]; /* what is left of an sgc_reserved */
} sgc_plant_fit_options;

/* A row of the recording, or the mean of several. */
typedef struct {
    double input_s, input; /* held from this time to the next sample's */
    double output_s, output;
    double fitted; /* the plant's output at output_s */
} sgc_plant_sample;

typedef struct {
    char name[128], unit[32];
} sgc_plant_column;

typedef struct {
    sgc_lag_plant plant;
    sgc_lag_plant uncertainty; /* the standard error of each figure; 0 for one that was not fitted */
    double rms_error;          /* in the output's unit */
    double explained;          /* the share of the output's variance, R^2 */
    sgc_plant_column input, output;
    uint64_t rows;
    sgc_plant_sample *samples;
    size_t count;
    bool integrating;
    double input_before; /* the first row */
} sgc_plant_fit;

/* Before the first row the plant must be at rest, or drift evenly if it integrates. A recording that does not determine
 * a plant is refused. */
sgc_plant_fit *sgc_plant_fit_new(const char *path, const sgc_plant_fit_options *options, sgc_error *error);
void sgc_plant_fit_free(sgc_plant_fit *fit);

/* What the user should know, one sentence for each index, and NULL past the last. */
const char *sgc_plant_fit_note(const sgc_plant_fit *fit, size_t index);

typedef struct {
    double from, to;
} sgc_tuning_span;

typedef struct {
    const char *key, *value;
} sgc_tuning_setting;

/* All zero asks for the defaults. */
typedef struct {
    /* "pid_standard", "pid_percent" or the general "pid". The default is the device's, or else the first; but the last
     * for a plant that integrates, if no settings are given and the first cannot hold its gains.
     */
    const char *model;
    /* The plant's input while the PID gives 0 and full scale, and its output while the PID reads those. Without them
     * both are 0 to 100 %, and the plant's offset is not used. Without an offset, the plant rests at an end of
     * `sensor`.
     */
    const sgc_tuning_span *drive, *sensor;
    const sgc_tuning_span *step; /* the setpoint of the check, in the unit of `sensor` */
    double lambda_s;             /* the time constant that the closed loop should have */
    bool no_derivative;
    const sgc_tuning_setting *settings; /* those that are not tuned: the period, the limits, the modes */
    size_t setting_count;
    /* Targets, of which 0 is none. The loop is slowed from `lambda_s` until it meets them. */
    double max_overshoot_pct, max_sensitivity;
    const char *device; /* as "aio22u" or "ax022401.2": the check then runs the whole device around its PID */
    bool integrating;   /* the plant */
    int32_t drive_counts, sensor_counts; /* the general PID's full scales; by default 2^23 - 1 */
    uint64_t reserved[3];                /* what is left of an sgc_reserved */
} sgc_tuning_options;

/* The bit-exact loop after a step of its setpoint, at the PID's ticks. */
typedef struct {
    sgc_tuning_span setpoint;
    double at_s;            /* since power-on */
    double *output, *drive; /* the plant's output and input, from the step on */
    size_t count;
    double output_before, drive_before; /* at the last tick before it */
    bool saturated;                     /* the PID reached a limit */
    bool settled;                       /* at the setpoint, before the step and after it */
    sgc_step_metrics metrics;           /* NAN unless it settled */
    double error;                       /* the last output less the setpoint */
} sgc_loop_step;

typedef struct {
    sgc_lag_plant plant;           /* with the offset that was used */
    sgc_tuning_span drive, sensor; /* likewise */
    bool in_percent;               /* because they were not given */
    double lambda_s, period_s;
    sgc_pid_form wanted, achieved;        /* in the standard form: full scales for a full scale, and seconds */
    sgc_model *pid;                       /* with the proposed settings in effect */
    sgc_margin gain_margin, phase_margin; /* the least of each */
    sgc_loop_step step;
    bool integrating;
    bool stable;                 /* by the linear model, as are the margins and these two: */
    double sensitivity_peak;     /* the largest 1/|1 + L| */
    double linear_overshoot_pct; /* found only for a target of overshoot */
    bool targets_met;            /* true if there are none */
} sgc_tuning;

/* A loop that does not settle, or misses a target, is a result. `options` may be NULL. */
sgc_tuning *sgc_tuning_new(const sgc_lag_plant *plant, const sgc_tuning_options *options, sgc_error *error);
void sgc_tuning_free(sgc_tuning *tuning);

const char *sgc_tuning_note(const sgc_tuning *tuning, size_t index);

/* Writes the loop that was checked as a scenario file with expectations. It appears whole or not at all. */
bool sgc_tuning_save_scenario(const sgc_tuning *tuning, const char *path, sgc_error *error);

SGC_END_DECLS

#endif
