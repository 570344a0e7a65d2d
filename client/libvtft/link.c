#include "link.h"

#include <poll.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <unistd.h>

#include "deadline.h"
#include "tls.h"

void vtft_link_close(struct link *link)
{
    if (link->tls)
        vtft_tls_close(link->tls);
    if (link->fd >= 0)
        close(link->fd);
    link->tls = NULL;
    link->fd = -1;
}

void vtft_link_set_timeout(struct link *link, int timeout_ms)
{
    struct timeval timeout = {.tv_sec = timeout_ms / 1000, .tv_usec = timeout_ms % 1000 * 1000};
    setsockopt(link->fd, SOL_SOCKET, SO_RCVTIMEO, &timeout, sizeof timeout);
}

ssize_t vtft_link_send(struct link *link, struct iovec *parts, size_t count)
{
    return link->tls ? vtft_tls_send(link->tls, parts->iov_base, parts->iov_len)
                     : vtft_socket_send(link->fd, parts, count);
}

ssize_t vtft_link_receive(struct link *link, void *buffer, size_t size, bool may_block)
{
    return link->tls ? vtft_tls_receive(link->tls, buffer, size)
                     : vtft_socket_receive(link->fd, buffer, size, may_block);
}

int vtft_link_wait(struct link *link, short events, int64_t deadline)
{
    if (link->tls && vtft_tls_has_input(link->tls))
        return POLLIN;
    return vtft_deadline_poll(link->fd, events, deadline);
}
