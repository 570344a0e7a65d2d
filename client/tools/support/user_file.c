#include "file.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "message.h"

static const char *too_large(size_t limit)
{
    static _Thread_local char text[64];
    bool in_mebibytes = limit >= 1 << 20;
    snprintf(text, sizeof text, "it is larger than the limit of %zu %s",
             in_mebibytes ? limit >> 20 : limit, in_mebibytes ? "MiB" : "bytes");
    return text;
}

static const char *read_all(int fd, size_t limit, struct bytes *bytes)
{
    struct stat about;
    if (fstat(fd, &about) != 0)
        return strerror(errno);
    if (S_ISREG(about.st_mode) && (uint64_t)about.st_size > limit)
        return too_large(limit);

    for (size_t capacity = 0;;) {
        if (bytes->size == capacity) {
            capacity = capacity ? 2 * capacity : (size_t)about.st_size + 4096;
            uint8_t *grown = realloc(bytes->data, capacity);
            if (!grown)
                return strerror(ENOMEM);
            bytes->data = grown;
        }
        ssize_t count = read(fd, bytes->data + bytes->size, capacity - bytes->size);
        if (count == 0)
            break;
        if (count < 0 && errno != EINTR)
            return strerror(errno);
        bytes->size += count < 0 ? 0 : (size_t)count;
        if (bytes->size > limit)
            return too_large(limit);
    }
    bytes->data[bytes->size] = '\0';
    return NULL;
}

const char *file_read(const char *path, size_t limit, struct bytes *bytes)
{
    *bytes = (struct bytes){0};
    bool standard = strcmp(path, "-") == 0;
    int fd = standard ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return strerror(errno);
    const char *problem = read_all(fd, limit, bytes);
    if (!standard)
        close(fd);
    if (problem) {
        free(bytes->data);
        *bytes = (struct bytes){0};
    }
    return problem;
}

static bool cannot_write(const char *path)
{
    message_error("cannot write %s: %s", strcmp(path, "-") == 0 ? "to standard output" : path,
                  strerror(errno));
    return false;
}

static FILE *open_temporary(struct output *output, const struct stat *old)
{
    /* Through a symbolic link, it is the link's target that is replaced. */
    if (!old || !realpath(output->path, output->target))
        snprintf(output->target, sizeof output->target, "%s", output->path);
    const char *slash = strrchr(output->target, '/');
    int folder_length = slash ? (int)(slash + 1 - output->target) : 0;
    snprintf(output->temporary, sizeof output->temporary, "%.*s.vtft-XXXXXX", folder_length,
             output->target);

    int fd = mkostemp(output->temporary, O_CLOEXEC);
    if (fd < 0)
        return NULL;
    mode_t mask = umask(0);
    umask(mask);
    fchmod(fd, old ? old->st_mode & 0777 : 0666 & ~mask);
    FILE *stream = fdopen(fd, "wb");
    if (!stream) {
        close(fd);
        unlink(output->temporary);
    }
    return stream;
}

bool names_standard_output(const char *path)
{
    return strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0;
}

bool output_open(struct output *output, const char *path)
{
    output->path = path;
    output->temporary[0] = '\0';
    struct stat old;
    bool exists = stat(path, &old) == 0;
    if (names_standard_output(path))
        output->stream = stdout;
    else if (exists && !S_ISREG(old.st_mode))
        output->stream = fopen(path, "wbe");
    else
        output->stream = open_temporary(output, exists ? &old : NULL);
    return output->stream || cannot_write(path);
}

bool output_commit(struct output *output)
{
    bool written = fflush(output->stream) == 0 && !ferror(output->stream);
    if (output->stream != stdout && fclose(output->stream) != 0)
        written = false;
    output->stream = NULL;
    if (written && (!output->temporary[0] || rename(output->temporary, output->target) == 0))
        return true;
    cannot_write(output->path);
    if (output->temporary[0])
        unlink(output->temporary);
    return false;
}

void output_abandon(struct output *output)
{
    if (!output->stream || output->stream == stdout)
        return;
    fclose(output->stream);
    output->stream = NULL;
    if (output->temporary[0])
        unlink(output->temporary);
}

bool file_write(const char *path, const void *data, size_t size)
{
    struct output output;
    if (!output_open(&output, path))
        return false;
    fwrite(data, 1, size, output.stream);
    return output_commit(&output);
}

const char *file_why_unwritable(const char *path)
{
    struct stat about;
    if (names_standard_output(path))
        return NULL;
    if (stat(path, &about) == 0 && !S_ISREG(about.st_mode))
        return S_ISDIR(about.st_mode) ? strerror(EISDIR) : NULL;
    char copy[PATH_MAX], folder[PATH_MAX];
    snprintf(copy, sizeof copy, "%s", path);
    snprintf(folder, sizeof folder, "%s/", dirname(copy));
    return access(folder, W_OK | X_OK) == 0 ? NULL : strerror(errno);
}

static bool is_same_file(const char *a, const char *b)
{
    struct stat one, other;
    if (stat(a, &one) != 0 || stat(b, &other) != 0)
        return strcmp(a, b) == 0;
    return S_ISREG(one.st_mode) && one.st_dev == other.st_dev && one.st_ino == other.st_ino;
}

bool file_spares_input(const char *path, const char *input)
{
    if (names_standard_output(path) || !is_same_file(path, input))
        return true;
    message_error("cannot write %s: it is also an input; choose another name", path);
    return false;
}

bool file_can_be_written(const char *path)
{
    const char *problem = file_why_unwritable(path);
    if (problem)
        message_error("cannot write %s: %s", path, problem);
    return !problem;
}

bool folder_make(const char *path)
{
    char partial[PATH_MAX];
    snprintf(partial, sizeof partial, "%s/", path);
    for (char *slash = strchr(partial + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(partial, 0777) != 0 && errno != EEXIST)
            return cannot_write(path);
        *slash = '/';
    }
    return access(partial, W_OK | X_OK) == 0 || cannot_write(path);
}
