/* A chain's real code under a sequence of inputs. */
#include "7_analyses/prove/chain.h"

#include "1_base/number.h"
#include "1_base/progress.h"
#include "1_base/ratio.h"
#include "6_running/engine/simulation.h"
#include "6_running/sources/waveform.h"

#include <math.h>

/* As for the operating point of a scenario without a duration. */
static const double usual_duration_s = 10;

typedef struct {
    const sgc_chain *chain;
    sgc_simulation *simulation;
    sgc_ratio period_s;
    uint64_t tick;
    sgc_chain_departure *worst;
} replay;

static sgc_outcome still_source(sgc_summand *summand, const sgc_port *port, double rest_s, sgc_error *error)
{
    if (sgc_is_recording(summand))
        return SGC_UNDECIDE(error, "a recording drives another input");
    sgc_waveform *waveform = sgc_waveform_parse(summand->source, port, (sgc_ratio){1000, 1}, error);
    if (!waveform)
        return SGC_NOT_DECIDED;
    bool swings;
    double rest = sgc_waveform_rest(waveform, rest_s, &swings);
    sgc_waveform_free(waveform);
    sgc_number_text constant = sgc_format_number(port->integer && !summand->scaled ? round(rest) : rest, 17);
    return sgc_outcome_of(sgc_replace_text(&summand->source, constant.text, error));
}

static sgc_outcome still_sources(sgc_scenario *scenario, double rest_s, sgc_error *error)
{
    sgc_outcome outcome = SGC_DECIDED;
    for (const sgc_action *at = scenario->actions; at != scenario->actions + scenario->action_count; at++) {
        for (size_t i = 0; outcome == SGC_DECIDED && i < at->sum.count; i++) {
            sgc_port port = sgc_point_port(scenario, &at->point);
            if (at->sum.each[i].source)
                outcome = still_source(&at->sum.each[i], &port, rest_s, error);
        }
    }
    return outcome;
}

/* Those that come after the end never happened, and those of the input's own source give way to the sequence. They are
 * moved behind the count, where the scenario still owns them.
 */
static void hide_changes(sgc_scenario *scenario, const sgc_chain *chain, double end_s)
{
    size_t kept = 0;
    for (size_t i = 0; i < scenario->action_count; i++) {
        sgc_action action = scenario->actions[i];
        bool replaced = !chain->added && sgc_action_is_on(&action, &chain->from.point);
        if (action.time.num > 0 && (replaced || sgc_ratio_value(action.time) >= end_s))
            continue;
        scenario->actions[i] = scenario->actions[kept];
        scenario->actions[kept++] = action;
    }
    scenario->action_count = kept;
}

static bool sends_late_frames(const sgc_scenario *scenario, double end_s)
{
    for (size_t i = 0; i < scenario->frame_count; i++)
        if (scenario->frames[i].t >= end_s)
            return true;
    return false;
}

static double time_of(const replay *self, uint64_t tick)
{
    return (double)tick * (double)self->period_s.num / (double)self->period_s.den;
}

static void take_row(const replay *self, const double *row)
{
    double twin = row[1], error = fabs(row[0] - twin);
    if (!(error <= self->worst->error) && !isnan(self->worst->error))
        *self->worst = (sgc_chain_departure){error, row[0], twin, self->tick, self->worst->rest};
}

/* The bound of a continuous signal is that at the rows. A clocked one is also read just before the input's next tick.
 */
static bool run_tick(const replay *self, double value, sgc_error *error)
{
    const double rate = sgc_ratio_value(sgc_simulation_describe(self->simulation)->rate), slack = 1e-6;
    const double end_s = time_of(self, self->tick + 1);
    const uint64_t end_row = (uint64_t)ceil(end_s * rate - slack);
    const double *row;
    if (!sgc_simulation_set_input(self->simulation, 0, value, error))
        return false;
    for (uint64_t i = (uint64_t)ceil(time_of(self, self->tick) * rate - slack); i < end_row; i++) {
        double t;
        if (sgc_simulation_next(self->simulation, &t, &row, error) != SGC_MORE)
            return false;
        take_row(self, row);
    }
    if (sgc_simulation_advance(self->simulation, end_s, &row, error) != SGC_MORE)
        return false;
    if (self->chain->model.sampled_to == self->chain->model.to)
        take_row(self, row);
    return true;
}

static bool run_sequence(replay *self, const sgc_input_sequence *sequence, sgc_error *error)
{
    const sgc_resting_inputs *inputs = &self->chain->model.inputs;
    const double rest = self->chain->added ? inputs->values[0] : self->chain->rest;
    bool run = sgc_simulation_set_input(self->simulation, 0, rest, error);
    for (size_t i = 1; run && i < inputs->count; i++)
        run = sgc_simulation_set_input(self->simulation, i, inputs->values[i], error);
    const double *row = NULL;
    run = run && sgc_simulation_advance(self->simulation, time_of(self, sequence->first_tick), &row, error) == SGC_MORE;
    self->worst->rest = run ? row[1] : NAN;
    for (size_t i = 0; run && i < sequence->count; i++) {
        self->tick = sequence->first_tick + i;
        run = run_tick(self, rest + sequence->values[i], error);
        if (i % 1024 == 0)
            sgc_progress_tell("Running the fixed-point code", (double)i / (double)sequence->count);
    }
    return run;
}

static sgc_outcome run_scenario(replay *self, const sgc_scenario *scenario, const sgc_input_sequence *sequence,
                                sgc_error *error)
{
    const sgc_chain *chain = self->chain;
    const char *to = chain->to.name;
    const sgc_simulation_options options = {.probes = &to,
                                            .probe_count = 1,
                                            .reference = true,
                                            .inputs = (const char *const *)chain->model.inputs.names,
                                            .input_count = chain->model.inputs.count};
    self->simulation = sgc_simulation_new(scenario, &options, error);
    bool run = self->simulation && run_sequence(self, sequence, error);
    sgc_simulation_free(self->simulation);
    if (run && isnan(self->worst->error))
        return SGC_UNDECIDE(error, "%s has no twin in floating point", to);
    return sgc_outcome_of(run);
}

sgc_outcome sgc_chain_replay(const sgc_chain *chain, const sgc_held_input *input, const sgc_input_sequence *sequence,
                             sgc_chain_departure *worst, sgc_error *error)
{
    const sgc_scenario *original = chain->scenario;
    double end_s = original->duration.den ? sgc_ratio_value(original->duration) : INFINITY;
    if (original->feed || original->replay || sends_late_frames(original, end_s))
        return SGC_UNDECIDE(error, "a recording or a script of frames drives it");
    sgc_scenario *scenario = sgc_scenario_copy(original, error);
    if (!scenario || (!chain->added && !sgc_scenario_drive(scenario, chain->from.name, "0", error))) {
        sgc_scenario_free(scenario);
        return SGC_BROKEN;
    }
    size_t action_count = scenario->action_count;
    hide_changes(scenario, chain, end_s);
    scenario->duration = (sgc_ratio){0, 0};
    *worst = (sgc_chain_departure){.error = -1};
    replay self = {.chain = chain, .period_s = input->period_s, .worst = worst};
    sgc_outcome outcome =
        still_sources(scenario, isinf(end_s) ? sgc_ratio_value(input->start_s) + usual_duration_s : end_s, error);
    if (outcome == SGC_DECIDED)
        outcome = run_scenario(&self, scenario, sequence, error);
    scenario->action_count = action_count;
    sgc_scenario_free(scenario);
    return outcome;
}
