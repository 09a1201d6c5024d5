/* The clients of a simulation's bus. Each hears the nodes and the other clients. */
#ifndef SGC_SERVE_HUB_H
#define SGC_SERVE_HUB_H

#include "7_analyses/serve/link.h"

#include <sigchain/bus.h>

enum { SGC_MOST_CLIENTS = 64 };

typedef struct {
    sgc_link link;
    unsigned waiting; /* its frames that have not passed yet */
    double stays_to;  /* the simulated time until which it may expect an answer */
} sgc_client;

typedef struct {
    sgc_client *clients[SGC_MOST_CLIENTS]; /* NULL where a place is free. A frame's sender is the index plus 1 */
    int listener;                          /* or -1 */
    char address[80], terminal[80];
    uint64_t lost, turned_away;
} sgc_hub;

/* Takes the descriptor over, also when it fails. */
bool sgc_hub_add(sgc_hub *hub, sgc_link_kind kind, int descriptor, sgc_error *error);

/* Lets new clients in, and reads from all. */
bool sgc_hub_receive(sgc_hub *hub, sgc_error *error);

/* Offers the bus a share of what each has sent. */
bool sgc_hub_offer(sgc_hub *hub, sgc_simulation *simulation, sgc_error *error);

/* An sgc_frame_listener. */
void sgc_hub_hear(void *context, const sgc_passed_frame *passed);

/* Writes to all, and lets go of those that have left by the simulated time `t`. */
void sgc_hub_flush(sgc_hub *hub, double t);

void sgc_hub_close(sgc_hub *hub);

#endif
