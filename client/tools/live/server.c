#include "server.h"

#include <errno.h>
#include <microhttpd.h>
#include <netinet/in.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "connection.h"
#include "sections.h"

enum { MAX_CONNECTIONS = 128, IDLE_SECONDS = 60, STREAM_BLOCK_BYTES = 32 << 10 };

extern const char live_html[], live_script[], live_style[];

/* ---- Replies ---- */

static enum MHD_Result reply(struct MHD_Connection *connection, unsigned code, const char *type,
                             struct MHD_Response *response)
{
    if (!response)
        return MHD_NO;
    MHD_add_response_header(response, "Content-Type", type);
    MHD_add_response_header(response, "Allow", "GET, HEAD");
    MHD_add_response_header(response, "Cache-Control", "no-store");
    MHD_add_response_header(response, "X-Content-Type-Options", "nosniff");
    MHD_add_response_header(response, "Content-Security-Policy",
                            "default-src 'self'; img-src data:; frame-ancestors 'none'");
    enum MHD_Result result = MHD_queue_response(connection, code, response);
    MHD_destroy_response(response);
    return result;
}

/* The text outlives the server. */
static enum MHD_Result reply_text(struct MHD_Connection *connection, unsigned code,
                                  const char *type, const char *text)
{
    return reply(
        connection, code, type,
        MHD_create_response_from_buffer(strlen(text), (void *)text, MHD_RESPMEM_PERSISTENT));
}

static enum MHD_Result refuse(struct MHD_Connection *connection, unsigned code, const char *why)
{
    return reply_text(connection, code, "text/plain; charset=utf-8", why);
}

/* ---- Feeds ---- */

struct stream {
    struct server *server;
    LIST_ENTRY(stream) in_server;
    char page[40]; /* the name that the page gave itself */
    struct feed *feed;
    char *text; /* from the feed's last step */
    size_t size, sent;
};

static bool refill(struct stream *stream)
{
    free(stream->text);
    stream->text = NULL;
    stream->size = stream->sent = 0;
    FILE *out = open_memstream(&stream->text, &stream->size);
    if (!out)
        return false;
    feed_step(stream->feed, out);
    return fclose(out) == 0;
}

static ssize_t on_stream_read(void *context, uint64_t position, char *buffer, size_t capacity)
{
    (void)position;
    struct stream *stream = context;
    while (stream->sent == stream->size)
        if (stream->server->stopping || !refill(stream))
            return MHD_CONTENT_READER_END_OF_STREAM;
    size_t length = MIN(capacity, stream->size - stream->sent);
    memcpy(buffer, stream->text + stream->sent, length);
    stream->sent += length;
    return (ssize_t)length;
}

static void on_stream_closed(void *context)
{
    struct stream *stream = context;
    pthread_mutex_lock(&stream->server->lock);
    LIST_REMOVE(stream, in_server);
    pthread_mutex_unlock(&stream->server->lock);
    feed_destroy(stream->feed);
    free(stream->text);
    free(stream);
}

static const char *look_up(struct MHD_Connection *connection, enum MHD_ValueKind kind,
                           const char *key, const char *otherwise)
{
    const char *value = MHD_lookup_connection_value(connection, kind, key);
    return value ? value : otherwise;
}

/* A page has this one stream, since a browser allows only six connections to one server. */
static enum MHD_Result reply_feed(struct server *server, struct MHD_Connection *connection,
                                  const char *page, vtft_view view)
{
    struct stream *stream = malloc(sizeof *stream);
    if (!stream)
        return MHD_NO;
    const char *display = look_up(connection, MHD_GET_ARGUMENT_KIND, "display", "");
    *stream =
        (struct stream){.server = server, .feed = feed_create(&server->access, display, view)};
    if (!stream->feed) {
        free(stream);
        return MHD_NO;
    }
    snprintf(stream->page, sizeof stream->page, "%s", page);
    pthread_mutex_lock(&server->lock);
    LIST_INSERT_HEAD(&server->streams, stream, in_server);
    pthread_mutex_unlock(&server->lock);

    struct MHD_Response *response = MHD_create_response_from_callback(
        MHD_SIZE_UNKNOWN, STREAM_BLOCK_BYTES, on_stream_read, stream, on_stream_closed);
    if (!response)
        on_stream_closed(stream);
    return reply(connection, MHD_HTTP_OK, "text/event-stream", response);
}

/* Changes the view of the frames in a page's stream. */
static enum MHD_Result choose_frames(struct server *server, struct MHD_Connection *connection,
                                     const char *page, vtft_view view)
{
    pthread_mutex_lock(&server->lock);
    struct stream *stream = LIST_FIRST(&server->streams);
    while (stream && strcmp(stream->page, page) != 0)
        stream = LIST_NEXT(stream, in_server);
    if (stream)
        feed_choose_view(stream->feed, view);
    pthread_mutex_unlock(&server->lock);
    return stream ? reply_text(connection, MHD_HTTP_OK, "text/plain", "")
                  : refuse(connection, MHD_HTTP_NOT_FOUND, "That page has no stream.\n");
}

static enum MHD_Result serve_page(struct server *server, struct MHD_Connection *connection,
                                  enum MHD_Result (*serve)(struct server *server,
                                                           struct MHD_Connection *connection,
                                                           const char *page, vtft_view view))
{
    /* Another site could not read a feed, but it could hold every connection open. */
    const char *site = look_up(connection, MHD_HEADER_KIND, "Sec-Fetch-Site", "none");
    if (strcmp(site, "same-origin") != 0 && strcmp(site, "none") != 0)
        return refuse(connection, MHD_HTTP_FORBIDDEN, "Only the live page may ask for this.\n");
    vtft_view view;
    if (take_view(look_up(connection, MHD_GET_ARGUMENT_KIND, "view", "panel"), &view))
        return refuse(connection, MHD_HTTP_BAD_REQUEST, "The view is panel, analog or ram.\n");
    return serve(server, connection, look_up(connection, MHD_GET_ARGUMENT_KIND, "page", ""), view);
}

/* ---- Requests ---- */

/* A site that points its own name at 127.0.0.1 could otherwise read the page. Any port will do, so
 * that a forwarded one works. */
static bool names_loopback(const char *host)
{
    static const char *const names[] = {"localhost", "127.0.0.1", "[::1]"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        size_t length = strlen(names[i]);
        if (strncasecmp(host, names[i], length) != 0)
            continue;
        const char *rest = host + length;
        return *rest == '\0' || (*rest == ':' && rest[1 + strspn(rest + 1, "0123456789")] == '\0');
    }
    return false;
}

static enum MHD_Result route(struct server *server, struct MHD_Connection *connection,
                             const char *path)
{
    const struct {
        const char *path, *type, *text;
    } files[] = {
        {"/", "text/html; charset=utf-8", live_html},
        {"/live.js", "text/javascript; charset=utf-8", live_script},
        {"/live.css", "text/css; charset=utf-8", live_style},
        {"/style.css", "text/css; charset=utf-8", page_style},
        {"/defaults.json", "application/json", server->defaults_json},
    };
    for (size_t i = 0; i < sizeof files / sizeof *files; i++)
        if (strcmp(path, files[i].path) == 0)
            return reply_text(connection, MHD_HTTP_OK, files[i].type, files[i].text);
    if (strcmp(path, "/frames") == 0)
        return serve_page(server, connection, choose_frames);
    if (strcmp(path, "/status") == 0)
        return serve_page(server, connection, reply_feed);
    return refuse(connection, MHD_HTTP_NOT_FOUND, "There is no such page.\n");
}

static enum MHD_Result on_request(void *server, struct MHD_Connection *connection, const char *path,
                                  const char *method, const char *version, const char *body,
                                  size_t *body_size, void **request_state)
{
    (void)version, (void)body, (void)body_size, (void)request_state;
    if (!names_loopback(look_up(connection, MHD_HEADER_KIND, "Host", "")))
        return refuse(connection, MHD_HTTP_FORBIDDEN,
                      "Open this page as 127.0.0.1 or localhost.\n");
    if (strcmp(method, "GET") != 0 && strcmp(method, "HEAD") != 0)
        return refuse(connection, MHD_HTTP_METHOD_NOT_ALLOWED, "This page only shows displays.\n");
    return route(server, connection, path);
}

/* ---- Life ---- */

/* libmicrohttpd can do this itself, but would not say why it failed. */
static int listen_on_loopback(uint16_t *port)
{
    struct sockaddr_in address = {
        .sin_family = AF_INET, .sin_port = htons(*port), .sin_addr.s_addr = htonl(INADDR_LOOPBACK)};
    int fd = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (fd < 0)
        return -1;
    if (setsockopt(fd, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) != 0 ||
        bind(fd, (struct sockaddr *)&address, sizeof address) != 0 || listen(fd, SOMAXCONN) != 0 ||
        getsockname(fd, (struct sockaddr *)&address, &(socklen_t){sizeof address}) != 0) {
        close(fd);
        return -1;
    }
    *port = ntohs(address.sin_port);
    return fd;
}

bool server_start(struct server *server, uint16_t *port)
{
    int fd = listen_on_loopback(port);
    if (fd < 0)
        return false;
    pthread_mutex_init(&server->lock, NULL);
    server->http = MHD_start_daemon(MHD_USE_THREAD_PER_CONNECTION | MHD_USE_POLL_INTERNAL_THREAD, 0,
                                    NULL, NULL, on_request, server, MHD_OPTION_LISTEN_SOCKET, fd,
                                    MHD_OPTION_CONNECTION_LIMIT, MAX_CONNECTIONS,
                                    MHD_OPTION_CONNECTION_TIMEOUT, IDLE_SECONDS, MHD_OPTION_END);
    return server->http != NULL;
}

void server_stop(struct server *server)
{
    server->stopping = true;
    MHD_stop_daemon(server->http);
}
