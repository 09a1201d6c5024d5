/* The compiled code beside the reference: on hostile inputs, and on one that is steered toward the worst error. */
#include "7_analyses/source/beside.h"
#include "7_analyses/source/prediction.h"
#include "7_analyses/source/stimuli.h"
#include "7_analyses/source/weights.h"

#include <stdlib.h>
#include <string.h>

/* In products. */
static const double hostile_work = 2e7, steering_work = 3e7;
enum { LEAST_HOSTILE_TICKS = 2048, MOST_HOSTILE_TICKS = 32768, LEAST_CANDIDATES = 8, MOST_CANDIDATES = 4096 };

/* Where no input is safe, one this near to rest stays clear of the clamps for a while. */
enum { SMALL_REACH = 64 };

static double work_of_tick(const sgc_study *study)
{
    const sgc_flow_graph *graph = &study->ranges.graph;
    return (double)(graph->edge_count + 4 * graph->count) / (double)study->flow->period;
}

/* What first ticks of their own have left behind dies down like any other state. */
static size_t unjudged_ticks(const sgc_study *study)
{
    return study->flow->startup.ticks ? (size_t)(study->flow->startup.ticks + study->ranges.linear.ticks) : 0;
}

/* Takes the input over. */
static bool try_input(const sgc_study *study, const sgc_regime *regime, sgc_witness input, bool counts)
{
    sgc_comparison found;
    double *outputs = sgc_compiled_run(&study->code, &input, study->error);
    bool held = outputs && sgc_hold_beside(study, regime, &input, outputs, unjudged_ticks(study), &found, NULL) &&
                sgc_accept_comparison(study, &found, unjudged_ticks(study));
    free(outputs);
    held = held && (!counts || sgc_keep_if_worst(study, &input, &found));
    free(input.inputs);
    return held;
}

static bool try_hostile(const sgc_study *study, const sgc_regime *regime, const sgc_flow_interval *ranges, bool counts)
{
    double affordable = fmin(fmax(hostile_work / work_of_tick(study), LEAST_HOSTILE_TICKS), MOST_HOSTILE_TICKS);
    size_t ticks = sgc_fewer((size_t)affordable + 2 * study->flow->period + unjudged_ticks(study), study->most_ticks);
    sgc_witness input;
    return sgc_hostile_input(&input, ranges, study->flow->input_count, ticks, study->error) &&
           try_input(study, regime, input, counts);
}

typedef struct {
    sgc_flow_run run;
    const sgc_flow_interval *ranges;
    double sign;
    size_t candidates;
    uint64_t seed;
} steering;

/* Takes the inputs under which this tick's roundings add most to the error. */
static void steer_tick(steering *self, const double *weights, double *best)
{
    size_t ports = self->run.flow->input_count;
    double most = -INFINITY, trial[SGC_MOST_PORTS];
    for (size_t tries = 0; tries < (weights ? self->candidates : 1); tries++) {
        for (size_t i = 0; i < ports; i++)
            trial[i] = sgc_draw_within(self->ranges[i], &self->seed);
        double added = self->sign * sgc_predict_tick(&self->run, trial, weights);
        if (tries == 0 || added > most) {
            most = added;
            memcpy(best, trial, ports * sizeof *best);
        }
    }
    (void)sgc_predict_tick(&self->run, best, NULL);
    self->run.ticks++;
}

static uint32_t worst_vertex(const sgc_study *study, const sgc_flow_interval *departures)
{
    uint32_t worst = sgc_output_vertex(study, 0, study->proof->error_output);
    for (size_t phase = 1; phase < study->flow->period; phase++) {
        uint32_t vertex = sgc_output_vertex(study, phase, study->proof->error_output);
        worst = sgc_magnitude(departures[vertex]) > sgc_magnitude(departures[worst]) ? vertex : worst;
    }
    return worst;
}

/* The last two thirds of a response hold a hundred thousandth of its sum. */
static bool try_steered(const sgc_study *study, const sgc_regime *regime, const sgc_flow_interval *ranges)
{
    const sgc_flow_graph *graph = &study->ranges.graph;
    const size_t period = study->flow->period, ports = study->flow->input_count;
    const double tries = study->effort * steering_work / work_of_tick(study);
    const uint32_t vertex = worst_vertex(study, regime->departures);
    size_t wanted = sgc_fewer((size_t)study->ranges.linear.ticks / 3 + graph->depth, (size_t)tries / LEAST_CANDIDATES);
    size_t ticks = sgc_fewer((wanted / period + 1) * period + graph->vertices[vertex].phase + 1, study->most_ticks);
    steering self = {.ranges = ranges,
                     .sign = regime->departures[vertex].high >= -regime->departures[vertex].low ? 1 : -1,
                     .candidates = sgc_fewer((size_t)tries / ticks + 1, MOST_CANDIDATES)};
    sgc_weights weights = {0};
    sgc_witness input = {sgc_allocate(ticks * ports, sizeof *input.inputs, study->error), ticks};
    bool done = input.inputs && sgc_weights_find(&weights, graph, vertex, SGC_NO_VERTEX, ticks, study->error) &&
                sgc_flow_run_start(&self.run, study->flow, study->error);
    for (size_t tick = 0, lag = ticks - 1; done && tick < ticks; tick++, lag--)
        steer_tick(&self, lag < weights.ticks ? sgc_weights_at(&weights, lag) : NULL, input.inputs + tick * ports);
    sgc_flow_run_clear(&self.run);
    free(weights.values);
    if (!done)
        free(input.inputs);
    return done && try_input(study, regime, input, true);
}

bool sgc_study_agreement(sgc_study *study)
{
    const sgc_source_proof *proof = study->proof;
    const sgc_regime *regime = study->safe.ranges ? &study->safe : &study->declared;
    sgc_flow_interval ranges[SGC_MOST_PORTS];
    for (size_t i = 0; i < study->flow->input_count; i++)
        ranges[i] = sgc_middle_of(regime->inputs[i], study->safe.ranges ? INFINITY : SMALL_REACH);
    if (study->flow->startup.ticks)
        return !study->safe.ranges || proof->stable != SGC_ANSWER_YES || try_hostile(study, regime, ranges, false);
    bool has_more = study->declared.keeps_limits && proof->first_limit.place;
    return (isnan(proof->error_bound) || try_steered(study, regime, ranges)) &&
           try_hostile(study, regime, ranges, true) &&
           (!has_more || try_hostile(study, &study->declared, study->declared.inputs, proof->for_every_input));
}
