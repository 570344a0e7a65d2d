/* Stands in for tls.c in a build without OpenSSL. With no identity, no session ever begins. */
#include "tls.h"

#include "log.h"

struct tls_identity *tls_identity_load(const char *certificate_path, const char *key_path)
{
    log_at(LOG_ERR, "cannot use %s and %s: this vtftd was built without OpenSSL", certificate_path,
           key_path);
    return NULL;
}

void tls_identity_destroy(struct tls_identity *identity)
{
    (void)identity;
}

struct validity tls_identity_validity(const struct tls_identity *identity)
{
    (void)identity;
    return (struct validity){0};
}

struct tls_session *tls_session_create(struct tls_identity *identity)
{
    (void)identity;
    return NULL;
}

void tls_session_destroy(struct tls_session *session)
{
    (void)session;
}

const char *tls_decrypt(struct tls_session *session, struct bytes wire, struct buffer *plain)
{
    (void)session, (void)wire, (void)plain;
    return "this vtftd was built without OpenSSL";
}

bool tls_has_ended(const struct tls_session *session)
{
    (void)session;
    return true;
}

bool tls_encrypt(struct tls_session *session, struct buffer *plain, bool is_last,
                 struct buffer *wire)
{
    (void)session, (void)plain, (void)is_last, (void)wire;
    return false;
}
