#include "sysfs.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>

#define CLASS "/sys/class/gpio"
#define LINE_FOLDER "/devices/virtual/gpio/gpio%u"

enum { TEXT_SIZE = 32, PAGE_BYTES = 4096 };

/* An exported line. */
struct exported {
    struct lines *lines;
    unsigned offset;
    const struct line *line;
};

static bool read_integer(const char *text, long *number)
{
    char *end;
    errno = 0;
    *number = strtol(text, &end, 0);
    return !errno && end != text && !*end && !isspace((unsigned char)*text);
}

/* What the program wrote, less one newline. Text too long for any attribute becomes "". */
static const char *text_of(const uint8_t *bytes, size_t size, char text[TEXT_SIZE])
{
    size_t length = size <= PAGE_BYTES ? strnlen((const char *)bytes, size) : 0;
    if (length > 0 && bytes[length - 1] == '\n')
        length--;
    snprintf(text, TEXT_SIZE, "%.*s", length < TEXT_SIZE ? (int)length : 0, (const char *)bytes);
    return text;
}

/* ---- A line's attributes ---- */

static void configure(struct exported gpio, uint64_t flags, bool level)
{
    lines_configure(gpio.lines, gpio.offset,
                    (struct line_setting){flags, level != !!(flags & FLAG(ACTIVE_LOW)), 0});
}

static const char *show_direction(struct exported gpio)
{
    return gpio.line->is_output ? "out" : "in";
}

static int store_direction(struct exported gpio, const char *text)
{
    bool is_input = strcmp(text, "in") == 0, is_high = strcmp(text, "high") == 0;
    if (!is_input && !is_high && strcmp(text, "out") != 0 && strcmp(text, "low") != 0)
        return -EINVAL;
    if (!is_input && gpio.line->flags & EDGE_FLAGS)
        return -EIO;
    configure(gpio, gpio.line->flags | (is_input ? FLAG(INPUT) : FLAG(OUTPUT)), is_high);
    return 0;
}

static const char *show_value(struct exported gpio)
{
    return lines_value(gpio.lines, gpio.offset) ? "1" : "0";
}

static int store_value(struct exported gpio, const char *text)
{
    long value;
    if (!gpio.line->is_output)
        return -EPERM;
    if (!read_integer(text, &value))
        return -EINVAL;
    lines_set_value(gpio.lines, gpio.offset, value != 0);
    return 0;
}

static const char *show_active_low(struct exported gpio)
{
    return gpio.line->flags & FLAG(ACTIVE_LOW) ? "1" : "0";
}

static int store_active_low(struct exported gpio, const char *text)
{
    long value;
    if (!read_integer(text, &value))
        return -EINVAL;
    configure(gpio, (gpio.line->flags & EDGE_FLAGS) | (value ? FLAG(ACTIVE_LOW) : 0), false);
    return 0;
}

static const struct {
    const char *name;
    uint64_t flags;
} edges[] = {{"none", 0},
             {"rising", FLAG(EDGE_RISING)},
             {"falling", FLAG(EDGE_FALLING)},
             {"both", EDGE_FLAGS}};

static const char *show_edge(struct exported gpio)
{
    size_t i = 0;
    while (edges[i].flags != (gpio.line->flags & EDGE_FLAGS))
        i++;
    return edges[i].name;
}

static int store_edge(struct exported gpio, const char *text)
{
    for (size_t i = 0; i < COUNT_OF(edges); i++) {
        if (strcmp(text, edges[i].name) != 0)
            continue;
        if (edges[i].flags && gpio.line->is_output)
            return -EIO;
        configure(gpio, (gpio.line->flags & FLAG(ACTIVE_LOW)) | edges[i].flags, false);
        return 0;
    }
    return -EINVAL;
}

static const struct attribute {
    const char *name;
    const char *(*show)(struct exported gpio);
    int (*store)(struct exported gpio, const char *text);
} attributes[] = {
    {"active_low", show_active_low, store_active_low},
    {"direction", show_direction, store_direction},
    {"edge", show_edge, store_edge},
    {"value", show_value, store_value},
};

/* A node's index is its line's number and its attribute. NULL once the line is unexported. */
static const struct attribute *attribute_of(const struct file *file, struct exported *gpio)
{
    const struct sysfs *sysfs = file->node.device;
    unsigned number = file->node.index / COUNT_OF(attributes), offset = number % LINES_MAX;
    *gpio = (struct exported){sysfs->lines, offset, &sysfs->lines->line[offset]};
    return sysfs->is_exported[number] ? &attributes[file->node.index % COUNT_OF(attributes)] : NULL;
}

static long read_attribute(struct file *file, uint8_t *bytes, size_t size, uint64_t offset)
{
    struct exported gpio;
    const struct attribute *attribute = attribute_of(file, &gpio);
    if (!attribute)
        return -ENODEV;
    char text[TEXT_SIZE];
    size_t length = (size_t)snprintf(text, sizeof text, "%s\n", attribute->show(gpio));
    if (offset >= length)
        return 0;
    size = size < length - offset ? size : length - (size_t)offset;
    memcpy(bytes, text + offset, size);
    return (long)size;
}

static long write_attribute(struct file *file, const uint8_t *bytes, size_t size)
{
    char text[TEXT_SIZE];
    struct exported gpio;
    const struct attribute *attribute = attribute_of(file, &gpio);
    int error = attribute ? attribute->store(gpio, text_of(bytes, size, text)) : -ENODEV;
    return error ? error : (long)size;
}

/* ---- Exporting ---- */

/* The folder stays after an unexport, where no program looks. */
static int export_line(struct sysfs *sysfs, unsigned number)
{
    static const struct file_class class = {FILE_PLAIN, .can_seek = true, .read = read_attribute,
                                            .write = write_attribute};
    int error = lines_check_free(sysfs->lines, number % LINES_MAX);
    if (error)
        return error;
    for (unsigned i = 0; i < COUNT_OF(attributes); i++) {
        unsigned index = number * (unsigned)COUNT_OF(attributes) + i;
        tree_add_node(sysfs->tree,
                      (struct node){&class, sysfs, index, .status.mode = S_IFREG | 0666},
                      "/sys" LINE_FOLDER "/%s", number, attributes[i].name);
    }
    char target[64];
    snprintf(target, sizeof target, "../.." LINE_FOLDER, number);
    tree_add_link(sysfs->tree, "../../../../class/gpio/gpiochip0", "/sys" LINE_FOLDER "/device",
                  number);
    tree_add_link(sysfs->tree, target, CLASS "/gpio%u", number);
    if (sysfs->tree->error)
        return -sysfs->tree->error;

    lines_claim(sysfs->lines, number % LINES_MAX, "sysfs", (struct line_setting){0});
    sysfs->is_exported[number] = true;
    return 0;
}

static int unexport_line(struct sysfs *sysfs, unsigned number)
{
    if (!sysfs->is_exported[number])
        return -EINVAL;
    sysfs->is_exported[number] = false;
    lines_release(sysfs->lines, number % LINES_MAX);
    tree_unlink(sysfs->tree, CLASS "/gpio%u", number);
    return 0;
}

enum { EXPORT, UNEXPORT };

static long write_number(struct file *file, const uint8_t *bytes, size_t size)
{
    char text[TEXT_SIZE];
    long number;
    if (!read_integer(text_of(bytes, size, text), &number) || number < 0 || number >= 2 * LINES_MAX)
        return -EINVAL;
    int error = (file->node.index == EXPORT ? export_line : unexport_line)(file->node.device,
                                                                           (unsigned)number);
    return error ? error : (long)size;
}

void sysfs_start(struct sysfs *sysfs)
{
    static const struct file_class class = {FILE_PLAIN, .can_seek = true, .write = write_number};
    struct node node = {&class, sysfs, EXPORT, .status.mode = S_IFREG | 0222};
    tree_add_node(sysfs->tree, node, CLASS "/export");
    node.index = UNEXPORT;
    tree_add_node(sysfs->tree, node, CLASS "/unexport");

    char count[TEXT_SIZE];
    snprintf(count, sizeof count, "%u", sysfs->lines->count);
    tree_add_text(sysfs->tree, "0", CLASS "/gpiochip0/base");
    tree_add_text(sysfs->tree, count, CLASS "/gpiochip0/ngpio");
    tree_add_text(sysfs->tree, CHIP_LABEL, CLASS "/gpiochip0/label");
}
