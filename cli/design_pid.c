#include "device.h"
#include "endings.h"
#include "json.h"
#include "outputs.h"
#include "subject.h"
#include "tuning.h"
#include "values.h"
#include "verbs.h"

#include "title.h"

#include "1_base/error.h"
#include "1_base/names.h"
#include "7_analyses/tuning/host.h"

#include <sigchain/plot.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const option input_column_option = {"--from", "COLUMN", "the recording's input; by default the first", 0};
static const option output_column_option = {"--to", "COLUMN", "its output; by default the second", 0};
static const option order_option = {"--order", "N", "of the fit, 1 or 2; by default 2 if that is clearly better", 0};
static const option rows_option = {"--rate", "HZ", "rows a second, for a recording without times", 0};
static const option before_option = {"--input-before", "LEVEL",
                                     "the input before the first row, with the plant at rest", 0};
static const option kind_option = {"--plant", "KIND", "its kind, unless the recording is to tell: lag or integrating",
                                   0};
static const option gain_option = {"--gain", "K",
                                   "in place of a recording: the output, or its slope, for an input of 1", 0};
static const option lag_option = {"--lag", "TIME[,TIME]", "its one or two time constants", 0};
static const option damping_option = {"--damping", "D", "makes it 1 + 2 D T s + T^2 s^2, where T is the lag", 0};
static const option dead_time_option = {"--dead-time", "TIME", "its dead time; by default 0", 0};
static const option offset_option = {"--offset", "LEVEL", "its output under an input of 0", 0};
static const option resting_option = {"--resting-input", "LEVEL", "the input under which an integrating plant rests",
                                      0};
static const option drive_option = {"--drive", "LOW,HIGH", "the plant's input as the PID gives 0 and full scale", 0};
static const option sensor_option = {"--sensor", "LOW,HIGH", "the plant's output as the PID reads those", 0};
static const option controller_option = {"--controller", "MODEL",
                                         "the last is the general one: pid_standard, pid_percent or pid", 0};
static const option counts_option = {"--counts", "DRIVE,SENSOR", "the general PID's full scales; by default 8388607",
                                     0};
static const option overshoot_option = {"--max-overshoot", "PERCENT", "slow the loop until its step meets this", 0};
static const option sensitivity_option = {"--max-sensitivity", "PEAK", "likewise for 1/|1 + L|; 1.2 to 2 is usual", 0};
static const option lambda_option = {"--lambda", "TIME", "the closed loop's time constant; longer is calmer", 0};
static const option pi_option = {"--pi", NULL, "use no derivative", 0};
static const option keep_option = {"--set", "KEY=VALUE", "a setting that is not tuned: period, limits, modes", REPEATS};
static const option step_option = {"--step", "FROM,TO", "the setpoints of the check, in the sensor's unit", 0};
static const option format_option = {"--format", "FORM", "print only the result, as set or c", 0};
static const option plot_option = {"-o", "FILE", "draw the fit and the loop's step (.svg, .png, .pdf)", WRITES};
static const option scenario_option = {"--scenario", "FILE.ini", "save the loop, around any --device, for verify",
                                       WRITES};

#define RECORDING_OPTIONS                                                                                              \
    &input_column_option, &output_column_option, &order_option, &rows_option, &read_option, &before_option
#define FIGURE_OPTIONS &gain_option, &lag_option, &damping_option, &dead_time_option, &offset_option, &resting_option

/* From `least` to `most` quantities between commas. Leaves the values of an option that was not given. */
static bool read_list(const arguments *given, const option *which, const char *unit, size_t least, size_t most,
                      double *values, sgc_error *error)
{
    const char *text = option_value(given, which);
    size_t count = 0;
    for (const char *at = text; at; count++) {
        char item[128];
        size_t length = strcspn(at, ",");
        if (count == most || length >= sizeof item)
            return SGC_FAIL(error, "%s %.200s: write %s", which->name, text, which->value);
        snprintf(item, sizeof item, "%.*s", (int)length, at);
        if (!parse_amount(item, unit, &values[count], error))
            return SGC_FAIL_AT(error, "%s", which->name);
        at = at[length] ? at + length + 1 : NULL;
    }
    return !text || count >= least || SGC_FAIL(error, "%s %.200s: write %s", which->name, text, which->value);
}

static bool refuse_options(const arguments *given, const option *const *options, const char *why, sgc_error *error)
{
    for (; *options; options++)
        if (option_value(given, *options))
            return SGC_FAIL(error, "%s %s", (*options)->name, why);
    return true;
}

/* Leaves the index alone if the option was not given. */
static bool read_choice(const arguments *given, const option *which, const char *const names[2], size_t *index,
                        sgc_error *error)
{
    const char *text = option_value(given, which);
    return !text || sgc_find_name(SGC_NAMES(names, 2), "choice", text, index, error) ||
           SGC_FAIL_AT(error, "%s", which->name);
}

static bool read_kind(const arguments *given, sgc_plant_kind *kind, sgc_error *error)
{
    static const char *const names[] = {"lag", "integrating"};
    static const sgc_plant_kind kinds[] = {SGC_PLANT_LAG, SGC_PLANT_INTEGRATING, SGC_PLANT_BY_DATA};
    size_t index = 2;
    bool read = read_choice(given, &kind_option, names, &index, error);
    *kind = read ? kinds[index] : SGC_PLANT_BY_DATA;
    return read;
}

static bool read_form(const arguments *given, tuning_form *form, sgc_error *error)
{
    static const char *const names[] = {"set", "c"};
    static const tuning_form forms[] = {TUNING_AS_SETTINGS, TUNING_AS_C, TUNING_AS_TEXT};
    size_t index = 2;
    if (!read_choice(given, &format_option, names, &index, error))
        return false;
    bool as_json = option_value(given, &json_option) != NULL;
    *form = as_json ? TUNING_AS_JSON : forms[index];
    return !as_json || !option_value(given, &format_option) || SGC_FAIL(error, "--json excludes --format");
}

static bool read_integrator(const arguments *given, sgc_lag_plant *plant, sgc_error *error)
{
    if (!option_value(given, &gain_option))
        return SGC_FAIL(error,
                        "--plant integrating needs a RECORDING, or --gain: the slope a second for an input of 1");
    double resting = NAN;
    *plant = (sgc_lag_plant){0};
    if (!refuse_options(given, (const option *const[]){RECORDING_OPTIONS, NULL}, "is for a recording", error) ||
        !refuse_options(given, (const option *const[]){&damping_option, &offset_option, NULL},
                        "is not for an integrating plant, which takes --gain, one --lag, --dead-time and "
                        "--resting-input",
                        error) ||
        !read_list(given, &gain_option, "", 1, 1, &plant->gain, error) ||
        !read_positive(given, &lag_option, "s", &plant->a1, error) ||
        !read_list(given, &dead_time_option, "s", 1, 1, &plant->dead_time_s, error) ||
        !read_list(given, &resting_option, "", 1, 1, &resting, error))
        return false;
    plant->offset = -plant->gain * resting;
    return isnan(resting) || option_value(given, &sensor_option) ||
           SGC_FAIL(error, "--resting-input needs --drive and --sensor");
}

static bool read_lags(const arguments *given, sgc_lag_plant *plant, sgc_error *error)
{
    if (option_value(given, &resting_option))
        return SGC_FAIL(error, "--resting-input needs --plant integrating");
    if (!option_value(given, &gain_option) || !option_value(given, &lag_option))
        return SGC_FAIL(error, "design pid needs a RECORDING, or --gain and --lag; see sigchain design pid --help");
    double lags_s[2] = {0, NAN}, damping = 0;
    *plant = (sgc_lag_plant){.offset = NAN};
    if (!refuse_options(given, (const option *const[]){RECORDING_OPTIONS, NULL}, "is for a recording", error) ||
        !read_list(given, &gain_option, "", 1, 1, &plant->gain, error) ||
        !read_list(given, &lag_option, "s", 1, 2, lags_s, error) ||
        !read_list(given, &dead_time_option, "s", 1, 1, &plant->dead_time_s, error) ||
        !read_list(given, &offset_option, "", 1, 1, &plant->offset, error) ||
        !read_positive(given, &damping_option, "", &damping, error))
        return false;
    if (lags_s[0] <= 0 || lags_s[1] <= 0)
        return SGC_FAIL(error, "--lag %.200s: each lag must be above 0, and the decimal mark is a point",
                        option_value(given, &lag_option));
    if (damping > 0 && !isnan(lags_s[1]))
        return SGC_FAIL(error, "--damping goes with a single --lag");
    if (!isnan(plant->offset) && !option_value(given, &sensor_option))
        return SGC_FAIL(error, "--offset needs --drive and --sensor");
    double second_s = damping > 0 ? lags_s[0] : isnan(lags_s[1]) ? 0 : lags_s[1];
    plant->a1 = damping > 0 ? 2 * damping * lags_s[0] : lags_s[0] + second_s;
    plant->a2 = lags_s[0] * second_s;
    return true;
}

/* The input that is nearest to 0 in the drive's range. An end with a unit must wait until the recording has told its
 * own, so here it counts by its number.
 */
static double idle_input(const arguments *given)
{
    const char *text = option_value(given, &drive_option), *comma = text ? strchr(text, ',') : NULL;
    if (!comma)
        return 0;
    double first = strtod(text, NULL), second = strtod(comma + 1, NULL);
    return fmin(fmax(0, fmin(first, second)), fmax(first, second));
}

static sgc_plant_fit *fit_recording(const arguments *given, sgc_plant_kind kind, sgc_error *error)
{
    double before = 0;
    sgc_plant_fit_options options = {.input = option_value(given, &input_column_option),
                                     .output = option_value(given, &output_column_option),
                                     .hints = option_value(given, &read_option),
                                     .input_before = option_value(given, &before_option) ? &before : NULL,
                                     .idle_input = idle_input(given),
                                     .kind = kind};
    int64_t order = 0;
    if (!refuse_options(given, (const option *const[]){FIGURE_OPTIONS, NULL}, "is for a plant without a recording",
                        error) ||
        !read_positive(given, &rows_option, "Hz", &options.rate_hz, error) ||
        !read_list(given, &before_option, "", 1, 1, &before, error) ||
        !read_whole(given, &order_option, 1, 2, &order, error))
        return NULL;
    options.order = (int)order;
    return sgc_plant_fit_new(given->operands[0], &options, error);
}

/* Points `chosen` to the span if the option was given. */
static bool read_span(const arguments *given, const option *which, const char *unit, sgc_tuning_span *span,
                      const sgc_tuning_span **chosen, sgc_error *error)
{
    double ends[2] = {0, 0};
    bool read = read_list(given, which, unit, 2, 2, ends, error);
    *span = (sgc_tuning_span){ends[0], ends[1]};
    *chosen = option_value(given, which) ? span : NULL;
    return read;
}

/* The settings point into the copies, which the caller frees. */
static bool read_settings(const arguments *given, sgc_tuning_setting *settings, char **copies, size_t *count,
                          sgc_error *error)
{
    for (const given_option *each = given->options; each != given->options + given->option_count; each++) {
        if (each->option != &keep_option)
            continue;
        copies[*count] = split_pair(each, &settings[*count].key, &settings[*count].value, error);
        if (!copies[*count])
            return false;
        ++*count;
    }
    return true;
}

static bool read_counts(const arguments *given, sgc_tuning_options *options, sgc_error *error)
{
    double counts[2] = {0, 0};
    if (!read_list(given, &counts_option, "", 2, 2, counts, error))
        return false;
    for (size_t i = 0; i < 2 && option_value(given, &counts_option); i++)
        if (!(counts[i] >= 1 && counts[i] <= INT32_MAX && counts[i] == floor(counts[i])))
            return SGC_FAIL(error, "--counts: each is a whole number from 1 to %ld", (long)INT32_MAX);
    options->drive_counts = (int32_t)counts[0];
    options->sensor_counts = (int32_t)counts[1];
    return true;
}

/* The device itself is run only where the result rests on it, since it ticks each millisecond. */
static bool read_controller(const arguments *given, sgc_tuning_options *options, sgc_error *error)
{
    const char *device = option_value(given, &device_option);
    options->model = option_value(given, &controller_option);
    if (!sgc_same_name(given->argv[1], "pid")) {
        if (options->model)
            return SGC_FAIL(error, "design %.60s names the controller already; write design pid --controller",
                            given->argv[1]);
        options->model = given->argv[1];
    }
    if (!device)
        return true;
    int channel;
    const sgc_pid_host *host = sgc_pid_host_of(device, &channel, error);
    if (!host)
        return SGC_FAIL_AT(error, "%s", device_option.name);
    options->model = options->model ? options->model : host->pid;
    if (option_value(given, &scenario_option) || options->max_overshoot_pct > 0 || options->max_sensitivity > 0)
        options->device = device;
    return true;
}

static sgc_tuning *tune(const arguments *given, const sgc_lag_plant *plant, bool integrating, const sgc_plant_fit *fit,
                        sgc_error *error)
{
    sgc_tuning_setting *settings = sgc_allocate(given->option_count, sizeof *settings, error);
    char **copies = sgc_allocate(given->option_count, sizeof *copies, error);
    sgc_tuning_options options = {
        .integrating = integrating, .no_derivative = option_value(given, &pi_option) != NULL, .settings = settings};
    const char *input_unit = fit ? fit->input.unit : "", *output_unit = fit ? fit->output.unit : "";
    sgc_tuning_span drive, sensor, step;
    bool read = settings && copies && read_settings(given, settings, copies, &options.setting_count, error) &&
                read_positive(given, &lambda_option, "s", &options.lambda_s, error) &&
                read_positive(given, &overshoot_option, "%", &options.max_overshoot_pct, error) &&
                read_positive(given, &sensitivity_option, "", &options.max_sensitivity, error) &&
                read_controller(given, &options, error) && read_counts(given, &options, error) &&
                read_span(given, &drive_option, input_unit, &drive, &options.drive, error) &&
                read_span(given, &sensor_option, output_unit, &sensor, &options.sensor, error) &&
                read_span(given, &step_option, options.sensor ? output_unit : "%", &step, &options.step, error);
    sgc_tuning *tuning = read ? sgc_tuning_new(plant, &options, error) : NULL;
    for (size_t i = 0; i < options.setting_count; i++)
        free(copies[i]);
    free(copies);
    free(settings);
    return tuning;
}

static bool check_paths(const arguments *given, sgc_error *error)
{
    const char *figure = option_value(given, &plot_option), *scenario = option_value(given, &scenario_option);
    if (!check_figure_path(figure, error))
        return false;
    if (scenario && !sgc_has_ending(scenario, ".ini"))
        return SGC_FAIL(error, "%s: the name must end in .ini, by which verify knows a scenario", scenario);
    return !scenario || may_replace(scenario, given, error);
}

static bool save_files(const arguments *given, const sgc_tuning *tuning, const sgc_plant_fit *fit, sgc_error *error)
{
    const char *figure = option_value(given, &plot_option), *scenario = option_value(given, &scenario_option);
    char title[512];
    snprintf(title, sizeof title, "%s%sa step of the setpoint under %s",
             fit ? sgc_title_of_path(given->operands[0]) : "", fit ? ", and " : "",
             sgc_model_describe(tuning->pid)->name);
    if (!fit)
        title[0] = 'A';
    return (!scenario || sgc_tuning_save_scenario(tuning, scenario, error)) &&
           (!figure || sgc_tuning_save_figure(tuning, fit, title, figure, error));
}

static exit_status design_pid(const arguments *given, sgc_error *error)
{
    sgc_plant_kind kind;
    tuning_form form;
    if (!check_paths(given, error) || !read_kind(given, &kind, error) || !read_form(given, &form, error))
        return STATUS_BAD_INPUT;
    sgc_lag_plant figures = {0};
    bool integrating = kind == SGC_PLANT_INTEGRATING;
    sgc_plant_fit *fit = given->operand_count ? fit_recording(given, kind, error) : NULL;
    if (given->operand_count ? !fit : !(integrating ? read_integrator : read_lags)(given, &figures, error))
        return STATUS_BAD_INPUT;
    sgc_tuning *tuning = tune(given, fit ? &fit->plant : &figures, fit ? fit->integrating : integrating, fit, error);
    sgc_placement placement;
    bool done = tuning && read_placement(given, tuning->pid, 0, &placement, error) &&
                present_tuning(tuning, fit, &placement, form, error) && save_files(given, tuning, fit, error);
    exit_status status = STATUS_BAD_INPUT;
    if (done)
        status = tuning->step.settled && tuning->targets_met ? STATUS_PASSED : STATUS_CHECK_FAILED;
    sgc_tuning_free(tuning);
    sgc_plant_fit_free(fit);
    return status;
}

const verb design_pid_verb = {
    .name = "design pid",
    .operands = "[RECORDING]",
    .max_operands = 1,
    .summary = "Fit a plant, propose a PID's registers, and check them in the bit-exact loop.\n"
               "The PID is pid_standard, unless --controller or --device chooses another.",
    .options = (const option *const[]){RECORDING_OPTIONS,   &kind_option,       FIGURE_OPTIONS, &drive_option,
                                       &sensor_option,      &controller_option, &counts_option, &overshoot_option,
                                       &sensitivity_option, &lambda_option,     &pi_option,     &keep_option,
                                       &step_option,        &device_option,     &format_option, &plot_option,
                                       &scenario_option,    &force_option,      &json_option,   NULL},
    .example = "sigchain design pid_percent --gain 2 --lag 0.5s --dead-time 50ms --scenario loop.ini\n"
               "  sigchain design pid --plant integrating --gain 0.1 --dead-time 1s --max-sensitivity 1.4 --format c\n"
               "  sigchain run tf --set 'den=20 1' --in 'x=step(0,50,5s)' --rate 10 --duration 120s --probe x --probe "
               "y -o plant.csv\n"
               "  sigchain design pid plant.csv --drive 0,100 --sensor 0,100 -o plant.svg",
    .run = design_pid,
};
