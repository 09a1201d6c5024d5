#include "7_analyses/serve/nodes.h"

#include "1_base/names.h"
#include "5_scenarios/nodes/settings.h"

#include <string.h>

enum { MOST_NODES = 127 };

static bool set_node(const sgc_scenario *scenario, sgc_member *member, const char *number, sgc_error *error)
{
    if (!sgc_member_profile(member))
        return SGC_FAIL(error, "%s is no device with a CAN bus", member->name);
    return sgc_member_set_for_bus(scenario, member, "node", number, error) == SGC_MORE;
}

static bool number_by_name(sgc_scenario *scenario, const char *pair, sgc_error *error)
{
    char name[128];
    size_t length = strcspn(pair, "="), index = 0;
    if (!pair[length])
        return SGC_FAIL(error, "node %.200s: give every node as NAME=N, or none", pair);
    snprintf(name, sizeof name, "%.*s", (int)length, pair);
    if (sgc_scenario_is_lone(scenario))
        return SGC_FAIL(error, "node %.200s: a model that stands alone has no name; give only the number", pair);
    return sgc_find_name(SGC_NAMES(scenario->members, scenario->member_count), "model", name, &index, error) &&
           set_node(scenario, &scenario->members[index], pair + length + 1, error);
}

static bool number_in_order(sgc_scenario *scenario, size_t devices, const char *const *nodes, size_t count,
                            sgc_error *error)
{
    if (count > MOST_NODES)
        return SGC_FAIL(error, "a bus has at most %d nodes", MOST_NODES);
    if (!sgc_scenario_is_lone(scenario) && count != devices)
        return SGC_FAIL(error, "%s has %zu device%s, and %zu node number%s given; give one for each, or write NAME=N",
                        scenario->name, devices, devices == 1 ? "" : "s", count, count == 1 ? " is" : "s are");
    bool numbered = count == devices || sgc_scenario_repeat(scenario, count, error);
    for (size_t i = 0; numbered && i < scenario->member_count; i++)
        numbered =
            !sgc_member_profile(&scenario->members[i]) || set_node(scenario, &scenario->members[i], *nodes++, error);
    return numbered;
}

bool sgc_number_nodes(sgc_scenario *scenario, const char *const *nodes, size_t count, sgc_error *error)
{
    size_t devices = 0;
    bool any_numbered = count > 0, named = false, done = true;
    for (size_t i = 0; i < scenario->member_count; i++) {
        devices += sgc_member_profile(&scenario->members[i]) != NULL;
        any_numbered = any_numbered || scenario->members[i].node;
    }
    if (!devices)
        return SGC_FAIL(error, "%s: there is no device with a CAN bus to serve", scenario->name);
    for (size_t i = 0; !any_numbered && i < scenario->member_count; i++)
        if (sgc_member_profile(&scenario->members[i]))
            scenario->members[i].node = sgc_member_usual_node(&scenario->members[i]);
    for (size_t i = 0; i < count; i++)
        named = named || strchr(nodes[i], '=');
    for (size_t i = 0; named && done && i < count; i++)
        done = number_by_name(scenario, nodes[i], error);
    return named || !count ? done : number_in_order(scenario, devices, nodes, count, error);
}
