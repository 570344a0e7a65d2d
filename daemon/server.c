#include "server.h"

#include <malloc.h>
#include <stdlib.h>
#include <sys/resource.h>

#include "log.h"
#include "store.h"
#include "timeouts.h"
#include "turn.h"

enum { UPKEEP_MS = 1000, OWN_DESCRIPTORS = 24, MOST_SPARE_SOCKETS = 32, SMALLEST_RUSH = 32 };

/* ---- While it runs ---- */

/* glibc keeps freed memory that lies between live blocks, so one rush would be paid for ever.
 * Handing it back takes milliseconds, which is worth it once the load has halved. */
static void give_back_memory(struct server *server)
{
    uint64_t load =
        server->accounts.counts[COUNT_CONNECTIONS] + server->accounts.counts[COUNT_DISPLAYS];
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
    listeners_retry(&server->listeners);
    switchboard_upkeep(&server->service.switchboard);
    if (server->is_stopping)
        return;
    give_back_memory(server);
    credentials_upkeep(&server->credentials);
    if (server->store)
        store_upkeep(server->store);
    supervisor_report(&server->supervisor, server->accounts.counts[COUNT_DISPLAYS],
                      server->accounts.counts[COUNT_CONNECTIONS]);
}

static bool reload(void *context)
{
    struct server *server = context;
    bool is_loaded = credentials_load(&server->credentials);
    if (is_loaded)
        log_at(LOG_INFO, "reloaded");
    else
        log_at(LOG_WARNING, "nothing is reloaded: the token and the certificate stay as they were");
    return is_loaded;
}

static void stop(void *server)
{
    server_stop(server);
}

/* ---- Starting ---- */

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
    uint64_t own = OWN_DESCRIPTORS + 2 * server->listeners.count;
    uint64_t sockets = descriptors > own ? descriptors - own : 1;
    size_t spare = sockets / 4 < MOST_SPARE_SOCKETS ? (size_t)sockets / 4 : MOST_SPARE_SOCKETS;
    server->service.switchboard.spare_sockets = spare;
    if (server->accounts.limits.connections <= sockets - spare)
        return;
    server->accounts.limits.connections = sockets - spare;
    log_at(LOG_INFO, "the limit of %ju open files lowers --max-connections to %ju",
           (uintmax_t)descriptors, (uintmax_t)server->accounts.limits.connections);
}

/* False when out of memory. */
static bool init(struct server *server, const struct options *options)
{
    struct service *service = &server->service;
    *server = (struct server){
        .options = options,
        .accounts = {.limits = options->limits},
        .credentials = {.token_file = options->token_file,
                        .certificate_file = options->tls_certificate,
                        .key_file = options->tls_key},
        .listeners = {.switchboard = &service->switchboard,
                      .allows_plaintext = options->allow_plaintext},
        .service.switchboard = {.loop = &server->loop,
                                .accounts = &server->accounts,
                                .credentials = &server->credentials,
                                .protocol = &request_protocol,
                                .on_parent_gone = stop,
                                .owner = server},
        .signals = {.stop = stop, .reload = reload, .owner = server},
    };
    if (uv_loop_init(&server->loop) != 0 || !signals_start(&server->signals, &server->loop)) {
        log_at(LOG_ERR, "cannot start an event loop: out of descriptors or memory");
        exit(EXIT_FAILURE);
    }
    service->start_ms = uv_now(&server->loop);
    /* A private daemon's parent may be a service, and the supervisor is then the parent's. */
    supervisor_init(&server->supervisor, &server->loop, options->private_fd < 0);
    uv_timer_init(&server->loop, &server->upkeep);
    server->upkeep.data = server;
    uv_timer_start(&server->upkeep, on_upkeep, UPKEEP_MS, UPKEEP_MS);
    bool has_registry = registry_init(&service->registry, &server->loop, &server->accounts);
    return switchboard_init(&service->switchboard) && has_registry;
}

/* Those of a socket unit and of --listen, or else the per-user one. */
static int open_listeners(struct server *server)
{
    const struct options *options = server->options;
    struct listeners *listeners = &server->listeners;
    listeners->awaits_addresses = supervisor_is_present(&server->supervisor);
    int status = supervisor_take_sockets(&server->supervisor, listen_on_descriptor, listeners);
    for (size_t i = 0; i < options->address_count && status == 0; i++)
        status = listen_on_address(listeners, &options->addresses[i]);
    if (status == 0 && listeners->count == 0 && options->private_fd < 0)
        status = listen_for_user(listeners);
    return status;
}

static bool restore_displays(struct server *server)
{
    const struct options *options = server->options;
    const struct accounts *accounts = &server->accounts;
    server->store = store_open(&server->service.registry, &server->loop, options->state_folder);
    if (!accounts_have_room(accounts, 0))
        log_at(LOG_WARNING, "the stored displays hold %ju bytes, so --max-memory allows no more",
               (uintmax_t)accounts->counts[COUNT_HELD_BYTES]);
    return server->store != NULL;
}

static int start(struct server *server, const struct options *options)
{
    if (!init(server, options)) {
        log_at(LOG_ERR, "out of memory");
        return EXIT_FAILURE;
    }
    bool has_network = options->private_fd < 0 || options->address_count > 0;
    if (has_network && !credentials_load(&server->credentials))
        return EXIT_USAGE;
    int status = open_listeners(server);
    if (status != 0)
        return status;
    fit_connections_to_descriptors(server);

    if (options->state_folder && !restore_displays(server))
        return EXIT_FAILURE;
    if (options->private_fd >= 0 &&
        !connection_adopt(&server->service.switchboard, options->private_fd))
        return EXIT_USAGE;
    log_at(LOG_INFO, "--max-memory is %ju bytes", (uintmax_t)options->limits.memory_bytes);
    supervisor_ready(&server->supervisor, server->accounts.counts[COUNT_DISPLAYS]);
    log_at(LOG_INFO, "ready");
    return 0;
}

int server_start(struct server *server, const struct options *options)
{
    int status = start(server, options);
    /* The socket unit stays open, so they would wait for their time-outs and learn nothing. */
    if (status != 0)
        supervisor_take_sockets(&server->supervisor, turn_away_on_descriptor, NULL);
    return status;
}

/* ---- Stopping ---- */

void server_stop(struct server *server)
{
    if (server->is_stopping)
        return;
    server->is_stopping = true;
    signals_stop(&server->signals);
    supervisor_stop(&server->supervisor);
    listeners_close(&server->listeners);
    registry_stop(&server->service.registry);
    switchboard_close(&server->service.switchboard);
    uv_close((uv_handle_t *)&server->upkeep, NULL);
}

bool server_finish(struct server *server)
{
    server_stop(server);
    uv_run(&server->loop, UV_RUN_DEFAULT);
    bool is_saved = !server->store || store_close(server->store);

    registry_finish(&server->service.registry);
    uv_run(&server->loop, UV_RUN_DEFAULT);
    uv_loop_close(&server->loop);
    tls_identity_destroy(server->credentials.tls);
    return is_saved;
}
