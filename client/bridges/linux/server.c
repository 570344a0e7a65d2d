#include "server.h"

#include <errno.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "program.h"
#include "quantity.h"

struct request {
    struct call call;
    uint8_t *data; /* that followed it */
    size_t size;
    struct file *file; /* that it came on, or NULL */

    struct bytes reply;
    int descriptor;
    uint32_t descriptor_at;
};

/* ---- Calls on no file ---- */

static const struct node *find_node(const struct machine *machine, const struct call *call)
{
    const struct file *file =
        files_find_inode(&machine->files, call->node.device, call->node.inode);
    return file ? &file->node : tree_find(&machine->tree, call->node.device, call->node.inode);
}

static long open_node(struct server *server, struct request *request)
{
    struct machine *machine = server->machine;
    files_sweep(&machine->files);
    const struct node *node = find_node(machine, &request->call);
    /* A line's descriptor has no type, and cannot be opened again. */
    if (!node || !(node->status.mode & S_IFMT))
        return -ENXIO;
    server->may_use_stdio |= node->device == &machine->sysfs;
    struct file *file;
    request->descriptor = files_open(&machine->files, node, request->call.node.flags, &file);
    return request->descriptor < 0 ? request->descriptor : 0;
}

static long describe_node(const struct machine *machine, struct request *request)
{
    const struct node *node = find_node(machine, &request->call);
    if (!node)
        return -ENOENT;
    request->reply = (struct bytes){(const uint8_t *)&node->status, sizeof node->status};
    return 0;
}

static long review_program(struct server *server, const struct request *request)
{
    char name[PATH_MAX];
    snprintf(name, sizeof name, "%.*s", (int)request->size, (const char *)request->data);
    const char *slash = strrchr(name, '/'), *base = slash ? slash + 1 : name;
    /* Python's ctypes runs ldconfig, which is static, to find a library. */
    const char *obstacle = strncmp(base, "ldconfig", strlen("ldconfig")) == 0
                               ? NULL
                               : program_obstacle(name, request->call.thread);
    if (obstacle && !server->unserved[0]) {
        snprintf(server->unserved, sizeof server->unserved, "%.80s %s", base, obstacle);
        review_report(&server->machine->wires.review, MISTAKE_UNSEEN_PROGRAM, "%s",
                      server->unserved);
    }
    /* The program may be vtft, about to look at the display. */
    vtft_sync(server->machine->wires.display);
    return 0;
}

/* ---- Calls on a file ---- */

static long check_io(const struct file *file, bool is_allowed, bool is_served, int64_t offset)
{
    if (offset != AT_FILE_POSITION && !file->node.class->can_seek)
        return -ESPIPE;
    if (!is_allowed)
        return -EBADF;
    return is_served ? 0 : -EINVAL;
}

static size_t size_of(const struct call *call)
{
    return call->io.size < SIZE_MAX ? (size_t)call->io.size : SIZE_MAX;
}

static long advance(struct file *file, int64_t offset, long result)
{
    if (result > 0 && offset == AT_FILE_POSITION)
        file->position += (uint64_t)result;
    return result;
}

static long read_file(struct server *server, struct request *request)
{
    struct file *file = request->file;
    int64_t offset = request->call.io.offset;
    long result = check_io(file, file->can_read, file->node.class->read, offset);
    if (result == 0)
        result = file->node.class->read(file, server->room, size_of(&request->call),
                                        offset < 0 ? file->position : (uint64_t)offset);
    request->reply = (struct bytes){server->room, result > 0 ? (size_t)result : 0};
    return advance(file, offset, result);
}

static long write_file(struct file *file, const uint8_t *bytes, size_t size, int64_t offset)
{
    long result = check_io(file, file->can_write, file->node.class->write, offset);
    if (result == 0 && size > 0)
        result = file->node.class->write(file, bytes, size);
    return advance(file, offset, result);
}

static long seek_file(struct file *file, const struct call *call)
{
    if (!file->node.class->can_seek)
        return -ESPIPE;
    uint64_t position =
        (call->io.whence == SEEK_CUR ? file->position : 0) + (uint64_t)call->io.offset;
    if (position > INT32_MAX)
        return -EINVAL;
    file->position = position;
    return (long)position;
}

static long control_file(struct server *server, struct request *request)
{
    const struct file_class *class = request->file->node.class;
    uint32_t code = request->call.ioctl_code;
    size_t size = _IOC_SIZE(code), size_in = code & IOC_IN ? size : 0;
    if (!class->ioctl)
        return -ENOTTY;
    if (request->size < size_in)
        return -EFAULT;

    struct ioctl ioctl = {code,
                          request->data,
                          {request->data + size_in, request->size - size_in},
                          server->room,
                          .descriptor = -1};
    long result = class->ioctl(request->file, &ioctl);
    request->reply = code & IOC_OUT ? (struct bytes){ioctl.argument, size}
                                    : (struct bytes){ioctl.room, ioctl.room_used};
    request->descriptor = ioctl.descriptor;
    request->descriptor_at = (uint32_t)ioctl.descriptor_at;
    return result;
}

static long take_error(struct file *file)
{
    int error = file->write_error;
    file->write_error = 0;
    return -error;
}

/* ---- Receiving ---- */

static long serve(struct server *server, struct request *request)
{
    const struct call *call = &request->call;
    if (call->kind >= CALL_READ && !request->file)
        return -EBADF;
    switch (call->kind) {
    case CALL_SETTLE:
        return 0;
    case CALL_OPEN:
        return open_node(server, request);
    case CALL_STAT:
        return describe_node(server->machine, request);
    case CALL_EXEC:
        return review_program(server, request);
    case CALL_READ:
        return read_file(server, request);
    case CALL_WRITE:
        return write_file(request->file, request->data, size_of(call), call->io.offset);
    case CALL_SEEK:
        return seek_file(request->file, call);
    case CALL_IOCTL:
        return control_file(server, request);
    case CALL_TAKE_ERROR:
        return take_error(request->file);
    default:
        return -ENOSYS;
    }
}

static void send_answer(int fd, long result, const struct request *request)
{
    struct enclosure enclosure;
    struct answer answer = {result, request->descriptor_at};
    struct iovec pieces[] = {{&answer, sizeof answer},
                             {(void *)request->reply.data, result < 0 ? 0 : request->reply.size}};
    struct msghdr message = {.msg_iov = pieces, .msg_iovlen = COUNT_OF(pieces)};
    if (request->descriptor >= 0)
        enclosure_put(&enclosure, &message, request->descriptor);
    sendmsg(fd, &message, MSG_NOSIGNAL | MSG_DONTWAIT);
    if (request->descriptor >= 0)
        close(request->descriptor);
    close(fd);
}

static void limit_sure_writes(const struct server *server)
{
    /* With --real-time a write is waited for, or the pause after it could look shorter than it was.
     */
    struct machine *machine = server->machine;
    bool must_wait = machine->page->is_real_time || server->may_use_stdio;
    machine->page->sure_write_max = must_wait ? 0 : spidev_sure_write_max(&machine->spidev);
}

static void take_unanswered(struct file *file, const uint8_t *bytes, size_t size)
{
    long result = file ? write_file(file, bytes, size, AT_FILE_POSITION) : 0;
    if (result < 0)
        file->write_error = (int)-result;
}

static void take_from_ring(void *files, struct ring_write write, const uint8_t *bytes)
{
    take_unanswered(files_find(files, write.file), bytes, write.size);
}

static void take_call(struct server *server, struct file *file, size_t size, int answer_fd)
{
    struct request request = {.data = server->received + sizeof request.call,
                              .size = size - sizeof request.call,
                              .file = file,
                              .descriptor = -1};
    memcpy(&request.call, server->received, sizeof request.call);
    if (request.call.kind == CALL_SLEEP) {
        unseen_note_sleep(&server->unseen);
        sleepers_add(&server->sleepers, &request.call, answer_fd);
        return;
    }
    long result = serve(server, &request);
    limit_sure_writes(server);
    send_answer(answer_fd, result, &request);
}

uint64_t server_attend(struct server *server)
{
    uint64_t wake_ns = sleepers_attend(&server->sleepers), look_ns = unseen_attend(&server->unseen);
    return wake_ns < look_ns ? wake_ns : look_ns;
}

enum taken server_take(struct server *server)
{
    struct files *files = &server->machine->files;
    struct file_name sender = {0};
    struct enclosure enclosure;
    struct iovec piece = {server->received, sizeof server->received};
    struct msghdr message = {
        .msg_name = &sender, .msg_namelen = sizeof sender, .msg_iov = &piece, .msg_iovlen = 1};
    enclosure_expect(&enclosure, &message);
    ssize_t size = recvmsg(files->socket, &message, MSG_TRUNC | MSG_CMSG_CLOEXEC);
    /* The ring is read second, so it has all that was written before the datagram was sent. */
    bool had_writes = page_take_writes(server->machine->page, take_from_ring, files);
    if (size < 0) {
        files_forget_closed(files);
        return had_writes ? TOOK_RING : TOOK_NOTHING;
    }

    unseen_pass_time(&server->unseen);
    struct file *file = files_find(files, sender.serial);
    int answer_fd = enclosure_take(&message);
    if (answer_fd >= 0 && (size_t)size >= sizeof(struct call) && !(message.msg_flags & MSG_TRUNC)) {
        take_call(server, file, (size_t)size, answer_fd);
    } else if (answer_fd >= 0) {
        close(answer_fd);
    } else if (!(message.msg_flags & MSG_CTRUNC)) {
        server->may_use_stdio = true;
        limit_sure_writes(server);
        take_unanswered(file, server->received, (size_t)size);
    }
    return TOOK_DATAGRAM;
}
