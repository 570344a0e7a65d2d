#include "address.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *after_prefix(const char *text, const char *prefix)
{
    size_t length = strlen(prefix);
    return strncmp(text, prefix, length) == 0 ? text + length : NULL;
}

static const char *parse_path(const char *path, struct address *address)
{
    size_t length = strlen(path);
    if (length == 0)
        return "the socket's path is missing";
    if (length >= sizeof address->path)
        return "a socket's path may have at most 107 bytes";
    memcpy(address->path, path, length + 1);
    return NULL;
}

static const char *parse_host_and_port(const char *host, struct address *address)
{
    const char *colon = strrchr(host, ':');
    if (!colon || strchr(colon, ']'))
        return "the port is missing";

    const char *digits = colon + 1;
    unsigned long port = strtoul(digits, NULL, 10);
    if (!*digits || digits[strspn(digits, "0123456789")] || port > UINT16_MAX)
        return "the port must be a number up to 65535";
    address->port = (uint16_t)port;

    size_t length = (size_t)(colon - host);
    if (length >= 2 && host[0] == '[' && host[length - 1] == ']') {
        host++;
        length -= 2;
    }
    if (length == 0)
        return "the host is missing";
    if (length >= sizeof address->host)
        return "a host name may have at most 255 bytes";
    memcpy(address->host, host, length);
    return NULL;
}

const char *vtft_address_parse(const char *text, struct address *address)
{
    static const char *const prefixes[] = {
        [TRANSPORT_UNIX] = "unix:", [TRANSPORT_TCP] = "tcp:", [TRANSPORT_TLS] = "tls:"};

    for (enum transport transport = TRANSPORT_UNIX; transport <= TRANSPORT_TLS; transport++) {
        const char *rest = after_prefix(text, prefixes[transport]);
        if (!rest)
            continue;
        *address = (struct address){.transport = transport};
        return transport == TRANSPORT_UNIX ? parse_path(rest, address)
                                           : parse_host_and_port(rest, address);
    }
    return "an address is unix:PATH, tcp:HOST:PORT or tls:HOST:PORT";
}

void vtft_address_of_user(char text[ADDRESS_TEXT_SIZE])
{
    const char *runtime = getenv("XDG_RUNTIME_DIR");
    if (runtime && runtime[0] == '/')
        snprintf(text, ADDRESS_TEXT_SIZE, "unix:%s/vtft/vtftd.sock", runtime);
    else
        snprintf(text, ADDRESS_TEXT_SIZE, "unix:/tmp/vtft-%lu/vtftd.sock", (unsigned long)getuid());
}

bool vtft_address_folder_is_private(const struct address *address)
{
    char folder[SOCKET_PATH_SIZE];
    memcpy(folder, address->path, sizeof folder);
    char *slash = strrchr(folder, '/');
    if (!slash)
        return false;
    *slash = '\0';

    struct stat status;
    return lstat(folder, &status) == 0 && S_ISDIR(status.st_mode) && status.st_uid == getuid() &&
           (status.st_mode & (S_IWGRP | S_IWOTH)) == 0;
}
