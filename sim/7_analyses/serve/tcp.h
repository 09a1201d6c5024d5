/* Listening on TCP. Each function returns a descriptor that does not block, or -1. */
#ifndef SGC_SERVE_TCP_H
#define SGC_SERVE_TCP_H

#include <sigchain/base.h>

/* `address` is "[HOST:]PORT". `bound` gets what it came to, in numbers. */
int sgc_tcp_listen(const char *address, char *bound, size_t size, sgc_error *error);

int sgc_tcp_accept(int listener);

#endif
