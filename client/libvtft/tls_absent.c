/* Without OpenSSL no session ever opens, so only vtft_tls_open() is reached. */
#include "tls.h"

#include "vtft.h"

struct tls *vtft_tls_open(int fd, const char *host, const struct link_settings *settings,
                          struct failure *why)
{
    (void)fd, (void)host, (void)settings;
    vtft_failure_set(why, VTFT_ERROR_UNREACHABLE, "this libvtft was built without OpenSSL");
    return NULL;
}

void vtft_tls_close(struct tls *tls)
{
    (void)tls;
}

ssize_t vtft_tls_send(struct tls *tls, const void *bytes, size_t size)
{
    (void)tls, (void)bytes, (void)size;
    return LINK_LOST;
}

ssize_t vtft_tls_receive(struct tls *tls, void *buffer, size_t size)
{
    (void)tls, (void)buffer, (void)size;
    return LINK_LOST;
}

bool vtft_tls_has_input(const struct tls *tls)
{
    (void)tls;
    return false;
}
