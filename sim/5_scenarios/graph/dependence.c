#include "5_scenarios/graph/dependence.h"

#include "5_scenarios/graph/sum.h"

#include <stdlib.h>
#include <string.h>

static bool add_wire(sgc_wires *wires, sgc_wire wire, sgc_error *error)
{
    for (size_t i = 0; i < wires->count; i++)
        if (sgc_same_point(&wires->each[i].from, &wire.from) && sgc_same_point(&wires->each[i].to, &wire.to))
            return true;
    if (!sgc_grow(&wires->each, wires->count, sizeof wire, error))
        return false;
    wires->each[wires->count++] = wire;
    return true;
}

/* The sum of a drive, or that in a fault's brackets. The caller frees it. */
static char *sum_of(const sgc_action *action, sgc_error *error)
{
    const char *open = strchr(action->value, '('), *close = strrchr(action->value, ')');
    if (action->kind == SGC_ACT_DRIVE)
        return sgc_copy_text(action->value, error);
    return sgc_format_text(error, "%.*s", open && close > open ? (int)(close - open - 1) : 0, open ? open + 1 : "");
}

static bool add_wires_of(const sgc_scenario *scenario, const sgc_action *action, sgc_wires *wires, sgc_error *error)
{
    sgc_sum sum = {0};
    sgc_point to;
    char *text = sum_of(action, error);
    bool added = text && sgc_member_point(scenario, action->member, action->key, &to, error) &&
                 sgc_sum_parse(scenario, text, &sum, error);
    for (size_t i = 0; added && i < sum.count; i++)
        added = sum.each[i].source || add_wire(wires, (sgc_wire){sum.each[i].point, to}, error);
    free(sum.text);
    free(text);
    return added || SGC_FAIL_AT_PLACE(error, action->place);
}

bool sgc_scenario_wires(const sgc_scenario *scenario, sgc_wires *wires, sgc_error *error)
{
    *wires = (sgc_wires){0};
    for (size_t i = 0; i < scenario->action_count; i++)
        if (scenario->actions[i].kind != SGC_ACT_SET && !add_wires_of(scenario, &scenario->actions[i], wires, error))
            return false;
    return true;
}

static void mark_member(const sgc_wires *wires, size_t member, bool *members)
{
    if (members[member])
        return;
    members[member] = true;
    for (size_t i = 0; i < wires->count; i++)
        if (wires->each[i].to.member == member)
            mark_member(wires, wires->each[i].from.member, members);
}

void sgc_mark_upstream(const sgc_wires *wires, const sgc_point *point, bool *members)
{
    if (!point->drivable)
        mark_member(wires, point->member, members);
    for (size_t i = 0; i < wires->count; i++)
        if (sgc_same_point(&wires->each[i].to, point))
            mark_member(wires, wires->each[i].from.member, members);
}

static bool any_node_is_marked(const sgc_scenario *scenario, const bool *members)
{
    for (size_t i = 0; i < scenario->member_count; i++)
        if (members[i] && scenario->members[i].node)
            return true;
    return false;
}

size_t sgc_find_unreferenced(const sgc_scenario *scenario, const sgc_wires *wires, const sgc_point *point)
{
    bool upstream[SGC_MOST_MODELS] = {false};
    if (point)
        sgc_mark_upstream(wires, point, upstream);
    bool on_bus = !point || any_node_is_marked(scenario, upstream);
    for (size_t i = 0; on_bus && i < scenario->member_count; i++)
        if (scenario->members[i].node)
            mark_member(wires, i, upstream);
    size_t member = 0;
    while (member < scenario->member_count && (!upstream[member] || sgc_has_reference(scenario->members[member].model)))
        member++;
    return member;
}
