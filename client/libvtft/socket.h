/* Plain bytes over a connected socket, with no SIGPIPE. */
#ifndef VTFT_LIBVTFT_SOCKET_H
#define VTFT_LIBVTFT_SOCKET_H

#include <stdbool.h>
#include <sys/types.h>
#include <sys/uio.h>

/* What sending and receiving return in place of a count of bytes. */
enum { LINK_AGAIN = 0, LINK_LOST = -1 };

ssize_t vtft_socket_send(int fd, struct iovec *parts, size_t count);
ssize_t vtft_socket_receive(int fd, void *buffer, size_t size, bool may_block);

#endif
