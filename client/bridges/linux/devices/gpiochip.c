#include "gpiochip.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/sysmacros.h>

#include "gpio_v1.h"
#include "gpio_v2.h"
#include "quantity.h"

enum { GPIO_MAJOR = 254 };

/* An open chip's state. */
struct watcher {
    unsigned version; /* of the ioctl that began the first watch */
    bool watches[LINES_MAX];
};

static const struct file_class chip_class;

/* ---- Asking about lines ---- */

static long watch(struct file *file, unsigned offset, unsigned version)
{
    struct watcher *watcher = file->state;
    if (watcher->version && watcher->version != version)
        return -EPERM;
    if (watcher->watches[offset])
        return -EBUSY;
    watcher->version = version;
    watcher->watches[offset] = ((struct gpiochip *)file->node.device)->has_had_watchers = true;
    return 0;
}

static long unwatch(struct file *file, const struct lines *lines, uint32_t offset)
{
    struct watcher *watcher = file->state;
    if (offset >= lines->count)
        return -EINVAL;
    if (!watcher->watches[offset])
        return -EBUSY;
    watcher->watches[offset] = false;
    return 0;
}

static void tell_watchers(void *context, unsigned offset, uint32_t change)
{
    const struct gpiochip *chip = context;
    uint64_t now_ns = monotonic_ns() + chip->files->page->skipped_ns;
    struct gpioline_info_changed v1 = {gpio_v1_describe(chip->lines, offset), now_ns, change, {0}};
    struct gpio_v2_line_info_changed v2 = {
        lines_describe(chip->lines, offset), now_ns, change, {0}};
    for (const struct file *file = chip->files->first; file; file = file->next) {
        const struct watcher *watcher = file->state;
        if (file->node.class != &chip_class || !watcher->watches[offset])
            continue;
        if (watcher->version == 1)
            files_post(chip->files, file, &v1, sizeof v1);
        else
            files_post(chip->files, file, &v2, sizeof v2);
    }
}

static long describe_v1(struct file *file, const struct lines *lines, const struct ioctl *ioctl)
{
    struct gpioline_info *info = ioctl->argument;
    if (info->line_offset >= lines->count)
        return -EINVAL;
    *info = gpio_v1_describe(lines, info->line_offset);
    return ioctl->code == GPIO_GET_LINEINFO_WATCH_IOCTL ? watch(file, info->line_offset, 1) : 0;
}

static long describe_v2(struct file *file, const struct lines *lines, const struct ioctl *ioctl)
{
    struct gpio_v2_line_info *info = ioctl->argument;
    if (info->offset >= lines->count || !is_all_zero(info->padding, sizeof info->padding))
        return -EINVAL;
    *info = lines_describe(lines, info->offset);
    return ioctl->code == GPIO_V2_GET_LINEINFO_WATCH_IOCTL ? watch(file, info->offset, 2) : 0;
}

static long describe_chip(const struct lines *lines, struct gpiochip_info *info)
{
    *info = (struct gpiochip_info){.label = CHIP_LABEL, .lines = lines->count};
    snprintf(info->name, sizeof info->name, "gpiochip%u", lines->wires->wiring->chip);
    return 0;
}

/* ---- The device ---- */

static long pass_descriptor(struct ioctl *ioctl, size_t at, int fd)
{
    if (fd < 0)
        return fd;
    ioctl->descriptor = fd;
    ioctl->descriptor_at = at;
    return 0;
}

static long control(struct file *file, struct ioctl *ioctl)
{
    const struct gpiochip *chip = file->node.device;
    files_sweep(chip->files);
    switch (ioctl->code) {
    case GPIO_GET_CHIPINFO_IOCTL:
        return describe_chip(chip->lines, ioctl->argument);
    case GPIO_GET_LINEINFO_IOCTL:
    case GPIO_GET_LINEINFO_WATCH_IOCTL:
        return describe_v1(file, chip->lines, ioctl);
    case GPIO_V2_GET_LINEINFO_IOCTL:
    case GPIO_V2_GET_LINEINFO_WATCH_IOCTL:
        return describe_v2(file, chip->lines, ioctl);
    case GPIO_GET_LINEINFO_UNWATCH_IOCTL:
        return unwatch(file, chip->lines, *(uint32_t *)ioctl->argument);
    case GPIO_GET_LINEHANDLE_IOCTL:
        return pass_descriptor(ioctl, offsetof(struct gpiohandle_request, fd),
                               gpio_v1_request(chip->files, chip->lines, ioctl->argument));
    case GPIO_GET_LINEEVENT_IOCTL:
        return pass_descriptor(ioctl, offsetof(struct gpioevent_request, fd),
                               gpio_v1_request_events(chip->files, chip->lines, ioctl->argument));
    case GPIO_V2_GET_LINE_IOCTL:
        return pass_descriptor(ioctl, offsetof(struct gpio_v2_line_request, fd),
                               gpio_v2_request(chip->files, chip->lines, ioctl->argument));
    default:
        return -EINVAL;
    }
}

static void open_chip(struct file *file)
{
    file->state = must(calloc(1, sizeof(struct watcher)));
}

static const struct file_class chip_class = {FILE_EVENTS, .open = open_chip, .ioctl = control};

void gpiochip_start(struct gpiochip *chip, struct tree *tree)
{
    unsigned index = chip->lines->wires->wiring->chip;
    chip->lines->on_change = tell_watchers;
    chip->lines->context = chip;
    struct node node = {&chip_class, chip, .status = {S_IFCHR | 0666, makedev(GPIO_MAJOR, index)}};
    tree_add_node(tree, node, "/dev/gpiochip%u", index);

    /* libgpiod makes sure of a chip by one of these, depending on its version. */
    char number[16];
    snprintf(number, sizeof number, "%u:%u", GPIO_MAJOR, index);
    tree_add_text(tree, number, "/sys/bus/gpio/devices/gpiochip%u/dev", index);
    tree_add_link(tree, "../../../bus/gpio", "/sys/dev/char/%s/subsystem", number);
}
