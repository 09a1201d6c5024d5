/* Linux's CAN sockets. */
#ifndef SGC_SERVE_SOCKETCAN_H
#define SGC_SERVE_SOCKETCAN_H

#include <sigchain/base.h>
#include <sigchain/canopen.h>

enum { SGC_SOCKETCAN_BYTES = 16 };

/* A raw socket on an existing interface, which does not block; or -1. */
int sgc_socketcan_open(const char *interface, sgc_error *error);

/* False for an error frame, or one that is not valid. */
bool sgc_socketcan_parse(const char bytes[SGC_SOCKETCAN_BYTES], sgc_frame *frame);
void sgc_socketcan_format(const sgc_frame *frame, char bytes[SGC_SOCKETCAN_BYTES]);

#endif
