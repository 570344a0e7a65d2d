/* Reaching a daemon and a display, by the flags that all the programs share. */
#ifndef VTFT_SUPPORT_CONNECTION_H
#define VTFT_SUPPORT_CONNECTION_H

#include <vtft.h>

#include "flags.h"

/* NULL leaves a setting to the environment. */
struct connection {
    const char *address;
    const char *token_file;
    const char *ca;
    const char *display;
    const char *board;
};

/* --connect, --token-file, --ca, --display and --board, for a struct connection. */
extern const struct flag connection_flags[];

/* For a flag whose member is a vtft_view. */
const char *take_view(const char *text, void *member);
const char *view_name(vtft_view view);

/* The flag, or else the environment's value, or else NULL. */
const char *connection_address(const struct connection *connection);
const char *connection_display(const struct connection *connection);

/* These return an exit status, and have said what went wrong. Close *d whatever they return. */

/* Makes a handle with the settings, and does not connect it. */
int connection_prepare(const struct connection *connection, vtft **d);
/* Also connects. */
int connection_open(const struct connection *connection, vtft **d);
/* Also attaches, for a bridge. With no --board, it asks for the one that is `fitting` for the
 * wiring, and settles for the display's own. */
int connection_open_bridge(const struct connection *connection, const char *fitting, vtft **d,
                           const vtft_attachment **attachment);

/* For a bridge: raises a `wiring` finding, and prints it unless `vtft exec` is going to. */
void connection_warn_of_wiring(vtft *d, const char *message);

/* Turns a library call's status into an exit status, saying what went wrong if anything did. */
int connection_check(const vtft *d, int status);
/* The same, blaming a line of a file; and the same in silence. */
int connection_check_at(const vtft *d, int status, const char *file, uint32_t line);
int exit_status_for(int status);

enum { TOKEN_SIZE = 1024 };

/* Reads the first line of a token file. On failure it has said why. */
bool token_read(const char *path, char token[TOKEN_SIZE]);

bool connection_is_under_exec(void);

#endif
