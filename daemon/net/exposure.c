#include "exposure.h"

#include <netinet/in.h>
#include <stddef.h>

static bool stays_on_this_machine(const struct sockaddr *address)
{
    if (address->sa_family == AF_INET) {
        const struct in_addr *host = &((const struct sockaddr_in *)address)->sin_addr;
        return ntohl(host->s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
    }
    if (address->sa_family == AF_INET6) {
        const struct in6_addr *host = &((const struct sockaddr_in6 *)address)->sin6_addr;
        return IN6_IS_ADDR_LOOPBACK(host) ||
               (IN6_IS_ADDR_V4MAPPED(host) && host->s6_addr[12] == IN_LOOPBACKNET);
    }
    return address->sa_family == AF_UNIX;
}

const char *exposure_check(const struct sockaddr *address, struct protection protection)
{
    if (stays_on_this_machine(address))
        return NULL;
    if (!protection.has_token)
        return "an address beyond loopback needs a token; give --token-file";
    if (!protection.has_tls && !protection.allows_plaintext)
        return "an address beyond loopback needs TLS; listen on tls:, or give --allow-plaintext";
    return NULL;
}
