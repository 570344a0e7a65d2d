#include "folder.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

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
    return text_is_display_name(display);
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
    for (const struct dirent *entry; !error && (entry = readdir(listing));) {
        if (find_display(entry->d_name, STATE_SUFFIX, display))
            error = visit(context, display);
        else if (find_display(entry->d_name, DRAFT_SUFFIX, display))
            unlinkat(folder, entry->d_name, 0);
    }
    closedir(listing);
    return error;
}

static int read_all(int fd, struct buffer *contents)
{
    struct stat status;
    if (fstat(fd, &status) != 0)
        return errno;
    if (status.st_size > LARGEST_FILE_BYTES)
        return EFBIG;
    size_t size = (size_t)status.st_size;
    if (!buffer_reserve(contents, size))
        return ENOMEM;
    while (contents->size < size) {
        ssize_t count = read(fd, contents->data + contents->size, size - contents->size);
        if (count <= 0)
            return error_if(count < 0);
        contents->size += (size_t)count;
    }
    return 0;
}

int folder_read(int folder, const char *display, struct buffer *contents)
{
    char name[FOLDER_FILE_NAME_SIZE];
    int fd =
        openat(folder, name_file(name, display, STATE_SUFFIX), O_RDONLY | O_NONBLOCK | O_CLOEXEC);
    if (fd < 0)
        return errno;
    int error = read_all(fd, contents);
    close(fd);
    return error;
}

static int write_all(int fd, struct bytes contents)
{
    while (contents.size) {
        ssize_t count = write(fd, contents.data, contents.size);
        if (count < 0)
            return errno;
        contents = bytes_after(contents, (size_t)count);
    }
    return error_if(fsync(fd) != 0);
}

int folder_write(int folder, const char *display, struct bytes contents)
{
    char draft[FOLDER_FILE_NAME_SIZE], name[FOLDER_FILE_NAME_SIZE];
    int fd = openat(folder, name_file(draft, display, DRAFT_SUFFIX),
                    O_WRONLY | O_CREAT | O_TRUNC | O_NOFOLLOW | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (fd < 0)
        return errno;
    int error = write_all(fd, contents);
    if (close(fd) != 0 && !error)
        error = errno;
    if (!error)
        error = error_if(renameat(folder, draft, folder, name_file(name, display, STATE_SUFFIX)));
    if (error)
        unlinkat(folder, draft, 0);
    return error;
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
