#include "files.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* Reads to the end without trusting the stated size, which a pipe does not have. */
static int read_all(FILE *file, size_t limit, uint8_t **bytes, size_t *size)
{
    for (size_t capacity = 64 << 10; !feof(file); capacity *= 2) {
        uint8_t *grown = realloc(*bytes, capacity + 1);
        if (!grown)
            return ENOMEM;
        *bytes = grown;
        *size += fread(grown + *size, 1, capacity + 1 - *size, file);
        if (ferror(file))
            return errno;
        if (*size > limit)
            return EFBIG;
    }
    return 0;
}

int file_load(const char *path, size_t limit, uint8_t **bytes, size_t *size)
{
    *bytes = NULL;
    *size = 0;
    struct stat info;
    if (stat(path, &info) == 0 && (uint64_t)info.st_size > limit)
        return EFBIG;
    FILE *file = fopen(path, "rbe");
    if (!file)
        return errno;
    int error = read_all(file, limit, bytes, size);
    fclose(file);
    return error;
}

/* A failure here shows when the file is opened. */
static void make_folders_above(char *path)
{
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path, 0777);
        *slash = '/';
    }
}

static int write_all(const char *path, const char *mode, const uint8_t *bytes, size_t size)
{
    FILE *file = fopen(path, mode);
    if (!file)
        return errno;
    int error = fwrite(bytes, 1, size, file) == size ? 0 : errno;
    return fclose(file) == 0 ? error : errno;
}

int file_store(const char *path, const uint8_t *bytes, size_t size)
{
    /* A rename would replace a device, a pipe or a link, not write to it. */
    struct stat info;
    if (stat(path, &info) == 0 && !S_ISREG(info.st_mode))
        return write_all(path, "wbe", bytes, size);
    char resolved[PATH_MAX], aside[PATH_MAX];
    if (realpath(path, resolved))
        path = resolved;

    if (snprintf(aside, sizeof aside, "%s.%d.tmp", path, gettid()) >= (int)sizeof aside)
        return ENAMETOOLONG;
    make_folders_above(aside);
    int error = write_all(aside, "wbxe", bytes, size);
    if (!error && rename(aside, path) != 0)
        error = errno;
    if (error)
        unlink(aside);
    return error;
}

bool file_is_same(const char *a, const char *b)
{
    struct stat one, other;
    return strcmp(a, b) == 0 || (stat(a, &one) == 0 && stat(b, &other) == 0 &&
                                 one.st_dev == other.st_dev && one.st_ino == other.st_ino);
}
