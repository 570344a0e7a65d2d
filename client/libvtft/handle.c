/* A handle's life: new, set, connect, close. */
#include "handle.h"

#include <stdlib.h>
#include <string.h>

#include "endings.h"
#include "exchange.h"
#include "spool_file.h"

enum { ARENA_MAX_BYTES = 128 << 20, DEFAULT_TIMEOUT_MS = 30000 };

const char *vtft_version(void)
{
    return VTFT_RELEASE;
}

int vtft_new(vtft **d)
{
    if (!d)
        return VTFT_ERROR_INVALID;
    *d = calloc(1, sizeof **d);
    if (!*d || !((*d)->spool = vtft_spool_create((*d)->spool_name))) {
        free(*d);
        *d = NULL;
        return VTFT_ERROR_NO_MEMORY;
    }
    (*d)->outbox = &(*d)->spool->outbox;
    (*d)->flush_at_waited_ns = UINT64_MAX;
    (*d)->timeout_ms = DEFAULT_TIMEOUT_MS;
    (*d)->link.fd = -1;
    (*d)->scratch.limit = (*d)->result_memory.limit = (*d)->attachment_memory.limit =
        ARENA_MAX_BYTES;
    vtft__scan_line__init(&(*d)->scan_timing);
    return VTFT_OK;
}

static int check_not_connected(vtft *d)
{
    int status = vtft_check_usable(d);
    if (status == VTFT_OK && d->link.fd >= 0)
        return vtft_fail(d, VTFT_ERROR_INVALID, "already connected to %s", d->link.address);
    return status;
}

int vtft_set(vtft *d, vtft_setting setting, const char *value)
{
    int status = check_not_connected(d);
    if (status != VTFT_OK)
        return status;
    if ((unsigned)setting >= SETTING_COUNT)
        return vtft_fail(d, VTFT_ERROR_INVALID, "there is no setting %d", (int)setting);

    /* Going on without the setting could reach the wrong daemon, or trust the wrong one. */
    char *copy = value ? strdup(value) : NULL;
    if (value && !copy)
        return vtft_fail_for_good(d, VTFT_ERROR_NO_MEMORY, "out of memory");
    free(d->settings[setting]);
    d->settings[setting] = copy;
    return VTFT_OK;
}

int vtft_set_timeout(vtft *d, int timeout_ms)
{
    int status = vtft_check_usable(d);
    if (status != VTFT_OK)
        return status;
    if (timeout_ms <= 0)
        return vtft_fail(d, VTFT_ERROR_INVALID, "a time-out must be at least 1 ms, not %d",
                         timeout_ms);
    d->timeout_ms = timeout_ms;
    if (d->link.fd >= 0)
        vtft_link_set_timeout(&d->link, timeout_ms);
    return VTFT_OK;
}

/* NULL when it is unset or empty. */
static char *setting_value(const vtft *d, vtft_setting setting)
{
    static const char *const variables[SETTING_COUNT] = {
        [VTFT_SET_ADDRESS] = "VTFT_ADDRESS",
        [VTFT_SET_TOKEN] = "VTFT_TOKEN",
        [VTFT_SET_CA] = "VTFT_CA",
    };
    char *value = d->settings[setting] ? d->settings[setting] : getenv(variables[setting]);
    return value && *value ? value : NULL;
}

static int say_hello(vtft *d)
{
    Vtft__Hello hello = VTFT__HELLO__INIT;
    hello.version = VTFT_PROTOCOL_VERSION;
    hello.token = setting_value(d, VTFT_SET_TOKEN);

    d->outbox->message_max_bytes = OUTBOX_BYTES; /* until the daemon has named its own limit */
    Vtft__Response *response;
    int status = vtft_call(d, &REQUEST(HELLO, .hello = &hello), ANSWER(WELCOME), &response);
    if (status != VTFT_OK)
        return status;

    const Vtft__Welcome *welcome = response->welcome;
    if (welcome->version != VTFT_PROTOCOL_VERSION)
        return vtft_fail(d, VTFT_ERROR_PROTOCOL, "%s speaks protocol version %u, not %d",
                         d->link.address, welcome->version, VTFT_PROTOCOL_VERSION);
    if (welcome->max_message_bytes < MESSAGE_MIN_BYTES)
        return vtft_fail(d, VTFT_ERROR_PROTOCOL, "%s takes messages of only %u bytes",
                         d->link.address, welcome->max_message_bytes);
    d->outbox->message_max_bytes = welcome->max_message_bytes;
    d->revision = welcome->revision;
    return VTFT_OK;
}

static int keep_failing(vtft *d)
{
    return vtft_fail_for_good(d, d->last.status, "%s", d->last.text);
}

int vtft_connect(vtft *d)
{
    int status = check_not_connected(d);
    if (status != VTFT_OK)
        return status;

    const struct link_settings settings = {
        .address = setting_value(d, VTFT_SET_ADDRESS),
        .ca = setting_value(d, VTFT_SET_CA),
        .timeout_ms = d->timeout_ms,
    };
    if (vtft_link_open(&d->link, &settings, &d->last) != VTFT_OK || say_hello(d) != VTFT_OK)
        return keep_failing(d);
    vtft_endings_watch(d);
    return VTFT_OK;
}

int vtft_open(const char *board, vtft **d)
{
    int status = vtft_new(d);
    if (status != VTFT_OK)
        return status;
    if (vtft_connect(*d) != VTFT_OK || vtft_attach(*d, getenv("VTFT_DISPLAY"), board) != VTFT_OK)
        return keep_failing(*d);
    return VTFT_OK;
}

int vtft_close(vtft *d)
{
    if (!d)
        return VTFT_ERROR_NO_MEMORY;
    vtft_endings_forget(d);
    int status = d->link.fd >= 0 ? vtft_sync(d) : d->broken.status;

    vtft_link_close(&d->link);
    vtft_inbox_finish(&d->inbox);
    vtft_backlog_finish(&d->backlog);
    arena_finish(&d->scratch);
    arena_finish(&d->result_memory);
    arena_finish(&d->attachment_memory);
    for (size_t i = 0; i < SETTING_COUNT; i++)
        free(d->settings[i]);
    free(d->source_file);
    vtft_spool_destroy(d->spool, d->spool_name);
    free(d);
    return status;
}
