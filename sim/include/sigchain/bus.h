/* The CAN bus of a simulation. A device is on it once it has a node number: sgc_scenario_set(scenario, "io.node", "48",
 * ...). It then starts pre-operational, as the real one does. docs/canopen.md has the rest.
 */
#ifndef SIGCHAIN_BUS_H
#define SIGCHAIN_BUS_H

#include <sigchain/canopen.h>
#include <sigchain/simulation.h>

SGC_BEGIN_DECLS

/* "125k", "1M", "500000": from 10 k to 1 Mbit/s. By default 1 M. */
bool sgc_scenario_set_bit_rate(sgc_scenario *scenario, const char *rate, sgc_error *error);

/* Puts a frame on the bus at a time: "000#0130", or "730#R every 100ms until 2s". */
bool sgc_scenario_send(sgc_scenario *scenario, const char *time, const char *frame, sgc_error *error);

/* Puts the frames of a CAN log on the bus, but for those that a simulated node sends itself. */
bool sgc_scenario_replay(sgc_scenario *scenario, const char *path, sgc_error *error);

enum { SGC_SENT_BY_SCENARIO = -1 };

/* A frame that has passed over the bus. */
typedef struct {
    double t; /* when it ended, in seconds from 0 */
    sgc_frame frame;
    int sender;    /* as given to sgc_simulation_send, or 0 for a node, or SGC_SENT_BY_SCENARIO */
    unsigned bits; /* that it took, with its stuff bits and the gap after it */
} sgc_passed_frame;

typedef void (*sgc_frame_listener)(void *context, const sgc_passed_frame *passed);

/* From within sgc_simulation_next, it hears each frame up to the row's time. NULL ends that. It must not call the
 * simulation. */
void sgc_simulation_listen(sgc_simulation *simulation, sgc_frame_listener listener, void *context);

/* Offers a frame to the bus at a time, or at once if that has passed. Frames from outside go out in the order given,
 * and contend with the nodes' by their identifiers. `sender` is not 0. SGC_END: 4,096 frames wait already, and this one
 * was not taken.
 */
sgc_next sgc_simulation_send(sgc_simulation *simulation, double t, const sgc_frame *frame, int sender,
                             sgc_error *error);

SGC_END_DECLS

#endif
