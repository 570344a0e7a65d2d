/* What each request does. To add one: give it a handler here, and a row in handlers.c. */
#ifndef VTFT_DAEMON_HANDLERS_H
#define VTFT_DAEMON_HANDLERS_H

#include "connection.h"
#include "request.h"

/* Whether another client's long request has the display that this one needs. */
bool request_must_wait(const struct connection *connection, const struct request *request);

void request_handle(struct connection *connection, const struct request *request);

/* Replies, or sees to it that a reply will come. If it fails, it has changed nothing. */
typedef bool handler(struct connection *connection, const struct request *request,
                     struct failure *why);

/* handle_traffic.c */
handler handle_bulk, handle_fill, handle_wait, handle_power, handle_reset, handle_pin,
    handle_supply, handle_frame, handle_scan_line, handle_vsync;

/* Plays more of a request that handle_bulk() could not finish in its turn. */
void traffic_resume(struct connection *connection);

/* handle_display.c */
handler handle_attach, handle_source_file, handle_screenshot, handle_status, handle_subscribe,
    handle_save, handle_load, handle_clear_findings;

/* handle_daemon.c */
handler handle_hello, handle_sync, handle_create, handle_destroy, handle_list, handle_boards,
    handle_stats;

struct station *find_station(struct server *server, const char *name, struct failure *why);

/* A NULL name makes a throw-away one. */
struct station *make_station(struct server *server, const char *name, const char *board,
                             uint32_t idle_seconds, struct failure *why);

#endif
