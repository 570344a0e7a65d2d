#include "files.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <unistd.h>

static int make_socket(const void *name, socklen_t size, int flags)
{
    int fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC | flags, 0);
    if (fd < 0 || bind(fd, name, size) == 0)
        return fd;
    close(fd);
    return -1;
}

bool files_start(struct files *files, const char *folder, const struct shared_page *page)
{
    *files = (struct files){.address.sun_family = AF_UNIX, .page = page};
    snprintf(files->address.sun_path, sizeof files->address.sun_path, "%s" SOCKET_NAME, folder);
    files->socket = make_socket(&files->address, sizeof files->address, SOCK_NONBLOCK);
    if (files->socket < 0)
        message_error("cannot listen on %s: %s", files->address.sun_path, strerror(errno));
    return files->socket >= 0;
}

static void remove_file(struct file **link)
{
    struct file *file = *link;
    *link = file->next;
    free(file->state);
    free(file);
}

void files_finish(struct files *files)
{
    while (files->first)
        remove_file(&files->first);
    if (files->socket >= 0)
        close(files->socket);
}

static void name_file(struct files *files, struct file *file)
{
    enum file_kind kind = file->node.class->kind;
    file->name =
        (struct file_name){AF_UNIX, FILE_NAME_PREFIX,
                           .kind = kind == FILE_STREAM && !file->can_write ? FILE_PLAIN : kind,
                           .serial = ++files->opened};
    const char *folder_end = strrchr(files->address.sun_path, '/');
    memcpy(file->name.bridge, folder_end - sizeof file->name.bridge, sizeof file->name.bridge);
}

/* stdio reads the socket itself. It finds an attribute's present text there, and then the end. */
static void prepare_for_stdio(const struct files *files, struct file *file, int fd)
{
    uint8_t text[32];
    const struct file_class *class = file->node.class;
    long size = class->can_seek && file->can_read ? class->read(file, text, sizeof text, 0) : 0;
    if (size > 0)
        files_post(files, file, text, (size_t)size);
    if (class->kind != FILE_EVENTS)
        shutdown(fd, SHUT_RD);
}

int files_open(struct files *files, const struct node *node, int flags, struct file **opened)
{
    struct file file = {*node, .can_read = (flags & O_ACCMODE) != O_WRONLY,
                        .can_write = (flags & O_ACCMODE) != O_RDONLY, .next = files->first};
    if (file.can_read && !(node->status.mode & S_IRUSR))
        return -EACCES;

    struct stat status;
    name_file(files, &file);
    int fd = make_socket(&file.name, sizeof file.name, flags & O_NONBLOCK ? SOCK_NONBLOCK : 0);
    if (fd < 0)
        return -ENFILE;
    if (connect(fd, (struct sockaddr *)&files->address, sizeof files->address) != 0 ||
        fstat(fd, &status) != 0) {
        close(fd);
        return -ENODEV;
    }
    file.socket_device = status.st_dev;
    file.socket_inode = status.st_ino;

    *opened = files->first = memcpy(must(malloc(sizeof file)), &file, sizeof file);
    if (node->class->open)
        node->class->open(*opened);
    prepare_for_stdio(files, *opened, fd);
    return fd;
}

bool files_have_traffic(const struct files *files)
{
    return page_has_writes(files->page) ||
           poll(&(struct pollfd){files->socket, POLLIN, 0}, 1, 0) > 0;
}

/* A datagram socket tells nobody when it closes, but its name goes with it. */
static bool is_gone(int probe, const struct file *file)
{
    return connect(probe, (const struct sockaddr *)&file->name, sizeof file->name) != 0 &&
           errno == ECONNREFUSED;
}

void files_sweep(struct files *files)
{
    int probe = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    if (probe < 0)
        return;
    for (struct file *file = files->first; file; file = file->next) {
        if (file->is_closed || !is_gone(probe, file))
            continue;
        file->is_closed = true;
        if (file->node.class->release)
            file->node.class->release(file);
    }
    close(probe);
}

void files_forget_closed(struct files *files)
{
    for (struct file **link = &files->first; *link;) {
        if ((*link)->is_closed)
            remove_file(link);
        else
            link = &(*link)->next;
    }
}

struct file *files_find(const struct files *files, uint32_t serial)
{
    struct file *file = files->first;
    while (file && file->name.serial != serial)
        file = file->next;
    return file;
}

const struct file *files_find_inode(const struct files *files, uint64_t device, uint64_t inode)
{
    const struct file *file = files->first;
    while (file && (file->socket_inode != inode || file->socket_device != device))
        file = file->next;
    return file;
}

void files_post(const struct files *files, const struct file *file, const void *bytes, size_t size)
{
    sendto(files->socket, bytes, size, MSG_NOSIGNAL, (const struct sockaddr *)&file->name,
           sizeof file->name);
}
