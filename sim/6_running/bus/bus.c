#include "6_running/bus/bus.h"

#include "1_base/identity.h"
#include "2_files/frames/frame_bits.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { TICK_NS = 1000000, MOST_WAITING = 4096 };

sgc_bus *sgc_bus_new(double bit_rate, sgc_error *error)
{
    sgc_bus *bus = sgc_allocate(1, sizeof *bus, error);
    if (!bus)
        return NULL;
    bus->bit_rate = bit_rate;
    bus->next_tick_ns = TICK_NS;
    bus->outside =
        (sgc_outbox){.frames = sgc_allocate(MOST_WAITING, sizeof(sgc_waiting_frame), error), .room = MOST_WAITING};
    if (bus->outside.frames)
        return bus;
    free(bus);
    return NULL;
}

void sgc_bus_free(sgc_bus *bus)
{
    if (!bus)
        return;
    for (size_t i = 0; i < bus->station_count; i++) {
        sgc_eeprom_unlock(bus->stations[i]->eeprom);
        free(bus->stations[i]);
    }
    free(bus->stations);
    free(bus->counters);
    free(bus->outside.frames);
    free(bus);
}

bool sgc_bus_attach(sgc_bus *bus, const sgc_member *member, sgc_model *model, sgc_error *error)
{
    for (size_t i = 0; i < bus->station_count; i++)
        if (bus->stations[i]->member->node == member->node)
            return SGC_FAIL(error, "%s and %s are both node %d", bus->stations[i]->member->name, member->name,
                            member->node);
    for (size_t i = 0; member->eeprom && i < bus->station_count; i++)
        if (bus->stations[i]->member->eeprom && sgc_same_file(bus->stations[i]->member->eeprom, member->eeprom))
            return SGC_FAIL(error, "%s: two nodes cannot store in one file", member->eeprom);
    sgc_station *station = sgc_grow(&bus->stations, bus->station_count, sizeof(sgc_station *), error)
                               ? sgc_allocate(1, sizeof *station, error)
                               : NULL;
    if (!station)
        return false;
    bus->stations[bus->station_count++] = station;
    /* A twin has the same storage, and leaves the file to the firmware. */
    if (member->eeprom && model->variant == SGC_FIXED && !(station->eeprom = sgc_eeprom_lock(member->eeprom, error)))
        return false;
    return sgc_station_start(station, member, model, error);
}

bool sgc_bus_count(sgc_bus *bus, const char *name, sgc_error *error)
{
    return sgc_grow(&bus->counters, bus->counter_count, sizeof *bus->counters, error) &&
           sgc_frame_count_parse(name, &bus->counters[bus->counter_count++].pattern, error);
}

static sgc_outbox *outbox(sgc_bus *bus, size_t index)
{
    return index < bus->station_count ? &bus->stations[index]->outbox : &bus->outside;
}

/* The outbox whose oldest frame goes next, and when it starts. NULL if nothing waits. */
static sgc_outbox *arbitrate(sgc_bus *bus, int64_t *start_ns)
{
    sgc_outbox *winner = NULL;
    for (size_t i = 0; i <= bus->station_count; i++) {
        sgc_outbox *box = outbox(bus, i);
        if (!box->count)
            continue;
        const sgc_waiting_frame *oldest = &box->frames[box->first];
        int64_t ns = oldest->ns > bus->free_ns ? oldest->ns : bus->free_ns;
        if (!winner || ns < *start_ns ||
            (ns == *start_ns &&
             sgc_frame_rank(&oldest->frame) < sgc_frame_rank(&winner->frames[winner->first].frame))) {
            winner = box;
            *start_ns = ns;
        }
    }
    return winner;
}

static void start_frame(sgc_bus *bus, sgc_outbox *box, int64_t ns)
{
    sgc_waiting_frame taken = sgc_outbox_take(box);
    unsigned bits = sgc_frame_bits(&taken.frame);
    bus->origin = box;
    bus->free_ns = ns + llround(bits * 1e9 / bus->bit_rate);
    bus->passing = (sgc_passed_frame){(double)bus->free_ns * 1e-9, taken.frame, taken.sender, bits};
}

static bool deliver(sgc_bus *bus, sgc_error *error)
{
    bool delivered = true;
    for (size_t i = 0; i < bus->counter_count; i++)
        bus->counters[i].count += sgc_frame_matches(&bus->counters[i].pattern, &bus->passing.frame);
    if (bus->listener)
        bus->listener(bus->context, &bus->passing);
    for (size_t i = 0; delivered && i < bus->station_count; i++)
        if (&bus->stations[i]->outbox != bus->origin)
            delivered = sgc_station_run(bus->stations[i], bus->free_ns, &bus->passing.frame, error);
    bus->origin = NULL;
    return delivered;
}

static bool tick(sgc_bus *bus, sgc_error *error)
{
    bool ticked = true;
    for (size_t i = 0; ticked && i < bus->station_count; i++)
        ticked = sgc_station_run(bus->stations[i], bus->next_tick_ns, NULL, error);
    bus->next_tick_ns += TICK_NS;
    return ticked;
}

/* A frame starts only once all that could offer another at the same time has had its turn. */
bool sgc_bus_run_until(sgc_bus *bus, int64_t ns, sgc_error *error)
{
    bool going = true;
    while (going) {
        int64_t start_ns = 0;
        sgc_outbox *winner = bus->origin ? NULL : arbitrate(bus, &start_ns);
        if (winner && start_ns < ns && start_ns < bus->next_tick_ns)
            start_frame(bus, winner, start_ns);
        else if (bus->origin && bus->free_ns <= ns && bus->free_ns <= bus->next_tick_ns)
            going = deliver(bus, error);
        else if (bus->next_tick_ns <= ns)
            going = tick(bus, error);
        else
            break;
    }
    bus->now_ns = ns;
    return going;
}

bool sgc_bus_poll(sgc_bus *bus, sgc_error *error)
{
    bool polled = true;
    for (size_t i = 0; polled && i < bus->station_count; i++) {
        const sgc_node *node = bus->stations[i]->slave.core;
        if (node->due_count || node->emergency_count)
            polled = sgc_station_run(bus->stations[i], bus->now_ns, NULL, error);
    }
    return polled;
}
