/* libuv's two kinds of stream socket as one. */
#ifndef VTFT_DAEMON_SOCKET_H
#define VTFT_DAEMON_SOCKET_H

#include <stdbool.h>
#include <uv.h>

union socket {
    uv_handle_t handle;
    uv_stream_t stream;
    uv_pipe_t pipe;
    uv_tcp_t tcp;
};

void socket_init(union socket *socket, uv_loop_t *loop, bool is_unix, void *owner);

/* Takes over an open descriptor. Returns libuv's result. */
int socket_open(union socket *socket, int fd);
int socket_descriptor(const union socket *socket);

/* "process 1234" or "192.0.2.1 port 50000". */
void socket_describe_peer(const union socket *socket, char *text, size_t size);

/* What an inherited descriptor is. */
bool socket_is_listening(int fd);
bool socket_is_local(int fd);
bool socket_is_connected(int fd);

#endif
