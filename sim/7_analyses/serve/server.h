/* A scenario's CAN bus, paced by the clock and open to real masters. docs/canopen.md has the protocol and the limits.
 *
 *   sgc_server *server = sgc_server_new(scenario, NULL, &error);
 *   const char *address = sgc_server_open_tcp(server, "127.0.0.1:0", &error);
 *   while (sgc_server_turn(server, &error) == SGC_MORE)
 *       ;
 */
#ifndef SGC_SERVE_SERVER_H
#define SGC_SERVE_SERVER_H

#include "7_analyses/expectations/gauge.h"

#include <sigchain/bus.h>
#include <sigchain/verify.h>

typedef struct sgc_server sgc_server;

typedef struct {
    /* Each is "NAME=N", or all are "N": one for each device in order, or for a lone model one for each copy of it. If
     * neither these nor the scenario number any device, each has its usual number.
     */
    const char *const *nodes;
    size_t node_count;
    double speed;              /* simulated seconds in a second; 0 stands for 1 */
    bool keeps_duration;       /* otherwise the scenario's duration does not end the run */
    const char *const *probes; /* the columns of a row; without any, the scenario's */
    size_t probe_count;
    bool judges; /* the rows are held against the scenario's expectations */
} sgc_server_options;

/* It works on a copy of the scenario. `options` may be NULL. */
sgc_server *sgc_server_new(const sgc_scenario *scenario, const sgc_server_options *options, sgc_error *error);
void sgc_server_free(sgc_server *server);

/* The columns that an observer gets, and the rate of the rows. */
const sgc_simulation_info *sgc_server_describe(const sgc_server *server);

/* It is called between the rows, so it must be quick. A row that it refuses ends the run. */
typedef struct {
    bool (*row)(void *context, double t, const double *row, sgc_error *error);
    sgc_frame_listener frame;
    void *context;
} sgc_server_observer;

void sgc_server_observe(sgc_server *server, sgc_server_observer observer);

/* The number of each node and the type of its device, and 0 past the last. */
int sgc_server_node(const sgc_server *server, size_t index, const char **type);

/* The ways in, each to be opened at most once. The first two speak slcan, and return what a client opens: "HOST:PORT"
 * or a path, which the server owns. The address is "[HOST:]PORT", by default on 127.0.0.1, and port 0 picks a free one.
 */
const char *sgc_server_open_tcp(sgc_server *server, const char *address, sgc_error *error);
const char *sgc_server_open_terminal(sgc_server *server, sgc_error *error);
bool sgc_server_open_socketcan(sgc_server *server, const char *interface, sgc_error *error);

/* Waits for the clock, for at most 10 ms, then serves the clients and simulates what is due. The clock starts with the
 * first call. Nothing that a client does makes it block or fail.
 */
sgc_next sgc_server_turn(sgc_server *server, sgc_error *error);

/* The expectations against the rows so far, as checks: none unless it judges. The caller frees them. */
sgc_verification *sgc_server_judge(sgc_server *server, bool strict, sgc_error *error);

/* After that, one for each expectation; all zero if it was not judged. `served` gets the copy that they are about. */
const sgc_reading *sgc_server_readings(const sgc_server *server, const sgc_scenario **served);

/* As sgc_simulation_note, and with what the clients lost and the clock slipped. */
const char *sgc_server_note(sgc_server *server, size_t index);

#endif
