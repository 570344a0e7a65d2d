/* The computer that the program sees: a Raspberry Pi 4, as far as a display driver can tell. */
#ifndef VTFT_LINUX_MACHINE_H
#define VTFT_LINUX_MACHINE_H

#include "gpiochip.h"
#include "spidev.h"
#include "sysfs.h"

struct machine {
    struct tree tree;
    struct shared_page *page;
    struct files files;
    struct wires wires;
    struct lines lines;
    struct spidev spidev;
    struct gpiochip gpiochip;
    struct sysfs sysfs;
};

/* On failure it has said why. Call machine_finish() either way. */
bool machine_start(struct machine *machine, vtft *display, const struct wiring *wiring);
void machine_finish(struct machine *machine);

#endif
