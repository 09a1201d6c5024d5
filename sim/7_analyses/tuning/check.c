/* The firmware's own code in the loop: from power-on to a setpoint, and then through a step. */
#include "3_math/curves/step_metrics.h"
#include "7_analyses/tuning/lag.h"
#include "7_analyses/tuning/loop.h"

#include <sigchain/simulation.h>

#include <stdlib.h>
#include <string.h>

enum { LEAST_TICKS = 100, MOST_DOUBLINGS = 3 };

/* A device ticks each millisecond, however slow its PID is. */
static const double longest_device_run_s = 5000;

static sgc_limits output_limits(const sgc_proposal *proposal)
{
    const sgc_model *pid = proposal->tuning.pid;
    return (sgc_limits){sgc_pid_number(pid, "min", 0), sgc_pid_number(pid, "max", proposal->registers.output_full)};
}

static double drive_at(const sgc_proposal *proposal, double counts)
{
    return proposal->tuning.drive.from + counts * sgc_drive_step(proposal);
}

static double output_at(const sgc_proposal *proposal, double counts)
{
    return proposal->tuning.sensor.from + counts * sgc_sensor_step(proposal);
}

/* An integrator can be moved both ways only from a resting input between the PID's limits. The margins are the same
 * for any.
 */
static void choose_load(sgc_proposal *proposal)
{
    sgc_lag_plant *plant = &proposal->tuning.plant;
    sgc_limits limits = output_limits(proposal);
    double first = drive_at(proposal, limits.low), last = drive_at(proposal, limits.high), middle = (first + last) / 2;
    double resting = -plant->offset / plant->gain;
    if (fabs(resting - middle) < 0.48 * fabs(last - first))
        return;
    if (!isnan(resting))
        sgc_note(&proposal->notes,
                 "The plant rests at an input of %s, so between %s and %s the PID can hardly move it both ways, and an "
                 "overshoot would stay. The check adds a load under which it rests at %s.",
                 SGC_ROUGHLY(resting + 0.0), SGC_NUMBER(first), SGC_NUMBER(last), SGC_NUMBER(middle));
    plant->offset = -plant->gain * middle;
}

/* The measurements, in counts, at which the PID can hold the plant. */
static bool find_reach(const sgc_proposal *proposal, sgc_limits *reach, sgc_error *error)
{
    const sgc_tuning *tuning = &proposal->tuning;
    sgc_limits limits = output_limits(proposal);
    if (tuning->integrating) {
        *reach = (sgc_limits){0, proposal->registers.input_full};
        return true;
    }
    double first = tuning->plant.offset + tuning->plant.gain * drive_at(proposal, limits.low);
    double last = tuning->plant.offset + tuning->plant.gain * drive_at(proposal, limits.high);
    double a = sgc_counts_of(proposal, first), b = sgc_counts_of(proposal, last), full = proposal->registers.input_full;
    *reach = (sgc_limits){fmax(fmin(a, b), limits.low < 0 ? -full : 0), fmin(fmax(a, b), full)};
    return reach->high - reach->low >= 10 ||
           SGC_FAIL(error,
                    "between the PID's limits the plant's output goes from %s to %s, which covers under 10 counts of a "
                    "sensor from %s to %s",
                    SGC_NUMBER(first), SGC_NUMBER(last), SGC_NUMBER(tuning->sensor.from),
                    SGC_NUMBER(tuning->sensor.to));
}

/* The least change that the loop can both make and see, in counts of the measurement. */
static double resolution(const sgc_proposal *proposal)
{
    const sgc_pid_host *host = proposal->host;
    double seen = host ? host->input_step : 1;
    double made = (host ? host->output_step : 1) * sgc_drive_step(proposal) / sgc_sensor_step(proposal);
    return proposal->tuning.integrating ? seen : fmax(seen, fabs(proposal->tuning.plant.gain * made));
}

/* By default small enough to stay clear of the limits, and so large that hunting by a count stays within the band. */
bool sgc_choose_setpoints(sgc_proposal *proposal, const sgc_tuning_span *asked, sgc_error *error)
{
    if (proposal->tuning.integrating)
        choose_load(proposal);
    sgc_limits reach;
    if (!find_reach(proposal, &reach, error))
        return false;
    double width = reach.high - reach.low, middle = reach.low + width / 2;
    double size = fmin(fmax(0.1 * width, 2 * resolution(proposal) / SGC_SETTLING_BAND), 0.4 * width);
    double from = round(asked ? sgc_counts_of(proposal, asked->from) : middle - size);
    double to = round(asked ? sgc_counts_of(proposal, asked->to) : middle);
    if (!(from >= reach.low - 0.5 && to >= reach.low - 0.5 && fmax(from, to) <= reach.high + 0.5))
        return SGC_FAIL(error, "the step must lie between %s and %s, which the drive reaches and the sensor reads",
                        SGC_NUMBER(output_at(proposal, reach.low)), SGC_NUMBER(output_at(proposal, reach.high)));
    proposal->tuning.step.setpoint = (sgc_tuning_span){output_at(proposal, from), output_at(proposal, to)};
    return from != to || SGC_FAIL(error, "the step is less than a count of the sensor, which is %s",
                                  SGC_NUMBER(fabs(sgc_sensor_step(proposal))));
}

/* Many times the loop's time constants, and a round number. */
double sgc_check_ticks(const sgc_tuning *tuning)
{
    const sgc_pid_form *form = &tuning->achieved;
    double loop_gain = fabs(form->gain * sgc_scaled_gain(tuning));
    double integral_s = form->integral_time + (tuning->integrating ? 1 : form->integral_time) / loop_gain;
    double ticks = 10 * (integral_s + sgc_lag_decay_s(&tuning->plant) + tuning->plant.dead_time_s) / tuning->period_s;
    double decade = pow(10, floor(log10(ticks)));
    return fmax(ceil(ticks / decade) * decade, LEAST_TICKS);
}

static bool make_room(sgc_tuning *tuning, size_t ticks, sgc_error *error)
{
    sgc_loop_step *step = &tuning->step;
    free(step->output);
    free(step->drive);
    *step = (sgc_loop_step){.setpoint = step->setpoint,
                            .at_s = (double)ticks * tuning->period_s,
                            .output = sgc_allocate(ticks, sizeof *step->output, error),
                            .drive = sgc_allocate(ticks, sizeof *step->drive, error),
                            .count = ticks};
    return step->output && step->drive;
}

/* Each setpoint must hold through the second half of its time. */
static bool watch(sgc_proposal *proposal, sgc_simulation *run, sgc_error *error)
{
    sgc_loop_step *step = &proposal->tuning.step;
    sgc_limits limits = output_limits(proposal);
    double tolerance = sgc_resting_tolerance(proposal), t;
    step->settled = true;
    for (size_t i = 0; i < 2 * step->count; i++) {
        const double *row;
        if (sgc_simulation_next(run, &t, &row, error) != SGC_MORE)
            return false;
        bool stepped = i >= step->count;
        size_t tick = stepped ? i - step->count : i;
        step->error = row[0] - (stepped ? step->setpoint.to : step->setpoint.from);
        step->settled = step->settled && (tick < step->count / 2 || fabs(step->error) <= tolerance);
        step->saturated = stepped && (step->saturated || row[1] <= limits.low || row[1] >= limits.high);
        step->output[tick] = row[0];
        step->drive[tick] = drive_at(proposal, row[1]);
        if (!stepped) {
            step->output_before = step->output[tick];
            step->drive_before = step->drive[tick];
        }
    }
    return true;
}

static bool measure(sgc_tuning *tuning, sgc_error *error)
{
    sgc_loop_step *step = &tuning->step;
    double *change = sgc_allocate(step->count, sizeof *change, error);
    if (!change)
        return false;
    for (size_t i = 0; i < step->count; i++)
        change[i] = step->output[i] - step->output_before;
    step->metrics = sgc_step_metrics_of(change, step->count, tuning->period_s, change[step->count - 1]);
    free(change);
    step->settled = step->settled && step->metrics.settling_s <= step->at_s / 2;
    if (!step->settled)
        step->metrics = (sgc_step_metrics){NAN, NAN, NAN, NAN, NAN};
    return true;
}

static bool run_loop(sgc_proposal *proposal, size_t ticks, sgc_error *error)
{
    sgc_scenario *scenario = make_room(&proposal->tuning, ticks, error) ? sgc_loop_scenario(proposal, error) : NULL;
    sgc_simulation *run = scenario ? sgc_simulation_new(scenario, NULL, error) : NULL;
    bool ran = run && watch(proposal, run, error) && measure(&proposal->tuning, error);
    sgc_simulation_free(run);
    sgc_scenario_free(scenario);
    return ran;
}

static bool has_setting(const sgc_tuning *tuning, const char *name, const char *value)
{
    return strcmp(sgc_pid_setting(tuning->pid, name), value) == 0;
}

static const char *likely_cause(const sgc_proposal *proposal)
{
    const sgc_tuning *tuning = &proposal->tuning;
    const sgc_loop_step *step = &tuning->step;
    double count = resolution(proposal) * fabs(sgc_sensor_step(proposal));
    if (!tuning->stable)
        return ": it is unstable";
    if (tuning->gain_margin.value < 1.5)
        return ": it is nearly unstable";
    if (has_setting(tuning, "antiwindup", "freeze") && step->saturated &&
        step->drive[step->count / 2] == step->drive[step->count - 1])
        return ": antiwindup=freeze can lock up at a limit, and conditional cannot";
    if (sgc_dead_band(proposal) > 0)
        return ": it may hunt around the tolerance";
    return count > SGC_SETTLING_BAND * fabs(sgc_span_width(step->setpoint))
               ? ": a count of the drive or the sensor is too coarse for so small a step"
               : "";
}

void sgc_note_check(sgc_proposal *proposal)
{
    const sgc_tuning *tuning = &proposal->tuning;
    const sgc_pid_form *form = &tuning->achieved;
    double n = sgc_pid_number(tuning->pid, "n", 0), filter_s = n > 0 ? form->derivative_time / n : 0;
    double terms = 1 + tuning->period_s / form->integral_time + form->derivative_time / (tuning->period_s + filter_s);
    double kick_pct = 100 * form->gain * terms / proposal->registers.input_full;
    if (proposal->host && !proposal->around_host)
        sgc_note(&proposal->notes,
                 "The loop is too slow to be run around %s here, so its figures are those of the bare PID.",
                 proposal->host->device);
    if (sgc_is_one_sided(proposal) && !tuning->step.settled)
        sgc_note(&proposal->notes, "The margins are those of the bare PID.");
    if (kick_pct > 2)
        sgc_note(&proposal->notes, "One count of noise in the measurement moves the output by %s %% of its range.",
                 SGC_ROUGHLY(kick_pct));
    if (!tuning->step.settled)
        sgc_note(&proposal->notes, "The loop does not settle at its setpoint within %s s%s.",
                 SGC_NUMBER(tuning->step.at_s / 2), likely_cause(proposal));
    else if (tuning->step.saturated)
        sgc_note(&proposal->notes, "The output reaches a limit, so a step of another size has other figures.%s",
                 form->derivative_time > 0 && has_setting(tuning, "derivative", "error") && !proposal->host
                     ? " With derivative=measurement the setpoint does not kick it."
                     : "");
}

bool sgc_check_loop(sgc_proposal *proposal, sgc_error *error)
{
    const sgc_tuning *tuning = &proposal->tuning;
    double ticks = sgc_check_ticks(tuning);
    if (ticks > SGC_MOST_CHECKED_TICKS) {
        sgc_error_set(error,
                      "the loop is too slow for a period of %s s: its step would take %s ticks, and the limit is %d",
                      SGC_NUMBER(tuning->period_s), SGC_NUMBER(ticks), SGC_MOST_CHECKED_TICKS);
        if (!proposal->registers.general)
            sgc_error_append(error, "; `sgc_tuning_options.model` pid has periods of up to an hour");
        return false;
    }
    bool around_host = proposal->host && ticks * tuning->period_s <= longest_device_run_s;
    proposal->around_host = around_host;
    /* Until a one-sided loop has come to rest, the bare PID's margins stand. */
    bool one_sided = sgc_is_one_sided(proposal);
    proposal->around_host = around_host && !one_sided;
    if (!sgc_find_loop_margins(proposal, error))
        return false;
    double most_ticks = around_host ? longest_device_run_s / tuning->period_s : INFINITY;
    most_ticks = fmin(fmin(most_ticks, SGC_MOST_CHECKED_TICKS), ldexp(ticks, MOST_DOUBLINGS));
    proposal->around_host = around_host;
    for (size_t held = (size_t)ticks; held == (size_t)ticks || (double)held <= most_ticks; held *= 2) {
        if (!run_loop(proposal, held, error))
            return false;
        if (tuning->step.settled || !tuning->stable)
            break;
    }
    return !one_sided || !tuning->step.settled || sgc_find_loop_margins(proposal, error);
}
