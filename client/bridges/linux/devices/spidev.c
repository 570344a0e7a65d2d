#include "spidev.h"

#include <errno.h>
#include <limits.h>
#include <linux/spi/spidev.h>
#include <sys/ioctl.h>
#include <sys/sysmacros.h>

#include "spi_words.h"

enum { SPIDEV_MAJOR = 153, DEFAULT_HZ = 500000, CS_CHANGE_NS = 10000 };

/* The controller that is modelled has one data line each way. The kernel drops a request for more
 * lines, and refuses any other mode that a controller lacks. */
#define MODES_KEPT (SPI_CPHA | SPI_CPOL | SPI_CS_HIGH | SPI_LSB_FIRST | SPI_3WIRE | SPI_NO_CS)
#define MODES_DROPPED (SPI_TX_DUAL | SPI_TX_QUAD | SPI_RX_DUAL | SPI_RX_QUAD)

struct message {
    struct spi_ioc_transfer *transfers; /* whose addresses only say that there is a buffer */
    size_t count;
    struct bytes tx; /* of all the transfers, one after another */
    uint8_t *rx;
    size_t rx_size;
};

static struct spi_device *device_of(const struct file *file)
{
    return &((struct spidev *)file->node.device)->devices[file->node.index];
}

static struct wires *wires_of(const struct file *file)
{
    return ((struct spidev *)file->node.device)->wires;
}

/* ---- Messages ---- */

static bool is_valid(const struct spi_device *device, const struct spi_ioc_transfer *transfer)
{
    bool is_duplex = transfer->tx_buf && transfer->rx_buf;
    return transfer->bits_per_word <= SPI_WORD_BITS_MAX &&
           transfer->len % spi_word_size(transfer->bits_per_word) == 0 &&
           !(transfer->tx_buf && transfer->tx_nbits > 1) &&
           !(transfer->rx_buf && transfer->rx_nbits > 1) &&
           !(is_duplex && device->mode & SPI_3WIRE);
}

static long refuse_length(struct wires *wires, uint64_t size)
{
    review_report(&wires->review, MISTAKE_TOO_LONG,
                  "spidev refused %llu bytes at once with EMSGSIZE, as the kernel does: send at "
                  "most %u, or give --bufsiz if the target sets spidev.bufsiz",
                  (unsigned long long)size, wires->wiring->transfer_max);
    return -EMSGSIZE;
}

/* Fills in the device's settings, and returns the total length. */
static long prepare_message(const struct file *file, struct message *message)
{
    const struct spi_device *device = device_of(file);
    uint64_t total = 0, tx_size = 0, rx_size = 0;
    bool are_valid = true;
    for (size_t i = 0; i < message->count; i++) {
        struct spi_ioc_transfer *transfer = &message->transfers[i];
        transfer->speed_hz = transfer->speed_hz ? transfer->speed_hz : device->hz;
        transfer->bits_per_word =
            transfer->bits_per_word ? transfer->bits_per_word : device->word_bits;
        are_valid &= is_valid(device, transfer);
        total += transfer->len;
        tx_size += transfer->tx_buf ? transfer->len : 0;
        rx_size += transfer->rx_buf ? transfer->len : 0;
    }
    uint64_t buffered = tx_size > rx_size ? tx_size : rx_size;
    if (buffered > wires_of(file)->wiring->transfer_max || total > INT_MAX)
        return refuse_length(wires_of(file), total > INT_MAX ? total : buffered);
    message->rx_size = (size_t)rx_size;
    return are_valid && tx_size == message->tx.size ? (long)total : -EINVAL;
}

static void review_mode(struct wires *wires, const struct spi_device *device)
{
    unsigned mode = device->mode & (SPI_CPOL | SPI_CPHA);
    if (mode == SPI_MODE_1 || mode == SPI_MODE_2)
        review_report(&wires->review, MISTAKE_CLOCK_EDGE,
                      "SPI mode %u changes the data on the rising edge, where the display reads "
                      "it: use mode 0 or 3. The bytes were delivered as written",
                      mode);
    if (device->mode & SPI_CS_HIGH && wires->wiring->cs == NO_LINE)
        review_report(&wires->review, MISTAKE_SELECT_HIGH,
                      "SPI_CS_HIGH is set, but the display's chip select is active low. The bytes "
                      "were delivered, as on a controller that ignores the flag");
}

/* A program that turns chip select off has it on a line of its own, or else tied low. */
static void select_device(struct wires *wires, const struct spi_device *device, bool is_asserted)
{
    bool is_tied_low = wires->wiring->cs == NO_LINE;
    wires_select(wires, device->address, device->mode & SPI_NO_CS ? is_tied_low : is_asserted);
}

static void send_transfer(const struct file *file, const struct spi_ioc_transfer *transfer,
                          const uint8_t *tx, uint8_t *rx)
{
    const struct spi_device *device = device_of(file);
    struct wires *wires = wires_of(file);
    struct spi_words words = {device->address, transfer->speed_hz, transfer->bits_per_word,
                              device->mode & SPI_LSB_FIRST};
    select_device(wires, device, true);
    if (transfer->len > 0 && wires_reach(wires, device->address))
        review_mode(wires, device);
    spi_words_send(wires, &words, tx, rx, transfer->len);

    uint64_t gaps = transfer->len ? transfer->len / spi_word_size(words.bits) - 1 : 0;
    wires_wait(wires, (transfer->delay_usecs + gaps * transfer->word_delay_usecs) * 1000);
}

static long send_message(const struct file *file, struct message *message)
{
    long total = prepare_message(file, message);
    const uint8_t *tx = message->tx.data;
    uint8_t *rx = message->rx;
    for (size_t i = 0; i < message->count && total >= 0; i++) {
        const struct spi_ioc_transfer *transfer = &message->transfers[i];
        send_transfer(file, transfer, transfer->tx_buf ? tx : NULL, transfer->rx_buf ? rx : NULL);
        tx = transfer->tx_buf ? tx + transfer->len : tx;
        rx = transfer->rx_buf ? rx + transfer->len : rx;

        /* cs_change releases chip select within a message, and keeps it at the end. */
        bool is_last = i + 1 == message->count;
        if (is_last != (bool)transfer->cs_change)
            select_device(wires_of(file), device_of(file), false);
        if (!is_last && transfer->cs_change)
            wires_wait(wires_of(file), CS_CHANGE_NS);
    }
    return total;
}

static uint32_t length_of(size_t size)
{
    return size < UINT32_MAX ? (uint32_t)size : UINT32_MAX;
}

static long read_bytes(struct file *file, uint8_t *bytes, size_t size, uint64_t offset)
{
    (void)offset;
    struct spi_ioc_transfer transfer = {.rx_buf = true, .len = length_of(size)};
    return send_message(file, &(struct message){&transfer, 1, .rx = bytes});
}

static long write_bytes(struct file *file, const uint8_t *bytes, size_t size)
{
    struct spi_ioc_transfer transfer = {.tx_buf = true, .len = length_of(size)};
    return send_message(file, &(struct message){&transfer, 1, .tx = {bytes, size}});
}

static long exchange(const struct file *file, struct ioctl *ioctl)
{
    if (!is_spi_message(ioctl->code))
        return -ENOTTY;
    size_t size = _IOC_SIZE(ioctl->code), each = sizeof(struct spi_ioc_transfer);
    if (size % each != 0)
        return -EINVAL;
    struct message message = {ioctl->argument, size / each, ioctl->rest, .rx = ioctl->room};
    long total = send_message(file, &message);
    ioctl->room_used = message.rx_size;
    return total;
}

/* ---- Settings ---- */

static long set_mode(struct spi_device *device, uint32_t mode)
{
    if (mode & ~(MODES_KEPT | MODES_DROPPED))
        return -EINVAL;
    device->mode = mode & MODES_KEPT;
    return 0;
}

static long control(struct file *file, struct ioctl *ioctl)
{
    struct spi_device *device = device_of(file);
    uint8_t *byte = ioctl->argument;
    uint32_t *word = ioctl->argument;
    switch (ioctl->code) {
    case SPI_IOC_RD_MODE:
        *byte = (uint8_t)device->mode;
        return 0;
    case SPI_IOC_RD_MODE32:
        *word = device->mode;
        return 0;
    case SPI_IOC_RD_LSB_FIRST:
        *byte = (device->mode & SPI_LSB_FIRST) != 0;
        return 0;
    case SPI_IOC_RD_BITS_PER_WORD:
        *byte = device->word_bits;
        return 0;
    case SPI_IOC_RD_MAX_SPEED_HZ:
        *word = device->hz;
        return 0;
    case SPI_IOC_WR_MODE:
        return set_mode(device, *byte);
    case SPI_IOC_WR_MODE32:
        return set_mode(device, *word);
    case SPI_IOC_WR_LSB_FIRST:
        return set_mode(device,
                        (uint32_t)((device->mode & ~SPI_LSB_FIRST) | (*byte ? SPI_LSB_FIRST : 0)));
    case SPI_IOC_WR_BITS_PER_WORD:
        if (*byte > SPI_WORD_BITS_MAX)
            return -EINVAL;
        device->word_bits = *byte ? *byte : 8;
        return 0;
    case SPI_IOC_WR_MAX_SPEED_HZ:
        if (*word == 0)
            return -EINVAL;
        device->hz = *word;
        return 0;
    default:
        return exchange(file, ioctl);
    }
}

/* ---- The devices ---- */

/* The mode and the word size outlast the last user, but the speed does not. */
static void open_device(struct file *file)
{
    if (device_of(file)->users++ == 0)
        device_of(file)->hz = DEFAULT_HZ;
}

static void release_device(struct file *file)
{
    device_of(file)->users--;
}

static void add_device(struct spidev *spidev, struct tree *tree, struct spi_address address)
{
    static const struct file_class class = {FILE_STREAM,        .open = open_device,
                                            .read = read_bytes, .write = write_bytes,
                                            .ioctl = control,   .release = release_device};
    unsigned index = spidev->count++;
    char number[16];
    snprintf(number, sizeof number, "%u:%u", SPIDEV_MAJOR, index);
    spidev->devices[index] = (struct spi_device){address, .word_bits = 8};
    struct node node = {&class, spidev, index,
                        .status = {S_IFCHR | 0666, makedev(SPIDEV_MAJOR, index)}};
    tree_add_node(tree, node, "/dev/spidev%u.%u", address.bus, address.select);
    tree_add_text(tree, number, "/sys/class/spidev/spidev%u.%u/dev", address.bus, address.select);
}

void spidev_start(struct spidev *spidev, struct tree *tree, struct wires *wires)
{
    static const struct spi_address on_a_pi[SPI_DEVICES_MAX - 1] = {
        {0, 0}, {0, 1}, {1, 0}, {1, 1}, {1, 2}};
    const struct wiring *wiring = wires->wiring;
    *spidev = (struct spidev){.wires = wires};
    add_device(spidev, tree, wiring->spi);
    for (size_t i = 0; i < COUNT_OF(on_a_pi); i++)
        if (memcmp(&on_a_pi[i], &wiring->spi, sizeof wiring->spi) != 0)
            add_device(spidev, tree, on_a_pi[i]);

    char size[16];
    snprintf(size, sizeof size, "%u", wiring->transfer_max);
    tree_add_text(tree, size, "/sys/module/spidev/parameters/bufsiz");
}

uint32_t spidev_sure_write_max(const struct spidev *spidev)
{
    for (size_t i = 0; i < spidev->count; i++)
        if (spi_word_size(spidev->devices[i].word_bits) > 1)
            return 0;
    return spidev->wires->wiring->transfer_max;
}
