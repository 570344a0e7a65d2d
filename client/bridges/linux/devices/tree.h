/* The bridge's private folder, and in it the stand-ins for /dev, /proc and /sys. */
#ifndef VTFT_LINUX_TREE_H
#define VTFT_LINUX_TREE_H

#include <sys/stat.h>

#include "array.h"
#include "bytes.h"
#include "calls.h"
#include "message.h"

/* A file that the bridge serves. */
struct node {
    const struct file_class *class;
    void *device;
    unsigned index; /* of what, is up to the class */
    struct node_status status;
    uint64_t inode;
};

struct tree {
    char folder[FOLDER_SIZE];
    uint64_t device;
    struct array nodes;
    int error; /* the first that the calls below met */
};

/* On failure it has said why. Call tree_remove() either way. */
bool tree_create(struct tree *tree);
void tree_remove(struct tree *tree);

/* These take a path as the program knows it, and make the folders above it. */
PRINTF_LIKE(3) void tree_add_file(struct tree *, struct bytes contents, const char *path, ...);
PRINTF_LIKE(3) void tree_add_text(struct tree *, const char *line, const char *path, ...);
PRINTF_LIKE(3) void tree_add_link(struct tree *, const char *target, const char *path, ...);
PRINTF_LIKE(3) void tree_add_node(struct tree *, struct node node, const char *path, ...);
PRINTF_LIKE(2) void tree_unlink(struct tree *, const char *path, ...);

/* Links the host's devices in, so that a listing of /dev has them beside ours. */
void tree_mirror_devices(struct tree *tree);

/* Makes a link outside the stand-ins, at `name` in the folder. */
void tree_add_own_link(struct tree *tree, const char *target, const char *name);

const struct node *tree_find(const struct tree *tree, uint64_t device, uint64_t inode);

#endif
