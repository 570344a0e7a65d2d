/* The byte stream to a daemon, plain or TLS. It knows nothing of messages. */
#ifndef VTFT_LIBVTFT_LINK_H
#define VTFT_LIBVTFT_LINK_H

#include <stdint.h>

#include "address.h"
#include "failure.h"
#include "socket.h"

struct link {
    int fd; /* -1 until it is open */
    struct tls *tls;
    char address[ADDRESS_TEXT_SIZE];
};

struct link_settings {
    const char *address; /* NULL tries the per-user socket, then the system's */
    const char *ca;      /* NULL is the system's store */
    int timeout_ms;
};

int vtft_link_open(struct link *link, const struct link_settings *settings, struct failure *why);
void vtft_link_close(struct link *link);

/* Bounds a vtft_link_receive() that blocks. */
void vtft_link_set_timeout(struct link *link, int timeout_ms);

/* Never blocks. After LINK_AGAIN, the next call must offer the same bytes. */
ssize_t vtft_link_send(struct link *link, struct iovec *parts, size_t count);
/* `may_block` saves a poll. It is a hint: LINK_AGAIN can still come at any time. */
ssize_t vtft_link_receive(struct link *link, void *buffer, size_t size, bool may_block);

/* Returns the poll() events that are ready, or 0 at the deadline. */
int vtft_link_wait(struct link *link, short events, int64_t deadline);

#endif
