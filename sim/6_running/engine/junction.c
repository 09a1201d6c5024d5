/* From the actions on an input to its junction's addends and events. */
#include "1_base/units.h"
#include "6_running/engine/graph.h"

#include <math.h>
#include <string.h>

static bool connect(sgc_junction *junction, sgc_connection connection, sgc_error *error)
{
    if (!sgc_grow(&junction->connections, junction->connection_count, sizeof connection, error))
        return false;
    junction->connections[junction->connection_count++] = connection;
    return true;
}

/* A signal has one addend, however many actions name it. */
static bool connect_signal(sgc_junction *junction, sgc_addend_kind kind, sgc_signal *signal, double gain,
                           sgc_error *error)
{
    size_t addend = 0;
    while (addend < junction->addend_count && junction->addends[addend].signal != signal)
        addend++;
    if (addend == junction->addend_count &&
        !sgc_junction_add(junction, (sgc_addend){kind, signal, SGC_NO_SOURCE, 0}, error))
        return false;
    return connect(junction, (sgc_connection){addend, SGC_NO_SOURCE, gain}, error);
}

/* The twin was wired by the same steps, so its next connection is the one that this junction needs now. */
static bool connect_as_twin(sgc_junction *junction, sgc_error *error)
{
    sgc_connection same = junction->twin->connections[junction->connection_count];
    if (same.addend == junction->addend_count &&
        !sgc_junction_add(junction, junction->twin->addends[same.addend], error))
        return false;
    return connect(junction, same, error);
}

/* A junction that is read between ticks gets its sources from parts, as chains of straight pieces. */
static bool add_source_addend(sgc_graph *graph, sgc_junction *junction, sgc_addend_kind kind, size_t source,
                              sgc_error *error)
{
    sgc_addend addend = {.kind = kind, .source = source};
    if (junction->continuous) {
        sgc_part *part = sgc_part_new(graph, SGC_SOURCE, junction->key, error);
        if (!part || !(addend.signal = sgc_signal_new(graph, part, error)))
            return false;
        part->source = source;
        addend.signal->sloped = kind == SGC_RECORDING;
    }
    return sgc_junction_add(junction, addend, error);
}

/* The first slot of its kind that the action's earlier terms have left free, or the count of addends. */
static size_t free_slot(const sgc_junction *junction, const sgc_timed_event *event, sgc_addend_kind kind)
{
    size_t slot = 0;
    for (size_t i = event->connections.first; i < junction->connection_count; i++)
        if (junction->addends[junction->connections[i].addend].kind == kind)
            slot = junction->connections[i].addend + 1;
    while (slot < junction->addend_count && junction->addends[slot].kind != kind)
        slot++;
    return slot;
}

/* A slot has room for the slope and the sines of every waveform that will pass through it. */
static void widen_slot(sgc_signal *slot, const sgc_waveform *waveform)
{
    sgc_tone tones[SGC_MOST_TERMS];
    size_t count = sgc_waveform_tones(waveform, tones);
    if (count > slot->owner->tone_count)
        slot->owner->tone_count = count;
    slot->sloped = slot->sloped || sgc_waveform_is_sloped(waveform);
}

static bool connect_waveform(sgc_graph *graph, const sgc_timed_event *event, size_t source, double gain,
                             sgc_error *error)
{
    sgc_junction *junction = event->junction;
    sgc_addend_kind kind = event->action->kind == SGC_ACT_FAULT ? SGC_FAULT_SLOT : SGC_WIRING_SLOT;
    size_t slot = free_slot(junction, event, kind);
    if (slot == junction->addend_count && !add_source_addend(graph, junction, kind, SGC_NO_SOURCE, error))
        return false;
    if (junction->continuous)
        widen_slot(junction->addends[slot].signal, graph->sources.each[source].waveform);
    return connect(junction, (sgc_connection){slot, source, gain}, error);
}

static bool connect_recording(sgc_graph *graph, sgc_junction *junction, size_t source, double gain, sgc_error *error)
{
    return add_source_addend(graph, junction, SGC_RECORDING, source, error) &&
           connect(junction, (sgc_connection){junction->addend_count - 1, SGC_NO_SOURCE, gain}, error);
}

/* The addend of a recording that an earlier action named alike, or the count of addends. */
static size_t find_recording(const sgc_graph *graph, const sgc_junction *junction, const char *text,
                             const sgc_port *port)
{
    for (size_t i = 0; i < junction->addend_count; i++) {
        if (junction->addends[i].kind != SGC_RECORDING)
            continue;
        const sgc_source *known = &graph->sources.each[junction->addends[i].source];
        if (known->port == port && strcmp(known->text, text) == 0)
            return i;
    }
    return junction->addend_count;
}

static sgc_source_use use_of(const sgc_graph *graph, const sgc_junction *junction, const sgc_port *port,
                             const char *place)
{
    sgc_ratio rate = sgc_model_rate(sgc_graph_member(graph, junction->key)->model);
    return (sgc_source_use){port, rate, junction->key.shift, place};
}

static bool add_source(sgc_graph *graph, const sgc_timed_event *event, const sgc_sum *sum, size_t index,
                       sgc_error *error)
{
    sgc_junction *junction = event->junction;
    const sgc_summand *summand = &sum->each[index];
    if (junction->twin)
        return connect_as_twin(junction, error);
    bool alone = sum->count == 1 && summand->gain == 1 && event->action->kind == SGC_ACT_DRIVE;
    const sgc_port *port = alone ? &junction->point.port : &junction->loose;
    size_t known = find_recording(graph, junction, summand->source, port), source = graph->sources.count;
    if (known < junction->addend_count)
        return connect(junction, (sgc_connection){known, SGC_NO_SOURCE, summand->gain}, error);
    if (!sgc_sources_add(&graph->sources, summand->source, use_of(graph, junction, port, event->action->place), error))
        return false;
    if (graph->sources.each[source].feed)
        return connect_recording(graph, junction, source, summand->gain, error);
    return connect_waveform(graph, event, source, summand->gain, error);
}

/* A gain that is written out converts between any units. */
static bool add_wire(sgc_graph *graph, sgc_junction *junction, const sgc_summand *summand, sgc_error *error)
{
    double factor;
    sgc_port port = sgc_point_port(graph->scenario, &summand->start);
    if (!sgc_unit_factor(port.unit, junction->point.port.unit, &factor, error)) {
        factor = 1;
        sgc_error_append(error, "; give the wire a gain, as in 2.5*%s.%s",
                         sgc_member_label(graph, summand->start.member), port.name ? port.name : "NAME");
        if (!summand->scaled)
            return false;
    }
    sgc_signal *signal = sgc_graph_signal(graph, junction->key, &summand->start, error);
    return signal && connect_signal(junction, SGC_WIRE, signal, summand->gain * factor, error);
}

static bool add_stuck_value(sgc_graph *graph, sgc_timed_event *event, sgc_error *error)
{
    sgc_junction *junction = event->junction;
    for (size_t i = 0; i < junction->addend_count; i++)
        if (junction->addends[i].kind == SGC_STUCK_VALUE)
            event->stuck = junction->addends[i].signal;
    if (!event->stuck)
        event->stuck = sgc_signal_new(graph, NULL, error);
    return event->stuck && connect_signal(junction, SGC_STUCK_VALUE, event->stuck, 1, error);
}

static bool add_action(sgc_graph *graph, sgc_junction *junction, const sgc_action *action, sgc_error *error)
{
    if (action->problem)
        return SGC_FAIL(error, "%s", action->problem);
    sgc_timed_event event = {.action = action, .junction = junction, .connections.first = junction->connection_count};
    const sgc_sum *sum = &action->sum;
    bool added = action->fault != SGC_FAULT_STUCK || add_stuck_value(graph, &event, error);
    for (size_t i = 0; added && i < sum->count; i++)
        added = sum->each[i].source ? add_source(graph, &event, sum, i, error)
                                    : add_wire(graph, junction, &sum->each[i], error);
    event.connections.count = junction->connection_count - event.connections.first;
    return added && sgc_graph_schedule(graph, event, junction->key.shift, error);
}

static bool may_stay_undriven(const sgc_model *model, size_t input)
{
    return sgc_is_device(model) || input + model->descriptor->optional_inputs >= model->descriptor->info.input_count;
}

static sgc_next connect_column(sgc_graph *graph, sgc_junction *junction, sgc_error *error)
{
    const sgc_scenario *scenario = graph->scenario;
    if (junction->twin && !junction->twin->fed)
        return SGC_END;
    if (junction->twin)
        return connect_as_twin(junction, error) ? SGC_MORE : SGC_FAILED;
    size_t source = graph->sources.count;
    sgc_source_use use = use_of(graph, junction, &junction->point.port, scenario->feed_place);
    bool required = !may_stay_undriven(scenario->members[junction->point.member].model, junction->point.index) &&
                    !sgc_graph_caller_input(graph, &junction->point);
    sgc_next found =
        sgc_sources_add_named(&graph->sources, scenario->feed, junction->point.index, required, use, error);
    if (found != SGC_MORE)
        return found;
    return connect_recording(graph, junction, source, 1, error) ? SGC_MORE : SGC_FAILED;
}

/* Gives SGC_END if the scenario's file has no column for the input. */
static sgc_next add_column(sgc_graph *graph, sgc_junction *junction, sgc_error *error)
{
    sgc_next found = connect_column(graph, junction, error);
    if (found == SGC_MORE) {
        junction->fed = true;
        junction->wired = (sgc_connections){junction->connection_count - 1, 1};
        junction->addends[junction->addend_count - 1].weight = 1;
    }
    return found;
}

/* For an input that no action drives from the start. */
static bool add_default(sgc_graph *graph, sgc_junction *junction, sgc_error *error)
{
    const sgc_member *member = &graph->scenario->members[junction->point.member];
    const char *port = junction->point.port.name, *label = sgc_member_label(graph, junction->point.member);
    sgc_next found = graph->scenario->feed ? add_column(graph, junction, error) : SGC_END;
    if (found != SGC_END || may_stay_undriven(member->model, junction->point.index) ||
        sgc_graph_caller_input(graph, &junction->point))
        return found != SGC_FAILED;
    if (graph->scenario->feed)
        sgc_error_append(error, "; pick one with `sgc_scenario_set` %s%s%s=@FILE#COLUMN", member->name,
                         *member->name ? "." : "", port);
    else if (*member->name)
        sgc_error_set(error, "input %s.%s is not wired; give it a wire or a source, as in %s = 0", label, port, port);
    else
        sgc_error_set(error, "%s: input %s has no source; give one with `sgc_scenario_set` %s=SOURCE", label, port,
                      port);
    return SGC_FAIL_AT_PLACE(error, member->place);
}

bool sgc_junction_wire(sgc_graph *graph, sgc_junction *junction, sgc_error *error)
{
    const sgc_scenario *scenario = graph->scenario;
    sgc_port *port = &junction->point.port;
    port->name = port->name ? port->name : "an object";
    junction->loose = (sgc_port){port->name, port->unit, false, -INFINITY, INFINITY};
    sgc_caller_input *input = sgc_graph_caller_input(graph, &junction->point);
    if (input && !sgc_caller_input_connect(graph, input, junction, error))
        return false;
    for (size_t i = 0; i < scenario->action_count; i++) {
        const sgc_action *action = &scenario->actions[i];
        if (!sgc_action_is_on(action, &junction->point) || add_action(graph, junction, action, error))
            continue;
        /* Of a chain of wires, the innermost is the place. */
        bool first = !graph->located;
        graph->located = true;
        return first && SGC_FAIL_AT_PLACE(error, action->place);
    }
    if (junction->point.kind == SGC_POINT_OBJECT || sgc_scenario_driver(scenario, &junction->point) ||
        add_default(graph, junction, error))
        return true;
    graph->located = true;
    return false;
}
