#include "socket.h"

#include <stdio.h>

void socket_init(union socket *socket, uv_loop_t *loop, bool is_unix, void *owner)
{
    if (is_unix)
        uv_pipe_init(loop, &socket->pipe, 0);
    else
        uv_tcp_init(loop, &socket->tcp);
    socket->handle.data = owner;
}

int socket_open(union socket *socket, int fd)
{
    return socket->handle.type == UV_TCP ? uv_tcp_open(&socket->tcp, fd)
                                         : uv_pipe_open(&socket->pipe, fd);
}

int socket_descriptor(const union socket *socket)
{
    uv_os_fd_t fd = -1;
    uv_fileno(&socket->handle, &fd);
    return fd;
}

void socket_describe_peer(const union socket *socket, char *text, size_t size)
{
    int fd = socket_descriptor(socket);
    if (socket->handle.type != UV_TCP) {
        struct ucred peer = {0};
        getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &peer, &(socklen_t){sizeof peer});
        snprintf(text, size, "process %d", peer.pid);
        return;
    }
    struct sockaddr_storage name;
    socklen_t length = sizeof name;
    char host[INET6_ADDRSTRLEN] = "?", port[sizeof "65535"] = "?";
    if (getpeername(fd, (struct sockaddr *)&name, &length) == 0)
        getnameinfo((struct sockaddr *)&name, length, host, sizeof host, port, sizeof port,
                    NI_NUMERICHOST | NI_NUMERICSERV);
    snprintf(text, size, "%s port %s", host, port);
}

static int option_of(int fd, int name)
{
    int value = 0;
    getsockopt(fd, SOL_SOCKET, name, &value, &(socklen_t){sizeof value});
    return value;
}

bool socket_is_listening(int fd)
{
    return option_of(fd, SO_TYPE) == SOCK_STREAM && option_of(fd, SO_ACCEPTCONN);
}

bool socket_is_local(int fd)
{
    return option_of(fd, SO_DOMAIN) == AF_UNIX;
}

bool socket_is_connected(int fd)
{
    struct sockaddr_storage name;
    return option_of(fd, SO_TYPE) == SOCK_STREAM &&
           getpeername(fd, (struct sockaddr *)&name, &(socklen_t){sizeof name}) == 0;
}
