#include "folder.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "file.h"

#define DRAFT_SUFFIX STATE_SUFFIX ".new"
#define DAMAGED_SUFFIX STATE_SUFFIX ".damaged"

/* Far more than any board's state. */
enum { LARGEST_FILE_BYTES = 16 << 20 };

static int error_if(bool has_failed)
{
    return has_failed ? errno : 0;
}

static const char *name_file(char name[FOLDER_FILE_NAME_SIZE], const char *display,
                             const char *suffix)
{
    snprintf(name, FOLDER_FILE_NAME_SIZE, "%s%s", display, suffix);
    return name;
}

static bool find_display(const char *file, const char *suffix, char display[DISPLAY_NAME_MAX + 1])
{
    if (strlen(file) <= strlen(suffix))
        return false;
    size_t length = strlen(file) - strlen(suffix);
    if (length > DISPLAY_NAME_MAX || strcmp(file + length, suffix) != 0)
        return false;
    memcpy(display, file, length);
    display[length] = '\0';
    return is_display_name(display);
}

int folder_open(const char *path, int *folder)
{
    if (mkdir(path, S_IRWXU) != 0 && errno != EEXIST)
        return errno;
    *folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (*folder < 0)
        return errno;
    int error = error_if(access(path, W_OK) != 0 || flock(*folder, LOCK_EX | LOCK_NB) != 0);
    if (error)
        close(*folder);
    return error;
}

int folder_scan(int folder, int (*visit)(void *context, const char *display), void *context)
{
    DIR *listing = fdopendir(openat(folder, ".", O_RDONLY | O_DIRECTORY | O_CLOEXEC));
    if (!listing)
        return errno;
    int error = 0;
    char display[DISPLAY_NAME_MAX + 1];
    while (!error) {
        errno = 0;
        const struct dirent *entry = readdir(listing);
        if (!entry) {
            error = errno;
            break;
        }
        if (find_display(entry->d_name, STATE_SUFFIX, display))
            error = visit(context, display);
        else if (find_display(entry->d_name, DRAFT_SUFFIX, display))
            unlinkat(folder, entry->d_name, 0);
    }
    closedir(listing);
    return error;
}

int folder_read(int folder, const char *display, struct buffer *contents)
{
    char name[FOLDER_FILE_NAME_SIZE];
    int fd =
        openat(folder, name_file(name, display, STATE_SUFFIX), O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (fd < 0)
        return errno;
    int error = file_read_descriptor(fd, LARGEST_FILE_BYTES, contents);
    close(fd);
    return error;
}

int folder_write(int folder, const char *display, struct bytes contents)
{
    char name[FOLDER_FILE_NAME_SIZE], aside[FOLDER_FILE_NAME_SIZE];
    unlinkat(folder, name_file(aside, display, DRAFT_SUFFIX), 0);
    struct draft draft;
    int error = draft_open_at(&draft, folder, name_file(name, display, STATE_SUFFIX), aside,
                              S_IRUSR | S_IWUSR);
    if (error)
        return error;
    draft_write(&draft, contents);
    return draft_commit(&draft, true);
}

int folder_sync(int folder)
{
    return error_if(fsync(folder) != 0);
}

int folder_remove(int folder, const char *display)
{
    char name[FOLDER_FILE_NAME_SIZE];
    return error_if(unlinkat(folder, name_file(name, display, STATE_SUFFIX), 0) != 0 &&
                    errno != ENOENT);
}

int folder_set_aside(int folder, const char *display, char new_name[FOLDER_FILE_NAME_SIZE])
{
    name_file(new_name, display, DAMAGED_SUFFIX);
    for (unsigned copy = 2; faccessat(folder, new_name, F_OK, 0) == 0; copy++)
        snprintf(new_name, FOLDER_FILE_NAME_SIZE, "%s" DAMAGED_SUFFIX "-%u", display, copy);
    char name[FOLDER_FILE_NAME_SIZE];
    return error_if(renameat(folder, name_file(name, display, STATE_SUFFIX), folder, new_name));
}
