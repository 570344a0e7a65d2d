/* The inside of a handle. The library's layers, from the top:
 *
 * - the calls of vtft.h: handle, attachment, control, bus, commands, spi, video, queries, events
 * - writes, remarks, exchange, convert, endings: buffered traffic; requests that wait; results
 * - outbox, inbox, backlog, spool_file: messages to and from bytes
 * - dial, link, tls, socket: the byte stream
 *
 * Internal functions have the vtft_ prefix too, as a static archive cannot hide them. */
#ifndef VTFT_LIBVTFT_HANDLE_H
#define VTFT_LIBVTFT_HANDLE_H

#include <pthread.h>
#include <sys/queue.h>

#include "arena.h"
#include "backlog.h"
#include "failure.h"
#include "inbox.h"
#include "link.h"
#include "outbox.h"
#include "vtft.h"

enum { SETTING_COUNT = VTFT_SET_CA + 1 };

/* Kinds of traffic. The attached board takes some of them. */
enum input {
    INPUT_ANY = 1,
    INPUT_WORDS = 2,
    INPUT_SELECT = 4,
    INPUT_SPI = 8,
    INPUT_PARALLEL = 16,
    INPUT_GATE = 32,
    INPUT_VIDEO = 64,
    INPUT_COMMANDS = 128,
};

/* Where this client's SPI transaction stands, which tells whether MISO can be anything but 0. On a
 * chip with commands it starts when D/C falls, and chip select only pauses it. */
enum spi_phase { SPI_UNKNOWN, SPI_RELEASED, SPI_AT_START, SPI_WRITING, SPI_MAY_READ };

struct vtft {
    char *settings[SETTING_COUNT];
    int timeout_ms;

    struct failure last;     /* for vtft_error() */
    struct failure deferred; /* a refused write, for the next call that waits */
    struct failure broken;   /* why the connection is of no more use */

    struct link link;
    uint32_t revision; /* of the daemon's protocol */
    struct inbox inbox;
    uint64_t last_id;

    vtft_attachment attachment; /* its board is NULL until the first attach */
    unsigned inputs;
    enum spi_phase spi_phase;
    bool answered_commands[UINT8_MAX + 1];
    unsigned spi_streak; /* bytes in a row, with no other cycle between them */
    size_t spi_streak_end;
    Vtft__ScanLine scan_timing;
    char *source_file;

    bool subscribed;
    struct backlog backlog;

    /* Each message is unpacked into `scratch`, which is swapped with one of the others if the
     * caller gets to see it. So one call's result can be the next call's argument. */
    struct arena scratch, result_memory, attachment_memory;

    struct spool *spool;
    struct outbox *outbox;            /* the spool's */
    char spool_name[SPOOL_NAME_SIZE]; /* "" unless it is a file */
    uint64_t flush_at_waited_ns;
    uint64_t waited_until_ns;

    /* For a fork and an exit. */
    pid_t process;
    pthread_t writer;       /* of the latest request */
    uint64_t settled_bytes; /* all that had been sent when the daemon last answered */
    LIST_ENTRY(vtft) in_process;
};

#define NOT_ATTACHED "no display is attached: call vtft_attach() first"

/* These two record a failure and return its status. */
/* This call fails, and the handle goes on. */
int vtft_fail(vtft *d, int status, const char *format, ...) PRINTF_LIKE(3, 4);
/* This call fails, and so does every later one. */
int vtft_fail_for_good(vtft *d, int status, const char *format, ...) PRINTF_LIKE(3, 4);

/* Leaves word for `vtft exec` of a finding that no display can be told of. */
void vtft_spool_remark(vtft *d, Vtft__Remark__Kind kind, const char *message);

/* What each call starts with. Both accept NULL. */
int vtft_check_usable(vtft *d);
int vtft_check_connected(vtft *d);
/* Also checks the connection. */
int vtft_check_view(vtft *d, vtft_view view);

/* Fails, naming the calling function, if the argument is NULL. */
#define REQUIRE(d, argument) vtft_check_argument(d, (argument) != NULL, __func__, #argument)
#define REQUIRE_BOTH(d, first, second) ((first) ? REQUIRE(d, second) : REQUIRE(d, first))

static inline int vtft_check_argument(vtft *d, bool given, const char *function, const char *name)
{
    if (given)
        return VTFT_OK;
    if (!d)
        return VTFT_ERROR_NO_MEMORY;
    vtft_fail(d, VTFT_ERROR_INVALID, "%s: '%s' must not be NULL", function, name);
    return VTFT_ERROR_INVALID;
}

#endif
