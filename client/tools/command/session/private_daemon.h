/* A vtftd for one run. It stops by itself when our connection closes, so it cannot outlive us. */
#ifndef VTFT_CLI_SESSION_PRIVATE_DAEMON_H
#define VTFT_CLI_SESSION_PRIVATE_DAEMON_H

#include <stdbool.h>
#include <sys/types.h>

#include "address.h"

/* Zero is none. */
struct private_daemon {
    pid_t pid;
    char own_address[24];                   /* fd:N */
    char shared_address[ADDRESS_TEXT_SIZE]; /* for other programs, or "" */
};

/* Unless `folder` is "", it also listens on a socket there. On failure it has said why. */
bool private_daemon_start(struct private_daemon *daemon, const char *folder);

/* Call it once the connection is closed. False, having said so, if the daemon ended badly. */
bool private_daemon_reap(struct private_daemon *daemon);

#endif
