/* What each request does. To add one: give it a handler here, and a row in routes.c. */
#ifndef VTFT_DAEMON_HANDLERS_H
#define VTFT_DAEMON_HANDLERS_H

#include "client.h"

/* Replies, or sees to it that a reply will come. If it fails, it has changed nothing. */
typedef bool handler(struct client *client, const struct request *request, struct failure *why);

/* handle_traffic.c */
handler handle_bulk, handle_fill, handle_wait, handle_power, handle_reset, handle_pin,
    handle_supply, handle_spi_clock, handle_frame, handle_scan_line, handle_vsync;

/* Plays more of a request that handle_bulk() could not finish in its turn. */
void traffic_resume(struct client *client);

/* handle_display.c */
handler handle_attach, handle_source_file, handle_screenshot, handle_status, handle_subscribe,
    handle_film, handle_save, handle_load, handle_clear_findings;

/* handle_remark.c */
handler handle_remark;

/* Raises `write-refused` on the client's display, if it has one. */
void note_refused_write(struct client *client, uint32_t line, const struct failure *why);

/* referee.c */
handler handle_referee, handle_score, handle_play_on, handle_resign;

/* handle_daemon.c */
handler handle_hello, handle_sync, handle_create, handle_destroy, handle_list, handle_boards,
    handle_stats;

struct hosted_display *find_display(struct registry *registry, const char *name,
                                    struct failure *why);

/* A NULL name makes a throw-away one. */
struct hosted_display *make_display(struct registry *registry, const char *name, const char *board,
                                    uint32_t idle_seconds, struct failure *why);

#endif
