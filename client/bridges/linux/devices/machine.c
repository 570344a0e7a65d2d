#include "machine.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#include "file.h"
#include "pins.h"

#define MODEL "Raspberry Pi 4 Model B Rev 1.4"
#define DEVICE_TREE "/sys/firmware/devicetree/base"
#define WITH_NUL(text) ((struct bytes){(const uint8_t *)(text), sizeof(text)})

/* gpiozero and the libraries of Adafruit and Pimoroni start only on a board that they know. */
static void add_identity(struct tree *tree)
{
    static const uint8_t revision[] = {0x00, 0xC0, 0x31, 0x14};
    static const char summary[] = "Hardware\t: BCM2835\nRevision\t: c03114\nModel\t\t: " MODEL "\n";
    tree_add_file(tree, WITH_NUL(MODEL), DEVICE_TREE "/model");
    tree_add_file(tree, WITH_NUL("raspberrypi,4-model-b\0brcm,bcm2711"), DEVICE_TREE "/compatible");
    tree_add_file(tree, (struct bytes){revision, sizeof revision},
                  DEVICE_TREE "/system/linux,revision");
    tree_add_link(tree, ".." DEVICE_TREE, "/proc/device-tree");

    struct buffer processors = {0};
    file_read("/proc/cpuinfo", 16 << 20, &processors);
    buffer_append(&processors, (struct bytes){(const uint8_t *)summary, strlen(summary)});
    tree_add_file(tree, buffer_bytes(&processors), "/proc/cpuinfo");
    buffer_finish(&processors);
}

static struct shared_page *share_page(const struct tree *tree)
{
    char path[FOLDER_SIZE + sizeof PAGE_NAME];
    snprintf(path, sizeof path, "%s" PAGE_NAME, tree->folder);
    int fd = open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, 0600);
    size_t size = sizeof(struct shared_page);
    void *page = MAP_FAILED;
    errno = fd < 0 ? errno : posix_fallocate(fd, 0, (off_t)size);
    if (errno == 0)
        page = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    if (page == MAP_FAILED)
        message_error("cannot make %s: %s", path, strerror(errno));
    if (fd >= 0)
        close(fd);
    return page == MAP_FAILED ? NULL : page;
}

bool machine_start(struct machine *machine, vtft *display, const struct wiring *wiring)
{
    struct tree *tree = &machine->tree;
    *machine = (struct machine){.files.socket = -1};
    wires_start(&machine->wires, display, wiring);
    if (!tree_create(tree))
        return false;
    machine->page = share_page(tree);
    if (!machine->page || !files_start(&machine->files, tree->folder, machine->page))
        return false;

    machine->gpiochip = (struct gpiochip){&machine->files, .lines = &machine->lines};
    machine->sysfs = (struct sysfs){tree, .lines = &machine->lines};
    lines_start(&machine->lines, &machine->wires);
    spidev_start(&machine->spidev, tree, &machine->wires);
    gpiochip_start(&machine->gpiochip, tree);
    sysfs_start(&machine->sysfs);
    pins_start(&machine->lines, tree);
    add_identity(tree);
    tree_mirror_devices(tree);
    if (tree->error)
        message_error("cannot make the devices in %s: %s", tree->folder, strerror(tree->error));
    return !tree->error;
}

void machine_finish(struct machine *machine)
{
    files_finish(&machine->files);
    if (machine->page)
        munmap(machine->page, sizeof *machine->page);
    tree_remove(&machine->tree);
}
