/* The token and the TLS identity, and the files that they come from. */
#ifndef VTFT_DAEMON_CREDENTIALS_H
#define VTFT_DAEMON_CREDENTIALS_H

#include "tls.h"
#include "token.h"

struct credentials {
    const char *token_file, *certificate_file, *key_file; /* each may be NULL */
    struct token token;
    struct tls_identity *tls; /* or NULL */
    int64_t seconds_to_check;
};

/* On failure it logs why, and changes nothing. */
bool credentials_load(struct credentials *credentials);

/* Once a second. Warns daily of a certificate that has expired or soon will. */
void credentials_upkeep(struct credentials *credentials);

#endif
