#include "server.h"

#include <malloc.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>

#include "connection.h"
#include "listener.h"
#include "log.h"
#include "hosted_display.h"
#include "store.h"

enum { UPKEEP_MS = 1000, OWN_DESCRIPTORS = 24, MOST_SPARE_SOCKETS = 32, SMALLEST_RUSH = 32 };

/* ---- While it runs ---- */

/* glibc keeps freed memory that lies between live blocks, so one rush would be paid for ever.
 * Handing it back takes milliseconds, which is worth it once the load has halved. */
static void give_back_memory(struct server *server)
{
    uint64_t load = server->counts[COUNT_CONNECTIONS] + server->counts[COUNT_DISPLAYS];
    bool has_ebbed = server->peak_load >= SMALLEST_RUSH && load <= server->peak_load / 2;
    if (has_ebbed || load > server->peak_load)
        server->peak_load = load;
#ifdef __GLIBC__
    if (has_ebbed)
        malloc_trim(0);
#endif
}

static void on_upkeep(uv_timer_t *timer)
{
    struct server *server = timer->data;
    listeners_retry(server);
    connections_upkeep(server);
    if (server->is_stopping)
        return;
    give_back_memory(server);
    if (server->store)
        store_upkeep(server->store);
    supervisor_report(&server->supervisor, server->counts[COUNT_DISPLAYS],
                      server->counts[COUNT_CONNECTIONS]);
}

void server_measure(struct server *server)
{
    size_t resident = 0;
    uv_resident_set_memory(&resident);
    server->counts[COUNT_RESIDENT_BYTES] = resident;
    server->counts[COUNT_UPTIME] = (uv_now(&server->loop) - server->start_ms) / 1000;
    server->counts[COUNT_PENDING_ENCODES] = server->encoder.pending;
    server->counts[COUNT_UNSAVED_DISPLAYS] = server->store ? store_unsaved(server->store) : 0;

    server->counts[COUNT_QUEUED_BYTES] = 0;
    const struct connection *connection;
    LIST_FOREACH (connection, &server->connections, in_server)
        server->counts[COUNT_QUEUED_BYTES] += channel_backlog(&connection->channel);
}

static bool load_certificate(struct server *server)
{
    const struct options *options = server->options;
    if (!options->tls_certificate)
        return true;
    struct tls_identity *identity = tls_identity_load(options->tls_certificate, options->tls_key);
    if (!identity)
        return false;
    tls_identity_destroy(server->tls);
    server->tls = identity;
    return true;
}

static void reload(struct server *server)
{
    bool has_token = token_load(&server->token, server->options->token_file);
    bool has_certificate = load_certificate(server);
    if (has_token && has_certificate)
        log_at(LOG_INFO, "reloaded");
    else
        log_at(LOG_WARNING, "what could not be reloaded stays as it was");
}

static void on_signal(uv_signal_t *handle, int number)
{
    if (number == SIGHUP)
        reload(handle->data);
    else
        server_stop(handle->data);
}

/* ---- Starting ---- */

static void start_handles(struct server *server)
{
    static const int numbers[SIGNAL_COUNT] = {SIGTERM, SIGINT, SIGHUP};
    for (int i = 0; i < SIGNAL_COUNT; i++) {
        uv_signal_init(&server->loop, &server->signals[i]);
        server->signals[i].data = server;
        uv_signal_start(&server->signals[i], on_signal, numbers[i]);
        /* They stay open while the state is saved, so a second signal cannot cut that short. */
        uv_unref((uv_handle_t *)&server->signals[i]);
    }
    uv_idle_init(&server->loop, &server->turns);
    uv_timer_init(&server->loop, &server->upkeep);
    server->turns.data = server->upkeep.data = server;
    uv_timer_start(&server->upkeep, on_upkeep, UPKEEP_MS, UPKEEP_MS);
}

static uint64_t raise_descriptor_limit(void)
{
    struct rlimit limit = {0};
    getrlimit(RLIMIT_NOFILE, &limit);
    struct rlimit raised = {limit.rlim_max, limit.rlim_max};
    return setrlimit(RLIMIT_NOFILE, &raised) == 0 ? raised.rlim_cur : limit.rlim_cur;
}

/* Out of descriptors, libuv would drop clients without a word, and no state could be saved. */
static void fit_connections_to_descriptors(struct server *server)
{
    uint64_t descriptors = raise_descriptor_limit();
    uint64_t own = OWN_DESCRIPTORS + 2 * listeners_count(server);
    uint64_t sockets = descriptors > own ? descriptors - own : 1;
    server->spare_sockets = sockets / 4 < MOST_SPARE_SOCKETS ? sockets / 4 : MOST_SPARE_SOCKETS;
    if (server->limits.connections <= sockets - server->spare_sockets)
        return;
    server->limits.connections = sockets - server->spare_sockets;
    log_at(LOG_INFO, "the limit of %ju open files lowers --max-connections to %ju",
           (uintmax_t)descriptors, (uintmax_t)server->limits.connections);
}

static void init(struct server *server, const struct options *options)
{
    *server = (struct server){.options = options, .limits = options->limits};
    if (uv_loop_init(&server->loop) != 0) {
        log_at(LOG_ERR, "cannot start an event loop: out of descriptors or memory");
        exit(EXIT_FAILURE);
    }
    server->start_ms = uv_now(&server->loop);
    TAILQ_INIT(&server->ready);
    encoder_init(&server->encoder, &server->loop);
    /* A private daemon's parent may be a service, and the supervisor is then the parent's. */
    supervisor_init(&server->supervisor, &server->loop, options->private_fd < 0);
    start_handles(server);
}

int server_start(struct server *server, const struct options *options)
{
    init(server, options);
    server->receive_buffer = malloc(RECEIVE_BUFFER_BYTES);
    if (!server->receive_buffer || !registry_init(&server->registry, server->limits.displays)) {
        log_at(LOG_ERR, "out of memory");
        return EXIT_FAILURE;
    }

    bool has_network = options->private_fd < 0 || options->address_count > 0;
    if (has_network &&
        !(token_load(&server->token, options->token_file) && load_certificate(server)))
        return EXIT_USAGE;
    int status = listeners_open(server);
    if (status != 0)
        return status;
    fit_connections_to_descriptors(server);

    if (options->state_folder && !store_open(server, options->state_folder))
        return EXIT_FAILURE;
    if (options->private_fd >= 0 && !connection_adopt(server, options->private_fd))
        return EXIT_USAGE;
    supervisor_ready(&server->supervisor, server->counts[COUNT_DISPLAYS]);
    log_at(LOG_INFO, "ready");
    return 0;
}

/* ---- Stopping ---- */

void server_stop(struct server *server)
{
    if (server->is_stopping)
        return;
    server->is_stopping = true;
    supervisor_stop(&server->supervisor);
    listeners_close(server);
    connections_close(server);
    uv_close((uv_handle_t *)&server->turns, NULL);
    uv_close((uv_handle_t *)&server->upkeep, NULL);
}

bool server_finish(struct server *server)
{
    server_stop(server);
    uv_run(&server->loop, UV_RUN_DEFAULT);
    bool is_saved = !server->store || store_close(server);

    while (!LIST_EMPTY(&server->registry.stations))
        station_destroy(LIST_FIRST(&server->registry.stations));
    for (int i = 0; i < SIGNAL_COUNT; i++)
        uv_close((uv_handle_t *)&server->signals[i], NULL);
    uv_run(&server->loop, UV_RUN_DEFAULT);
    uv_loop_close(&server->loop);

    registry_finish(&server->registry);
    encoder_finish(&server->encoder);
    tls_identity_destroy(server->tls);
    free(server->receive_buffer);
    return is_saved;
}
