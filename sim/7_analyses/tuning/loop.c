#include "7_analyses/tuning/loop.h"

#include "1_base/output.h"
#include "3_math/curves/step_metrics.h"
#include "4_models/model/descriptor.h"
#include "5_scenarios/compose/compose.h"
#include "7_analyses/design/objects.h"

#include <stdarg.h>

#define PRECISELY(value) (sgc_format_number((value), 12).text)

/* Lines go to a scenario or to a file. */
typedef struct {
    sgc_scenario *scenario;
    FILE *stream;
    bool around_host;
    const char *model;
    sgc_error *error;
    bool failed;
} loop_writer;

sgc_loop_points sgc_loop_points_of(const sgc_proposal *proposal, bool around_host)
{
    sgc_loop_points points = {"pid.w", "pid.x", "pid.y"};
    if (around_host) {
        snprintf(points.setpoint, sizeof points.setpoint, "io.%s.%d", proposal->host->setpoint, proposal->channel);
        snprintf(points.measurement, sizeof points.measurement, "io.in%d", proposal->channel);
        snprintf(points.drive, sizeof points.drive, "io.%s.%d", proposal->host->drive, proposal->channel);
    }
    return points;
}

double sgc_counts_of(const sgc_proposal *proposal, double output)
{
    return (output - proposal->tuning.sensor.from) / sgc_sensor_step(proposal);
}

double sgc_dead_band(const sgc_proposal *proposal)
{
    const sgc_model *pid = proposal->tuning.pid;
    return pid->descriptor->linear.region(pid).dead_band;
}

double sgc_resting_tolerance(const sgc_proposal *proposal)
{
    return SGC_SETTLING_BAND * fabs(sgc_span_width(proposal->tuning.step.setpoint)) +
           sgc_dead_band(proposal) * fabs(sgc_sensor_step(proposal));
}

static void open_model(loop_writer *to, const char *name, const char *type)
{
    to->model = name;
    if (to->stream)
        fprintf(to->stream, "\n[model %s]\ntype = %s\n", name, type);
    else
        to->failed = to->failed || !sgc_scenario_add(to->scenario, name, type, to->error);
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

static void put_wire(loop_writer *to, const char *input, double gain, const char *from, double offset)
{
    if (offset == 0)
        put(to, input, "%s*%s", PRECISELY(gain), from);
    else
        put(to, input, "%s*%s %c %s", PRECISELY(gain), from, offset < 0 ? '-' : '+', PRECISELY(fabs(offset)));
}

static sgc_number_text setpoint_text(const sgc_proposal *proposal, double output)
{
    return sgc_format_number(round(sgc_counts_of(proposal, output)), 12);
}

static void put_pid(loop_writer *to, const sgc_proposal *proposal)
{
    const sgc_tuning *tuning = &proposal->tuning;
    const sgc_model_info *info = sgc_model_describe(tuning->pid);
    open_model(to, "pid", info->name);
    for (size_t i = 0; i < info->setting_count; i++)
        put(to, info->settings[i].name, "%s", sgc_model_setting(tuning->pid, i));
    put(to, "w", "%s", setpoint_text(proposal, tuning->step.setpoint.from).text);
    put_wire(to, "x", 1 / sgc_sensor_step(proposal), SGC_PLANT_OUTPUT, sgc_counts_of(proposal, 0));
}

static void put_route(loop_writer *to, sgc_route route, int channel)
{
    char key[48];
    snprintf(key, sizeof key, "%s.%d", route.object, channel);
    put(to, key, "%d", route.value + (route.plus_channel ? channel : 0));
}

static void put_host(loop_writer *to, const sgc_proposal *proposal)
{
    const sgc_tuning *tuning = &proposal->tuning;
    const sgc_pid_host *host = proposal->host;
    char where[32], terminal[16];
    snprintf(where, sizeof where, "%s.%d", host->device, proposal->channel);
    snprintf(terminal, sizeof terminal, "in%d", proposal->channel);
    sgc_placement placement = {0};
    to->failed = to->failed || !sgc_place_block(tuning->pid, 0, where, &placement, to->error);

    open_model(to, "io", host->device);
    if (host->bipolar.object && sgc_pid_number(tuning->pid, "min", 0) < 0)
        put_route(to, host->bipolar, proposal->channel);
    for (const sgc_route *route = host->routing; route->object; route++)
        put_route(to, *route, proposal->channel);
    for (size_t i = 0; i < placement.count; i++)
        put(to, placement.objects[i].name, "%d", (int)placement.objects[i].value);
    int setpoint = (int)round(sgc_counts_of(proposal, tuning->step.setpoint.from));
    put_route(to, (sgc_route){host->setpoint, setpoint, false}, proposal->channel);
    double slope = sgc_span_width(host->input) / sgc_span_width(tuning->sensor);
    put_wire(to, terminal, slope, SGC_PLANT_OUTPUT, host->input.from - slope * tuning->sensor.from);
}

/* `change` is the plant's output less that at power-on. An integrator starts at the first setpoint. */
static void put_plant(loop_writer *to, const sgc_proposal *proposal, const sgc_pid_host *host)
{
    const sgc_tuning *tuning = &proposal->tuning;
    const sgc_lag_plant *plant = &tuning->plant;
    double idle = plant->offset + plant->gain * tuning->drive.from, slope = sgc_drive_step(proposal);
    char drive[16] = "pid.y";
    if (host) {
        snprintf(drive, sizeof drive, "io.out%d", proposal->channel);
        slope = sgc_span_width(tuning->drive) / sgc_span_width(host->output);
    }
    open_model(to, "change", "tf");
    put(to, "num", "%s", PRECISELY(plant->gain));
    const char *integrator = tuning->integrating ? " 0" : "";
    if (plant->a2 > 0)
        put(to, "den", "%s %s 1", PRECISELY(plant->a2), PRECISELY(plant->a1));
    else if (plant->a1 > 0)
        put(to, "den", "%s 1%s", PRECISELY(plant->a1), integrator);
    else
        put(to, "den", "1%s", integrator);
    /* Times are exact, and finer ones would shorten the span that the engine can count. */
    put(to, "delay", "%ss", PRECISELY(round(plant->dead_time_s * 1e6) / 1e6));
    put_wire(to, "x", slope, drive, tuning->integrating ? idle / plant->gain : 0);

    open_model(to, "plant", "tf");
    put(to, "den", "1");
    put_wire(to, "x", 1, "change.y", tuning->integrating ? tuning->step.setpoint.from : idle);
}

static void put_models(loop_writer *to, const sgc_proposal *proposal)
{
    const sgc_pid_host *host = to->around_host ? proposal->host : NULL;
    (host ? put_host : put_pid)(to, proposal);
    put_plant(to, proposal, host);
}

/* A row for each tick of the PID. A device's own clock is faster. */
static sgc_number_text row_rate(const sgc_tuning *tuning)
{
    sgc_number_text rate;
    snprintf(rate.text, sizeof rate.text, "1000/%d", (int)round(1000 * tuning->period_s));
    return rate;
}

sgc_scenario *sgc_resting_loop(const sgc_proposal *proposal, sgc_error *error)
{
    loop_writer to = {
        .scenario = sgc_scenario_new("the loop", error), .around_host = proposal->around_host, .error = error};
    if (!to.scenario)
        return NULL;
    put_models(&to, proposal);
    if (!to.failed && sgc_scenario_probe(to.scenario, SGC_PLANT_OUTPUT, error) &&
        sgc_scenario_probe(to.scenario, sgc_loop_points_of(proposal, to.around_host).drive, error) &&
        (!to.around_host || sgc_scenario_set_rate(to.scenario, row_rate(&proposal->tuning).text, error)))
        return to.scenario;
    sgc_scenario_free(to.scenario);
    return NULL;
}

sgc_scenario *sgc_loop_scenario(const sgc_proposal *proposal, sgc_error *error)
{
    const sgc_loop_step *step = &proposal->tuning.step;
    sgc_scenario *scenario = sgc_resting_loop(proposal, error);
    if (scenario && sgc_scenario_set_duration(scenario, PRECISELY(2 * step->at_s), error) &&
        sgc_scenario_change(scenario, PRECISELY(step->at_s),
                            sgc_loop_points_of(proposal, proposal->around_host).setpoint,
                            setpoint_text(proposal, step->setpoint.to).text, error))
        return scenario;
    sgc_scenario_free(scenario);
    return NULL;
}

static void write_head(FILE *stream, const sgc_proposal *proposal, const sgc_loop_points *points)
{
    const sgc_tuning *tuning = &proposal->tuning;
    fprintf(stream,
            "# A loop from sigchain design pid, with lambda = %s s. Its setpoint steps from %s to %s.\n"
            "# plant.y is the plant's output in its own unit, and change.y is that less its value at power-on.\n",
            SGC_ROUGHLY(tuning->lambda_s), SGC_NUMBER(tuning->step.setpoint.from),
            SGC_NUMBER(tuning->step.setpoint.to));
    fputs(tuning->step.settled
              ? "# Where no target was given, overshoot and settling may be as measured, plus 2 points and a fifth.\n"
              : "# The loop did not settle, so these expectations fail.\n",
          stream);
    /* bode and step read the last probe. */
    fprintf(stream, "\n[run]\nversion = 1\nduration = %ss\nprobe = %s, %s\nloop = %s\n",
            PRECISELY(2 * tuning->step.at_s), points->drive, SGC_PLANT_OUTPUT, points->measurement);
    if (proposal->host)
        fprintf(stream, "rate = %s\n", row_rate(tuning).text);
}

static void write_expectations(FILE *stream, const sgc_proposal *proposal, const sgc_loop_points *points)
{
    const sgc_loop_step *step = &proposal->tuning.step;
    sgc_number_text tolerance = sgc_format_number(sgc_resting_tolerance(proposal), 12);
    fprintf(stream, "\n[expect]\nplant.y from %ss to %ss = %s +- %s\n", PRECISELY(step->at_s / 2),
            PRECISELY(step->at_s), PRECISELY(step->setpoint.from), tolerance.text);
    fprintf(stream, "plant.y from %ss = %s +- %s\n", PRECISELY(1.5 * step->at_s), PRECISELY(step->setpoint.to),
            tolerance.text);
    if (proposal->max_sensitivity > 0)
        fprintf(stream, "sensitivity_peak(%s) <= %s\n", points->measurement, PRECISELY(proposal->max_sensitivity));
    if (proposal->max_overshoot_pct > 0)
        fprintf(stream, "plant.y.overshoot <= %s%%\n", PRECISELY(proposal->max_overshoot_pct));
    else if (step->settled)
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
    loop_writer to = {.stream = sgc_output_stream(output), .around_host = proposal->host != NULL, .error = error};
    sgc_loop_points points = sgc_loop_points_of(proposal, to.around_host);
    write_head(to.stream, proposal, &points);
    put_models(&to, proposal);
    fprintf(to.stream, "\n[at %ss]\n%s = %s\n", PRECISELY(tuning->step.at_s), points.setpoint,
            setpoint_text(proposal, tuning->step.setpoint.to).text);
    write_expectations(to.stream, proposal, &points);
    bool saved = !to.failed && sgc_output_commit(output, error);
    sgc_output_close(output);
    return saved;
}
