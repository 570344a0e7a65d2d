/* Rules about single accesses: transfers, register writes, pixels and reads. */
#ifndef VTFT_LIB_RULES_ACCESS_H
#define VTFT_LIB_RULES_ACCESS_H

#include "chips/chipset.h"
#include "chips/port.h"
#include "rules/findings.h"

/* ---- Mistakes that the chips have already told apart ---- */

void report_unpowered(struct findings *findings);
void report_access_in_reset(struct findings *findings);
void report_access_in_standby(struct findings *findings, const struct chipset *chips);
void report_unknown_register(struct findings *findings, const struct chipset *chips,
                             const struct register_map *map, unsigned index);
void report_too_fast(struct findings *findings, const struct port *port, bool reading,
                     uint64_t cycle_ps, uint64_t rated_ps);
void report_mixed_halves(struct findings *findings, const struct port *port);
void report_spi_cut_short(struct findings *findings);
void report_start_byte(struct findings *findings, const struct port *port, uint8_t start_byte);
void report_wide_read(struct findings *findings, const struct port *port);
void report_high_speed_read(struct findings *findings, const struct chipset *chips);

/* `slips` are from the ram_write() that began at `at`. */
void report_slips(struct findings *findings, const struct chipset *chips, unsigned slips,
                  struct ram_address at);

/* ---- Checks ---- */

/* A word for an assigned index of `map`, which is the controller's or the gate chip's. */
void check_register_word(struct findings *findings, const struct chipset *chips,
                         const struct register_map *map, unsigned index, uint16_t word);

/* For when the selected register has just been written. */
void check_scroll(struct findings *findings, const struct chipset *chips);

/* True when check_pixel() could find fault with some pixel, other than for its window. */
bool pixels_need_checking(const struct chipset *chips, const struct port *port);
void check_pixel(struct findings *findings, const struct chipset *chips, const struct port *port,
                 uint16_t word);

/* For the moment at which a burst ends. */
void check_burst_end(struct findings *findings, const struct chipset *chips);

/* Some colour is neither all off nor all on. */
bool is_grey_level(uint16_t word);

#endif
