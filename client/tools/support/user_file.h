/* Reading a file whole, and writing one so that a failure leaves the old one as it was.
 * The path "-" is standard input or output. */
#ifndef VTFT_SUPPORT_FILE_H
#define VTFT_SUPPORT_FILE_H

#include <limits.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

struct bytes {
    uint8_t *data; /* the caller frees it; a NUL follows the last byte */
    size_t size;
};

/* Returns NULL, or why it failed. A file of more than `limit` bytes is refused. */
const char *file_read(const char *path, size_t limit, struct bytes *bytes);

/* NULL, or why writing the file would fail. */
const char *file_why_unwritable(const char *path);
bool names_standard_output(const char *path);

/* The calls below have said what went wrong when they return false. */

/* A file being written beside its path, which it takes on being committed.
 * Devices and pipes are written in place. */
struct output {
    FILE *stream;
    const char *path;
    char target[PATH_MAX];
    char temporary[PATH_MAX]; /* "" when in place */
};

bool output_open(struct output *output, const char *path);
bool output_commit(struct output *output);
/* Does nothing to an output that is zeroed or already committed. */
void output_abandon(struct output *output);

bool file_write(const char *path, const void *data, size_t size);

/* Checks, before a long job, that its result will have somewhere to go. */
bool file_can_be_written(const char *path);

/* Checks that writing a result to `path` would not destroy one of the job's inputs. */
bool file_spares_input(const char *path, const char *input);

/* Makes a folder to write in, and any above it, unless it is there. */
bool folder_make(const char *path);

#endif
