/* The search for a declared input that passes a limit, which the compiled code must then confirm. */
#include "7_analyses/source/beside.h"
#include "7_analyses/source/prediction.h"
#include "7_analyses/source/stimuli.h"
#include "7_analyses/source/weights.h"

#include <stdlib.h>

/* Limits that are aimed at, and runs of the code, of which each takes a link and an emulator on a target. */
enum { MOST_AIMS = 16, MOST_RUNS_ON_HOST = 48, MOST_RUNS_ON_TARGET = 8, HOSTILE_TICKS = 8192 };

/* A limit, and by how many times its width it may be passed. */
typedef struct {
    const sgc_flow_limit *limit;
    uint32_t vertex;
    double excess;
} aim;

typedef struct {
    sgc_study *study;
    aim aims[MOST_AIMS];
    size_t aim_count, runs_left;
} search;

static bool is_over(const search *self)
{
    return self->study->proof->overflow == SGC_ANSWER_YES || self->runs_left == 0;
}

/* Of the limits that one line has, in a loop or in several phases, it keeps the one that is passed furthest. */
static void consider(search *self, size_t phase, const sgc_flow_limit *limit)
{
    uint32_t vertex = self->study->ranges.graph.first[phase] + limit->node;
    sgc_flow_interval range = self->study->declared.ranges[vertex].value;
    if (limit->beyond == SGC_FLOW_BRANCHES || sgc_flow_within(range, limit->low, limit->high))
        return;
    aim next = {limit, vertex, fmax(range.high - limit->high, limit->low - range.low) / (limit->high - limit->low + 1)};
    size_t at = 0;
    while (at < self->aim_count &&
           (self->aims[at].limit->place != limit->place || self->aims[at].limit->beyond != limit->beyond))
        at++;
    if (at == self->aim_count && at < MOST_AIMS)
        self->aims[self->aim_count++] = next;
    else if (at < self->aim_count && next.excess > self->aims[at].excess)
        self->aims[at] = next;
}

static void record(const search *self, sgc_witness *input, sgc_passing passing, size_t last_tick)
{
    sgc_source_proof *proof = self->study->proof;
    proof->overflow = SGC_ANSWER_YES;
    proof->overflow_at = sgc_name_limit(self->study->flow, passing.limit);
    proof->overflow_tick = passing.tick;
    proof->overflow_witness = (sgc_witness){input->inputs, last_tick + 1};
    input->inputs = NULL;
}

/* While every limit holds, the outputs stay by the reference. So one that leaves it before any branch shows a fault. */
static bool confirm_by_outputs(const search *self, sgc_witness *input, sgc_passing passing)
{
    const sgc_study *study = self->study;
    sgc_error failure;
    sgc_comparison found;
    double *outputs = sgc_compiled_run(&study->code, input, &failure);
    if (!outputs) {
        sgc_note(&study->proof->notes, "An input that may pass the limit at %s could not be run: %s.",
                 sgc_name_limit(study->flow, passing.limit).place, failure.message);
        return true;
    }
    bool held = sgc_hold_beside(study, &study->declared, input, outputs, 0, &found, NULL);
    free(outputs);
    if (held && passing.limit->beyond == SGC_FLOW_EXCEEDS && found.excess < input->ticks &&
        found.excess >= passing.tick)
        record(self, input, passing, found.excess);
    else if (held && !study->flow->startup.ticks && found.departure < found.branch && found.departure >= passing.tick)
        record(self, input, passing, found.departure);
    return held;
}

/* Signed overflow is undefined even where the outputs come out right. */
static bool confirm_by_trap(const search *self, sgc_witness *input)
{
    sgc_study *study = self->study;
    sgc_passing passing;
    size_t tick;
    const sgc_flow_beyond sought = SGC_FLOW_OVERFLOWS;
    if (!sgc_predict_passing(study->flow, input, &sought, &passing, study->error))
        return false;
    if (passing.limit && sgc_compiled_traps(&study->code, input, &tick) && tick == passing.tick)
        record(self, input, passing, tick);
    return true;
}

/* Takes the input over. */
static bool try_input(search *self, sgc_witness input)
{
    const sgc_study *study = self->study;
    sgc_passing passing;
    bool done = sgc_predict_passing(study->flow, &input, NULL, &passing, study->error);
    if (done && passing.limit && passing.limit->beyond != SGC_FLOW_BRANCHES) {
        self->runs_left--;
        done = confirm_by_outputs(self, &input, passing) && (!input.inputs || confirm_by_trap(self, &input));
    }
    free(input.inputs);
    return done;
}

/* So many ticks follow the signs of the weights. Their last row then stays, for the fault to reach an output. */
static bool follow_signs(const sgc_study *study, const sgc_weights *weights, double sign, size_t ticks,
                         sgc_witness *input)
{
    size_t ports = study->flow->input_count;
    input->ticks = sgc_fewer(ticks + 2 * (study->flow->period + study->ranges.graph.depth) + 16, study->most_ticks);
    input->inputs = sgc_allocate(input->ticks * ports, sizeof *input->inputs, study->error);
    for (size_t tick = 0; input->inputs && tick < input->ticks; tick++) {
        size_t lag = tick < ticks ? ticks - 1 - tick : 0;
        for (size_t i = 0; i < ports; i++) {
            sgc_flow_interval range = study->declared.inputs[i];
            double weight = lag < weights->ticks ? sign * sgc_weights_at(weights, lag)[i + 1] : 0;
            double extreme = weight > 0 ? range.high : range.low;
            input->inputs[tick * ports + i] = weight == 0 ? fmin(fmax(0, range.low), range.high) : extreme;
        }
    }
    return input->inputs != NULL;
}

/* The inputs grow fourfold, so that the witness is short. */
static bool try_aim(search *self, aim target)
{
    const sgc_study *study = self->study;
    const sgc_flow_graph *graph = &study->ranges.graph;
    const size_t period = study->flow->period, first = graph->vertices[target.vertex].phase + 1;
    size_t longest = isinf(target.excess) ? study->most_ticks : (size_t)study->ranges.linear.ticks + period;
    longest = sgc_fewer(longest, (size_t)(study->effort * 3e7 * (double)period / (double)(graph->edge_count + 1)) + 1);
    sgc_weights weights;
    bool done = sgc_weights_find(&weights, graph, target.vertex, SGC_NO_VERTEX, longest, study->error);
    size_t share = self->runs_left / 3 + 1, runs_before = self->runs_left;
    for (size_t periods = 0, last = 0; done && !last && runs_before - self->runs_left < share;
         periods = 4 * periods + 1) {
        last = periods * period >= weights.ticks;
        size_t ticks = first + (last ? weights.ticks / period + 1 : periods) * period;
        for (int sign = 1; done && sign >= -1 && !is_over(self); sign -= 2) {
            sgc_witness input;
            done = follow_signs(study, &weights, sign, ticks, &input) && try_input(self, input);
        }
    }
    free(weights.values);
    return done;
}

bool sgc_study_overflow(sgc_study *study)
{
    const sgc_flow *flow = study->flow;
    if (study->declared.keeps_limits) {
        study->proof->overflow = flow->startup.ticks ? SGC_ANSWER_UNKNOWN : SGC_ANSWER_NO;
        return true;
    }
    search self = {.study = study, .runs_left = study->code.build ? MOST_RUNS_ON_TARGET : MOST_RUNS_ON_HOST};
    for (size_t phase = 0; phase < flow->period; phase++)
        for (size_t i = 0; i < flow->phases[phase].limit_count; i++)
            consider(&self, phase, &flow->phases[phase].limits[i]);
    for (size_t i = 0; i < self.aim_count && !is_over(&self); i++)
        if (!try_aim(&self, self.aims[i]))
            return false;
    sgc_witness input;
    return self.aim_count == 0 || is_over(&self) ||
           (sgc_hostile_input(&input, study->declared.inputs, flow->input_count,
                              sgc_fewer(HOSTILE_TICKS, study->most_ticks), study->error) &&
            try_input(&self, input));
}
