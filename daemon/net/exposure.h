/* Who may reach a listener, and what must then protect it. */
#ifndef VTFT_DAEMON_EXPOSURE_H
#define VTFT_DAEMON_EXPOSURE_H

#include <stdbool.h>
#include <sys/socket.h>

struct protection {
    bool has_token, has_tls, allows_plaintext;
};

/* Returns NULL if the daemon may listen there, or why not. */
const char *exposure_check(const struct sockaddr *address, struct protection protection);

#endif
