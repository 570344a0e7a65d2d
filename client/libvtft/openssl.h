/* OpenSSL, loaded when the first tls: address is dialled. Linking it would make every program
 * that starts pay for relocating it. */
#ifndef VTFT_LIBVTFT_OPENSSL_H
#define VTFT_LIBVTFT_OPENSSL_H

#include <stdbool.h>

#include <openssl/err.h>
#include <openssl/ssl.h>
#include <openssl/x509v3.h>

#include "failure.h"

#define OPENSSL_FUNCTIONS(X)                                                                       \
    X(BIO_ctrl)                                                                                    \
    X(BIO_free)                                                                                    \
    X(BIO_new_bio_pair)                                                                            \
    X(BIO_nread)                                                                                   \
    X(BIO_nread0)                                                                                  \
    X(BIO_nwrite)                                                                                  \
    X(BIO_nwrite0)                                                                                 \
    X(ERR_clear_error)                                                                             \
    X(ERR_peek_error)                                                                              \
    X(ERR_reason_error_string)                                                                     \
    X(SSL_CTX_free)                                                                                \
    X(SSL_CTX_load_verify_locations)                                                               \
    X(SSL_CTX_new)                                                                                 \
    X(SSL_CTX_set_default_verify_paths)                                                            \
    X(SSL_connect)                                                                                 \
    X(SSL_ctrl)                                                                                    \
    X(SSL_free)                                                                                    \
    X(SSL_get0_param)                                                                              \
    X(SSL_get_error)                                                                               \
    X(SSL_get_verify_result)                                                                       \
    X(SSL_new)                                                                                     \
    X(SSL_pending)                                                                                 \
    X(SSL_read)                                                                                    \
    X(SSL_set_bio)                                                                                 \
    X(SSL_set_options)                                                                             \
    X(SSL_set_verify)                                                                              \
    X(SSL_shutdown)                                                                                \
    X(SSL_write)                                                                                   \
    X(TLS_client_method)                                                                           \
    X(X509_VERIFY_PARAM_set1_host)                                                                 \
    X(X509_VERIFY_PARAM_set1_ip_asc)                                                               \
    X(X509_verify_cert_error_string)

struct openssl {
#define POINTER_TO(function) __typeof__(function) *(function);
    OPENSSL_FUNCTIONS(POINTER_TO)
#undef POINTER_TO
};

/* The library stays loaded for the life of the process, as its exit handlers require. */
bool vtft_openssl_load(struct openssl *openssl, struct failure *why);

#endif
