/* From an address to an open link. */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/un.h>

#include "deadline.h"
#include "link.h"
#include "tls.h"
#include "vtft.h"

#define NOT_IN_GROUP                                                                               \
    "permission denied; join the group vtft (sudo usermod -aG vtft \"$USER\"), and log in again"

enum { BACKLOG_RETRY_MS = 5, SEND_BUFFER_BYTES = 1 << 20 };

static int unreachable(const struct link *link, const char *reason, struct failure *why)
{
    return vtft_failure_set(why, VTFT_ERROR_UNREACHABLE, "cannot reach vtftd at %s: %s",
                            link->address, reason);
}

/* Returns 0 or an errno value. */
static int connect_by(int fd, const void *peer, socklen_t size, int64_t deadline)
{
    int error;
    /* A Unix socket whose backlog is full offers nothing to poll for. */
    while ((error = connect(fd, peer, size) == 0 ? 0 : errno) == EAGAIN) {
        if (vtft_deadline_passed(deadline))
            return ETIMEDOUT;
        poll(NULL, 0, BACKLOG_RETRY_MS);
    }
    if (error != EINPROGRESS)
        return error;
    if (!vtft_deadline_poll(fd, POLLOUT, deadline))
        return ETIMEDOUT;
    socklen_t error_size = sizeof error;
    return getsockopt(fd, SOL_SOCKET, SO_ERROR, &error, &error_size) == 0 ? error : errno;
}

/* Returns 0 or an errno value. */
static int open_socket(struct link *link, int family, const void *peer, socklen_t size,
                       int timeout_ms)
{
    link->fd = socket(family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (link->fd < 0)
        return errno;
    int error = connect_by(link->fd, peer, size, vtft_deadline_after(timeout_ms));
    if (error)
        vtft_link_close(link);
    return error;
}

/* Unlike TCP's, a Unix socket's buffer does not grow by itself, and the default holds so few frames
 * that the two ends keep waking each other. The kernel caps this at net.core.wmem_max. */
static void widen_send_buffer(int fd)
{
    setsockopt(fd, SOL_SOCKET, SO_SNDBUF, &(int){SEND_BUFFER_BYTES}, sizeof(int));
}

static int dial_unix(struct link *link, const char *path, int timeout_ms, struct failure *why)
{
    struct sockaddr_un peer = {.sun_family = AF_UNIX};
    snprintf(peer.sun_path, sizeof peer.sun_path, "%s", path);
    int error = open_socket(link, AF_UNIX, &peer, sizeof peer, timeout_ms);
    if (error == EACCES && strcmp(link->address, SYSTEM_ADDRESS) == 0)
        return unreachable(link, NOT_IN_GROUP, why);
    if (error)
        return unreachable(link, strerror(error), why);
    widen_send_buffer(link->fd);
    return VTFT_OK;
}

static int dial_tcp(struct link *link, const struct address *address, int timeout_ms,
                    struct failure *why)
{
    char port[sizeof "65535"];
    snprintf(port, sizeof port, "%u", (unsigned)address->port);
    const struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV};
    struct addrinfo *peers;
    int error = getaddrinfo(address->host, port, &hints, &peers);
    if (error)
        return unreachable(link, error == EAI_SYSTEM ? strerror(errno) : gai_strerror(error), why);

    for (const struct addrinfo *peer = peers; peer && link->fd < 0; peer = peer->ai_next)
        error = open_socket(link, peer->ai_family, peer->ai_addr, peer->ai_addrlen, timeout_ms);
    freeaddrinfo(peers);
    if (error)
        return unreachable(link, strerror(error), why);

    /* Writes are gathered already, so Nagle's delay would only slow round trips. */
    setsockopt(link->fd, IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    return VTFT_OK;
}

static int start_tls(struct link *link, const char *host, const struct link_settings *settings,
                     struct failure *why)
{
    struct failure reason;
    link->tls = vtft_tls_open(link->fd, host, settings, &reason);
    if (link->tls)
        return VTFT_OK;
    vtft_link_close(link);
    if (reason.status == VTFT_ERROR_UNREACHABLE)
        return unreachable(link, reason.text, why);
    *why = reason;
    return why->status;
}

static int adopt_descriptor(struct link *link, const char *digits, struct failure *why)
{
    char *end;
    long fd = strtol(digits, &end, 10);
    if (*digits < '0' || *digits > '9' || *end || fd > INT_MAX)
        return vtft_failure_set(
            why, VTFT_ERROR_INVALID,
            "bad address '%s': a descriptor's number must follow fd:", link->address);

    int type;
    socklen_t type_size = sizeof type;
    if (getsockopt((int)fd, SOL_SOCKET, SO_TYPE, &type, &type_size) != 0)
        return unreachable(link, strerror(errno), why);
    if (type != SOCK_STREAM)
        return unreachable(link, "it is not a stream socket", why);
    link->fd = (int)fd;
    fcntl(link->fd, F_SETFD, FD_CLOEXEC);
    widen_send_buffer(link->fd);
    return VTFT_OK;
}

static int dial(struct link *link, const char *text, const struct link_settings *settings,
                struct failure *why)
{
    snprintf(link->address, sizeof link->address, "%s", text);
    if (strncmp(text, "fd:", strlen("fd:")) == 0)
        return adopt_descriptor(link, text + strlen("fd:"), why);

    struct address address;
    const char *problem = vtft_address_parse(text, &address);
    if (problem)
        return vtft_failure_set(why, VTFT_ERROR_INVALID, "bad address '%s': %s", link->address,
                                problem);
    if (address.transport == TRANSPORT_UNIX)
        return dial_unix(link, address.path, settings->timeout_ms, why);

    int status = dial_tcp(link, &address, settings->timeout_ms, why);
    if (status == VTFT_OK && address.transport == TRANSPORT_TLS)
        return start_tls(link, address.host, settings, why);
    return status;
}

static int dial_user_socket(struct link *link, int timeout_ms, struct failure *why)
{
    vtft_address_of_user(link->address);
    struct address address;
    const char *problem = vtft_address_parse(link->address, &address);
    if (problem)
        return unreachable(link, problem, why);
    if (!vtft_address_folder_is_private(&address))
        return unreachable(link, "its folder is missing or not private", why);
    return dial_unix(link, address.path, timeout_ms, why);
}

static int dial_defaults(struct link *link, const struct link_settings *settings,
                         struct failure *why)
{
    struct failure of_user, of_system;
    if (dial_user_socket(link, settings->timeout_ms, &of_user) == VTFT_OK ||
        dial(link, SYSTEM_ADDRESS, settings, &of_system) == VTFT_OK)
        return VTFT_OK;
    if (strstr(of_system.text, NOT_IN_GROUP))
        return unreachable(link, NOT_IN_GROUP, why);
    return vtft_failure_set(why, VTFT_ERROR_UNREACHABLE,
                            "%s; %s; start vtftd, set VTFT_ADDRESS, or run under 'vtft exec'",
                            of_user.text, of_system.text);
}

int vtft_link_open(struct link *link, const struct link_settings *settings, struct failure *why)
{
    int status = settings->address ? dial(link, settings->address, settings, why)
                                   : dial_defaults(link, settings, why);
    if (status != VTFT_OK)
        return status;

    /* From here on, each send and receive says for itself whether it may block. */
    fcntl(link->fd, F_SETFL, 0);
    vtft_link_set_timeout(link, settings->timeout_ms);
    return VTFT_OK;
}
