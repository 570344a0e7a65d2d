/* Where a daemon listens: unix:PATH, tcp:HOST:PORT or tls:HOST:PORT. */
#ifndef VTFT_PROTO_ADDRESS_H
#define VTFT_PROTO_ADDRESS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define SYSTEM_ADDRESS "unix:/run/vtft/vtftd.sock"

enum { ADDRESS_TEXT_SIZE = 320, SOCKET_PATH_SIZE = 108 };

enum transport { TRANSPORT_UNIX, TRANSPORT_TCP, TRANSPORT_TLS };

struct address {
    enum transport transport;
    char path[SOCKET_PATH_SIZE];
    char host[256]; /* an IPv6 address has lost its brackets */
    uint16_t port;
};

/* Returns NULL, or what is wrong with the text. */
const char *vtft_address_parse(const char *text, struct address *address);

/* The per-user socket. Its folder must be private: see vtft_address_folder_is_private(). */
void vtft_address_of_user(char text[ADDRESS_TEXT_SIZE]);

/* Without XDG_RUNTIME_DIR the folder is under /tmp, where another user could have made it first. */
bool vtft_address_folder_is_private(const struct address *address);

#endif
