#include "tree.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <stdarg.h>
#include <unistd.h>

#include "file.h"
#include "hardware.h"
#include "places.h"

bool tree_create(struct tree *tree)
{
    *tree = (struct tree){0};
    return place_make_private(tree->folder, sizeof tree->folder);
}

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place)
{
    (void)status, (void)type, (void)place;
    remove(path);
    return 0;
}

void tree_remove(struct tree *tree)
{
    enum { OPEN_FOLDERS_MAX = 16 };
    if (tree->folder[0])
        nftw(tree->folder, remove_entry, OPEN_FOLDERS_MAX, FTW_DEPTH | FTW_PHYS);
    array_finish(&tree->nodes);
}

/* Notes errno if a step failed. A file that is there already was made for an earlier export. */
static bool check(struct tree *tree, bool has_succeeded)
{
    if (!has_succeeded && !tree->error && errno != EEXIST)
        tree->error = errno;
    return has_succeeded;
}

__attribute__((format(printf, 3, 0))) static void locate(struct tree *tree, char place[PATH_MAX],
                                                         const char *path, va_list arguments)
{
    int length = snprintf(place, PATH_MAX, "%s" ROOT_NAME, tree->folder);
    vsnprintf(place + length, (size_t)(PATH_MAX - length), path, arguments);
    errno = file_make_folders(place);
    check(tree, errno == 0);
}

/* Declares `place`, from the caller's `path` and the arguments after it. */
#define LOCATE(place)                                                                              \
    char place[PATH_MAX];                                                                          \
    va_list arguments;                                                                             \
    va_start(arguments, path);                                                                     \
    locate(tree, place, path, arguments);                                                          \
    va_end(arguments)

static void write_file(struct tree *tree, const char *place, struct bytes contents, const char *end)
{
    int fd = open(place, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0444);
    if (!check(tree, fd >= 0))
        return;
    check(tree, write(fd, contents.data, contents.size) >= 0 && write(fd, end, strlen(end)) >= 0);
    close(fd);
}

void tree_add_file(struct tree *tree, struct bytes contents, const char *path, ...)
{
    LOCATE(place);
    write_file(tree, place, contents, "");
}

void tree_add_text(struct tree *tree, const char *line, const char *path, ...)
{
    LOCATE(place);
    write_file(tree, place, (struct bytes){(const uint8_t *)line, strlen(line)}, "\n");
}

void tree_add_link(struct tree *tree, const char *target, const char *path, ...)
{
    LOCATE(place);
    check(tree, symlink(target, place) == 0);
}

void tree_add_node(struct tree *tree, struct node node, const char *path, ...)
{
    LOCATE(place);
    struct stat status;
    if (!check(tree, mknod(place, S_IFSOCK | 0600, 0) == 0) ||
        !check(tree, stat(place, &status) == 0))
        return;
    tree->device = status.st_dev;
    node.inode = status.st_ino;
    ARRAY_ADD(&tree->nodes, struct node) = node;
}

void tree_unlink(struct tree *tree, const char *path, ...)
{
    LOCATE(place);
    check(tree, unlink(place) == 0);
}

void tree_mirror_devices(struct tree *tree)
{
    DIR *devices = opendir("/dev");
    if (!devices)
        return;
    for (const struct dirent *entry; (entry = readdir(devices));) {
        char target[sizeof "/dev/" + NAME_MAX];
        snprintf(target, sizeof target, "/dev/%s", entry->d_name);
        if (!is_hardware(target))
            tree_add_link(tree, target, "%s", target);
    }
    closedir(devices);
}

void tree_add_own_link(struct tree *tree, const char *target, const char *name)
{
    char place[PATH_MAX];
    snprintf(place, sizeof place, "%s%s", tree->folder, name);
    errno = file_make_folders(place);
    check(tree, errno == 0 && symlink(target, place) == 0);
}

const struct node *tree_find(const struct tree *tree, uint64_t device, uint64_t inode)
{
    const struct node *nodes = tree->nodes.items;
    for (size_t i = 0; i < tree->nodes.count && device == tree->device; i++)
        if (nodes[i].inode == inode)
            return &nodes[i];
    return NULL;
}
