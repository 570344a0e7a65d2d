/* Reading a file whole, and writing one so that a failure leaves the old one as it was.
 * The calls that return an int give 0 or an errno value. */
#ifndef VTFT_COMMON_FILE_H
#define VTFT_COMMON_FILE_H

#include <limits.h>
#include <stdio.h>
#include <sys/types.h>

#include "bytes.h"

/* A NUL follows the last byte. A failure leaves the buffer empty, and is EFBIG past the limit. */
int file_read(const char *path, size_t limit, struct buffer *contents);
int file_read_descriptor(int fd, size_t limit, struct buffer *contents);

/* A file being written beside its path, which it takes on being committed. */
struct draft {
    FILE *stream;
    int folder; /* that the two names count from */
    char target[PATH_MAX];
    char aside[PATH_MAX]; /* "" when it is written in place */
    int error;            /* of the first draft_write() that failed */
};

/* For a path of a user's. A link is followed, and a device or a pipe is written in place. */
int draft_open(struct draft *draft, const char *path);
/* For names of the caller's own, in an open folder. EEXIST if `aside` is there already. */
int draft_open_at(struct draft *draft, int folder, const char *target, const char *aside,
                  mode_t mode);
/* The stream may be written directly too, but only this keeps the reason for a failure. */
void draft_write(struct draft *draft, struct bytes bytes);
/* A durable draft reaches the disk before it takes its name. */
int draft_commit(struct draft *draft, bool durable);
/* Does nothing to a draft that is zeroed or already committed. */
void draft_abandon(struct draft *draft);

/* Makes the folders that are missing before the path's last slash. */
int file_make_folders(const char *path);

/* Whether two paths lead to one regular file, or would once it is made. */
bool file_is_same(const char *a, const char *b);

#endif
