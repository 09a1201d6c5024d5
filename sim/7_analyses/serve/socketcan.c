#include "7_analyses/serve/socketcan.h"

#include "1_base/error.h"

#include <errno.h>
#include <net/if.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include <linux/can.h>

_Static_assert(sizeof(struct can_frame) == SGC_SOCKETCAN_BYTES, "a classic frame");

int sgc_socketcan_open(const char *interface, sgc_error *error)
{
    int descriptor = socket(PF_CAN, SOCK_RAW | SOCK_NONBLOCK | SOCK_CLOEXEC, CAN_RAW);
    if (descriptor < 0) {
        sgc_error_set_system(error, errno, "%.200s: this kernel offers no SocketCAN", interface);
        return -1;
    }
    struct sockaddr_can address = {.can_family = AF_CAN, .can_ifindex = (int)if_nametoindex(interface)};
    if (address.can_ifindex && bind(descriptor, (struct sockaddr *)&address, sizeof address) == 0)
        return descriptor;
    sgc_error_set_system(error, errno, "%.200s: cannot open it as a CAN interface", interface);
    close(descriptor);
    return -1;
}

bool sgc_socketcan_parse(const char bytes[SGC_SOCKETCAN_BYTES], sgc_frame *frame)
{
    struct can_frame raw;
    memcpy(&raw, bytes, sizeof raw);
    bool extended = raw.can_id & CAN_EFF_FLAG, remote = raw.can_id & CAN_RTR_FLAG;
    if (raw.can_id & CAN_ERR_FLAG || raw.can_dlc > CAN_MAX_DLEN)
        return false;
    *frame = (sgc_frame){raw.can_id & (extended ? CAN_EFF_MASK : CAN_SFF_MASK), raw.can_dlc, remote, extended, {0}};
    memcpy(frame->data, raw.data, remote ? 0 : raw.can_dlc);
    return true;
}

void sgc_socketcan_format(const sgc_frame *frame, char bytes[SGC_SOCKETCAN_BYTES])
{
    struct can_frame raw = {.can_id =
                                frame->id | (frame->extended ? CAN_EFF_FLAG : 0) | (frame->remote ? CAN_RTR_FLAG : 0),
                            .can_dlc = frame->length};
    memcpy(raw.data, frame->data, frame->remote ? 0 : frame->length);
    memcpy(bytes, &raw, sizeof raw);
}
