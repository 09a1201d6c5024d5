/* Points that the caller sets while the graph runs: a level and a sine, on top of the scenario's wiring. */
#include "1_base/number.h"
#include "6_running/engine/graph.h"

#include <math.h>

bool sgc_graph_add_caller_input(sgc_graph *graph, const char *name, sgc_error *error)
{
    sgc_point point;
    if (!sgc_scenario_point(graph->scenario, name, &point, error))
        return false;
    if (!point.drivable)
        return SGC_FAIL(error, "%s cannot be set; name an input or a writable object", name);
    if (sgc_graph_caller_input(graph, &point))
        return SGC_FAIL(error, "%s is named twice among the inputs", name);
    if (!sgc_grow(&graph->caller_inputs, graph->caller_input_count, sizeof *graph->caller_inputs, error))
        return false;
    graph->caller_inputs[graph->caller_input_count++].point = point;
    return true;
}

sgc_caller_input *sgc_graph_caller_input(const sgc_graph *graph, const sgc_point *point)
{
    for (size_t i = 0; i < graph->caller_input_count; i++)
        if (sgc_same_point(&graph->caller_inputs[i].point, point))
            return &graph->caller_inputs[i];
    return NULL;
}

/* Of a source that never runs. */
static sgc_signal *new_signal(sgc_graph *graph, sgc_key key, size_t tone_count, sgc_error *error)
{
    sgc_part *part = sgc_part_new(graph, SGC_SOURCE, key, error);
    if (!part)
        return NULL;
    part->source = SGC_NO_SOURCE;
    part->tone_count = tone_count;
    return sgc_signal_new(graph, part, error);
}

static bool add_signal(sgc_junction *junction, sgc_signal *signal, sgc_error *error)
{
    return signal && sgc_junction_add(junction, (sgc_addend){SGC_FROM_CALLER, signal, SGC_NO_SOURCE, 1}, error);
}

bool sgc_caller_input_connect(sgc_graph *graph, sgc_caller_input *input, sgc_junction *junction, sgc_error *error)
{
    if (!input->level && !(input->level = new_signal(graph, (sgc_key){0, junction->key.member, {0, 1}}, 0, error)))
        return false;
    sgc_signal *tone = new_signal(graph, junction->key, 1, error);
    return add_signal(junction, tone, error) && SGC_APPEND(input->tones, tone, error) &&
           add_signal(junction, sgc_graph_delayed(graph, input->level, junction->key, error), error) &&
           SGC_APPEND(input->junctions, junction, error);
}

/* An object without wiring starts from the value that it has. */
static void take_over(const sgc_graph *graph, sgc_junction *junction)
{
    const sgc_model *model = sgc_graph_member(graph, junction->key)->model;
    if (junction->point.kind == SGC_POINT_OBJECT && !junction->set_by_caller && !junction->wiring && !junction->fault)
        junction->rest = model->descriptor->device.objects->read(model, junction->point.index);
    junction->set_by_caller = true;
}

/* While the graph is paused, the rest of the instant does this. */
static bool follow_change(sgc_graph *graph, const sgc_caller_input *input, sgc_error *error)
{
    for (size_t i = 0; i < input->junctions.count; i++)
        take_over(graph, input->junctions.at[i]);
    if (graph->out_of_memory)
        return SGC_FAIL_MEMORY(error);
    return graph->paused || sgc_graph_sample_flows(graph, error) != SGC_FAILED;
}

bool sgc_caller_input_set(sgc_graph *graph, const sgc_caller_input *input, double level, sgc_error *error)
{
    if (!isfinite(level))
        return SGC_FAIL(error, "an input cannot be set to %s", SGC_NUMBER(level));
    sgc_signal_set(graph, input->level, level, 0);
    sgc_signal_queue(graph, input->level, (sgc_queued){graph->now, level, 0});
    return follow_change(graph, input, error);
}

bool sgc_caller_input_set_tone(sgc_graph *graph, const sgc_caller_input *input, sgc_tone tone, sgc_error *error)
{
    for (size_t i = 0; i < input->tones.count; i++) {
        const sgc_signal *signal = input->tones.at[i];
        for (size_t k = 0; k < signal->listeners.count; k++)
            sgc_island_mark(graph, signal->listeners.at[k]);
        signal->owner->tones[0] = tone;
    }
    return sgc_graph_shape_islands(graph, error) && follow_change(graph, input, error);
}
