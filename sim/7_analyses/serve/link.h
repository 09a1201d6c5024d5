/* A client's connection: frames in and out through fixed buffers, without ever blocking. */
#ifndef SGC_SERVE_LINK_H
#define SGC_SERVE_LINK_H

#include "7_analyses/serve/slcan.h"

typedef enum { SGC_LINK_TCP, SGC_LINK_TERMINAL, SGC_LINK_SOCKETCAN } sgc_link_kind;

enum { SGC_LINK_INPUT = 4096, SGC_LINK_OUTPUT = 65536 };

/* All but the first two members are zero at the start. */
typedef struct {
    sgc_link_kind kind;
    int descriptor; /* does not block */
    sgc_slcan adapter;
    bool used;  /* the client has sent something */
    bool ended; /* the client will send no more */
    bool deaf;  /* nor can it be written to */
    size_t taken, received, unsent;
    char input[SGC_LINK_INPUT], output[SGC_LINK_OUTPUT];
} sgc_link;

/* Reads as much as there is room for. */
void sgc_link_receive(sgc_link *link);

/* The next frame that was received. It answers the commands that come before. */
bool sgc_link_take(sgc_link *link, sgc_frame *frame);

/* Queues a frame, if the client listens. False: there was no room, and the whole frame is lost to it. */
bool sgc_link_tell(sgc_link *link, const sgc_frame *frame);

/* Writes as much as the client takes. */
void sgc_link_flush(sgc_link *link);

#endif
