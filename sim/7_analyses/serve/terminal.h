/* A pseudo-terminal that stands for an adapter's serial port. */
#ifndef SGC_SERVE_TERMINAL_H
#define SGC_SERVE_TERMINAL_H

#include <sigchain/base.h>

/* The server's side, which does not block; or -1. `path` gets the client's. */
int sgc_terminal_open(char *path, size_t size, sgc_error *error);

/* Readies it for the next client: raw, and without what the last one left unread. */
bool sgc_terminal_reset(const char *path);

#endif
