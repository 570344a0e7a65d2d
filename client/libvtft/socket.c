#include "socket.h"

#include <errno.h>
#include <sys/socket.h>

static ssize_t outcome(ssize_t result)
{
    if (result > 0)
        return result;
    return result < 0 && (errno == EAGAIN || errno == EINTR) ? LINK_AGAIN : LINK_LOST;
}

ssize_t vtft_socket_send(int fd, struct iovec *parts, size_t count)
{
    const int flags = MSG_NOSIGNAL | MSG_DONTWAIT;
    if (count == 1)
        return outcome(send(fd, parts->iov_base, parts->iov_len, flags));
    /* The count is a size_t in glibc, and an int in musl. */
    struct msghdr message = {.msg_iov = parts, .msg_iovlen = (unsigned short)count};
    return outcome(sendmsg(fd, &message, flags));
}

ssize_t vtft_socket_receive(int fd, void *buffer, size_t size, bool may_block)
{
    return outcome(recv(fd, buffer, size, may_block ? 0 : MSG_DONTWAIT));
}
