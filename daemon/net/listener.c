#include "listener.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#include "exposure.h"
#include "log.h"

struct listener {
    union socket socket;
    struct listeners *listeners;
    enum transport transport;
    bool has_waiting_peer;
    LIST_ENTRY(listener) in_list;
};

/* ---- One listener ---- */

static void accept_peer(struct listener *listener)
{
    listener->has_waiting_peer = !connection_accept(listener->listeners->switchboard,
                                                    &listener->socket.stream, listener->transport);
}

static void on_connection(uv_stream_t *stream, int status)
{
    if (status == 0)
        accept_peer(stream->data);
    else
        log_at(LOG_WARNING, "cannot accept a connection: %s", uv_strerror(status));
}

static struct listener *add_listener(struct listeners *listeners, enum transport transport)
{
    struct listener *listener = calloc(1, sizeof *listener);
    if (!listener)
        return NULL;
    socket_init(&listener->socket, listeners->switchboard->loop, transport == TRANSPORT_UNIX,
                listener);
    listener->listeners = listeners;
    listener->transport = transport;
    LIST_INSERT_HEAD(&listeners->list, listener, in_list);
    listeners->count++;
    return listener;
}

static int start_listening(struct listener *listener)
{
    return uv_listen(&listener->socket.stream, SOMAXCONN, on_connection);
}

static void on_closed(uv_handle_t *handle)
{
    free(handle->data);
}

/* libuv removes the file of a socket that it bound, and leaves one that it was handed. */
static void close_listener(struct listener *listener)
{
    LIST_REMOVE(listener, in_list);
    listener->listeners->count--;
    uv_close(&listener->socket.handle, on_closed);
}

/* ---- Reporting ---- */

static void format_address(const struct address *address, char text[ADDRESS_TEXT_SIZE])
{
    const char *scheme = address->transport == TRANSPORT_TLS ? "tls" : "tcp";
    if (address->transport == TRANSPORT_UNIX)
        snprintf(text, ADDRESS_TEXT_SIZE, "unix:%s", address->path);
    else if (strchr(address->host, ':'))
        snprintf(text, ADDRESS_TEXT_SIZE, "%s:[%s]:%u", scheme, address->host, address->port);
    else
        snprintf(text, ADDRESS_TEXT_SIZE, "%s:%s:%u", scheme, address->host, address->port);
}

static int refuse(const struct address *address, const char *problem, int exit_status)
{
    char text[ADDRESS_TEXT_SIZE];
    format_address(address, text);
    log_at(LOG_ERR, "cannot listen on %s: %s", text, problem);
    return exit_status;
}

/* Takes libuv's result and gives an exit status. */
static int announce(const struct address *address, int error)
{
    if (error == UV_EADDRINUSE)
        return refuse(address, "the address is in use", EXIT_FAILURE);
    if (error)
        return refuse(address, uv_strerror(error), EXIT_FAILURE);
    char text[ADDRESS_TEXT_SIZE];
    format_address(address, text);
    log_at(LOG_INFO, "listening on %s", text);
    return 0;
}

/* ---- Unix sockets ---- */

/* A daemon that was killed leaves its socket behind. One that lives keeps it. */
static void remove_dead_socket(const char path[SOCKET_PATH_SIZE])
{
    struct stat status;
    if (lstat(path, &status) != 0 || !S_ISSOCK(status.st_mode))
        return;
    int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (fd < 0)
        return;
    struct sockaddr_un name = {.sun_family = AF_UNIX};
    memcpy(name.sun_path, path, SOCKET_PATH_SIZE);
    if (connect(fd, (struct sockaddr *)&name, sizeof name) != 0 && errno == ECONNREFUSED)
        unlink(path);
    close(fd);
}

static const char *folder_of(const struct address *address, char copy[SOCKET_PATH_SIZE])
{
    return dirname(memcpy(copy, address->path, SOCKET_PATH_SIZE));
}

static int listen_on_path(struct listeners *listeners, const struct address *address)
{
    /* libuv would call this a lack of permission. */
    char folder[SOCKET_PATH_SIZE];
    if (access(folder_of(address, folder), F_OK) != 0 && errno == ENOENT)
        return refuse(address, "its folder does not exist", EXIT_FAILURE);

    struct listener *listener = add_listener(listeners, TRANSPORT_UNIX);
    if (!listener)
        return announce(address, UV_ENOMEM);
    remove_dead_socket(address->path);
    int error = uv_pipe_bind(&listener->socket.pipe, address->path);
    return announce(address, error ? error : start_listening(listener));
}

int listen_for_user(struct listeners *listeners)
{
    char text[ADDRESS_TEXT_SIZE], folder[SOCKET_PATH_SIZE];
    struct address address;
    vtft_address_of_user(text);
    const char *problem = vtft_address_parse(text, &address);
    if (problem) {
        log_at(LOG_ERR, "cannot listen on %s: %s", text, problem);
        return EXIT_FAILURE;
    }
    if (mkdir(folder_of(&address, folder), S_IRWXU) != 0 && errno != EEXIST)
        return announce(&address, uv_translate_sys_error(errno));
    if (!vtft_address_folder_is_private(&address))
        return refuse(&address, "its folder is another user's, or others may write to it",
                      EXIT_FAILURE);
    return listen_on_path(listeners, &address);
}

/* ---- TCP and TLS ---- */

static const char *check_protection(const struct listeners *listeners, enum transport transport,
                                    const struct sockaddr *name)
{
    const struct credentials *credentials = listeners->switchboard->credentials;
    if (transport == TRANSPORT_TLS && !credentials->tls)
        return "TLS needs --tls-cert and --tls-key";
    return exposure_check(name, (struct protection){token_is_set(&credentials->token),
                                                    transport == TRANSPORT_TLS,
                                                    listeners->allows_plaintext});
}

static in_port_t *port_of(struct sockaddr *name)
{
    return name->sa_family == AF_INET6 ? &((struct sockaddr_in6 *)name)->sin6_port
                                       : &((struct sockaddr_in *)name)->sin_port;
}

static int bind_to_name(struct listener *listener, const struct sockaddr *name)
{
    uv_tcp_t *tcp = &listener->socket.tcp;
    unsigned flags = name->sa_family == AF_INET6 ? UV_TCP_IPV6ONLY : 0;
    int error = uv_tcp_bind(tcp, name, flags);
    if (error != UV_EADDRNOTAVAIL || !listener->listeners->awaits_addresses)
        return error;
    char host[INET6_ADDRSTRLEN] = "";
    getnameinfo(name, sizeof(struct sockaddr_in6), host, sizeof host, NULL, 0, NI_NUMERICHOST);
    log_at(LOG_WARNING, "this machine does not have the address %s yet; it is served once it has",
           host);
    setsockopt(socket_descriptor(&listener->socket), IPPROTO_IP, IP_FREEBIND, &(int){1},
               sizeof(int));
    return uv_tcp_bind(tcp, name, flags);
}

/* Replaces a port of 0 with the one that the system chose. */
static int listen_on_name(struct listeners *listeners, struct address *address,
                          struct sockaddr *name)
{
    struct listener *listener = add_listener(listeners, address->transport);
    if (!listener)
        return UV_ENOMEM;
    *port_of(name) = htons(address->port);
    int error = bind_to_name(listener, name);
    if (!error)
        error = start_listening(listener);

    struct sockaddr_storage bound = {0};
    if (!error)
        error = uv_tcp_getsockname(&listener->socket.tcp, (struct sockaddr *)&bound,
                                   &(int){sizeof bound});
    if (error)
        close_listener(listener);
    else
        address->port = ntohs(*port_of((struct sockaddr *)&bound));
    return error;
}

/* A name such as localhost has several addresses, and this machine need not have them all. */
static int listen_on_names(struct listeners *listeners, struct address address,
                           struct addrinfo *names)
{
    for (struct addrinfo *name = names; name; name = name->ai_next) {
        const char *problem = check_protection(listeners, address.transport, name->ai_addr);
        if (problem)
            return refuse(&address, problem, EXIT_USAGE);
    }
    int result = UV_EADDRNOTAVAIL;
    for (struct addrinfo *name = names; name; name = name->ai_next) {
        int error = listen_on_name(listeners, &address, name->ai_addr);
        if (result != 0)
            result = error;
        if (result != 0 && result != UV_EADDRNOTAVAIL && result != UV_EAFNOSUPPORT)
            break;
    }
    return announce(&address, result);
}

static int listen_on_host(struct listeners *listeners, const struct address *address)
{
    struct addrinfo *names;
    int error =
        getaddrinfo(address->host, NULL, &(struct addrinfo){.ai_socktype = SOCK_STREAM}, &names);
    if (error)
        return refuse(address, gai_strerror(error), EXIT_FAILURE);
    int status = listen_on_names(listeners, *address, names);
    freeaddrinfo(names);
    return status;
}

/* ---- A socket unit's sockets ---- */

static struct address describe_name(struct sockaddr *name, bool wants_tls)
{
    struct address address = {.transport = TRANSPORT_UNIX};
    if (name->sa_family == AF_UNIX) {
        memcpy(address.path, ((struct sockaddr_un *)name)->sun_path, sizeof address.path - 1);
        return address;
    }
    address.transport = wants_tls ? TRANSPORT_TLS : TRANSPORT_TCP;
    char port[sizeof "65535"] = "";
    getnameinfo(name, sizeof(struct sockaddr_storage), address.host, sizeof address.host, port,
                sizeof port, NI_NUMERICHOST | NI_NUMERICSERV);
    address.port = (uint16_t)strtoul(port, NULL, 10);
    return address;
}

int listen_on_descriptor(void *listeners, int fd, const char *label)
{
    struct sockaddr_storage storage = {0};
    struct sockaddr *name = (struct sockaddr *)&storage;
    if (!socket_is_listening(fd) || getsockname(fd, name, &(socklen_t){sizeof storage}) != 0) {
        log_at(LOG_ERR, "descriptor %d is not from ListenStream= with Accept=no", fd);
        return EXIT_USAGE;
    }
    struct address address = describe_name(name, strcmp(label, "tls") == 0);
    const char *problem = check_protection(listeners, address.transport, name);
    if (problem)
        return refuse(&address, problem, EXIT_USAGE);

    struct listener *listener = add_listener(listeners, address.transport);
    int error = listener ? socket_open(&listener->socket, fd) : UV_ENOMEM;
    return announce(&address, error ? error : start_listening(listener));
}

int turn_away_on_descriptor(void *unused, int fd, const char *label)
{
    (void)unused, (void)label;
    Vtft__Error error = VTFT__ERROR__INIT;
    error.code = VTFT__ERROR__CODE__DENIED;
    error.message = "the service cannot start; `journalctl -u vtftd` says why";
    Vtft__Response response = VTFT__RESPONSE__INIT;
    response.body_case = VTFT__RESPONSE__BODY_ERROR;
    response.error = &error;
    uint8_t packed[128]; /* so its length is one byte */
    packed[0] = (uint8_t)vtft__response__pack(&response, packed + 1);

    if (!socket_is_local(fd) || fcntl(fd, F_SETFL, O_NONBLOCK) != 0)
        return 0;
    for (int count = 0, peer;
         count < SOMAXCONN && (peer = accept4(fd, NULL, NULL, SOCK_CLOEXEC)) >= 0; count++) {
        send(peer, packed, 1U + packed[0], MSG_DONTWAIT);
        close(peer);
    }
    return 0;
}

/* ---- All of them ---- */

int listen_on_address(struct listeners *listeners, const struct address *address)
{
    return address->transport == TRANSPORT_UNIX ? listen_on_path(listeners, address)
                                                : listen_on_host(listeners, address);
}

void listeners_close(struct listeners *listeners)
{
    while (!LIST_EMPTY(&listeners->list))
        close_listener(LIST_FIRST(&listeners->list));
}

void listeners_retry(struct listeners *listeners)
{
    struct listener *listener;
    LIST_FOREACH (listener, &listeners->list, in_list)
        if (listener->has_waiting_peer)
            accept_peer(listener);
}
