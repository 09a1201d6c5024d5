/* From a scenario's members to parts: the models, their port filters, and the copies and queues of dead time. */
#include "1_base/ratio.h"
#include "6_running/engine/graph.h"

#include <math.h>

static bool wire_part(sgc_graph *graph, sgc_part *part, sgc_error *error);

static bool same_member(sgc_key a, sgc_key b)
{
    return a.copy == b.copy && a.member == b.member;
}

static sgc_key unshifted(sgc_key key)
{
    return (sgc_key){key.copy, key.member, {0, 1}};
}

static sgc_part *new_member(sgc_graph *graph, sgc_key key, sgc_error *error)
{
    const sgc_scenario *scenario = graph->scenario;
    const sgc_member *member = &scenario->members[key.member];
    sgc_model *model = sgc_model_twin(member->model, graph->variants[key.copy], error);
    sgc_part *part = model ? sgc_part_of_model(graph, model, key, 0, error) : NULL;
    bool made = part || SGC_FAIL_AT_PLACE(error, member->place);
    for (size_t i = 0; made && i < scenario->action_count; i++) {
        const sgc_action *action = &scenario->actions[i];
        if (action->kind == SGC_ACT_SET && action->member == key.member)
            made = sgc_graph_schedule(graph, (sgc_timed_event){.action = action, .part = part}, key.shift, error);
    }
    return made ? part : NULL;
}

/* A part that is met again while it is being wired closes a loop, which must not hold a dead time. */
static bool find_part(const sgc_graph *graph, sgc_key key, size_t filtered, sgc_part **found, sgc_error *error)
{
    bool in_loop = false;
    for (size_t i = 0; i < graph->parts.count; i++) {
        *found = graph->parts.at[i];
        if (!(*found)->model || !same_member((*found)->key, key) || (*found)->filtered != filtered)
            continue;
        if (sgc_ratio_equal((*found)->key.shift, key.shift))
            return true;
        in_loop = in_loop || ((*found)->mark == SGC_OPEN && (*found)->kind == SGC_LINEAR);
    }
    *found = NULL;
    return !in_loop || SGC_FAIL(error,
                                "%s lies in a loop with dead time in which nothing is sampled, and that has no exact "
                                "solution; give one model of the loop a hold, such as hold = 1ms",
                                sgc_member_label(graph, key.member));
}

/* The filter at a device's port, which stays NULL if there is none. Only a linear one takes the key's shift. */
static bool find_filter(sgc_graph *graph, sgc_key key, size_t port, sgc_part **filter, sgc_error *error)
{
    const sgc_model *device = sgc_graph_member(graph, key)->model;
    sgc_model *model = NULL;
    *filter = NULL;
    if (!device->descriptor->device.port_filter)
        return true;
    if (!find_part(graph, unshifted(key), port + 1, filter, error))
        return false;
    if (*filter && (*filter)->kind == SGC_LINEAR && !find_part(graph, key, port + 1, filter, error))
        return false;
    if (*filter)
        return true;
    if (!device->descriptor->device.port_filter(device, port, &model, error))
        return SGC_FAIL_AT_PLACE(error, graph->scenario->members[key.member].place);
    if (!model)
        return true;
    *filter = sgc_part_of_model(graph, model, model->linear ? key : unshifted(key), port + 1, error);
    return *filter != NULL;
}

sgc_signal *sgc_graph_delayed(sgc_graph *graph, sgc_signal *signal, sgc_key key, sgc_error *error)
{
    if (!signal || key.shift.num == 0)
        return signal;
    for (size_t i = 0; i < signal->queues.count; i++)
        if (sgc_ratio_equal(signal->queues.at[i]->key.shift, key.shift))
            return signal->queues.at[i]->outputs.at[0];
    sgc_part *queue = sgc_part_new(graph, SGC_QUEUE, key, error);
    sgc_signal *later = queue && SGC_APPEND(signal->queues, queue, error) ? sgc_signal_new(graph, queue, error) : NULL;
    if (later) {
        later->sloped = signal->sloped;
        queue->delays = signal;
    }
    return later;
}

/* Only a linear part is wired here, since no other's output follows from its wiring. */
static sgc_signal *output_of(sgc_graph *graph, sgc_part *part, size_t index, sgc_key key, sgc_error *error)
{
    if (part->kind != SGC_LINEAR)
        return sgc_graph_delayed(graph, part->outputs.at[index], key, error);
    return wire_part(graph, part, error) ? part->outputs.at[0] : NULL;
}

static sgc_signal *object_of(sgc_graph *graph, sgc_part *part, const sgc_point *point, sgc_error *error)
{
    uint32_t handle = point->index;
    for (size_t i = 0; i < part->outputs.count; i++)
        if (part->outputs.at[i]->is_object && part->outputs.at[i]->handle == handle)
            return part->outputs.at[i];
    sgc_signal *signal = sgc_signal_new(graph, part, error);
    if (signal) {
        signal->is_object = true;
        signal->whole = point->port.integer;
        signal->handle = handle;
    }
    return signal;
}

sgc_signal *sgc_graph_signal(sgc_graph *graph, sgc_key key, const sgc_point *point, sgc_error *error)
{
    key.member = point->member;
    sgc_part *part = sgc_graph_member(graph, key), *filter;
    if (point->kind == SGC_POINT_OBJECT)
        return sgc_graph_delayed(graph, object_of(graph, part, point, error), key, error);
    if (!find_filter(graph, key, sgc_model_describe(part->model)->input_count + point->index, &filter, error))
        return NULL;
    if (filter)
        return output_of(graph, filter, 0, key, error);
    if (part->kind != SGC_LINEAR)
        return output_of(graph, part, point->index, key, error);
    sgc_part *copy;
    if (!find_part(graph, key, 0, &copy, error))
        return NULL;
    copy = copy ? copy : new_member(graph, key, error);
    return copy ? output_of(graph, copy, 0, key, error) : NULL;
}

static bool is_acted_on(const sgc_graph *graph, const sgc_point *point)
{
    const sgc_scenario *scenario = graph->scenario;
    for (size_t i = 0; i < scenario->action_count; i++)
        if (sgc_action_is_on(&scenario->actions[i], point))
            return true;
    return scenario->feed || sgc_graph_caller_input(graph, point);
}

/* A terminal that nothing drives needs no filter. */
static bool find_input_filter(sgc_graph *graph, sgc_key key, const sgc_point *point, sgc_part **filter,
                              sgc_error *error)
{
    *filter = NULL;
    return point->kind != SGC_POINT_INPUT || !is_acted_on(graph, point) ||
           find_filter(graph, unshifted(key), point->index, filter, error);
}

static sgc_junction *find_junction(const sgc_graph *graph, sgc_key key, const sgc_point *point)
{
    for (size_t i = 0; i < graph->junctions.count; i++) {
        sgc_junction *known = graph->junctions.at[i];
        if (known->named && same_member(known->key, key) && sgc_ratio_equal(known->key.shift, key.shift) &&
            known->point.kind == point->kind && known->point.index == point->index)
            return known;
    }
    return NULL;
}

sgc_junction *sgc_graph_junction(sgc_graph *graph, sgc_key key, const sgc_point *point, sgc_error *error)
{
    key.member = point->member;
    sgc_junction *known = find_junction(graph, key, point);
    if (known)
        return known;
    sgc_part *filter;
    sgc_junction *junction =
        find_input_filter(graph, key, point, &filter, error) ? sgc_junction_new(graph, key, error) : NULL;
    if (!junction)
        return NULL;
    junction->point = *point;
    junction->named = true;
    junction->twin = find_junction(graph, (sgc_key){1 - key.copy, key.member, key.shift}, point);
    junction->continuous = filter || sgc_graph_member(graph, key)->kind != SGC_CLOCKED;
    junction->rounds =
        point->port.integer && (graph->variants[key.copy] == SGC_FIXED || point->kind == SGC_POINT_OBJECT);
    return sgc_junction_wire(graph, junction, error) ? junction : NULL;
}

static sgc_junction *link_from(sgc_graph *graph, sgc_key key, sgc_signal *signal, sgc_error *error)
{
    sgc_junction *junction = signal ? sgc_junction_new(graph, key, error) : NULL;
    if (!junction)
        return NULL;
    junction->point.port = (sgc_port){"a filtered port", "", false, -INFINITY, INFINITY};
    return sgc_junction_add(junction, (sgc_addend){.kind = SGC_WIRE, .signal = signal, .weight = 1}, error) ? junction
                                                                                                            : NULL;
}

static sgc_point input_point(const sgc_graph *graph, sgc_key key, size_t index)
{
    sgc_port port = sgc_model_port(sgc_graph_member(graph, key)->model, index);
    return (sgc_point){key.member, SGC_POINT_INPUT, (uint32_t)index, port, true};
}

static sgc_junction *junction_for(sgc_graph *graph, const sgc_part *part, sgc_key key, size_t index, sgc_error *error)
{
    const sgc_part *member = sgc_graph_member(graph, key);
    size_t input_count = sgc_model_describe(member->model)->input_count;
    if (part->filtered > input_count)
        return link_from(graph, key,
                         sgc_graph_delayed(graph, member->outputs.at[part->filtered - 1 - input_count], key, error),
                         error);
    sgc_point point = input_point(graph, key, part->filtered ? part->filtered - 1 : index);
    sgc_part *filter = NULL;
    if (!part->filtered && !find_input_filter(graph, key, &point, &filter, error))
        return NULL;
    return filter ? link_from(graph, key, output_of(graph, filter, 0, key, error), error)
                  : sgc_graph_junction(graph, key, &point, error);
}

static bool attach(sgc_part *part, sgc_junction *junction, sgc_error *error)
{
    if (!junction)
        return false;
    junction->reader = part;
    return SGC_APPEND(part->inputs, junction, error);
}

static bool attach_object(sgc_graph *graph, sgc_part *part, const sgc_point *point, sgc_error *error)
{
    if (point->member != part->key.member || point->kind != SGC_POINT_OBJECT)
        return true;
    sgc_junction *junction = sgc_graph_junction(graph, part->key, point, error);
    return junction && (junction->reader || attach(part, junction, error));
}

static bool attach_objects(sgc_graph *graph, sgc_part *part, sgc_error *error)
{
    const sgc_scenario *scenario = graph->scenario;
    for (size_t i = 0; i < scenario->action_count; i++)
        if (scenario->actions[i].kind != SGC_ACT_SET && !attach_object(graph, part, &scenario->actions[i].point, error))
            return false;
    for (size_t i = 0; i < graph->caller_input_count; i++)
        if (!attach_object(graph, part, &graph->caller_inputs[i].point, error))
            return false;
    return true;
}

static bool wire_part(sgc_graph *graph, sgc_part *part, sgc_error *error)
{
    if (part->mark != SGC_UNSEEN)
        return true;
    part->mark = SGC_OPEN;
    sgc_key key = part->key;
    const sgc_system *linear = part->model->linear;
    if (linear && linear->delay.num && !sgc_ratio_add(key.shift, linear->delay, &key.shift))
        return SGC_FAIL(error, "%s: the dead times have too many digits to be added exactly",
                        sgc_member_label(graph, key.member));
    for (size_t i = 0; i < sgc_model_describe(part->model)->input_count; i++)
        if (!attach(part, junction_for(graph, part, key, i, error), error))
            return false;
    part->mark = SGC_DONE;
    return !sgc_is_device(part->model) || attach_objects(graph, part, error);
}

bool sgc_graph_build(sgc_graph *graph, sgc_error *error)
{
    size_t members = graph->scenario->member_count;
    if (members == 0)
        return SGC_FAIL(error, "%s: holds no model", graph->scenario->name);
    for (size_t i = 0; i < graph->copies * members; i++)
        if (!new_member(graph, (sgc_key){i / members, i % members, {0, 1}}, error))
            return false;
    return sgc_graph_wire(graph, error);
}

bool sgc_graph_wire(sgc_graph *graph, sgc_error *error)
{
    for (size_t i = 0; i < graph->parts.count; i++)
        if (graph->parts.at[i]->model && !wire_part(graph, graph->parts.at[i], error))
            return false;
    return true;
}
