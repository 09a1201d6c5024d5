#include "7_analyses/serve/tcp.h"

#include "1_base/error.h"
#include "1_base/number.h"

#include <errno.h>
#include <fcntl.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

/* The kernel would let it grow to megabytes of old frames for a client that has stopped reading. */
enum { SEND_BUFFER = 65536 };

static bool set_option(int descriptor, int level, int name, int value)
{
    return setsockopt(descriptor, level, name, &value, sizeof value) == 0;
}

static bool resolve(const char *address, struct addrinfo **found, sgc_error *error)
{
    const char *colon = strrchr(address, ':');
    char host[256] = "127.0.0.1";
    int64_t port;
    if (!sgc_parse_integer(colon ? colon + 1 : address, 0, UINT16_MAX, &port, error))
        return SGC_FAIL(error, "write HOST:PORT or PORT, with a port from 0 to 65535");
    int length = colon ? (int)(colon - address) : 0, bracket = length > 2 && *address == '[' && colon[-1] == ']';
    if (length && snprintf(host, sizeof host, "%.*s", length - 2 * bracket, address + bracket) >= (int)sizeof host)
        return SGC_FAIL(error, "the host's name is too long");
    const struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    int failure = getaddrinfo(host, SGC_NUMBER((double)port), &hints, found);
    if (!failure)
        return true;
    int cause = errno;
    sgc_error_set(error, "%s", gai_strerror(failure));
    if (failure == EAI_SYSTEM)
        sgc_error_set_errno(error, cause);
    else if (failure == EAI_MEMORY)
        sgc_error_set_errno(error, ENOMEM);
    return false;
}

/* A client may take "localhost" for IPv4 alone. */
static const struct addrinfo *prefer_ipv4(const struct addrinfo *found)
{
    for (const struct addrinfo *each = found; each; each = each->ai_next)
        if (each->ai_family == AF_INET)
            return each;
    return found;
}

static bool describe(int descriptor, char *text, size_t size)
{
    struct sockaddr_storage address = {0};
    socklen_t length = sizeof address;
    char host[64], port[8];
    return getsockname(descriptor, (struct sockaddr *)&address, &length) == 0 &&
           getnameinfo((struct sockaddr *)&address, length, host, sizeof host, port, sizeof port,
                       NI_NUMERICHOST | NI_NUMERICSERV) == 0 &&
           snprintf(text, size, address.ss_family == AF_INET6 ? "[%s]:%s" : "%s:%s", host, port) > 0;
}

int sgc_tcp_listen(const char *address, char *bound, size_t size, sgc_error *error)
{
    struct addrinfo *found;
    if (!resolve(address, &found, error)) {
        sgc_error_locate(error, "%.200s", address);
        return -1;
    }
    const struct addrinfo *at = prefer_ipv4(found);
    int descriptor = socket(at->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    bool listening = descriptor >= 0 && set_option(descriptor, SOL_SOCKET, SO_REUSEADDR, 1) &&
                     bind(descriptor, at->ai_addr, at->ai_addrlen) == 0 && listen(descriptor, SOMAXCONN) == 0 &&
                     describe(descriptor, bound, size);
    if (!listening)
        sgc_error_set_system(error, errno, "%.200s: cannot listen", address);
    if (!listening && descriptor >= 0)
        close(descriptor);
    freeaddrinfo(found);
    return listening ? descriptor : -1;
}

int sgc_tcp_accept(int listener)
{
    int descriptor = accept(listener, NULL, NULL);
    if (descriptor < 0 || (fcntl(descriptor, F_SETFL, O_NONBLOCK) == 0 && fcntl(descriptor, F_SETFD, FD_CLOEXEC) == 0 &&
                           set_option(descriptor, IPPROTO_TCP, TCP_NODELAY, 1) &&
                           set_option(descriptor, SOL_SOCKET, SO_SNDBUF, SEND_BUFFER)))
        return descriptor;
    close(descriptor);
    return -1;
}
