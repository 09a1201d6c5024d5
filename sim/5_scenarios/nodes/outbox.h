/* Frames that wait for the bus, in order. */
#ifndef SGC_NODES_OUTBOX_H
#define SGC_NODES_OUTBOX_H

#include <sigchain/canopen.h>

typedef struct {
    int64_t ns; /* from when it may go */
    sgc_frame frame;
    int sender;
} sgc_waiting_frame;

/* A ring. Its owner allocates `frames`. */
typedef struct {
    sgc_waiting_frame *frames;
    size_t room, first, count;
} sgc_outbox;

static inline bool sgc_outbox_add(sgc_outbox *box, sgc_waiting_frame waiting)
{
    if (box->count == box->room)
        return false;
    box->frames[(box->first + box->count++) % box->room] = waiting;
    return true;
}

static inline sgc_waiting_frame sgc_outbox_take(sgc_outbox *box)
{
    sgc_waiting_frame oldest = box->frames[box->first];
    box->first = (box->first + 1) % box->room;
    box->count--;
    return oldest;
}

#endif
