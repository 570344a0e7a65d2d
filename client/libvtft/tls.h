/* TLS over a connected socket: tls.c with OpenSSL, tls_absent.c without. */
#ifndef VTFT_LIBVTFT_TLS_H
#define VTFT_LIBVTFT_TLS_H

#include "link.h"

/* Shakes hands, and checks that the certificate is trusted and is for `host`. NULL on failure. */
struct tls *vtft_tls_open(int fd, const char *host, const struct link_settings *settings,
                          struct failure *why);
/* Leaves the descriptor open. */
void vtft_tls_close(struct tls *tls);

/* Neither blocks. They return a count of bytes, LINK_AGAIN or LINK_LOST. */
ssize_t vtft_tls_send(struct tls *tls, const void *bytes, size_t size);
ssize_t vtft_tls_receive(struct tls *tls, void *buffer, size_t size);

/* True when bytes have left the socket, and so the sight of poll(), but have not been received. */
bool vtft_tls_has_input(const struct tls *tls);

#endif
