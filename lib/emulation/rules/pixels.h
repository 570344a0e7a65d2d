/* Rules about writing and reading RAM. */
#ifndef VTFT_LIB_RULES_PIXELS_H
#define VTFT_LIB_RULES_PIXELS_H

#include "chips/chipset.h"
#include "chips/port.h"
#include "rules/findings.h"

struct pixel_watch {
    const struct chipset *chips;
    const struct port *port;
    struct findings *findings;

    bool hwm_at_address;  /* HWM when the address was last set */
    bool read_only_dummy; /* at this address so far */
};

/* Each is called before the chips act. */
void pixels_address_set(struct pixel_watch *watch);
void pixels_reset(struct pixel_watch *watch);
void pixels_check_write(struct pixel_watch *watch);
/* Returns false, and says why, if RAM cannot be read now. */
bool pixels_check_read(struct pixel_watch *watch);

/* True when there could be fault with some pixel, other than for its window. */
bool pixels_need_checking(const struct pixel_watch *watch);

/* `slips` are from the ram_write() that began at `at`. */
void report_slips(struct findings *findings, const struct chipset *chips, unsigned slips,
                  struct ram_address at);

/* For the moments at which a burst ends, and at which nothing more will be read at this address. */
void check_burst_end(struct findings *findings, const struct chipset *chips);
void check_read_end(struct findings *findings, const struct pixel_watch *watch);

/* The chips are loaded first. */
void pixels_archive(struct pixel_watch *watch, struct archive *archive);

#endif
