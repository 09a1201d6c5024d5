#include "7_analyses/response/wiring.h"

#include <string.h>

static const sgc_summand *first_wire(const sgc_action *action)
{
    for (size_t i = 0; action->kind == SGC_ACT_DRIVE && i < action->sum.count; i++)
        if (!action->sum.each[i].source)
            return &action->sum.each[i];
    return NULL;
}

bool sgc_has_wires(const sgc_scenario *scenario)
{
    for (size_t i = 0; i < scenario->action_count; i++)
        if (first_wire(&scenario->actions[i]))
            return true;
    return false;
}

bool sgc_has_waveforms(const sgc_scenario *scenario)
{
    for (size_t i = 0; i < scenario->action_count; i++)
        if (strchr(scenario->actions[i].value, '('))
            return true;
    return false;
}

/* Each model is put one deeper than those that it reads, which only a loop keeps up for ever. */
bool sgc_has_loop(const sgc_scenario *scenario)
{
    size_t depth[SGC_MOST_MODELS] = {0};
    for (bool deepened = true; deepened;) {
        deepened = false;
        for (const sgc_action *at = scenario->actions; at != scenario->actions + scenario->action_count; at++) {
            for (const sgc_summand *each = at->sum.each; each != at->sum.each + at->sum.count; each++) {
                if (each->source || depth[at->member] > depth[each->start.member])
                    continue;
                depth[at->member] = depth[each->start.member] + 1;
                deepened = true;
            }
            if (depth[at->member] >= scenario->member_count)
                return true;
        }
    }
    return false;
}

bool sgc_wire_into(const sgc_scenario *scenario, const sgc_point *point, sgc_point *start)
{
    for (size_t i = 0; i < scenario->action_count; i++) {
        const sgc_summand *wire = first_wire(&scenario->actions[i]);
        if (wire && sgc_action_is_on(&scenario->actions[i], point)) {
            *start = wire->start;
            return true;
        }
    }
    return false;
}

static bool find(const sgc_scenario *scenario, const char *name, sgc_named_point *found, sgc_error *error)
{
    snprintf(found->name, sizeof found->name, "%s", name);
    return sgc_scenario_point(scenario, name, &found->point, error);
}

static bool find_in(const sgc_scenario *scenario, size_t member, const char *key, sgc_named_point *found,
                    sgc_error *error)
{
    const char *owner = scenario->members[member].name;
    snprintf(found->name, sizeof found->name, "%s%s%s", owner, *owner ? "." : "", key);
    return sgc_scenario_point(scenario, found->name, &found->point, error);
}

static bool find_moved(const sgc_scenario *scenario, bool timed, sgc_named_point *from)
{
    sgc_error unused;
    sgc_point start;
    for (const sgc_action *at = scenario->actions; at != scenario->actions + scenario->action_count; at++)
        if (at->kind != SGC_ACT_FAULT && (at->time.num != 0) == timed &&
            find_in(scenario, at->member, at->key, from, &unused) && from->point.drivable &&
            !sgc_wire_into(scenario, &from->point, &start))
            return true;
    return false;
}

bool sgc_choose_from(const sgc_scenario *scenario, const char *name, sgc_named_point *from, sgc_error *error)
{
    if (name)
        return find(scenario, name, from, error) &&
               (from->point.drivable ||
                SGC_FAIL(error, "%s cannot be driven; name an input or a writable object", name));
    if (!sgc_scenario_is_lone(scenario) && (find_moved(scenario, true, from) || find_moved(scenario, false, from)))
        return true;
    for (size_t i = 0; i < scenario->member_count; i++) {
        const sgc_model_info *info = sgc_model_describe(scenario->members[i].model);
        if (info->input_count)
            return find_in(scenario, i, info->inputs[0].name, from, error);
    }
    return SGC_FAIL(error, "%s has no input; name the object to be driven with `from`", scenario->name);
}

sgc_input_channel sgc_channel_at(const sgc_model *model, const sgc_point *point)
{
    const sgc_descriptor *descriptor = model->descriptor;
    return point->kind == SGC_POINT_INPUT && descriptor->device.input_channel
               ? descriptor->device.input_channel(model, point->index)
               : (sgc_input_channel){0};
}

bool sgc_choose_to(const sgc_scenario *scenario, const char *name, const sgc_point *from, sgc_named_point *to,
                   sgc_error *error)
{
    if (name || scenario->probe_count)
        return find(scenario, name ? name : scenario->probes[scenario->probe_count - 1].text, to, error);
    size_t last = scenario->member_count - 1;
    const sgc_model *model = scenario->members[last].model;
    const char *value = from->member == last ? sgc_channel_at(model, from).value : NULL;
    const sgc_model_info *info = sgc_model_describe(model);
    if (!value && !info->output_count)
        return SGC_FAIL(error, "%s has no output; name the object to be read with `to`", info->name);
    return find_in(scenario, last, value ? value : info->outputs[0].name, to, error);
}
