/* Finding a scenario's operating point. */
#include "6_running/linear/linearise.h"

#include "1_base/progress.h"
#include "1_base/ratio.h"
#include "3_math/network/reach.h"
#include "3_math/network/transfer.h"
#include "4_models/model/rest.h"
#include "5_scenarios/graph/dependence.h"
#include "6_running/engine/simulation.h"
#include "6_running/linear/join.h"

#include <math.h>
#include <stdlib.h>

/* A device takes up a change or a frame within a few of its cycles. Without a duration, signals get 10 s to come to
 * rest. */
static const double device_delay_s = 0.1, usual_duration_s = 10;

/* Newton's method ends in a few rounds, or else jumps between the segments on either side of a corner. */
enum { MOST_ROUNDS = 20 };

static bool add_resting_input(sgc_resting_inputs *inputs, const char *name, double value, sgc_error *error)
{
    inputs->values[inputs->count] = value;
    return sgc_replace_text(&inputs->names[inputs->count++], name, error);
}

static double usual_rest(const sgc_scenario *scenario, const sgc_point *point, sgc_error *error)
{
    const sgc_descriptor *descriptor = scenario->members[point->member].model->descriptor;
    if (point->kind != SGC_POINT_INPUT || sgc_scenario_driver(scenario, point) || scenario->feed)
        return 0;
    if (descriptor->kind == SGC_KIND_PROGRAM)
        return sgc_port_rest(&descriptor->info.inputs[point->index]);
    sgc_model *model = sgc_model_twin(scenario->members[point->member].model, SGC_FIXED, error);
    if (!model)
        return NAN;
    double rest = descriptor->linear.region ? descriptor->linear.region(model).rest : 0;
    if (descriptor->device.input_channel) {
        sgc_input_channel channel = descriptor->device.input_channel(model, point->index);
        rest = (channel.low + channel.high) / 2;
    }
    sgc_model_free(model);
    return rest;
}

static bool list_resting_inputs(sgc_linear_model *model, const sgc_scenario *scenario, const char *from,
                                sgc_error *error)
{
    double rest = usual_rest(scenario, &model->from_point, error);
    if (isnan(rest) || !add_resting_input(&model->inputs, from, rest, error))
        return false;
    const sgc_model *lone = scenario->members[0].model;
    size_t count = sgc_scenario_is_lone(scenario) && !sgc_is_device(lone) ? lone->descriptor->info.input_count : 0;
    for (uint32_t i = 0; i < count; i++) {
        const sgc_point point = {.kind = SGC_POINT_INPUT, .index = i};
        if (sgc_same_point(&point, &model->from_point) || sgc_scenario_driver(scenario, &point))
            continue;
        rest = usual_rest(scenario, &point, error);
        if (isnan(rest) || !add_resting_input(&model->inputs, lone->descriptor->info.inputs[i].name, rest, error))
            return false;
    }
    return true;
}

typedef enum { SKIP, RUN_THE_CHANGES, RUN_TO_THE_END } effort;

/* Settings can be changed without running anything. A device has modes that only running it shows, and on a bus it may
 * time out at any time after its last frame.
 */
static bool choose_effort(const sgc_scenario *scenario, const sgc_point *to, effort *needed, sgc_error *error)
{
    sgc_wires wires;
    bool upstream[SGC_MOST_MODELS] = {false}, listed = sgc_scenario_wires(scenario, &wires, error);
    if (listed)
        sgc_mark_upstream(&wires, to, upstream);
    free(wires.each);
    upstream[to->member] = true;
    *needed = SKIP;
    for (size_t i = 0; i < scenario->member_count; i++) {
        const sgc_descriptor *descriptor = scenario->members[i].model->descriptor;
        bool on_bus = scenario->members[i].node != 0;
        if (upstream[i] && (descriptor->linear.follows_signals || !descriptor->linear.linearise || on_bus))
            *needed = RUN_TO_THE_END;
        else if (upstream[i] && descriptor->kind == SGC_KIND_DEVICE && *needed == SKIP)
            *needed = RUN_THE_CHANGES;
    }
    for (size_t i = 0; i < scenario->action_count; i++)
        if (scenario->actions[i].fault == SGC_FAULT_STUCK || scenario->replay)
            *needed = RUN_TO_THE_END;
    return listed;
}

/* A change that comes after the end of the run is none, even if the way to the operating point leads past it. */
static void drop_late_changes(sgc_graph *graph, double end_s)
{
    size_t kept = graph->next_event;
    for (size_t i = kept; i < graph->event_count; i++)
        if (sgc_ratio_value(graph->events[i].action->time) < end_s)
            graph->events[kept++] = graph->events[i];
    graph->event_count = kept;
}

/* A frame that is repeated makes a change when it starts, and another when it stops. */
static double last_change_s(const sgc_graph *graph, double end_s)
{
    const sgc_scenario *scenario = graph->scenario;
    double last_s = 0;
    for (size_t i = 0; i < graph->event_count; i++)
        if (graph->events[i].action->time.num > 0)
            last_s = fmax(last_s, sgc_seconds(graph, graph->events[i].time));
    for (size_t i = 0; i < scenario->frame_count; i++) {
        const sgc_sent_frame *frame = &scenario->frames[i];
        if (frame->t < end_s)
            last_s = fmax(last_s, frame->until_s < end_s ? frame->until_s : frame->t);
    }
    return last_s;
}

static double first_late_frame_s(const sgc_scenario *scenario, double end_s)
{
    double first_s = INFINITY;
    for (size_t i = 0; i < scenario->frame_count; i++)
        if (scenario->frames[i].t >= end_s)
            first_s = fmin(first_s, scenario->frames[i].t);
    return first_s;
}

/* The wiring of time 0 reaches a plant behind a dead time only that much later. */
static sgc_time after_first_wiring(const sgc_graph *graph)
{
    sgc_time time = 0;
    for (size_t i = 0; i < graph->event_count; i++)
        if (graph->events[i].action->time.num == 0 && graph->events[i].time > time)
            time = graph->events[i].time;
    return time + 1;
}

static sgc_time next_tick_of_slowest(const sgc_graph *graph)
{
    const sgc_part *slowest = NULL;
    for (size_t i = 0; i < graph->clocked.count; i++)
        if (!slowest || graph->clocked.at[i]->period[0] > slowest->period[0])
            slowest = graph->clocked.at[i];
    return slowest ? slowest->tick[0] : (graph->now + graph->row_period - 1) / graph->row_period * graph->row_period;
}

static sgc_next run_to(sgc_graph *graph, sgc_time time, effort needed, sgc_error *error)
{
    if (needed == SKIP)
        return sgc_graph_skip_to(graph, time, error);
    /* In pieces of whole rows, which adds no instant to those of a plain run. */
    sgc_time piece = 4096 * graph->row_period;
    sgc_next next = SGC_MORE;
    for (sgc_time until = graph->now / piece * piece + piece; next == SGC_MORE && until < time; until += piece) {
        next = sgc_graph_pause_at(graph, until, error);
        sgc_progress_tell("Running to the operating point", (double)until / (double)time);
    }
    return next == SGC_MORE ? sgc_graph_pause_at(graph, time, error) : next;
}

/* A recording that ends stops the run where it is. */
static sgc_outcome reach_operating_point(sgc_graph *graph, effort needed, double *rest_s, sgc_error *error)
{
    const sgc_scenario *scenario = graph->scenario;
    double duration_s = scenario->duration.den ? sgc_ratio_value(scenario->duration) : INFINITY;
    drop_late_changes(graph, duration_s);
    double last_s = last_change_s(graph, duration_s), until_s = last_s;
    *rest_s = scenario->duration.den ? duration_s : last_s + usual_duration_s;
    if (needed != SKIP) {
        double wanted_s = fmax(last_s + device_delay_s, needed == RUN_TO_THE_END ? *rest_s : 0);
        until_s = fmax(last_s, fmin(wanted_s, first_late_frame_s(scenario, duration_s) - device_delay_s));
    }
    sgc_time until = llround(until_s * (double)graph->base) + 1;
    sgc_next next = run_to(graph, until > after_first_wiring(graph) ? until : after_first_wiring(graph), needed, error);
    if (next == SGC_MORE)
        next = run_to(graph, next_tick_of_slowest(graph), needed, error);
    if (next == SGC_END)
        next = sgc_graph_skip_to(graph, graph->now + 1, error);
    if (!scenario->duration.den)
        *rest_s = fmax(*rest_s, sgc_seconds(graph, graph->now));
    for (size_t i = 0; i < graph->parts.count; i++)
        if (graph->parts.at[i]->model)
            sgc_model_operate_at(graph->parts.at[i]->model, graph->parts.at[i]->in, graph->parts.at[i]->out);
    return next == SGC_FAILED ? SGC_BROKEN : SGC_DECIDED;
}

/* Puts each resting value where its model looks for it, and tells whether any has moved. One that has none stays. */
static sgc_outcome update_operating_values(const sgc_linear_model *model, bool *moved, sgc_error *error)
{
    const sgc_network *network = model->network;
    bool *cone = sgc_network_cone(network, model->to, error);
    sgc_outcome outcome = sgc_outcome_of(cone != NULL);
    *moved = false;
    for (size_t i = 0; outcome != SGC_BROKEN && i < network->operating_count; i++) {
        double *value = network->operating[i].value;
        sgc_resting_value rest = {NAN, NAN, NAN};
        if (cone[network->operating[i].cell])
            outcome = sgc_network_rest(network, SGC_NO_CELL, network->operating[i].cell, &rest, error);
        if (isfinite(rest.mean) && fabs(rest.mean - *value) > 1e-7 * (1 + fabs(rest.mean))) {
            *value = rest.mean;
            *moved = true;
        }
    }
    free(cone);
    return outcome == SGC_BROKEN ? SGC_BROKEN : SGC_DECIDED;
}

static sgc_outcome join_at_rest(sgc_linear_model *model, sgc_graph *graph, double rest_s, sgc_error *error)
{
    sgc_outcome outcome = SGC_DECIDED;
    bool moved = true;
    for (int round = 0; outcome == SGC_DECIDED && moved; round++) {
        if (round == MOST_ROUNDS)
            return SGC_UNDECIDE(error, "it has no operating point within one segment of its curves");
        outcome = sgc_outcome_of(sgc_join_graph(model, graph, rest_s, error));
        if (outcome == SGC_DECIDED)
            outcome = update_operating_values(model, &moved, error);
    }
    if (outcome != SGC_DECIDED)
        return outcome;
    model->network->operating_count = 0; /* they point into the simulation */
    model->start_s = sgc_ratio_of(graph->now, graph->base);
    return sgc_outcome_of(sgc_network_note_omissions(model->network, model->to, &model->notes, error));
}

/* A probe reads an object without a signal, so one is made for it. */
static sgc_simulation *start(sgc_linear_model *model, const sgc_scenario *scenario, const char *to, sgc_error *error)
{
    const sgc_simulation_options options = {.probes = &to,
                                            .probe_count = 1,
                                            .variant = SGC_REFERENCE,
                                            .inputs = (const char *const *)model->inputs.names,
                                            .input_count = model->inputs.count};
    sgc_simulation *simulation = sgc_simulation_new(scenario, &options, error);
    bool started = simulation && (model->to_point.kind != SGC_POINT_OBJECT ||
                                  sgc_graph_signal(sgc_simulation_graph(simulation), (sgc_key){.shift = {0, 1}},
                                                   &model->to_point, error));
    for (size_t i = 0; started && i < model->inputs.count; i++)
        started = sgc_simulation_set_input(simulation, i, model->inputs.values[i], error);
    if (started) {
        model->row_rate = sgc_simulation_describe(simulation)->rate;
        return simulation;
    }
    sgc_simulation_free(simulation);
    return NULL;
}

sgc_outcome sgc_linearise(sgc_linear_model *model, const sgc_scenario *scenario, const char *from, const char *to,
                          sgc_error *error)
{
    *model = (sgc_linear_model){0};
    effort needed;
    if (!sgc_scenario_point(scenario, from, &model->from_point, error) ||
        !sgc_scenario_point(scenario, to, &model->to_point, error) ||
        !list_resting_inputs(model, scenario, from, error) ||
        !choose_effort(scenario, &model->to_point, &needed, error))
        return SGC_BROKEN;
    sgc_simulation *simulation = start(model, scenario, to, error);
    if (!simulation)
        return SGC_BROKEN;
    double rest_s;
    sgc_outcome outcome = reach_operating_point(sgc_simulation_graph(simulation), needed, &rest_s, error);
    if (outcome == SGC_DECIDED)
        outcome = join_at_rest(model, sgc_simulation_graph(simulation), rest_s, error);
    sgc_simulation_free(simulation);
    return outcome;
}

void sgc_linear_model_clear(sgc_linear_model *model)
{
    sgc_network_free(model->network);
    for (size_t i = 0; i < model->inputs.count; i++)
        free(model->inputs.names[i]);
    sgc_notes_clear(&model->notes);
    sgc_notes_clear(&model->swinging);
    *model = (sgc_linear_model){0};
}
