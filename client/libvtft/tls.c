/* OpenSSL's own socket writes would raise SIGPIPE. So it works on a pair of memory buffers, and
 * this file carries the bytes between those and the socket. */
#include "tls.h"

#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "deadline.h"
#include "openssl.h"
#include "vtft.h"

enum { WIRE_BUFFER_BYTES = 64 << 10 };

struct tls {
    struct openssl api;
    SSL_CTX *context;
    SSL *session;
    BIO *wire; /* our end of the pair */
    int fd;
    ssize_t unsent; /* bytes that are encrypted, but not yet reported as sent */
};

/* Returns 1 once all that OpenSSL wrote is in the socket, or else LINK_AGAIN or LINK_LOST. */
static ssize_t carry_out(struct tls *tls)
{
    char *bytes;
    for (int size; (size = tls->api.BIO_nread0(tls->wire, &bytes)) > 0;) {
        ssize_t sent = vtft_socket_send(tls->fd, &(struct iovec){bytes, (size_t)size}, 1);
        if (sent <= 0)
            return sent;
        tls->api.BIO_nread(tls->wire, &bytes, (int)sent);
    }
    return 1;
}

/* For when OpenSSL wants to read, and so has emptied the buffer. */
static ssize_t carry_in(struct tls *tls)
{
    char *space;
    int size = tls->api.BIO_nwrite0(tls->wire, &space);
    if (size <= 0)
        return LINK_LOST;
    ssize_t received = vtft_socket_receive(tls->fd, space, (size_t)size, false);
    if (received > 0)
        tls->api.BIO_nwrite(tls->wire, &space, (int)received);
    return received;
}

/* ---- Opening ---- */

static const char *openssl_reason(const struct tls *tls)
{
    const char *reason = tls->api.ERR_reason_error_string(tls->api.ERR_peek_error());
    return reason ? reason : "the connection was closed";
}

static int load_trust(struct tls *tls, const char *ca, struct failure *why)
{
    if (!ca) {
        tls->api.SSL_CTX_set_default_verify_paths(tls->context);
        return VTFT_OK;
    }
    const char *problem = access(ca, R_OK) != 0 ? strerror(errno) : NULL;
    if (!problem && !tls->api.SSL_CTX_load_verify_locations(tls->context, ca, NULL))
        problem = "it holds no PEM certificate";
    if (problem)
        return vtft_failure_set(why, VTFT_ERROR_INVALID, "cannot read the CA file %s: %s", ca,
                                problem);
    return VTFT_OK;
}

static bool expect_host(struct tls *tls, const char *host)
{
    const struct openssl *api = &tls->api;
    X509_VERIFY_PARAM *checks = api->SSL_get0_param(tls->session);
    api->SSL_set_verify(tls->session, SSL_VERIFY_PEER, NULL);
    if (api->X509_VERIFY_PARAM_set1_ip_asc(checks, host))
        return true;
    return api->X509_VERIFY_PARAM_set1_host(checks, host, 0) &&
           api->SSL_ctrl(tls->session, SSL_CTRL_SET_TLSEXT_HOSTNAME, TLSEXT_NAMETYPE_host_name,
                         (void *)host);
}

static bool make_session(struct tls *tls, const char *host)
{
    const struct openssl *api = &tls->api;
    BIO *inner;
    tls->session = api->SSL_new(tls->context);
    if (!tls->session ||
        !api->BIO_new_bio_pair(&inner, WIRE_BUFFER_BYTES, &tls->wire, WIRE_BUFFER_BYTES))
        return false;
    api->SSL_set_bio(tls->session, inner, inner);
    api->SSL_set_options(tls->session, SSL_OP_NO_RENEGOTIATION);
    return api->SSL_ctrl(tls->session, SSL_CTRL_SET_MIN_PROTO_VERSION, TLS1_2_VERSION, NULL) &&
           expect_host(tls, host);
}

static int handshake_failed(const struct tls *tls, struct failure *why)
{
    long verdict = tls->api.SSL_get_verify_result(tls->session);
    if (verdict != X509_V_OK)
        return vtft_failure_set(why, VTFT_ERROR_UNREACHABLE, "its certificate is not trusted: %s",
                                tls->api.X509_verify_cert_error_string(verdict));
    return vtft_failure_set(why, VTFT_ERROR_UNREACHABLE, "the TLS handshake failed: %s",
                            openssl_reason(tls));
}

static int shake_hands(struct tls *tls, int64_t deadline, struct failure *why)
{
    tls->api.ERR_clear_error();
    for (int result; (result = tls->api.SSL_connect(tls->session)) != 1;) {
        bool goes_on = tls->api.SSL_get_error(tls->session, result) == SSL_ERROR_WANT_READ;
        ssize_t sent = carry_out(tls); /* after a failure, this is the alert */
        if (!goes_on || sent == LINK_LOST)
            return handshake_failed(tls, why);

        short events = sent == LINK_AGAIN ? POLLIN | POLLOUT : POLLIN;
        if (vtft_deadline_passed(deadline) || !vtft_deadline_poll(tls->fd, events, deadline))
            return vtft_failure_set(why, VTFT_ERROR_UNREACHABLE, "the TLS handshake timed out");
        if (carry_in(tls) == LINK_LOST)
            return handshake_failed(tls, why);
    }
    return VTFT_OK;
}

static int start(struct tls *tls, const char *host, const struct link_settings *settings,
                 struct failure *why)
{
    tls->context = tls->api.SSL_CTX_new(tls->api.TLS_client_method());
    if (!tls->context || !make_session(tls, host))
        return vtft_failure_set(why, VTFT_ERROR_UNREACHABLE, "OpenSSL could not start: %s",
                                openssl_reason(tls));
    if (load_trust(tls, settings->ca, why) != VTFT_OK)
        return why->status;
    return shake_hands(tls, vtft_deadline_after(settings->timeout_ms), why);
}

static void destroy(struct tls *tls)
{
    tls->api.SSL_free(tls->session);
    tls->api.BIO_free(tls->wire);
    tls->api.SSL_CTX_free(tls->context);
    tls->api.ERR_clear_error();
    free(tls);
}

struct tls *vtft_tls_open(int fd, const char *host, const struct link_settings *settings,
                          struct failure *why)
{
    struct openssl api;
    if (!vtft_openssl_load(&api, why))
        return NULL;
    struct tls *tls = malloc(sizeof *tls);
    if (!tls) {
        vtft_failure_set(why, VTFT_ERROR_NO_MEMORY, "out of memory");
        return NULL;
    }
    *tls = (struct tls){.api = api, .fd = fd};
    if (start(tls, host, settings, why) == VTFT_OK)
        return tls;
    destroy(tls);
    return NULL;
}

void vtft_tls_close(struct tls *tls)
{
    tls->api.SSL_shutdown(tls->session);
    carry_out(tls);
    destroy(tls);
}

/* ---- Moving bytes ---- */

ssize_t vtft_tls_send(struct tls *tls, const void *bytes, size_t size)
{
    if (!tls->unsent) {
        /* Half of the buffer leaves room for the records' overhead, so the write is whole. */
        size_t piece = size < WIRE_BUFFER_BYTES / 2 ? size : WIRE_BUFFER_BYTES / 2;
        if (tls->api.SSL_write(tls->session, bytes, (int)piece) <= 0)
            return LINK_LOST;
        tls->unsent = (ssize_t)piece;
    }
    ssize_t result = carry_out(tls);
    if (result <= 0)
        return result;
    result = tls->unsent;
    tls->unsent = 0;
    return result;
}

ssize_t vtft_tls_receive(struct tls *tls, void *buffer, size_t size)
{
    tls->api.ERR_clear_error();
    for (bool carried = false;; carried = true) {
        int result = tls->api.SSL_read(tls->session, buffer, size < INT_MAX ? (int)size : INT_MAX);
        if (result > 0)
            return result;
        if (tls->api.SSL_get_error(tls->session, result) != SSL_ERROR_WANT_READ)
            return LINK_LOST;
        ssize_t received = carried ? LINK_AGAIN : carry_in(tls);
        if (received <= 0)
            return received;
    }
}

bool vtft_tls_has_input(const struct tls *tls)
{
    return tls->api.SSL_pending(tls->session) > 0 ||
           tls->api.BIO_ctrl(tls->wire, BIO_CTRL_WPENDING, 0, NULL) > 0;
}
