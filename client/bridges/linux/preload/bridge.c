#include "bridge.h"

#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <pthread.h>
#include <stddef.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <sys/un.h>
#include <unistd.h>

#include "replace.h"

/* For a process that has outlived the bridge. Its devices are gone, and its sleeps are real. */
static struct shared_page orphan_page;

static struct shared_page *page = &orphan_page;
static char folder[FOLDER_SIZE];

/* The library is loaded through a link in the folder. */
static void find_bridge(void)
{
    Dl_info library;
    size_t length = dladdr(folder, &library) ? strlen(library.dli_fname) - strlen(LIBRARY_NAME) : 0;
    if (length > 0 && length < sizeof folder)
        memcpy(folder, library.dli_fname, length);

    char path[FOLDER_SIZE + sizeof PAGE_NAME];
    stpcpy(stpcpy(path, folder), PAGE_NAME);
    int error = errno, fd = LIBC(open)(path, O_RDWR | O_CLOEXEC);
    if (fd >= 0) {
        void *mapped = mmap(NULL, sizeof *page, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
        page = mapped == MAP_FAILED ? page : mapped;
        close(fd);
    }
    errno = error;
}

/* Other libraries' constructors may need it before ours has run. */
__attribute__((constructor)) static void start(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, find_bridge);
}

const char *bridge_folder(void)
{
    start();
    return folder;
}

struct shared_page *bridge_page(void)
{
    start();
    return page;
}

struct file_name bridge_file_name(int fd)
{
    struct file_name name = {0};
    socklen_t size = sizeof name;
    int error = errno;
    bool is_ours = getsockname(fd, (struct sockaddr *)&name, &size) == 0 &&
                   name.family == AF_UNIX &&
                   memcmp(name.prefix, FILE_NAME_PREFIX, sizeof name.prefix) == 0;
    errno = error;
    return is_ours ? name : (struct file_name){.kind = FILE_FOREIGN};
}

/* A device takes a write whole, even if it was opened with O_NONBLOCK or a signal comes. */
static long send_whole(int fd, const struct msghdr *message)
{
    for (;;) {
        long sent = sendmsg(fd, message, MSG_NOSIGNAL);
        if (sent >= 0 || errno == EFAULT)
            return sent;
        if (errno == EAGAIN) {
            LIBC(poll)(&(struct pollfd){fd, POLLOUT, 0}, 1, -1);
        } else if (errno != EINTR) {
            errno = ENODEV;
            return -1;
        }
    }
}

static bool send_call(int file, struct exchange *exchange, int answer_fd)
{
    struct enclosure enclosure;
    struct msghdr message = {.msg_iov = exchange->sent, .msg_iovlen = exchange->sent_count};
    exchange->sent[0] = (struct iovec){&exchange->call, sizeof exchange->call};
    enclosure_put(&enclosure, &message, answer_fd);
    if (file != NO_FILE)
        return send_whole(file, &message) >= 0;

    struct sockaddr_un address = {.sun_family = AF_UNIX};
    stpcpy(stpcpy(address.sun_path, bridge_folder()), SOCKET_NAME);
    message.msg_name = &address;
    message.msg_namelen = sizeof address;
    int fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    if (fd < 0)
        return false;
    bool is_sent = send_whole(fd, &message) >= 0;
    close(fd);
    return is_sent;
}

static bool receive_answer(int fd, struct exchange *exchange)
{
    /* Unlike recvmsg(), and like a sleep, poll() is not restarted after a signal. */
    if (exchange->call.kind == CALL_SLEEP && LIBC(poll)(&(struct pollfd){fd, POLLIN, 0}, 1, -1) < 0)
        return false;

    struct enclosure enclosure;
    struct msghdr message = {.msg_iov = exchange->received, .msg_iovlen = exchange->received_count};
    exchange->received[0] = (struct iovec){&exchange->answer, sizeof exchange->answer};
    enclosure_expect(&enclosure, &message);
    long size;
    do
        size = recvmsg(fd, &message, MSG_CMSG_CLOEXEC);
    while (size < 0 && errno == EINTR);
    if (size == 0)
        errno = ENODEV;
    if (size <= 0)
        return false;

    exchange->descriptor = enclosure_take(&message);
    if (message.msg_flags & MSG_CTRUNC)
        exchange->answer.result = -EMFILE;
    if (exchange->answer.result < 0)
        errno = (int)-exchange->answer.result;
    return exchange->answer.result >= 0;
}

long bridge_exchange(int file, struct exchange *exchange)
{
    int ends[2];
    exchange->descriptor = -1;
    if (socketpair(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0, ends) != 0)
        return -1;
    exchange->call.thread = file == NO_FILE ? (int32_t)LIBC(syscall)(SYS_gettid) : 0;
    bool is_sent = send_call(file, exchange, ends[1]);
    close(ends[1]);
    bool succeeded = is_sent && receive_answer(ends[0], exchange);
    close(ends[0]);
    return succeeded ? (long)exchange->answer.result : -1;
}

long bridge_call(int file, struct call call, const void *sent, size_t sent_size, void *received,
                 size_t received_size)
{
    struct iovec out[] = {{0}, {(void *)sent, sent_size}}, in[] = {{0}, {received, received_size}};
    struct exchange exchange = {call, out, in, 2, .received_count = 2};
    long result = bridge_exchange(file, &exchange);
    if (result < 0 || exchange.descriptor < 0)
        return result;

    if (call.kind == CALL_IOCTL) {
        memcpy((char *)received + exchange.answer.descriptor_at, &exchange.descriptor, sizeof(int));
        return result;
    }
    /* open() gives the lowest descriptor that is free, as one of the exchange's was. */
    int fd = fcntl(exchange.descriptor, call.node.flags & O_CLOEXEC ? F_DUPFD_CLOEXEC : F_DUPFD, 0);
    close(exchange.descriptor);
    return fd;
}

void bridge_settle(void)
{
    int error = errno;
    bridge_call(NO_FILE, (struct call){.kind = CALL_SETTLE}, NULL, 0, NULL, 0);
    errno = error;
}
