/* Checks what is asked for, and takes a proposal through its stages. */
#include "1_base/names.h"
#include "1_base/number.h"
#include "1_base/ratio.h"
#include "7_analyses/tuning/proposal.h"

#include <stdlib.h>
#include <string.h>

static bool check_plant(const sgc_lag_plant *plant, bool integrating, sgc_error *error)
{
    const double shortest_s = 1e-9, longest_s = 1e6;
    if (!isfinite(plant->gain) || plant->gain == 0 || isinf(plant->offset))
        return SGC_FAIL(error, "the plant's gain and offset must be finite, and the gain not 0");
    if (integrating && plant->a2 != 0)
        return SGC_FAIL(error, "a plant that integrates has at most one lag");
    double least_s = integrating ? 0 : shortest_s;
    if (!(plant->a1 >= least_s && plant->a1 <= longest_s && plant->a2 >= 0 && plant->a2 <= longest_s * longest_s))
        return SGC_FAIL(error, "the plant's lags must lie between %s s and %s s", SGC_NUMBER(shortest_s),
                        SGC_NUMBER(longest_s));
    return (plant->dead_time_s >= 0 && plant->dead_time_s <= longest_s) ||
           SGC_FAIL(error, "the plant's dead time must lie between 0 and %s s", SGC_NUMBER(longest_s));
}

static bool choose_scales(sgc_proposal *proposal, const sgc_tuning_options *options, sgc_error *error)
{
    static const sgc_tuning_span percent = {0, 100};
    sgc_tuning *tuning = &proposal->tuning;
    if (!options->drive != !options->sensor)
        return SGC_FAIL(error, "the ranges of the drive and of the sensor go together; give both");
    tuning->in_percent = !options->drive;
    tuning->drive = options->drive ? *options->drive : percent;
    tuning->sensor = options->sensor ? *options->sensor : percent;
    if (!isnormal(sgc_span_width(tuning->drive)) || !isnormal(sgc_span_width(tuning->sensor)))
        return SGC_FAIL(error, "the ranges of the drive and of the sensor each need two different ends");
    double gain = sgc_scaled_gain(tuning);
    if (!(fabs(gain) >= 1e-6 && fabs(gain) <= 1e6))
        return SGC_FAIL(error, "the drive's range moves the plant by %s times the sensor's; check their units",
                        SGC_ROUGHLY(fabs(gain)));
    if (tuning->in_percent)
        tuning->plant.offset = NAN;
    if (isnan(tuning->plant.offset) && !tuning->integrating)
        tuning->plant.offset =
            (gain > 0 ? tuning->sensor.from : tuning->sensor.to) - tuning->plant.gain * tuning->drive.from;
    if (tuning->in_percent)
        sgc_note(&proposal->notes, "This holds if the plant's input and output have the same full scale, here called "
                                   "100 %%. If not, give `drive` and `sensor`.");
    return true;
}

/* The user's settings come last, and so replace those proposed. */
static bool open_pid(sgc_proposal *proposal, const sgc_tuning_options *options, sgc_error *error)
{
    const sgc_pid_registers *registers = &proposal->registers;
    sgc_model *pid = proposal->tuning.pid = sgc_model_new(registers->model, SGC_FIXED, error);
    if (!pid || !sgc_pid_prepare(registers, pid, sgc_usual_period_s(proposal, options->lambda_s), error))
        return false;
    for (size_t i = 0; i < options->setting_count; i++) {
        const sgc_tuning_setting *setting = options->settings ? &options->settings[i] : NULL;
        if (!setting || !setting->key || !setting->value)
            return SGC_FAIL(error, "settings[%zu] of a tuning's options is NULL", i);
        if (sgc_pid_is_tuned(registers, setting->key))
            return SGC_FAIL(error, "%s follows from the plant and lambda, so it cannot be given", setting->key);
        if (!sgc_model_set(pid, setting->key, setting->value, error))
            return false;
    }
    if (!sgc_model_apply(pid, error))
        return false;
    if (strcmp(sgc_pid_setting(pid, "mode"), "manual") == 0)
        return SGC_FAIL(error, "with mode=manual there is no loop to tune");
    proposal->tuning.period_s = 1 / sgc_ratio_value(sgc_model_rate(pid));
    return true;
}

static bool check_options(const sgc_tuning_options *options, sgc_error *error)
{
    if (!(options->lambda_s >= 0 && options->lambda_s <= 1e6))
        return SGC_FAIL(error, "lambda must lie between 0 and 1e+06 s");
    if (!(options->max_overshoot_pct >= 0 && isfinite(options->max_overshoot_pct)))
        return SGC_FAIL(error, "`max_overshoot_pct` must be above 0");
    return options->max_sensitivity == 0 || (options->max_sensitivity > 1 && isfinite(options->max_sensitivity)) ||
           SGC_FAIL(error, "`max_sensitivity` must be above 1, below which no peak lies; 1.2 to 2 is usual");
}

static bool choose_pid(sgc_proposal *proposal, const sgc_tuning_options *options, sgc_error *error)
{
    const char *model = options->model;
    if (options->device) {
        proposal->host = sgc_pid_host_of(options->device, &proposal->channel, error);
        if (!proposal->host)
            return false;
        model = model ? model : proposal->host->pid;
    }
    const sgc_pid_registers *registers = sgc_pid_registers_of(model, error);
    if (!registers)
        return false;
    if (proposal->host && strcmp(proposal->host->pid, registers->model) != 0)
        return SGC_FAIL(error, "the PID of %s is %s, not %s", proposal->host->device, proposal->host->pid,
                        registers->model);
    proposal->registers = *registers;
    if (!options->drive_counts && !options->sensor_counts)
        return true;
    if (!registers->general)
        return SGC_FAIL(error, "the full scales of %s are fixed; `sgc_tuning_options.model` pid takes others",
                        registers->model);
    proposal->registers.output_full = options->drive_counts;
    proposal->registers.input_full = options->sensor_counts;
    return (options->drive_counts > 0 && options->sensor_counts >= 100) ||
           SGC_FAIL(error, "a full scale is at least 1 count of the drive, and 100 of the sensor");
}

static bool is_given(const sgc_tuning_options *options, const char *key)
{
    for (size_t i = 0; i < options->setting_count; i++)
        if (sgc_same_name(options->settings[i].key, key))
            return true;
    return false;
}

static bool tune(sgc_proposal *proposal, const sgc_tuning_options *options, sgc_error *error)
{
    if (!choose_pid(proposal, options, error) || !choose_scales(proposal, options, error) ||
        !open_pid(proposal, options, error) || !sgc_choose_setpoints(proposal, options->step, error) ||
        !sgc_choose_controller(proposal, options, error))
        return false;
    bool general = proposal->registers.general;
    bool tuned = sgc_has_targets(proposal)
                     ? sgc_meet_targets(proposal, general && !is_given(options, "b"), error)
                     : sgc_keep_margins(proposal, options->lambda_s, error) && sgc_check_loop(proposal, error);
    if (!tuned)
        return false;
    if (proposal->around_host && !sgc_has_targets(proposal))
        sgc_note_host_margins(proposal);
    sgc_note_check(proposal);
    if (proposal->outgrown && !general)
        sgc_note(&proposal->notes, "In firmware of your own, `sgc_tuning_options.model` pid takes the general PID, "
                                   "which has no such limits to its gain and times, and can weigh the setpoint.");
    return true;
}

/* The caller frees it, whether it is `tuned` or not. */
static sgc_proposal *propose(const sgc_lag_plant *plant, const sgc_tuning_options *options, bool *tuned,
                             sgc_error *error)
{
    sgc_proposal *proposal = sgc_allocate(1, sizeof *proposal, error);
    *tuned = false;
    if (!proposal)
        return NULL;
    proposal->tuning = (sgc_tuning){
        .plant = *plant, .integrating = options->integrating, .linear_overshoot_pct = NAN, .targets_met = true};
    /* A fit can leave a lag that does nothing but cost the matrix exponential its precision. */
    if (plant->a2 < 1e-8 * plant->a1 * plant->a1)
        proposal->tuning.plant.a2 = 0;
    if (options->integrating && plant->a1 < 1e-6)
        proposal->tuning.plant.a1 = 0;
    proposal->max_overshoot_pct = options->max_overshoot_pct;
    proposal->max_sensitivity = options->max_sensitivity;
    *tuned = tune(proposal, options, error);
    return proposal;
}

/* A lag can be held under too short an integral time, by a lower gain. An integrator cannot. */
static bool may_turn_general(const sgc_tuning_options *options)
{
    return options->integrating && !options->model && !options->device && options->setting_count == 0;
}

sgc_tuning *sgc_tuning_new(const sgc_lag_plant *plant, const sgc_tuning_options *options, sgc_error *error)
{
    if (!plant) {
        sgc_error_set(error, "a tuning needs a plant");
        return NULL;
    }
    sgc_tuning_options chosen = options ? *options : (sgc_tuning_options){0};
    if (!check_options(&chosen, error) || !check_plant(plant, chosen.integrating, error))
        return NULL;
    bool tuned;
    sgc_proposal *proposal = propose(plant, &chosen, &tuned, error);
    if (proposal && proposal->outgrown && may_turn_general(&chosen)) {
        sgc_tuning_free(&proposal->tuning);
        chosen.model = "pid";
        proposal = propose(plant, &chosen, &tuned, error);
        if (tuned)
            sgc_note(&proposal->notes, "The registers of pid_standard cannot hold these gains, so this is the general "
                                       "PID. `sgc_tuning_options.model` pid_standard gives the nearest that they can.");
    }
    if (tuned)
        return &proposal->tuning;
    sgc_tuning_free((sgc_tuning *)proposal);
    return NULL;
}

void sgc_tuning_free(sgc_tuning *tuning)
{
    if (!tuning)
        return;
    sgc_notes_clear(&((sgc_proposal *)tuning)->notes);
    sgc_model_free(tuning->pid);
    free(tuning->step.output);
    free(tuning->step.drive);
    free(tuning);
}

const char *sgc_tuning_note(const sgc_tuning *tuning, size_t index)
{
    const sgc_notes *notes = &((const sgc_proposal *)tuning)->notes;
    return sgc_notes_at(notes, index);
}
