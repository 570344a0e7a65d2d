/* The files that a user names to a command. The path "-" is standard input or output. */
#ifndef VTFT_SUPPORT_USER_FILE_H
#define VTFT_SUPPORT_USER_FILE_H

#include "file.h"

/* As file_read(), but returns NULL or why it failed. */
const char *input_read(const char *path, size_t limit, struct buffer *contents);

bool names_standard_output(const char *path);
/* NULL, or why writing the file would fail. */
const char *output_obstacle(const char *path);

/* The calls below have said what went wrong when they return false. */

struct output {
    struct draft draft;
    const char *path;
};

bool output_open(struct output *output, const char *path);
bool output_commit(struct output *output);
bool output_write_whole(const char *path, const void *data, size_t size);

/* Checks, before a long job, that its result will have somewhere to go. */
bool output_is_possible(const char *path);

/* Checks that writing a result to `path` would not destroy one of the job's inputs. */
bool output_spares_input(const char *path, const char *input);

/* Makes a folder to write in, and any above it, unless it is there. */
bool output_make_folder(const char *path);

#endif
