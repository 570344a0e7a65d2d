/* The files that the program has open. As in the kernel, a failure is a negated errno value. */
#ifndef VTFT_LINUX_FILES_H
#define VTFT_LINUX_FILES_H

#include <sys/un.h>

#include "tree.h"

struct file {
    struct node node;
    void *state; /* the class's, and freed with the file */
    bool can_read, can_write;
    uint64_t position;
    int write_error; /* of a write by stdio */

    uint64_t socket_device, socket_inode;
    struct file_name name;
    bool is_closed;
    struct file *next;
};

/* Both buffers are aligned for any type. */
struct ioctl {
    uint32_t code;
    /* The argument, if the code says that it goes in or out. It is changed in place. */
    void *argument;
    struct bytes rest; /* what the program sent after it */
    uint8_t *room;     /* for what goes back if the argument does not */
    size_t room_used;
    int descriptor; /* to pass to the program, in the argument's int at `descriptor_at` */
    size_t descriptor_at;
};

/* Each function may be NULL. */
struct file_class {
    enum file_kind kind;
    bool can_seek;
    void (*open)(struct file *file);
    /* `bytes` has room for TRANSFER_SIZE_MAX. A write of more than that has no bytes. */
    long (*read)(struct file *file, uint8_t *bytes, size_t size, uint64_t offset);
    long (*write)(struct file *file, const uint8_t *bytes, size_t size);
    long (*ioctl)(struct file *file, struct ioctl *ioctl);
    void (*release)(struct file *file);
};

struct files {
    int socket; /* where all of them lead */
    struct sockaddr_un address;
    struct file *first;
    uint32_t opened;
    const struct shared_page *page;
};

/* On failure it has said why. Call files_finish() either way. */
bool files_start(struct files *files, const char *folder, const struct shared_page *page);
void files_finish(struct files *files);

/* Returns the program's descriptor. */
int files_open(struct files *files, const struct node *node, int flags, struct file **opened);
/* Releases those that no process has open any longer. */
void files_sweep(struct files *files);
/* Only when there is no traffic, which may hold a closed file's last writes. */
void files_forget_closed(struct files *files);
bool files_have_traffic(const struct files *files);

struct file *files_find(const struct files *files, uint32_t serial);
const struct file *files_find_inode(const struct files *files, uint64_t device, uint64_t inode);

/* Queues bytes for a read of the file's socket. */
void files_post(const struct files *files, const struct file *file, const void *bytes, size_t size);

#endif
