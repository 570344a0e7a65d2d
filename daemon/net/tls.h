/* TLS as a filter between buffers: it knows no socket. */
#ifndef VTFT_DAEMON_TLS_H
#define VTFT_DAEMON_TLS_H

#include "bytes.h"

/* A certificate and its key. Sessions outlive the identity that they began with. */
struct tls_identity;

/* On failure it logs why. OpenSSL stays uninitialised until this is called. */
struct tls_identity *tls_identity_load(const char *certificate_path, const char *key_path);
void tls_identity_destroy(struct tls_identity *identity);

/* Seconds from now, for the whole chain. Either may be negative. */
struct validity {
    int64_t begins_s, ends_s;
};

struct validity tls_identity_validity(const struct tls_identity *identity);

struct tls_session;

struct tls_session *tls_session_create(struct tls_identity *identity);
void tls_session_destroy(struct tls_session *session);

/* Adds to `plain` what `wire` completes. Returns NULL, or why the session has failed. */
const char *tls_decrypt(struct tls_session *session, struct bytes wire, struct buffer *plain);

/* Whether the peer has sent its closing record. */
bool tls_has_ended(const struct tls_session *session);

/* Moves `plain`, once the handshake allows, and the protocol's own records to `wire`.
 * With `is_last`, the closing record follows. */
bool tls_encrypt(struct tls_session *session, struct buffer *plain, bool is_last,
                 struct buffer *wire);

#endif
