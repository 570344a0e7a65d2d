/* A temporary folder that goes with this program, however that ends: a second process waits to
 * remove it. */
#ifndef VTFT_CLI_SESSION_PRIVATE_FOLDER_H
#define VTFT_CLI_SESSION_PRIVATE_FOLDER_H

#include <stdbool.h>
#include <sys/types.h>

#include "address.h"

/* Zero is none. The path is short enough for a socket inside it. */
struct private_folder {
    char path[SOCKET_PATH_SIZE - 16];
    pid_t sweeper;
    int lifeline; /* the sweeper acts when this closes, here and in what we have forked */
};

/* On failure, errno says why. Call it before opening what the sweeper must not hold open. */
bool private_folder_make(struct private_folder *folder);

/* With the files in it. */
void private_folder_remove(struct private_folder *folder);

#endif
