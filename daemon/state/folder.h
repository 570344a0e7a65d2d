/* The files of a state directory, by display name. Each call returns 0 or an errno value. */
#ifndef VTFT_DAEMON_FOLDER_H
#define VTFT_DAEMON_FOLDER_H

#include "registry.h"

#define STATE_SUFFIX ".state"

enum { FOLDER_FILE_NAME_SIZE = DISPLAY_NAME_MAX + 32 };

/* Makes the folder if it is missing, and locks it: EWOULDBLOCK if another daemon has. */
int folder_open(const char *path, int *folder);

/* Calls `visit` for each display until it returns non-zero. Removes half-written files. */
int folder_scan(int folder, int (*visit)(void *context, const char *display), void *context);

int folder_read(int folder, const char *display, struct buffer *contents);

/* Replaces the file whole or not at all. Any thread may call these two. */
int folder_write(int folder, const char *display, struct bytes contents);
int folder_sync(int folder);

int folder_remove(int folder, const char *display);

/* Renames the file to one that is not loaded, and overwrites none. */
int folder_set_aside(int folder, const char *display, char new_name[FOLDER_FILE_NAME_SIZE]);

#endif
