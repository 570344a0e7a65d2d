/* Rules about single accesses: transfers and register writes. */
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
/* For a cycle that is shorter than `rated_ps`, or longer than SPI_SLOWEST_PS. */
void report_bus_speed(struct findings *findings, const struct port *port, bool reading,
                      uint64_t cycle_ps, uint64_t rated_ps);
void report_mixed_halves(struct findings *findings, const struct port *port);
void report_start_byte(struct findings *findings, const struct port *port,
                       const struct chipset *chips, uint8_t start_byte);

/* ---- Checks ---- */

/* A word for an assigned index of `map`, which is the controller's or the gate chip's. */
void check_register_word(struct findings *findings, const struct chipset *chips,
                         const struct register_map *map, unsigned index, uint16_t word);

/* For when the selected register has just been written. */
void check_scroll(struct findings *findings, const struct chipset *chips);

/* For when SPI's chip select is about to rise, and for when the traffic ends. */
void check_transaction_end(struct findings *findings, const struct port *port);
void check_last_transfer(struct findings *findings, const struct port *port);

#endif
