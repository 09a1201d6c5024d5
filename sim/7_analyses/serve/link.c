#include "7_analyses/serve/link.h"

#include "7_analyses/serve/socketcan.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

static bool is_passing(int failure)
{
    return failure == EAGAIN || failure == EINTR || failure == ENOBUFS || failure == ENETDOWN;
}

/* SocketCAN moves one frame in each call. */
void sgc_link_receive(sgc_link *link)
{
    link->received -= link->taken;
    memmove(link->input, link->input + link->taken, link->received);
    link->taken = 0;
    while (link->received + SGC_SOCKETCAN_BYTES <= sizeof link->input) {
        size_t room = link->kind == SGC_LINK_SOCKETCAN ? SGC_SOCKETCAN_BYTES : sizeof link->input - link->received;
        ssize_t count = read(link->descriptor, link->input + link->received, room);
        link->ended = count == 0 || (count < 0 && !is_passing(errno));
        link->used = link->used || count > 0;
        link->received += count > 0 ? (size_t)count : 0;
        if (count != (ssize_t)room)
            break;
    }
}

static bool queue(sgc_link *link, const char *bytes, size_t count)
{
    if (link->deaf)
        return true;
    if (link->unsent + count > sizeof link->output)
        return false;
    memcpy(link->output + link->unsent, bytes, count);
    link->unsent += count;
    return true;
}

static bool take_binary(sgc_link *link, sgc_frame *frame)
{
    bool found = false;
    for (; !found && link->taken + SGC_SOCKETCAN_BYTES <= link->received; link->taken += SGC_SOCKETCAN_BYTES)
        found = sgc_socketcan_parse(link->input + link->taken, frame);
    return found;
}

static bool take_text(sgc_link *link, sgc_frame *frame)
{
    sgc_slcan_result result = {0};
    while (!result.sends && link->taken < link->received) {
        result = sgc_slcan_take(&link->adapter, link->input[link->taken++]);
        if (result.reply)
            (void)queue(link, result.reply, strlen(result.reply)); /* one that does not read misses nothing by it */
    }
    *frame = result.frame;
    return result.sends;
}

bool sgc_link_take(sgc_link *link, sgc_frame *frame)
{
    return link->kind == SGC_LINK_SOCKETCAN ? take_binary(link, frame) : take_text(link, frame);
}

bool sgc_link_tell(sgc_link *link, const sgc_frame *frame)
{
    char bytes[SGC_SLCAN_LONGEST + 1];
    if (link->kind != SGC_LINK_SOCKETCAN)
        return link->adapter.mode == SGC_SLCAN_CLOSED || queue(link, bytes, sgc_slcan_format(frame, bytes));
    sgc_socketcan_format(frame, bytes);
    return queue(link, bytes, SGC_SOCKETCAN_BYTES);
}

void sgc_link_flush(sgc_link *link)
{
    size_t sent = 0;
    while (sent < link->unsent) {
        size_t part = link->kind == SGC_LINK_SOCKETCAN ? SGC_SOCKETCAN_BYTES : link->unsent - sent;
        ssize_t count = link->kind == SGC_LINK_TERMINAL
                            ? write(link->descriptor, link->output + sent, part)
                            : send(link->descriptor, link->output + sent, part, MSG_NOSIGNAL);
        link->deaf = count < 0 && !is_passing(errno);
        sent += count > 0 ? (size_t)count : 0;
        if (count != (ssize_t)part)
            break;
    }
    link->unsent = link->deaf ? 0 : link->unsent - sent;
    if (sent)
        memmove(link->output, link->output + sent, link->unsent);
}
