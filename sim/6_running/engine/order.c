#include "6_running/engine/graph.h"

/* The way back from a part to the one that the search began with. */
typedef struct trail {
    const struct trail *reader;
    const sgc_part *part;
} trail;

bool sgc_signal_is_immediate(const sgc_signal *signal)
{
    const sgc_part *owner = signal ? signal->owner : NULL;
    if (owner && owner->kind == SGC_LINEAR)
        return owner->model->linear->d[0] != 0;
    return owner && owner->kind == SGC_CLOCKED && (!owner->model->delayed || signal->is_object);
}

static bool refuse_loop(const sgc_graph *graph, const sgc_part *start, const trail *way, sgc_error *error)
{
    sgc_error_set(error, "algebraic loop: %s", sgc_member_label(graph, start->key.member));
    for (; way; way = way->part == start ? NULL : way->reader)
        if (!way->part->filtered || way->part == start)
            sgc_error_append(error, " -> %s", sgc_member_label(graph, way->part->key.member));
    sgc_error_append(error,
                     "; each output needs its input of the same instant. Put a plant into the loop, or a tick of "
                     "delay (a ztf with den = 1 0)");
    return SGC_FAIL_AT_PLACE(error, graph->scenario->members[start->key.member].place);
}

static bool place(sgc_graph *graph, sgc_part *part, const trail *reader, sgc_error *error)
{
    if (part->mark != SGC_UNSEEN)
        return part->mark == SGC_DONE || refuse_loop(graph, part, reader, error);
    part->mark = SGC_OPEN;
    for (size_t i = 0; i < part->inputs.count; i++)
        for (size_t k = 0; k < part->inputs.at[i]->addend_count; k++) {
            const sgc_signal *signal = part->inputs.at[i]->addends[k].signal;
            if (sgc_signal_is_immediate(signal) && !place(graph, signal->owner, &(trail){reader, part}, error))
                return false;
        }
    part->mark = SGC_DONE;
    if (part->kind == SGC_CLOCKED)
        return SGC_APPEND(graph->clocked, part, error);
    if (part->kind == SGC_LINEAR)
        return SGC_APPEND(graph->linear, part, error);
    return part->kind == SGC_FLOW || SGC_APPEND(graph->timed, part, error);
}

/* A flow advances after those that feed it. In a loop of flows, one sees its input a step late. */
static bool place_flow(sgc_graph *graph, sgc_part *part, sgc_error *error)
{
    if (!part || part->mark != SGC_UNSEEN || (part->kind != SGC_FLOW && part->kind != SGC_LINEAR))
        return true;
    part->mark = SGC_DONE;
    for (size_t i = 0; i < part->inputs.count; i++)
        for (size_t k = 0; k < part->inputs.at[i]->addend_count; k++)
            if (!place_flow(graph, part->inputs.at[i]->addends[k].signal->owner, error))
                return false;
    return part->kind != SGC_FLOW || SGC_APPEND(graph->flows, part, error);
}

static void clear_marks(const sgc_graph *graph)
{
    for (size_t i = 0; i < graph->parts.count; i++)
        graph->parts.at[i]->mark = SGC_UNSEEN;
}

bool sgc_graph_order(sgc_graph *graph, sgc_error *error)
{
    bool ordered = true;
    graph->clocked.count = graph->linear.count = graph->flows.count = graph->timed.count = 0;
    clear_marks(graph);
    for (size_t i = 0; ordered && i < graph->parts.count; i++)
        ordered = place(graph, graph->parts.at[i], NULL, error);
    clear_marks(graph);
    for (size_t i = 0; ordered && i < graph->parts.count; i++)
        ordered = graph->parts.at[i]->kind != SGC_FLOW || place_flow(graph, graph->parts.at[i], error);
    return ordered;
}
