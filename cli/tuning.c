#include "tuning.h"

#include "device.h"
#include "json.h"
#include "notes.h"
#include "verb.h"

#include "1_base/error.h"
#include "1_base/number.h"
#include "7_analyses/tuning/firmware.h"
#include "7_analyses/tuning/proposal.h"

#include <math.h>
#include <stdio.h>

#define FOUR_DIGITS(value) (sgc_format_number((value), 4).text)

static double damping_of(const sgc_lag_plant *plant)
{
    return plant->a2 > 0 ? plant->a1 / (2 * sqrt(plant->a2)) : NAN;
}

/* The fit's come first. NULL past the last. */
static const char *note_at(const sgc_tuning *tuning, const sgc_plant_fit *fit, size_t index)
{
    size_t of_fit = 0;
    while (fit && sgc_plant_fit_note(fit, of_fit))
        of_fit++;
    return index < of_fit ? sgc_plant_fit_note(fit, index) : sgc_tuning_note(tuning, index - of_fit);
}

static json_t *figures_json(const sgc_lag_plant *plant)
{
    return json_pack("{so so so so so}", "gain", json_figure(plant->gain), "offset", json_figure(plant->offset), "a1_s",
                     json_figure(plant->a1), "a2_s2", json_figure(plant->a2), "dead_time_s",
                     json_figure(plant->dead_time_s));
}

/* Adding 0 turns -0 into 0. */
static double resting_input(const sgc_lag_plant *plant)
{
    return -plant->offset / plant->gain + 0.0;
}

/* The name of the device that was run in the loop, or NULL for the bare PID. */
static const char *checked_device(const sgc_tuning *tuning)
{
    const sgc_proposal *proposal = (const sgc_proposal *)tuning;
    return proposal->around_host ? proposal->host->device : NULL;
}

static json_t *plant_json(const sgc_lag_plant *plant, bool integrating)
{
    double lags_s[2];
    json_t *lags = json_array();
    for (size_t i = 0; i < 2 && sgc_lag_plant_lags(plant, lags_s) && lags_s[i] > 0; i++)
        lags = json_append(lags, json_figure(lags_s[i]));
    bool second = integrating ? plant->a1 > 0 : plant->a2 > 0;
    return json_merge(figures_json(plant),
                      json_pack("{si so so sb so}", "order", second ? 2 : 1, "lags_s", lags, "damping",
                                json_figure(damping_of(plant)), "integrating", integrating, "resting_input",
                                json_figure(integrating ? resting_input(plant) : NAN)));
}

static json_t *fit_json(const sgc_plant_fit *fit)
{
    if (!fit)
        return json_null();
    return json_pack("{so so sI so so so so}", "from", json_text(fit->input.name), "to", json_text(fit->output.name),
                     "samples", (json_int_t)fit->rows, "rms_error", json_figure(fit->rms_error), "r_squared",
                     json_figure(fit->explained), "standard_errors", figures_json(&fit->uncertainty), "input_before",
                     json_figure(fit->input_before));
}

static json_t *settings_json(const sgc_model *pid)
{
    const sgc_model_info *info = sgc_model_describe(pid);
    json_t *set = json_object();
    for (size_t i = 0; i < info->setting_count; i++) {
        const char *text = sgc_model_setting(pid, i);
        double number;
        json_t *value = sgc_scan_number(text, &number) ? json_figure(number) : json_text(text);
        set = json_merge(set, json_pack("{so}", info->settings[i].name, value));
    }
    return set;
}

static json_t *form_json(sgc_pid_form form)
{
    return json_pack("{so so so}", "gain", json_figure(form.gain), "integral_s", json_figure(form.integral_time),
                     "derivative_s", json_figure(form.derivative_time));
}

static json_t *step_json(const sgc_loop_step *step)
{
    return json_pack("{sb s[oo] so so so so sb}", "settled", step->settled, "step", json_figure(step->setpoint.from),
                     json_figure(step->setpoint.to), "rise_s", json_figure(step->metrics.rise_s), "settling_s",
                     json_figure(step->metrics.settling_s), "overshoot_pct", json_figure(step->metrics.overshoot_pct),
                     "final_error", json_figure(step->error), "saturated", step->saturated);
}

static json_t *margin_json(sgc_margin margin, const char *key)
{
    return isnan(margin.value) ? json_null()
                               : json_pack("{so so}", "hz", json_figure(margin.hz), key, json_figure(margin.value));
}

static json_t *tuning_json(const sgc_tuning *tuning, const sgc_plant_fit *fit)
{
    json_t *head = json_pack(
        "{ss so so so so so so}", "model", sgc_model_describe(tuning->pid)->name, "set", settings_json(tuning->pid),
        "plant", plant_json(fit ? &fit->plant : &tuning->plant, tuning->integrating), "fit", fit_json(fit), "lambda_s",
        json_figure(tuning->lambda_s), "asked", form_json(tuning->wanted), "achieved", form_json(tuning->achieved));
    json_t *tail =
        json_pack("{so so so so sb ss?}", "gain_margin", margin_json(tuning->gain_margin, "ratio"), "phase_margin",
                  margin_json(tuning->phase_margin, "deg"), "sensitivity_peak", json_figure(tuning->sensitivity_peak),
                  "linear_overshoot_pct", json_figure(tuning->linear_overshoot_pct), "targets_met", tuning->targets_met,
                  "checked_device", checked_device(tuning));
    return json_merge(json_merge(head, step_json(&tuning->step)), tail);
}

/* A standard error of 0 is left out. */
static void print_figure(const char *name, double value, double error, const char *unit)
{
    printf("%-24s%s", name, isfinite(value) ? FOUR_DIGITS(value) : "none");
    if (error > 0)
        printf(" +- %s", sgc_format_number(error, 2).text);
    printf("%s\n", isfinite(value) ? unit : "");
}

static void print_integrator(const sgc_lag_plant *plant, sgc_lag_plant error)
{
    print_figure("Integrator's gain", plant->gain, error.gain, " a second");
    if (plant->a1 > 0)
        print_figure("Lag", plant->a1, error.a1, " s");
    print_figure("Dead time", plant->dead_time_s, error.dead_time_s, " s");
    print_figure("Resting input", resting_input(plant), 0, "");
}

static void print_lags(const sgc_lag_plant *plant, sgc_lag_plant error)
{
    double lags_s[2];
    print_figure("Plant's gain", plant->gain, error.gain, "");
    if (plant->a2 == 0) {
        print_figure("Lag", plant->a1, error.a1, " s");
    } else if (sgc_lag_plant_lags(plant, lags_s)) {
        printf("%-24s%s s and %s s\n", "Lags", FOUR_DIGITS(lags_s[0]), FOUR_DIGITS(lags_s[1]));
    } else {
        print_figure("Lag", sqrt(plant->a2), error.a2 / (2 * sqrt(plant->a2)), " s");
        print_figure("Damping", damping_of(plant), 0, "");
    }
    print_figure("Dead time", plant->dead_time_s, error.dead_time_s, " s");
}

static void print_fit(const sgc_plant_fit *fit)
{
    printf("%-24s%s to %s, %llu rows\n", "Fitted from", fit->input.name, fit->output.name,
           (unsigned long long)fit->rows);
    (fit->integrating ? print_integrator : print_lags)(&fit->plant, fit->uncertainty);
    if (!fit->integrating)
        print_figure("Offset", fit->plant.offset, fit->uncertainty.offset, "");
    print_figure("RMS error", fit->rms_error, 0, "");
    print_figure("Variance explained", 100 * fit->explained, 0, " %");
}

static void print_comparison(const char *name, double asked, double achieved)
{
    printf("%-24s%-12s%s\n", name, FOUR_DIGITS(asked), FOUR_DIGITS(achieved));
}

static void print_controller(const sgc_tuning *tuning)
{
    print_figure("Lambda", tuning->lambda_s, 0, " s");
    printf("%-24s%-12s%s\n", "", "Rule", sgc_model_describe(tuning->pid)->name);
    print_comparison("Gain", tuning->wanted.gain, tuning->achieved.gain);
    print_comparison("Integral time, s", tuning->wanted.integral_time, tuning->achieved.integral_time);
    print_comparison("Derivative time, s", tuning->wanted.derivative_time, tuning->achieved.derivative_time);
}

static void print_margin(const char *name, sgc_margin margin, const char *unit)
{
    if (isnan(margin.value))
        printf("%-24snone\n", name);
    else
        printf("%-24s%s%s at %s Hz\n", name, SGC_ROUGHLY(margin.value), unit, SGC_ROUGHLY(margin.hz));
}

static void print_loop(const sgc_tuning *tuning)
{
    const sgc_loop_step *step = &tuning->step;
    if (checked_device(tuning))
        printf("%-24s%s\n", "Loop around", checked_device(tuning));
    print_margin("Gain margin", tuning->gain_margin, "");
    print_margin("Phase margin", tuning->phase_margin, " degrees");
    print_figure("Sensitivity peak", tuning->sensitivity_peak, 0, "");
    printf("%-24s%s to %s%s\n", "Step of the setpoint", SGC_NUMBER(step->setpoint.from), SGC_NUMBER(step->setpoint.to),
           tuning->in_percent ? " %" : "");
    print_figure("Rise, 10 to 90 %", step->metrics.rise_s, 0, " s");
    print_figure("Settling, 2 %", step->metrics.settling_s, 0, " s");
    print_figure("Overshoot", round(100 * step->metrics.overshoot_pct) / 100, 0, " %");
    if (!isnan(tuning->linear_overshoot_pct))
        print_figure("Overshoot, linear", round(100 * tuning->linear_overshoot_pct) / 100, 0, " %");
    if (sgc_has_targets((const sgc_proposal *)tuning))
        printf("%-24s%s\n", "Target", tuning->targets_met ? "met" : "MISSED");
}

static void print_tuning(const sgc_tuning *tuning, const sgc_plant_fit *fit)
{
    if (fit)
        print_fit(fit);
    else
        (tuning->integrating ? print_integrator : print_lags)(&tuning->plant, (sgc_lag_plant){0});
    putchar('\n');
    print_controller(tuning);
    putchar('\n');
    print_loop(tuning);
    putchar('\n');
}

static void print_settings(const sgc_tuning *tuning, const sgc_placement *placement)
{
    if (placement->device) {
        printf("%s ", placement->device);
        print_placement(placement);
        return;
    }
    const sgc_model_info *info = sgc_model_describe(tuning->pid);
    printf("%s", info->name);
    for (size_t i = 0; i < info->setting_count; i++)
        printf(" --set %s=%s", info->settings[i].name, sgc_model_setting(tuning->pid, i));
    putchar('\n');
}

/* A range that the recording contradicts makes the loop's gain wrong by as much. Noise may pass an end a little. */
static void note_range(const char *option_name, sgc_tuning_span range, const char *column, sgc_tuning_span seen)
{
    double room = 0.02 * fabs(range.to - range.from);
    if (seen.from >= fmin(range.from, range.to) - room && seen.to <= fmax(range.from, range.to) + room)
        return;
    sgc_error note;
    sgc_error_set(&note, "%s runs from %s to %s, which is outside %s %s,%s. Check that range: the gain depends on it.",
                  column, SGC_NUMBER(seen.from), SGC_NUMBER(seen.to), option_name, SGC_NUMBER(range.from),
                  SGC_NUMBER(range.to));
    print_note(note.message);
}

static void note_ranges(const sgc_tuning *tuning, const sgc_plant_fit *fit)
{
    sgc_tuning_span input = {INFINITY, -INFINITY}, output = input;
    for (const sgc_plant_sample *each = fit->samples; each != fit->samples + fit->count; each++) {
        input = (sgc_tuning_span){fmin(input.from, each->input), fmax(input.to, each->input)};
        output = (sgc_tuning_span){fmin(output.from, each->output), fmax(output.to, each->output)};
    }
    note_range("--drive", tuning->drive, fit->input.name, input);
    note_range("--sensor", tuning->sensor, fit->output.name, output);
}

bool present_tuning(const sgc_tuning *tuning, const sgc_plant_fit *fit, const sgc_placement *placement,
                    tuning_form form, sgc_error *error)
{
    if (form == TUNING_AS_JSON && !submit_json(with_placement(tuning_json(tuning, fit), placement), error))
        return false;
    if (form == TUNING_AS_TEXT)
        print_tuning(tuning, fit);
    if (form == TUNING_AS_TEXT || form == TUNING_AS_SETTINGS)
        print_settings(tuning, placement);
    if (form == TUNING_AS_C)
        sgc_tuning_write_c(stdout, tuning);
    if (fit && !tuning->in_percent)
        note_ranges(tuning, fit);
    for (size_t i = 0; note_at(tuning, fit, i); i++)
        print_note(note_at(tuning, fit, i));
    if (placement->left_to_do)
        print_note("The PID still needs its target, its feedback and an output that reads it. The file of --scenario "
                   "has them.");
    return true;
}
