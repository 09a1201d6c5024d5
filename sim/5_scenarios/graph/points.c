/* Finding what a name in a scenario stands for. */
#include "1_base/names.h"
#include "2_files/frames/frame_text.h"
#include "4_models/devices/parts.h"
#include "5_scenarios/graph/scenario.h"

#include <string.h>

bool sgc_scenario_member(const sgc_scenario *scenario, const char *name, size_t *member, const char **rest,
                         sgc_error *error)
{
    char first[128];
    size_t length = strcspn(name, ".");
    snprintf(first, sizeof first, "%.*s", (int)(length < sizeof first ? length : sizeof first), name);
    if (name[length] && length && !sgc_scenario_is_lone(scenario) &&
        sgc_find_name(SGC_NAMES(scenario->members, scenario->member_count), "model", first, member, error)) {
        *rest = name + length + 1;
        return true;
    }
    *member = 0;
    *rest = name;
    if (scenario->member_count == 1)
        return true;
    return (!name[length] || !length) && SGC_FAIL(error, "\"%.200s\" names no model; write MODEL.NAME", name);
}

bool sgc_member_point(const sgc_scenario *scenario, size_t member, const char *name, sgc_point *point, sgc_error *error)
{
    const sgc_member *owner = &scenario->members[member];
    const sgc_descriptor *descriptor = owner->model->descriptor;
    const sgc_model_info *info = &descriptor->info;
    sgc_port ports[2 * SGC_MOST_PORTS];
    size_t count = info->input_count + info->output_count, index;
    for (size_t i = 0; i < count; i++)
        ports[i] = i < info->input_count ? info->inputs[i] : info->outputs[i - info->input_count];
    sgc_object object;
    if (sgc_find_name(SGC_NAMES(ports, count), "port", name, &index, error)) {
        bool input = index < info->input_count;
        *point = (sgc_point){member, input ? SGC_POINT_INPUT : SGC_POINT_OUTPUT,
                             (uint32_t)(input ? index : index - info->input_count), sgc_model_port(owner->model, index),
                             input};
    } else if (sgc_is_device(owner->model) && descriptor->device.objects->find(owner->model, name, &object, error)) {
        *point = (sgc_point){member, SGC_POINT_OBJECT, object.handle, object.port, object.writable};
    } else {
        return SGC_FAIL_AT(error, "%s", *owner->name ? owner->name : info->name);
    }
    return true;
}

bool sgc_scenario_point(const sgc_scenario *scenario, const char *name, sgc_point *point, sgc_error *error)
{
    size_t member;
    const char *rest;
    return sgc_scenario_member(scenario, name, &member, &rest, error) &&
           sgc_member_point(scenario, member, rest, point, error);
}

/* The error of the search among the other points stays, unless the name is a communication object's. */
static bool communication_point(const sgc_scenario *scenario, const char *name, sgc_point *point, sgc_error *error)
{
    size_t member;
    const char *rest;
    sgc_object object;
    sgc_error unused;
    if (!sgc_scenario_member(scenario, name, &member, &rest, &unused) ||
        sgc_shell_find_communication(scenario->members[member].model, rest, &object, error) != SGC_MORE)
        return false;
    *point = (sgc_point){member, SGC_POINT_OBJECT, object.handle, object.port, false};
    /* While a file is being read, the number may yet come. A simulation asks again. */
    return scenario->members[member].node || scenario->place ||
           SGC_FAIL(error, "%.200s is a communication object, and the device has no node number; set node", name);
}

bool sgc_scenario_probed_point(const sgc_scenario *scenario, const char *name, sgc_point *point, sgc_error *error)
{
    sgc_frame_pattern pattern;
    if (!sgc_counts_frames(name))
        return sgc_scenario_point(scenario, name, point, error) || communication_point(scenario, name, point, error);
    *point = (sgc_point){.port = {"frames", "", true, 0, INT32_MAX}};
    return sgc_frame_count_parse(name, &pattern, error);
}

sgc_port sgc_point_port(const sgc_scenario *scenario, const sgc_point *point)
{
    const sgc_model *model = scenario->members[point->member].model;
    if (point->kind == SGC_POINT_OBJECT)
        return point->port;
    return sgc_model_port(model,
                          point->index + (point->kind == SGC_POINT_OUTPUT ? model->descriptor->info.input_count : 0));
}

const sgc_action *sgc_scenario_driver(const sgc_scenario *scenario, const sgc_point *point)
{
    for (size_t i = 0; i < scenario->action_count; i++) {
        const sgc_action *action = &scenario->actions[i];
        if (action->kind == SGC_ACT_DRIVE && action->time.num == 0 && sgc_action_is_on(action, point))
            return action;
    }
    return NULL;
}
