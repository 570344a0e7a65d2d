#include "pins.h"

#include <errno.h>

/* What python/RPi/GPIO.py writes. It reads one at the offset that is a line's number. */
struct pin {
    uint16_t offset;
    uint16_t flags; /* a direction and a bias, or 0 to keep them */
    int16_t level;  /* or -1 to keep it */
};

static long write_pin(struct file *file, const uint8_t *bytes, size_t size)
{
    struct lines *lines = file->node.device;
    struct pin pin;
    if (size != sizeof pin)
        return -EINVAL;
    memcpy(&pin, bytes, sizeof pin);
    if (pin.offset >= lines->count)
        return -EINVAL;

    bool level = pin.level < 0 ? lines->line[pin.offset].latch : pin.level;
    if (pin.flags)
        lines_set_pin(lines, pin.offset, pin.flags, level);
    else
        lines_set_level(lines, pin.offset, level);
    return sizeof pin;
}

static long read_pin(struct file *file, uint8_t *bytes, size_t size, uint64_t offset)
{
    const struct lines *lines = file->node.device;
    if (size != sizeof(struct pin) || offset >= lines->count)
        return -EINVAL;
    struct pin pin = {(uint16_t)offset, lines->line[offset].is_output ? FLAG(OUTPUT) : FLAG(INPUT),
                      lines_level(lines, (unsigned)offset)};
    memcpy(bytes, &pin, sizeof pin);
    return sizeof pin;
}

void pins_start(struct lines *lines, struct tree *tree)
{
    static const struct file_class class = {FILE_STREAM, .can_seek = true, .read = read_pin,
                                            .write = write_pin};
    tree_add_node(tree, (struct node){&class, lines, .status.mode = S_IFREG | 0666},
                  "/sys/devices/virtual/gpio/pins");
}
