/* Reading, writing and ioctl(), on the descriptors that are the bridge's. */
#include <errno.h>
#include <linux/spi/spidev.h>
#include <stdarg.h>
#include <stdio.h>
#include <sys/ioctl.h>

#include "bridge.h"
#include "replace.h"

enum { GPIO_IOC_MAGIC = 0xB4, TRANSFERS_MAX = _IOC_SIZEMASK / sizeof(struct spi_ioc_transfer) };

static bool is_ours(int fd)
{
    return bridge_file_name(fd).kind != FILE_FOREIGN;
}

static bool bridge_reads(int fd)
{
    enum file_kind kind = bridge_file_name(fd).kind;
    return kind != FILE_FOREIGN && kind != FILE_EVENTS;
}

static ssize_t read_at(int fd, void *bytes, size_t size, int64_t offset)
{
    return bridge_call(fd, (struct call){CALL_READ, .io = {size, offset, 0}}, NULL, 0, bytes, size);
}

/* Bytes that no device could take are left out, and it refuses them by their number. */
static ssize_t write_at(int fd, const void *bytes, size_t size, int64_t offset)
{
    struct call call = {CALL_WRITE, .io = {size, offset, 0}};
    return bridge_call(fd, call, bytes, size <= TRANSFER_SIZE_MAX ? size : 0, NULL, 0);
}

static long seek(int fd, int64_t offset, int whence)
{
    return bridge_call(fd, (struct call){CALL_SEEK, .io = {0, offset, whence}}, NULL, 0, NULL, 0);
}

REPLACE(ssize_t, read, (int fd, void *bytes, size_t size))
{
    return bridge_reads(fd) ? read_at(fd, bytes, size, AT_FILE_POSITION)
                            : ORIGINAL(read)(fd, bytes, size);
}

REPLACE(ssize_t, write, (int fd, const void *bytes, size_t size))
{
    struct file_name name = bridge_file_name(fd);
    if (name.kind == FILE_FOREIGN)
        return ORIGINAL(write)(fd, bytes, size);
    if (name.kind != FILE_STREAM || !page_put_write(bridge_page(), name.serial, bytes, size))
        return write_at(fd, bytes, size, AT_FILE_POSITION);
    if (!bridge_page()->is_watched)
        bridge_settle();
    return (ssize_t)size;
}

/* As in the kernel, each piece is a transfer of its own. */
static ssize_t move_pieces(int fd, const struct iovec *pieces, int count, bool is_read)
{
    ssize_t total = 0;
    for (const struct iovec *piece = pieces; piece < pieces + count; piece++) {
        ssize_t size = is_read ? replaced_read(fd, piece->iov_base, piece->iov_len)
                               : replaced_write(fd, piece->iov_base, piece->iov_len);
        if (size < 0)
            return total > 0 ? total : -1;
        total += size;
        if ((size_t)size < piece->iov_len)
            break;
    }
    return total;
}

REPLACE(ssize_t, readv, (int fd, const struct iovec *pieces, int count))
{
    return bridge_reads(fd) ? move_pieces(fd, pieces, count, true)
                            : ORIGINAL(readv)(fd, pieces, count);
}

REPLACE(ssize_t, writev, (int fd, const struct iovec *pieces, int count))
{
    return is_ours(fd) ? move_pieces(fd, pieces, count, false)
                       : ORIGINAL(writev)(fd, pieces, count);
}

#define POSITIONED(read_name, write_name, seek_name, offset_type)                                  \
    REPLACE(ssize_t, read_name, (int fd, void *bytes, size_t size, offset_type offset))            \
    {                                                                                              \
        return offset >= 0 && bridge_reads(fd) ? read_at(fd, bytes, size, offset)                  \
                                               : ORIGINAL(read_name)(fd, bytes, size, offset);     \
    }                                                                                              \
    REPLACE(ssize_t, write_name, (int fd, const void *bytes, size_t size, offset_type offset))     \
    {                                                                                              \
        return offset >= 0 && is_ours(fd) ? write_at(fd, bytes, size, offset)                      \
                                          : ORIGINAL(write_name)(fd, bytes, size, offset);         \
    }                                                                                              \
    REPLACE(offset_type, seek_name, (int fd, offset_type offset, int whence))                      \
    {                                                                                              \
        return is_ours(fd) ? seek(fd, offset, whence) : ORIGINAL(seek_name)(fd, offset, whence);   \
    }

POSITIONED(pread, pwrite, lseek, off_t)

/* stdio's own writes reach the bridge unseen, so a refusal is fetched afterwards. */
REPLACE(int, fflush, (FILE * stream))
{
    int error = errno, fd = stream ? fileno(stream) : -1;
    errno = error;
    int result = ORIGINAL(fflush)(stream);
    if (!stream || !is_ours(fd) ||
        bridge_call(fd, (struct call){.kind = CALL_TAKE_ERROR}, NULL, 0, NULL, 0) == 0)
        return result;
#ifdef _IO_ERR_SEEN
    stream->_flags |= _IO_ERR_SEEN; /* bash asks ferror() */
#endif
    return EOF;
}

REPLACE(int, fclose, (FILE * stream))
{
    int error = errno;
    bool has_failed = is_ours(fileno(stream)) && replaced_fflush(stream) != 0;
    errno = has_failed ? errno : error;
    return ORIGINAL(fclose)(stream) == 0 && !has_failed ? 0 : EOF;
}

#ifdef __GLIBC__
POSITIONED(pread64, pwrite64, lseek64, off64_t)

REPLACE(ssize_t, __read_chk, (int fd, void *bytes, size_t size, size_t room))
{
    return size > room ? ORIGINAL(__read_chk)(fd, bytes, size, room)
                       : replaced_read(fd, bytes, size);
}
#endif

static struct iovec piece_at(uint64_t address, uint32_t size)
{
    return (struct iovec){(void *)(uintptr_t)address, size}; // NOLINT(performance-no-int-to-ptr)
}

static long send_message(int fd, struct call call, struct spi_ioc_transfer *transfers)
{
    struct iovec sent[TRANSFERS_MAX + 2], received[TRANSFERS_MAX + 1];
    struct exchange exchange = {call, sent, received, 2, .received_count = 1};
    size_t size = _IOC_SIZE(call.ioctl_code);
    uint64_t sent_size = 0;
    sent[1] = (struct iovec){transfers, size};
    for (size_t i = 0; transfers && i < size / sizeof *transfers; i++) {
        sent_size += transfers[i].tx_buf ? transfers[i].len : 0;
        if (transfers[i].tx_buf && sent_size <= TRANSFER_SIZE_MAX)
            sent[exchange.sent_count++] = piece_at(transfers[i].tx_buf, transfers[i].len);
        if (transfers[i].rx_buf)
            received[exchange.received_count++] = piece_at(transfers[i].rx_buf, transfers[i].len);
    }
    return bridge_exchange(fd, &exchange);
}

REPLACE(int, ioctl, (int fd, unsigned long request, ...))
{
    va_list rest;
    va_start(rest, request);
    void *argument = va_arg(rest, void *);
    va_end(rest);

    uint32_t code = (uint32_t)request;
    if ((_IOC_TYPE(code) != SPI_IOC_MAGIC && _IOC_TYPE(code) != GPIO_IOC_MAGIC) || !is_ours(fd))
        return ORIGINAL(ioctl)(fd, request, argument);

    struct call call = {CALL_IOCTL, .ioctl_code = code};
    if (is_spi_message(code))
        return (int)send_message(fd, call, argument);
    return (int)bridge_call(fd, call, argument, code & IOC_IN ? _IOC_SIZE(code) : 0, argument,
                            code & IOC_OUT ? _IOC_SIZE(code) : 0);
}
