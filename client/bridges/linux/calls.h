/* What the preloaded library and vtft-linux say to each other.
 *
 * Each open device is a datagram socket that is connected to vtft-linux. So the kernel looks after
 * dup, fork and exec, and one queue puts the traffic of all files and processes in order.
 *
 * A call is a datagram that carries a descriptor, for the answer. Any other datagram is a write
 * by stdio, which goes to the kernel past the library. */
#ifndef VTFT_LINUX_CALLS_H
#define VTFT_LINUX_CALLS_H

#include <linux/spi/spidev.h>
#include <stdint.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>

#include "page.h"

/* What is in the bridge's private folder. */
#define LIBRARY_NAME "/preload.so"
#define PYTHON_NAME "/python"
#define SOCKET_NAME "/socket"
#define PAGE_NAME "/page"
#define ROOT_NAME "/root" /* holds the stand-ins for /dev, /proc and /sys */

enum { FOLDER_SIZE = 96 };

/* Every process needs these items in its environment's lists. One that starts with a slash is in
 * the folder. */
static const struct list_item {
    const char *variable, *item;
} bridge_environment[] = {
    {"LD_PRELOAD", LIBRARY_NAME},
    {"PYTHONPATH", PYTHON_NAME},
    /* A program built with AddressSanitizer would refuse to start behind another library. */
    {"ASAN_OPTIONS", "verify_asan_link_order=0"},
};

enum file_kind {
    FILE_FOREIGN,
    FILE_PLAIN,
    FILE_STREAM, /* its writes may go through the shared page */
    FILE_EVENTS, /* it is read from the socket itself, so that poll() works */
};

/* The address of an open file's socket, which is an abstract one. */
#define FILE_NAME_PREFIX "\0vtft-linux"
struct file_name {
    sa_family_t family;
    char prefix[sizeof FILE_NAME_PREFIX];
    char bridge[6]; /* the random part of its folder's name */
    uint32_t kind, serial;
};

enum call_kind {
    CALL_SETTLE, /* answered once all earlier writes have taken effect */
    CALL_OPEN,
    CALL_STAT,
    CALL_SLEEP,
    CALL_EXEC, /* the program's name follows */
    /* These are sent on the file's own socket. */
    CALL_READ,
    CALL_WRITE, /* the bytes follow */
    CALL_SEEK,
    CALL_IOCTL,      /* the argument follows, and after SPI transfers, what they send */
    CALL_TAKE_ERROR, /* of a write by stdio */
};

enum { AT_FILE_POSITION = -1 };

struct call {
    enum call_kind kind;
    int32_t thread;
    union {
        struct {
            uint64_t device, inode;
            int32_t flags;
        } node;
        struct {
            uint64_t size;
            int64_t offset;
            int32_t whence;
        } io;
        struct {
            uint64_t duration_ns;
            uint64_t until_ns; /* on the program's monotonic clock */
        } sleep;
        uint32_t ioctl_code;
    };
};

/* Of any number of transfers. */
static inline bool is_spi_message(uint32_t code)
{
    return (code & ~IOCSIZE_MASK) == (SPI_IOC_MESSAGE(1) & ~IOCSIZE_MASK);
}

/* Whatever was read follows. */
struct answer {
    int64_t result;         /* or a negated errno value */
    uint32_t descriptor_at; /* where an ioctl's argument takes the descriptor that came along */
};

struct node_status {
    uint32_t mode;
    uint64_t device_number;
};

/* Room for the one descriptor that may go with a call or an answer. */
struct enclosure {
    _Alignas(struct cmsghdr) char bytes[CMSG_SPACE(sizeof(int))];
};

static inline void enclosure_expect(struct enclosure *enclosure, struct msghdr *message)
{
    *enclosure = (struct enclosure){0};
    message->msg_control = enclosure->bytes;
    message->msg_controllen = sizeof enclosure->bytes;
}

static inline void enclosure_put(struct enclosure *enclosure, struct msghdr *message, int fd)
{
    enclosure_expect(enclosure, message);
    struct cmsghdr *header = CMSG_FIRSTHDR(message);
    header->cmsg_len = CMSG_LEN(sizeof fd);
    header->cmsg_level = SOL_SOCKET;
    header->cmsg_type = SCM_RIGHTS;
    memcpy(CMSG_DATA(header), &fd, sizeof fd);
}

/* -1 if there is none. */
static inline int enclosure_take(const struct msghdr *message)
{
    int fd = -1;
    const struct cmsghdr *header = CMSG_FIRSTHDR(message);
    if (header && header->cmsg_type == SCM_RIGHTS)
        memcpy(&fd, CMSG_DATA(header), sizeof fd);
    return fd;
}

#endif
