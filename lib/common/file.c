#include "file.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* The stated size is only a first guess, since a pipe has none. */
static int read_to_end(int fd, size_t limit, struct buffer *contents)
{
    struct stat about;
    if (fstat(fd, &about) != 0)
        return errno;
    if (S_ISREG(about.st_mode) && (uint64_t)about.st_size > limit)
        return EFBIG;

    for (size_t wanted = (size_t)about.st_size + BUFSIZ; contents->size <= limit; wanted = 1) {
        uint8_t *room = buffer_reserve(contents, wanted);
        if (!room)
            return ENOMEM;
        ssize_t count = read(fd, room, contents->capacity - contents->size);
        if (count == 0) {
            *room = '\0';
            return 0;
        }
        if (count > 0)
            contents->size += (size_t)count;
        else if (errno != EINTR)
            return errno;
    }
    return EFBIG;
}

int file_read_descriptor(int fd, size_t limit, struct buffer *contents)
{
    *contents = (struct buffer){0};
    int error = read_to_end(fd, limit, contents);
    if (error)
        buffer_finish(contents);
    return error;
}

int file_read(const char *path, size_t limit, struct buffer *contents)
{
    *contents = (struct buffer){0};
    int fd = open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return errno;
    int error = file_read_descriptor(fd, limit, contents);
    close(fd);
    return error;
}

int draft_open_at(struct draft *draft, int folder, const char *target, const char *aside,
                  mode_t mode)
{
    *draft = (struct draft){.folder = folder};
    if (snprintf(draft->target, PATH_MAX, "%s", target) >= PATH_MAX ||
        snprintf(draft->aside, PATH_MAX, "%s", aside) >= PATH_MAX)
        return ENAMETOOLONG;
    int fd = openat(folder, aside, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
    if (fd < 0)
        return errno;
    draft->stream = fdopen(fd, "wb");
    if (draft->stream)
        return 0;
    close(fd);
    unlinkat(folder, aside, 0);
    return ENOMEM;
}

static int open_beside(struct draft *draft, const char *target)
{
    const char *slash = strrchr(target, '/');
    int folder_length = slash ? (int)(slash + 1 - target) : 0, error = EEXIST;
    for (unsigned attempt = 0; error == EEXIST; attempt++) {
        char aside[2 * PATH_MAX];
        snprintf(aside, sizeof aside, "%.*s.vtft-%d-%u", folder_length, target, getpid(), attempt);
        error = draft_open_at(draft, AT_FDCWD, target, aside, 0666);
    }
    return error;
}

int draft_open(struct draft *draft, const char *path)
{
    struct stat old;
    if (stat(path, &old) != 0)
        return open_beside(draft, path);
    if (!S_ISREG(old.st_mode)) {
        *draft = (struct draft){.stream = fopen(path, "wbe")};
        return draft->stream ? 0 : errno;
    }
    char resolved[PATH_MAX];
    int error = open_beside(draft, realpath(path, resolved) ? resolved : path);
    if (!error)
        fchmod(fileno(draft->stream), old.st_mode & 0777);
    return error;
}

void draft_write(struct draft *draft, struct bytes bytes)
{
    if (!draft->error && bytes.size && fwrite(bytes.data, bytes.size, 1, draft->stream) != 1)
        draft->error = errno;
}

static int close_draft(struct draft *draft, bool durable)
{
    FILE *stream = draft->stream;
    int error = draft->error;
    if (!error && (fflush(stream) != 0 || ferror(stream) || (durable && fsync(fileno(stream)))))
        error = errno ? errno : EIO;
    draft->stream = NULL;
    return stream == stdout || fclose(stream) == 0 || error ? error : errno;
}

int draft_commit(struct draft *draft, bool durable)
{
    int error = close_draft(draft, durable);
    if (!draft->aside[0])
        return error;
    if (!error && renameat(draft->folder, draft->aside, draft->folder, draft->target) != 0)
        error = errno;
    if (error)
        unlinkat(draft->folder, draft->aside, 0);
    return error;
}

void draft_abandon(struct draft *draft)
{
    draft->error = ECANCELED;
    if (draft->stream)
        draft_commit(draft, false);
}

int file_make_folders(const char *path)
{
    char partial[PATH_MAX];
    if (snprintf(partial, sizeof partial, "%s", path) >= PATH_MAX)
        return ENAMETOOLONG;
    for (char *slash = strchr(partial, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (partial[0] && mkdir(partial, 0777) != 0 && errno != EEXIST)
            return errno;
        *slash = '/';
    }
    return 0;
}

bool file_is_same(const char *a, const char *b)
{
    struct stat one, other;
    if (stat(a, &one) != 0 || stat(b, &other) != 0)
        return strcmp(a, b) == 0;
    return S_ISREG(one.st_mode) && one.st_dev == other.st_dev && one.st_ino == other.st_ino;
}
