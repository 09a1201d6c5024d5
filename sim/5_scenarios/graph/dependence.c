#include "5_scenarios/graph/dependence.h"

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

bool sgc_scenario_wires(const sgc_scenario *scenario, sgc_wires *wires, sgc_error *error)
{
    *wires = (sgc_wires){0};
    for (const sgc_action *at = scenario->actions; at != scenario->actions + scenario->action_count; at++) {
        if (at->problem)
            return SGC_FAIL(error, "%s", at->problem) || SGC_FAIL_AT_PLACE(error, at->place);
        for (size_t i = 0; i < at->sum.count; i++)
            if (!at->sum.each[i].source && !add_wire(wires, (sgc_wire){at->sum.each[i].start, at->point}, error))
                return false;
    }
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

size_t sgc_find_unreferenced(const sgc_scenario *scenario, const sgc_wires *wires, const sgc_point *point,
                             const bool *lacking)
{
    bool upstream[SGC_MOST_MODELS] = {false};
    if (point)
        sgc_mark_upstream(wires, point, upstream);
    bool on_bus = !point || any_node_is_marked(scenario, upstream);
    for (size_t i = 0; on_bus && i < scenario->member_count; i++)
        if (scenario->members[i].node)
            mark_member(wires, i, upstream);
    size_t member = 0;
    while (member < scenario->member_count && !(upstream[member] && lacking[member]))
        member++;
    return member;
}
