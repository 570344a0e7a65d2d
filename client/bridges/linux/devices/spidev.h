/* /dev/spidevB.C, as <linux/spi/spidev.h> and the kernel's Documentation/spi/spidev.rst have it. */
#ifndef VTFT_LINUX_SPIDEV_H
#define VTFT_LINUX_SPIDEV_H

#include "files.h"
#include "wires.h"

struct spi_device {
    struct spi_address address;
    uint32_t mode, hz;
    uint8_t word_bits;
    unsigned users;
};

enum { SPI_DEVICES_MAX = 6 };

struct spidev {
    struct wires *wires;
    struct spi_device devices[SPI_DEVICES_MAX];
    unsigned count;
};

void spidev_start(struct spidev *spidev, struct tree *tree, struct wires *wires);

/* A write of up to this many bytes cannot fail, on any device. */
uint32_t spidev_sure_write_max(const struct spidev *spidev);

#endif
