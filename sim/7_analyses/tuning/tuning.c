/* Checks what is asked for, and takes a proposal through its stages. */
#include "1_base/number.h"
#include "1_base/ratio.h"
#include "7_analyses/tuning/proposal.h"

#include <stdlib.h>

static bool check_plant(const sgc_lag_plant *plant, sgc_error *error)
{
    const double shortest_s = 1e-9, longest_s = 1e6;
    if (!isfinite(plant->gain) || plant->gain == 0 || isinf(plant->offset))
        return SGC_FAIL(error, "the plant's gain and offset must be finite, and the gain not 0");
    if (!(plant->a1 >= shortest_s && plant->a1 <= longest_s && plant->a2 >= 0 && plant->a2 <= longest_s * longest_s))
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
    if (tuning->in_percent || isnan(tuning->plant.offset))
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
    const sgc_pid_registers *registers = proposal->registers;
    sgc_model *pid = proposal->tuning.pid = sgc_model_new(registers->model, SGC_FIXED, error);
    if (!pid || !sgc_model_set(pid, registers->proposed.key, registers->proposed.value, error) ||
        !sgc_model_set(pid, registers->period,
                       SGC_NUMBER(round(1000 * sgc_usual_period_s(proposal, options->lambda_s))), error))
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
    proposal->tuning.period_s = 1 / sgc_ratio_value(sgc_model_rate(pid));
    return true;
}

sgc_tuning *sgc_tuning_new(const sgc_lag_plant *plant, const sgc_tuning_options *options, sgc_error *error)
{
    if (!plant) {
        sgc_error_set(error, "a tuning needs a plant");
        return NULL;
    }
    sgc_tuning_options chosen = options ? *options : (sgc_tuning_options){0};
    if (!(chosen.lambda_s >= 0 && chosen.lambda_s <= 1e6)) {
        sgc_error_set(error, "lambda must lie between 0 and 1e+06 s");
        return NULL;
    }
    sgc_proposal *proposal = check_plant(plant, error) ? sgc_allocate(1, sizeof *proposal, error) : NULL;
    if (!proposal)
        return NULL;
    proposal->tuning.plant = *plant;
    /* A fit can leave a second lag that does nothing but cost the matrix exponential its precision. */
    if (plant->a2 < 1e-8 * plant->a1 * plant->a1)
        proposal->tuning.plant.a2 = 0;
    proposal->registers = sgc_pid_registers_of(chosen.model, error);
    if (proposal->registers && choose_scales(proposal, &chosen, error) && open_pid(proposal, &chosen, error) &&
        sgc_apply_rule(proposal, &chosen, error) && sgc_check_loop(proposal, chosen.step, error))
        return &proposal->tuning;
    sgc_tuning_free(&proposal->tuning);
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
