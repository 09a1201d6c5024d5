/* A graph's buses: one for each copy, with the members that have a node number. */
#include "5_scenarios/nodes/settings.h"
#include "6_running/bus/script.h"
#include "6_running/engine/graph.h"

bool sgc_graph_connect(sgc_graph *graph, sgc_error *error)
{
    const sgc_scenario *scenario = graph->scenario;
    for (size_t i = 0; i < graph->copies * scenario->member_count; i++) {
        const sgc_member *member = &scenario->members[i % scenario->member_count];
        sgc_bus **bus = &graph->buses[i / scenario->member_count];
        if (!member->node && sgc_member_needs_node(member))
            return SGC_FAIL(error, "%s has settings for the bus, but no node number; set node",
                            sgc_member_label(graph, i)) ||
                   SGC_FAIL_AT_PLACE(error, member->place);
        if (member->node && !*bus && !(*bus = sgc_bus_new(scenario->bit_rate > 0 ? scenario->bit_rate : 1e6, error)))
            return false;
        if (member->node && !sgc_bus_attach(*bus, member, graph->parts.at[i]->model, error))
            return SGC_FAIL_AT_PLACE(error, member->place);
    }
    if (graph->buses[0])
        return (graph->script = sgc_script_new(scenario, error)) != NULL;
    return !(scenario->frame_count || scenario->replay) ||
           SGC_FAIL(error, "%s: there are frames to send, but no device has a node number; set node", scenario->name);
}

/* On a bus that cannot keep up, the script falls behind. */
static bool play_script(sgc_graph *graph, sgc_error *error)
{
    const sgc_bus *bus = graph->buses[0];
    sgc_next next = SGC_MORE;
    while (next == SGC_MORE && bus->outside.count < bus->outside.room) {
        double t;
        sgc_frame frame;
        next = sgc_script_next(graph->script, bus, sgc_seconds(graph, graph->now), &t, &frame, error);
        next = next == SGC_MORE ? sgc_graph_send(graph, t, &frame, SGC_SENT_BY_SCENARIO, error) : next;
    }
    return next != SGC_FAILED;
}

bool sgc_graph_run_buses(sgc_graph *graph, sgc_error *error)
{
    int64_t ns =
        graph->now / graph->base * 1000000000 + (int64_t)(1e9 * sgc_seconds(graph, graph->now % graph->base) + 0.5);
    return play_script(graph, error) && sgc_bus_run_until(graph->buses[0], ns, error) &&
           (!graph->buses[1] || sgc_bus_run_until(graph->buses[1], ns, error));
}

bool sgc_graph_poll_buses(sgc_graph *graph, sgc_error *error)
{
    return sgc_bus_poll(graph->buses[0], error) && (!graph->buses[1] || sgc_bus_poll(graph->buses[1], error));
}

/* The twin's bus may be fuller than the first, and then misses the frame. */
sgc_next sgc_graph_send(sgc_graph *graph, double t, const sgc_frame *frame, int sender, sgc_error *error)
{
    sgc_bus *bus = graph->buses[0];
    if (!bus || sender == 0 || frame->length > 8 || frame->id >> (frame->extended ? 29 : 11) || !(t < 9e9)) {
        sgc_error_set(error, bus ? "the frame, its time or its sender is not valid"
                                 : "no device has a node number, so there is no bus");
        return SGC_FAILED;
    }
    const sgc_waiting_frame waiting = {t * 1e9 > (double)bus->now_ns ? (int64_t)(t * 1e9 + 0.5) : bus->now_ns, *frame,
                                       sender};
    if (!sgc_outbox_add(&bus->outside, waiting))
        return SGC_END;
    if (graph->buses[1])
        (void)sgc_outbox_add(&graph->buses[1]->outside, waiting);
    return SGC_MORE;
}

void sgc_graph_bus_notes(const sgc_graph *graph, sgc_notes *notes)
{
    if (graph->script)
        sgc_script_notes(graph->script, notes);
    for (size_t i = 0; graph->buses[0] && i < graph->buses[0]->station_count; i++) {
        const sgc_station *station = graph->buses[0]->stations[i];
        if (station->lost)
            sgc_note(notes, "Node %d lost %llu frames, for which the bus had no time.", station->slave.node,
                     (unsigned long long)station->lost);
    }
}
