/* The protocol: a count of bytes, those bytes, and one byte back when all have been read. */
#include <stdlib.h>
#include <sys/socket.h>
#include <unistd.h>

#include "peers.h"

static noreturn void serve(int fd)
{
    static char buffer[256 << 10];
    for (size_t left; read(fd, &left, sizeof left) == sizeof left;) {
        for (ssize_t got; left > 0; left -= (size_t)got)
            if ((got = read(fd, buffer, left < sizeof buffer ? left : sizeof buffer)) <= 0)
                _exit(EXIT_FAILURE);
        if (write(fd, "", 1) != 1)
            break;
    }
    _exit(EXIT_SUCCESS);
}

void bare_start(struct bare *bare)
{
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) != 0)
        die("cannot make a socket pair");
    *bare = (struct bare){.pid = process_fork(), .fd = ends[0]};
    if (bare->pid == 0)
        serve(ends[1]);
    close(ends[1]);
    /* As libvtft does, or the limit would be set too low. */
    setsockopt(bare->fd, SOL_SOCKET, SO_SNDBUF, &(int){1 << 20}, sizeof(int));
}

static void send_all(const struct bare *bare, const void *bytes, size_t size)
{
    if (send(bare->fd, bytes, size, MSG_NOSIGNAL) != (ssize_t)size)
        die("the bare socket's reader has gone");
}

void bare_send_frames(void *context, long count)
{
    struct bare *bare = context;
    size_t size = (size_t)count * frame_bytes(&bare->frame);
    send_all(bare, &size, sizeof size);
    for (long i = 0; i < count; i++) {
        frame_advance(&bare->frame);
        send_all(bare, bare->frame.words, frame_bytes(&bare->frame));
    }
    char answer;
    if (recv(bare->fd, &answer, 1, 0) != 1)
        die("the bare socket's reader has gone");
}

void bare_round_trips(void *context, long count)
{
    for (long i = 0; i < count; i++)
        bare_send_frames(context, 0);
}

void bare_stop(struct bare *bare)
{
    process_stop(bare->pid);
    close(bare->fd);
}
