/* A display to and from the bytes that state.proto describes. */
#ifndef VTFT_DAEMON_STATE_FILE_H
#define VTFT_DAEMON_STATE_FILE_H

#include "hosted_display.h"

/* Appends the file's bytes. False when out of memory. */
bool state_file_pack(const struct display *display, uint32_t idle_seconds, struct buffer *file);

/* For a recording, which brings real time as waits: on its replay a wall clock must stand still. */
bool state_file_pack_for_replay(const struct display *display, struct buffer *file);

/* NULL unless every part of the file is sound, with ERROR_UNSUPPORTED for a later version.
 * `idle_seconds` may be NULL. */
struct display *state_file_unpack(struct bytes file, size_t unpack_limit, uint32_t *idle_seconds,
                                  struct failure *why);

#endif
