/* Making and freeing what a graph is made of. */
#include "1_base/ratio.h"
#include "6_running/bus/script.h"
#include "6_running/engine/graph.h"

#include <stdlib.h>

/* Dead times in parallel paths multiply the copies of what lies before them. */
enum { MOST_PARTS = 1 << 16 };

sgc_part *sgc_part_new(sgc_graph *graph, sgc_part_kind kind, sgc_key key, sgc_error *error)
{
    if (graph->parts.count == MOST_PARTS) {
        sgc_error_set(error, "the scenario takes more than %d parts; sample some paths with hold", MOST_PARTS);
        return NULL;
    }
    sgc_part *part = sgc_allocate(1, sizeof *part, error);
    if (!part || !SGC_APPEND(graph->parts, part, error)) {
        free(part);
        return NULL;
    }
    part->kind = kind;
    part->key = key;
    part->next = SGC_NEVER;
    return part;
}

sgc_signal *sgc_signal_new(sgc_graph *graph, sgc_part *owner, sgc_error *error)
{
    sgc_signal *signal = sgc_allocate(1, sizeof *signal, error);
    if (!signal || !SGC_APPEND(graph->signals, signal, error)) {
        free(signal);
        return NULL;
    }
    signal->owner = owner;
    signal->sloped = owner && owner->kind == SGC_FLOW;
    return !owner || SGC_APPEND(owner->outputs, signal, error) ? signal : NULL;
}

/* Takes the model over, also when it fails. */
sgc_part *sgc_part_of_model(sgc_graph *graph, sgc_model *model, sgc_key key, size_t filtered, sgc_error *error)
{
    const sgc_behaviour *behaviour = &model->descriptor->behaviour;
    sgc_part_kind kind = model->linear ? SGC_LINEAR : behaviour->advance ? SGC_FLOW : SGC_CLOCKED;
    sgc_part *part = !behaviour->check || behaviour->check(model, error) ? sgc_part_new(graph, kind, key, error) : NULL;
    if (!part) {
        sgc_model_free(model);
        return NULL;
    }
    const sgc_model_info *info = sgc_model_describe(model);
    model->running = true;
    part->model = model;
    part->filtered = filtered;
    part->order = model->linear ? model->linear->states : 0;
    part->in = sgc_allocate(info->input_count, sizeof *part->in, error);
    part->out = sgc_allocate(info->output_count, sizeof *part->out, error);
    bool made = part->in && part->out;
    for (size_t i = 0; made && i < info->output_count; i++) {
        sgc_signal *signal = sgc_signal_new(graph, part, error);
        if (signal)
            signal->whole = info->outputs[i].integer;
        made = signal != NULL;
    }
    return made ? part : NULL;
}

sgc_junction *sgc_junction_new(sgc_graph *graph, sgc_key key, sgc_error *error)
{
    sgc_junction *junction = sgc_allocate(1, sizeof *junction, error);
    if (!junction || !SGC_APPEND(graph->junctions, junction, error)) {
        free(junction);
        return NULL;
    }
    junction->key = key;
    junction->factor = 1;
    return junction;
}

bool sgc_junction_add(sgc_junction *junction, sgc_addend addend, sgc_error *error)
{
    if (!sgc_grow(&junction->addends, junction->addend_count, sizeof addend, error))
        return false;
    junction->addends[junction->addend_count++] = addend;
    return true;
}

bool sgc_graph_schedule(sgc_graph *graph, sgc_timed_event event, sgc_ratio shift, sgc_error *error)
{
    if (!sgc_ratio_add(event.action->time, shift, &event.when))
        return SGC_FAIL(error, "this time and a dead time have too many digits to be added exactly");
    if (!sgc_grow(&graph->events, graph->event_count, sizeof event, error))
        return false;
    graph->events[graph->event_count++] = event;
    return true;
}

const char *sgc_member_label(const sgc_graph *graph, size_t member)
{
    const sgc_member *which = &graph->scenario->members[member];
    return *which->name ? which->name : which->model->descriptor->info.name;
}

static void free_part(sgc_part *part)
{
    sgc_model_free(part->model);
    free(part->inputs.at);
    free(part->outputs.at);
    free(part->in);
    free(part->out);
    free(part->queue);
    free(part);
}

void sgc_graph_clear(sgc_graph *graph)
{
    sgc_sources_clear(&graph->sources);
    sgc_script_free(graph->script);
    for (size_t i = 0; i < SGC_COUNT(graph->buses); i++)
        sgc_bus_free(graph->buses[i]);
    for (size_t i = 0; i < graph->parts.count; i++)
        free_part(graph->parts.at[i]);
    for (size_t i = 0; i < graph->junctions.count; i++) {
        free(graph->junctions.at[i]->addends);
        free(graph->junctions.at[i]->connections);
        free(graph->junctions.at[i]);
    }
    for (size_t i = 0; i < graph->signals.count; i++) {
        free(graph->signals.at[i]->listeners.at);
        free(graph->signals.at[i]->queues.at);
        free(graph->signals.at[i]);
    }
    for (size_t i = 0; i < graph->islands.count; i++)
        sgc_island_free(graph->islands.at[i]);
    for (size_t i = 0; i < graph->caller_input_count; i++) {
        free(graph->caller_inputs[i].tones.at);
        free(graph->caller_inputs[i].junctions.at);
    }
    void *arrays[] = {graph->caller_inputs, graph->parts.at,     graph->clocked.at, graph->flows.at,   graph->linear.at,
                      graph->timed.at,      graph->junctions.at, graph->signals.at, graph->islands.at, graph->events};
    for (size_t i = 0; i < SGC_COUNT(arrays); i++)
        free(arrays[i]);
}
