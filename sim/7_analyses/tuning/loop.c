#include "7_analyses/tuning/loop.h"

#include "1_base/output.h"
#include "5_scenarios/compose/compose.h"

#include <stdarg.h>

/* The models are named so in the scenario. `change` is the plant's output less that at power-on. */
enum { PID, CHANGE, PLANT, MODELS };
static const char *const names[MODELS] = {"pid", "change", "plant"};
static const char *const probes[] = {"plant.y", "pid.y"};

#define PRECISELY(value) (sgc_format_number((value), 12).text)

/* Lines go to a scenario or to a file. */
typedef struct {
    sgc_scenario *scenario;
    FILE *stream;
    const char *model;
    sgc_error *error;
    bool failed;
} loop_writer;

sgc_plant_settings sgc_plant_settings_of(const sgc_lag_plant *plant)
{
    sgc_plant_settings texts;
    snprintf(texts.num, sizeof texts.num, "%s", PRECISELY(plant->gain));
    snprintf(texts.den, sizeof texts.den, "%s%s%s 1", plant->a2 > 0 ? PRECISELY(plant->a2) : "",
             plant->a2 > 0 ? " " : "", PRECISELY(plant->a1));
    /* Times are exact, and finer ones would shorten the span that the engine can count. */
    snprintf(texts.delay, sizeof texts.delay, "%ss", PRECISELY(round(plant->dead_time_s * 1e6) / 1e6));
    return texts;
}

double sgc_counts_of(const sgc_proposal *proposal, double output)
{
    return (output - proposal->tuning.sensor.from) / sgc_sensor_step(proposal);
}

double sgc_resting_tolerance(const sgc_proposal *proposal)
{
    const sgc_model *pid = proposal->tuning.pid;
    return SGC_SETTLING_BAND * fabs(sgc_span_width(proposal->tuning.step.setpoint)) +
           pid->descriptor->linear.region(pid).dead_band * fabs(sgc_sensor_step(proposal));
}

static void open_model(loop_writer *to, size_t model, const char *type)
{
    to->model = names[model];
    if (to->stream)
        fprintf(to->stream, "\n[model %s]\ntype = %s\n", to->model, type);
}

SGC_PRINTF(3, 4) static void put(loop_writer *to, const char *key, const char *format, ...)
{
    char name[64], value[160];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(value, sizeof value, format, arguments);
    va_end(arguments);
    snprintf(name, sizeof name, "%s.%s", to->model, key);
    if (to->stream)
        fprintf(to->stream, "%s = %s\n", key, value);
    else
        to->failed = to->failed || !sgc_scenario_assign(to->scenario, name, value, to->error);
}

static void put_wire(loop_writer *to, double gain, size_t from, double offset)
{
    put(to, "x", "%s*%s.y%s%s", PRECISELY(gain), names[from],
        offset == 0  ? ""
        : offset < 0 ? " - "
                     : " + ",
        offset == 0 ? "" : PRECISELY(fabs(offset)));
}

static sgc_number_text setpoint_text(const sgc_proposal *proposal, double output)
{
    return sgc_format_number(round(sgc_counts_of(proposal, output)), 12);
}

static void put_models(loop_writer *to, const sgc_proposal *proposal)
{
    const sgc_tuning *tuning = &proposal->tuning;
    const sgc_model_info *info = sgc_model_describe(tuning->pid);
    open_model(to, PID, info->name);
    for (size_t i = 0; i < info->setting_count; i++)
        put(to, info->settings[i].name, "%s", sgc_model_setting(tuning->pid, i));
    put(to, "w", "%s", setpoint_text(proposal, tuning->step.setpoint.from).text);
    put_wire(to, 1 / sgc_sensor_step(proposal), PLANT, sgc_counts_of(proposal, 0));

    sgc_plant_settings texts = sgc_plant_settings_of(&tuning->plant);
    open_model(to, CHANGE, "tf");
    put(to, "num", "%s", texts.num);
    put(to, "den", "%s", texts.den);
    put(to, "delay", "%s", texts.delay);
    put_wire(to, sgc_drive_step(proposal), PID, 0);

    open_model(to, PLANT, "tf");
    put(to, "den", "1");
    put_wire(to, 1, CHANGE, tuning->plant.offset + tuning->plant.gain * tuning->drive.from);
}

sgc_scenario *sgc_loop_scenario(const sgc_proposal *proposal, sgc_error *error)
{
    const sgc_loop_step *step = &proposal->tuning.step;
    loop_writer to = {.scenario = sgc_scenario_new("the loop", error), .error = error};
    to.failed = !to.scenario;
    for (size_t i = 0; i < MODELS && !to.failed; i++)
        to.failed = !sgc_scenario_add(to.scenario, names[i], i == PID ? proposal->registers->model : "tf", error);
    for (size_t i = 0; i < SGC_COUNT(probes) && !to.failed; i++)
        to.failed = !sgc_scenario_probe(to.scenario, probes[i], error);
    put_models(&to, proposal);
    if (!to.failed && sgc_scenario_set_duration(to.scenario, PRECISELY(2 * step->at_s), error) &&
        sgc_scenario_change(to.scenario, PRECISELY(step->at_s), "pid.w",
                            setpoint_text(proposal, step->setpoint.to).text, error))
        return to.scenario;
    sgc_scenario_free(to.scenario);
    return NULL;
}

static void write_head(FILE *stream, const sgc_tuning *tuning)
{
    fprintf(stream,
            "# A loop from sigchain design pid, with lambda = %s s. Its setpoint steps from %s to %s.\n"
            "# plant.y is the plant's output in its own unit, and change.y is that less its value at power-on.\n",
            SGC_ROUGHLY(tuning->lambda_s), SGC_NUMBER(tuning->step.setpoint.from),
            SGC_NUMBER(tuning->step.setpoint.to));
    fputs(
        tuning->step.settled
            ? "# The limits on overshoot and settling are those measured, plus 2 points and a fifth. Put in your own.\n"
            : "# The loop did not settle, so these expectations fail.\n",
        stream);
    /* bode and step read the last probe. */
    fprintf(stream, "\n[run]\nversion = 1\nduration = %ss\nprobe = %s, %s\nloop = pid.x\n",
            PRECISELY(2 * tuning->step.at_s), probes[1], probes[0]);
}

static void write_expectations(FILE *stream, const sgc_proposal *proposal)
{
    const sgc_loop_step *step = &proposal->tuning.step;
    sgc_number_text tolerance = sgc_format_number(sgc_resting_tolerance(proposal), 12);
    fprintf(stream, "\n[expect]\nplant.y from %ss to %ss = %s +- %s\n", PRECISELY(step->at_s / 2),
            PRECISELY(step->at_s), PRECISELY(step->setpoint.from), tolerance.text);
    fprintf(stream, "plant.y from %ss = %s +- %s\n", PRECISELY(1.5 * step->at_s), PRECISELY(step->setpoint.to),
            tolerance.text);
    if (step->settled)
        fprintf(stream, "plant.y.overshoot < %s%%\n", SGC_ROUGHLY(step->metrics.overshoot_pct + 2));
    fprintf(stream, "plant.y.settling <= %ss\n",
            step->settled ? SGC_ROUGHLY(1.2 * step->metrics.settling_s) : PRECISELY(step->at_s / 2));
}

bool sgc_tuning_save_scenario(const sgc_tuning *tuning, const char *path, sgc_error *error)
{
    const sgc_proposal *proposal = (const sgc_proposal *)tuning;
    sgc_output *output = sgc_output_open(path, error);
    if (!output)
        return false;
    loop_writer to = {.stream = sgc_output_stream(output)};
    write_head(to.stream, tuning);
    put_models(&to, proposal);
    fprintf(to.stream, "\n[at %ss]\npid.w = %s\n", PRECISELY(tuning->step.at_s),
            setpoint_text(proposal, tuning->step.setpoint.to).text);
    write_expectations(to.stream, proposal);
    bool saved = sgc_output_commit(output, error);
    sgc_output_close(output);
    return saved;
}
