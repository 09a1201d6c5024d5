/* A CAN bus: frames take their time on it, and the lowest identifier goes first.
 *
 * It keeps its own time, in nanoseconds, and adds no instants to the simulation: a core shows nothing of a frame before
 * its next tick, so the bus can catch up just before each instant.
 */
#ifndef SGC_BUS_BUS_H
#define SGC_BUS_BUS_H

#include "2_files/frames/frame_text.h"
#include "5_scenarios/nodes/station.h"

#include <sigchain/bus.h>

typedef struct {
    sgc_frame_pattern pattern;
    double count;
} sgc_frame_counter;

typedef struct sgc_bus {
    sgc_station **stations;
    size_t station_count;
    sgc_outbox outside;
    double bit_rate;
    int64_t now_ns, next_tick_ns;
    int64_t free_ns;          /* when the frame under way ends, or the last one did */
    const sgc_outbox *origin; /* of the frame under way, or NULL */
    sgc_passed_frame passing;
    sgc_frame_counter *counters;
    size_t counter_count;
    sgc_frame_listener listener;
    void *context;
} sgc_bus;

sgc_bus *sgc_bus_new(double bit_rate, sgc_error *error);
void sgc_bus_free(sgc_bus *bus);

bool sgc_bus_attach(sgc_bus *bus, const sgc_member *member, sgc_model *model, sgc_error *error);

/* Adds a last counter, for a name such as "frames(2B0)". */
bool sgc_bus_count(sgc_bus *bus, const char *name, sgc_error *error);

/* Before an instant: all that happens up to its time. */
bool sgc_bus_run_until(sgc_bus *bus, int64_t ns, sgc_error *error);

/* After it: the slaves take what their cores have just announced. */
bool sgc_bus_poll(sgc_bus *bus, sgc_error *error);

#endif
