/* The way to vtft-linux. Nothing is kept between calls, so any thread, signal handler or child of
 * fork() can make one. */
#ifndef VTFT_PRELOAD_BRIDGE_H
#define VTFT_PRELOAD_BRIDGE_H

#include <sys/uio.h>

#include "calls.h"

const char *bridge_folder(void);
struct shared_page *bridge_page(void);

/* Its kind is FILE_FOREIGN if the descriptor is not the bridge's. Leaves errno as it was. */
struct file_name bridge_file_name(int fd);

enum { NO_FILE = -1 };

struct exchange {
    struct call call;
    /* What follows the call and its answer. The first piece of each is left for the bridge. */
    struct iovec *sent, *received;
    int sent_count, received_count;

    struct answer answer;
    int descriptor; /* that came with the answer, or -1 */
};

/* These return the result, or -1 with errno set. Only a sleep is interrupted by signals. */
long bridge_exchange(int file, struct exchange *exchange);
long bridge_call(int file, struct call call, const void *sent, size_t sent_size, void *received,
                 size_t received_size);

/* Returns once all earlier writes have taken effect, and leaves errno as it was. */
void bridge_settle(void);

#endif
