/* The token and the TLS identity, and the files that they come from. */
#ifndef VTFT_DAEMON_CREDENTIALS_H
#define VTFT_DAEMON_CREDENTIALS_H

#include "tls.h"
#include "token.h"

struct credentials {
    const char *token_file, *certificate_file, *key_file; /* each may be NULL */
    struct token token;
    struct tls_identity *tls; /* or NULL */
};

/* On failure it logs why, and what could not be loaded stays as it was. */
bool credentials_load(struct credentials *credentials);

#endif
