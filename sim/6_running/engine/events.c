/* Timed changes of settings, wiring and faults. */
#include "1_base/names.h"
#include "1_base/number.h"
#include "6_running/engine/graph.h"

static double current_value(sgc_graph *graph, sgc_junction *junction)
{
    const sgc_model *model = sgc_graph_member(graph, junction->key)->model;
    sgc_error unused; /* a failure shows again when the input is read */
    if (junction->point.kind == SGC_POINT_OBJECT)
        return model->descriptor->device.objects->read(model, junction->point.index);
    (void)sgc_junction_sample(graph, junction, &unused);
    return junction->value;
}

static void mark_listeners(const sgc_graph *graph, const sgc_signal *signal)
{
    for (size_t i = 0; i < signal->listeners.count; i++)
        sgc_island_mark(graph, signal->listeners.at[i]);
}

/* An island holds the frequencies of its sines in its matrix, and their amplitudes and phases in its state. */
static void load_tones(const sgc_graph *graph, const sgc_signal *slot)
{
    sgc_part *part = slot->owner;
    sgc_tone tones[SGC_MOST_TERMS];
    size_t count = sgc_waveform_tones(graph->sources.each[part->source].waveform, tones);
    for (size_t i = 0; i < slot->listeners.count; i++)
        sgc_island_advance(graph, slot->listeners.at[i]);
    for (size_t i = 0; i < part->tone_count; i++) {
        sgc_tone tone = i < count ? tones[i] : (sgc_tone){.hz = part->tones[i].hz};
        if (tone.hz != part->tones[i].hz)
            mark_listeners(graph, slot);
        part->tones[i] = tone;
    }
}

static void empty_slots(sgc_junction *junction, sgc_addend_kind kind)
{
    for (size_t i = 0; i < junction->addend_count; i++) {
        sgc_addend *addend = &junction->addends[i];
        if (addend->kind != kind)
            continue;
        addend->source = SGC_NO_SOURCE;
        if (addend->signal)
            addend->signal->owner->next = SGC_NEVER;
    }
}

/* A slot runs at once, since a fault of the same instant may ask for its value. */
static sgc_next fill_slots(sgc_graph *graph, const sgc_timed_event *event, sgc_error *error)
{
    sgc_junction *junction = event->junction;
    sgc_next next = SGC_MORE;
    empty_slots(junction, event->action->kind == SGC_ACT_FAULT ? SGC_FAULT_SLOT : SGC_WIRING_SLOT);
    for (size_t i = 0; next == SGC_MORE && i < event->connections.count; i++) {
        const sgc_connection *connection = &junction->connections[event->connections.first + i];
        sgc_addend *slot = &junction->addends[connection->addend];
        if (connection->source == SGC_NO_SOURCE)
            continue;
        slot->source = connection->source;
        if (!slot->signal)
            continue;
        slot->signal->owner->source = connection->source;
        load_tones(graph, slot->signal);
        next = sgc_timed_part_run(graph, slot->signal->owner, error);
    }
    return next;
}

static double gain_on(const sgc_junction *junction, sgc_connections which, size_t addend)
{
    double gain = 0;
    for (size_t i = which.first; i < which.first + which.count; i++)
        if (junction->connections[i].addend == addend)
            gain += junction->connections[i].gain;
    return gain;
}

static void weigh_addends(const sgc_graph *graph, sgc_junction *junction)
{
    for (size_t i = 0; i < junction->addend_count; i++) {
        if (junction->addends[i].kind == SGC_FROM_CALLER)
            continue;
        double weight =
            junction->factor * gain_on(junction, junction->wired, i) + gain_on(junction, junction->faulted, i);
        if (weight != junction->addends[i].weight && junction->reader && junction->reader->island)
            sgc_island_mark(graph, junction->reader->island);
        junction->addends[i].weight = weight;
    }
}

static sgc_next switch_junction(sgc_graph *graph, const sgc_timed_event *event, sgc_error *error)
{
    sgc_junction *junction = event->junction;
    const sgc_action *action = event->action;
    bool object = junction->point.kind == SGC_POINT_OBJECT;
    if (event->stuck)
        sgc_signal_set(graph, event->stuck, current_value(graph, junction), 0);
    if (action->kind == SGC_ACT_FAULT) {
        if (object && !junction->wiring && !junction->fault)
            junction->rest = current_value(graph, junction);
        junction->fault = action;
        junction->faulted = event->connections;
        junction->factor = action->factor;
    } else {
        /* A constant takes an object away from its wiring. It has been set by now. */
        junction->wiring = action->kind == SGC_ACT_DRIVE ? action : NULL;
        junction->wired = event->connections;
        junction->rest = junction->wiring ? 0 : current_value(graph, junction);
    }
    junction->written = false;
    weigh_addends(graph, junction);
    return fill_slots(graph, event, error);
}

static bool fail_at(const sgc_graph *graph, const sgc_action *action, sgc_error *error)
{
    sgc_error_locate(error, "at t = %s s", SGC_NUMBER(sgc_seconds(graph, graph->now)));
    return SGC_FAIL_AT_PLACE(error, action->place);
}

static bool apply_settings(sgc_graph *graph, sgc_part *part, sgc_error *error)
{
    const sgc_action *action = part->changed_by;
    part->changed_by = NULL;
    if (!action)
        return true;
    if (part->island)
        sgc_island_mark(graph, part->island);
    return (sgc_model_apply(part->model, error) && sgc_part_set_clocks(graph, part, error) &&
            (part->kind != SGC_LINEAR || part->model->linear->states == part->order ||
             SGC_FAIL(error, "a plant's order cannot change while running"))) ||
           fail_at(graph, action, error);
}

/* Settings wait for the others of their instant. An object is written at once. */
static bool change_setting(sgc_graph *graph, const sgc_timed_event *event, sgc_error *error)
{
    sgc_model *model = event->part->model;
    if (!sgc_model_set(model, event->action->key, event->action->value, error))
        return fail_at(graph, event->action, error);
    event->part->changed_by = event->action;
    return model->write_count == model->applied_count || apply_settings(graph, event->part, error);
}

bool sgc_graph_shape_islands(const sgc_graph *graph, sgc_error *error)
{
    for (size_t i = 0; i < graph->islands.count; i++)
        if (!sgc_island_shape(graph, graph->islands.at[i], error))
            return false;
    return true;
}

static sgc_next apply_event(sgc_graph *graph, const sgc_timed_event *event, sgc_error *error)
{
    if (event->junction)
        return switch_junction(graph, event, error);
    return change_setting(graph, event, error) ? SGC_MORE : SGC_FAILED;
}

sgc_next sgc_graph_apply_events(sgc_graph *graph, sgc_error *error)
{
    size_t first = graph->next_event;
    bool settings = false;
    while (graph->next_event < graph->event_count && graph->events[graph->next_event].time == graph->now) {
        const sgc_timed_event *event = &graph->events[graph->next_event++];
        sgc_next next = apply_event(graph, event, error);
        if (next != SGC_MORE)
            return next;
        settings = settings || event->part;
    }
    for (size_t i = first; i < graph->next_event; i++)
        if (graph->events[i].part && !apply_settings(graph, graph->events[i].part, error))
            return SGC_FAILED;
    if (settings && !sgc_graph_order(graph, error))
        return SGC_FAILED;
    return sgc_graph_shape_islands(graph, error) ? SGC_MORE : SGC_FAILED;
}
