#include "tls.h"

#include <openssl/err.h>
#include <openssl/ssl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "log.h"

enum { RECORD_BYTES = SSL3_RT_MAX_PLAIN_LENGTH };

struct tls_identity {
    SSL_CTX *context;
};

struct tls_session {
    SSL *ssl;
    bool has_failed;
};

/* The oldest error is the cause; the later ones only say where it surfaced. */
static const char *take_error(void)
{
    unsigned long code = ERR_get_error();
    ERR_clear_error();
    if (ERR_GET_LIB(code) == ERR_LIB_SYS)
        return strerror(ERR_GET_REASON(code));
    const char *reason = ERR_reason_error_string(code);
    return reason ? reason : "OpenSSL gives no reason";
}

static bool configure(SSL_CTX *context, const char *certificate_path, const char *key_path)
{
    SSL_CTX_set_min_proto_version(context, TLS1_2_VERSION);
    SSL_CTX_set_options(context, SSL_OP_NO_RENEGOTIATION | SSL_OP_NO_TICKET);
    SSL_CTX_set_session_cache_mode(context, SSL_SESS_CACHE_OFF);
    SSL_CTX_set_num_tickets(context, 0);
    SSL_CTX_set_mode(context, SSL_MODE_RELEASE_BUFFERS);
    /* Or OpenSSL would stop the daemon to ask the terminal for a passphrase. */
    SSL_CTX_set_default_passwd_cb_userdata(context, "");

    if (SSL_CTX_use_certificate_chain_file(context, certificate_path) != 1) {
        log_at(LOG_ERR, "cannot use %s as a PEM certificate: %s", certificate_path, take_error());
        return false;
    }
    if (SSL_CTX_use_PrivateKey_file(context, key_path, SSL_FILETYPE_PEM) != 1 ||
        SSL_CTX_check_private_key(context) != 1) {
        log_at(LOG_ERR, "cannot use %s as the certificate's unencrypted PEM key: %s", key_path,
               take_error());
        return false;
    }
    return true;
}

struct tls_identity *tls_identity_load(const char *certificate_path, const char *key_path)
{
    struct tls_identity *identity = calloc(1, sizeof *identity);
    if (identity)
        identity->context = SSL_CTX_new(TLS_server_method());
    if (!identity || !identity->context)
        log_at(LOG_ERR, "cannot set up TLS: %s", identity ? take_error() : "out of memory");
    else if (configure(identity->context, certificate_path, key_path))
        return identity;
    tls_identity_destroy(identity);
    return NULL;
}

void tls_identity_destroy(struct tls_identity *identity)
{
    if (identity)
        SSL_CTX_free(identity->context);
    free(identity);
}

static int64_t seconds_until(const ASN1_TIME *time)
{
    int days = 0, seconds = 0;
    ASN1_TIME_diff(&days, &seconds, NULL, time);
    return (int64_t)days * 24 * 60 * 60 + seconds;
}

struct validity tls_identity_validity(const struct tls_identity *identity)
{
    struct validity validity = {INT64_MIN, INT64_MAX};
    STACK_OF(X509) *chain = NULL;
    SSL_CTX_get0_chain_certs(identity->context, &chain);
    const X509 *certificate = SSL_CTX_get0_certificate(identity->context);
    for (int next = 0; certificate; certificate = sk_X509_value(chain, next++)) {
        validity.begins_s = MAX(validity.begins_s, seconds_until(X509_get0_notBefore(certificate)));
        validity.ends_s = MIN(validity.ends_s, seconds_until(X509_get0_notAfter(certificate)));
    }
    return validity;
}

struct tls_session *tls_session_create(struct tls_identity *identity)
{
    struct tls_session *session = calloc(1, sizeof *session);
    if (!session)
        return NULL;
    session->ssl = SSL_new(identity->context);
    if (session->ssl) {
        SSL_set_accept_state(session->ssl);
        SSL_set_bio(session->ssl, BIO_new(BIO_s_mem()), BIO_new(BIO_s_mem()));
        if (SSL_get_rbio(session->ssl) && SSL_get_wbio(session->ssl))
            return session;
    }
    tls_session_destroy(session);
    return NULL;
}

void tls_session_destroy(struct tls_session *session)
{
    if (session)
        SSL_free(session->ssl);
    free(session);
}

/* Memory BIOs never shrink, so bytes pass through them a record's worth at a time. */
static int first_piece(struct bytes bytes)
{
    return bytes.size < RECORD_BYTES ? (int)bytes.size : RECORD_BYTES;
}

static const char *read_records(SSL *ssl, struct buffer *plain)
{
    for (;;) {
        uint8_t *room = buffer_reserve(plain, RECORD_BYTES);
        if (!room)
            return "out of memory";
        int count = SSL_read(ssl, room, RECORD_BYTES);
        if (count <= 0) {
            int error = SSL_get_error(ssl, count);
            bool is_fine = error == SSL_ERROR_WANT_READ || error == SSL_ERROR_ZERO_RETURN;
            return is_fine ? NULL : take_error();
        }
        plain->size += (size_t)count;
    }
}

bool tls_has_ended(const struct tls_session *session)
{
    return SSL_get_shutdown(session->ssl) & SSL_RECEIVED_SHUTDOWN;
}

const char *tls_decrypt(struct tls_session *session, struct bytes wire, struct buffer *plain)
{
    const char *problem = NULL;
    ERR_clear_error();
    while (wire.size && !problem && !tls_has_ended(session)) {
        int count = first_piece(wire);
        bool taken = BIO_write(SSL_get_rbio(session->ssl), wire.data, count) == count;
        problem = taken ? read_records(session->ssl, plain) : "out of memory";
        wire = bytes_after(wire, (size_t)count);
    }
    session->has_failed |= problem != NULL;
    return problem;
}

static bool collect_records(SSL *ssl, struct buffer *wire)
{
    char *records;
    long size = BIO_get_mem_data(SSL_get_wbio(ssl), &records);
    if (size == 0)
        return true;
    return buffer_append(wire, (struct bytes){(uint8_t *)records, (size_t)size}) &&
           BIO_reset(SSL_get_wbio(ssl)) == 1;
}

bool tls_encrypt(struct tls_session *session, struct buffer *plain, bool is_last,
                 struct buffer *wire)
{
    SSL *ssl = session->ssl;
    if (session->has_failed)
        plain->size = 0;
    if (session->has_failed || !SSL_is_init_finished(ssl))
        return collect_records(ssl, wire);

    for (struct bytes rest = buffer_bytes(plain); rest.size;) {
        int count = first_piece(rest);
        if (SSL_write(ssl, rest.data, count) != count || !collect_records(ssl, wire))
            return false;
        rest = bytes_after(rest, (size_t)count);
    }
    plain->size = 0;
    if (is_last && !(SSL_get_shutdown(ssl) & SSL_SENT_SHUTDOWN))
        SSL_shutdown(ssl);
    return collect_records(ssl, wire);
}
