#include "7_analyses/serve/hub.h"

#include "1_base/error.h"
#include "7_analyses/serve/tcp.h"
#include "7_analyses/serve/terminal.h"

#include <errno.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

/* Of one client's frames. More than pass in a millisecond, so that it can fill the bus, and few enough that it cannot
 * keep another client waiting. The rest stay in its connection, which holds it back.
 */
enum { MOST_WAITING = 32 };

/* For a client that closes its sending side and then reads, as netcat does. */
static const double ANSWER_S = 0.05;

bool sgc_hub_add(sgc_hub *hub, sgc_link_kind kind, int descriptor, sgc_error *error)
{
    size_t place = 0;
    while (place < SGC_MOST_CLIENTS && hub->clients[place])
        place++;
    sgc_client *client = place < SGC_MOST_CLIENTS ? sgc_allocate(1, sizeof *client, error) : NULL;
    if (!client) {
        close(descriptor);
        return place == SGC_MOST_CLIENTS && SGC_FAIL(error, "there are %d clients already", SGC_MOST_CLIENTS);
    }
    client->link.kind = kind;
    client->link.descriptor = descriptor;
    hub->clients[place] = client;
    return true;
}

static void admit(sgc_hub *hub)
{
    sgc_error unused;
    int descriptor = sgc_tcp_accept(hub->listener);
    if (descriptor >= 0 && !sgc_hub_add(hub, SGC_LINK_TCP, descriptor, &unused))
        hub->turned_away++;
}

bool sgc_hub_receive(sgc_hub *hub, sgc_error *error)
{
    struct pollfd watched[SGC_MOST_CLIENTS + 1] = {{hub->listener, POLLIN, 0}};
    sgc_link *links[SGC_MOST_CLIENTS + 1];
    nfds_t count = 1;
    for (size_t i = 0; i < SGC_MOST_CLIENTS; i++) {
        if (hub->clients[i] && !hub->clients[i]->link.ended) {
            links[count] = &hub->clients[i]->link;
            watched[count++] = (struct pollfd){hub->clients[i]->link.descriptor, POLLIN, 0};
        }
    }
    if (poll(watched, count, 0) < 0)
        return errno == EINTR || SGC_FAIL_SYSTEM(error, errno, "cannot wait for clients");
    for (nfds_t i = 1; i < count; i++)
        if (watched[i].revents)
            sgc_link_receive(links[i]);
    if (watched[0].revents)
        admit(hub);
    return true;
}

bool sgc_hub_offer(sgc_hub *hub, sgc_simulation *simulation, sgc_error *error)
{
    for (int i = 0; i < SGC_MOST_CLIENTS; i++) {
        sgc_client *client = hub->clients[i];
        sgc_frame frame;
        while (client && client->waiting < MOST_WAITING && sgc_link_take(&client->link, &frame)) {
            sgc_next sent = sgc_simulation_send(simulation, 0, &frame, i + 1, error);
            if (sent == SGC_FAILED)
                return false;
            client->waiting += sent == SGC_MORE;
            hub->lost += sent == SGC_END;
        }
    }
    return true;
}

void sgc_hub_hear(void *context, const sgc_passed_frame *passed)
{
    sgc_hub *hub = context;
    for (int i = 0; i < SGC_MOST_CLIENTS; i++) {
        sgc_client *client = hub->clients[i];
        if (client && passed->sender == i + 1) {
            client->waiting--;
            client->stays_to = passed->t + ANSWER_S;
        } else if (client) {
            hub->lost += !sgc_link_tell(&client->link, &passed->frame);
        }
    }
}

static void let_go(sgc_hub *hub, size_t place)
{
    close(hub->clients[place]->link.descriptor);
    free(hub->clients[place]);
    hub->clients[place] = NULL;
}

/* The terminal reads as ended for as long as nobody has it open. */
static void await_next_user(sgc_link *link, const char *path)
{
    if (link->used)
        (void)sgc_terminal_reset(path); /* failing that, the next one finds old frames */
    link->adapter = (sgc_slcan){0};
    link->used = link->ended = link->deaf = false;
    link->taken = link->received = link->unsent = 0;
}

void sgc_hub_flush(sgc_hub *hub, double t)
{
    for (size_t i = 0; i < SGC_MOST_CLIENTS; i++) {
        sgc_client *client = hub->clients[i];
        if (!client)
            continue;
        sgc_link_flush(&client->link);
        if (!client->link.ended || client->link.taken < client->link.received)
            continue;
        if (client->link.kind == SGC_LINK_TERMINAL)
            await_next_user(&client->link, hub->terminal);
        else if (!client->waiting && t >= client->stays_to)
            let_go(hub, i);
    }
}

void sgc_hub_close(sgc_hub *hub)
{
    for (size_t i = 0; i < SGC_MOST_CLIENTS; i++)
        if (hub->clients[i])
            let_go(hub, i);
    if (hub->listener >= 0)
        close(hub->listener);
}
