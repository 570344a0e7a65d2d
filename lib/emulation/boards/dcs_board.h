/* A board whose chip takes DCS commands. Traffic runs down through two files:
 *
 *   dcs_wires.c    transfers on the bus: their time, and how they make up commands and data
 *   dcs_events.c   what follows from commands, pins and time: rails, samples and refreshes
 *
 * dcs_readings.c looks at the result, and dcs_board.c makes a class of them all. */
#ifndef VTFT_LIB_BOARDS_DCS_BOARD_H
#define VTFT_LIB_BOARDS_DCS_BOARD_H

#include "base/word_log.h"
#include "boards/board.h"
#include "chips/dcs_scan.h"
#include "rules/dcs_watch.h"

enum { DCS_PIN_RESET, DCS_PIN_DC };

enum dcs_cycle_kind { DCS_WRITING, DCS_READING, DCS_READING_RAM, DCS_CYCLE_KINDS };

struct dcs_cycle {
    uint64_t ps, rated_ps; /* of one strobe, or one SPI clock */
    struct span once;
};

struct dcs_board {
    struct display display;
    struct dcs_port port;
    struct dcs chip;
    struct dcs_watch watch;

    struct dcs_cycle cycles[DCS_CYCLE_KINDS];
    struct span byte;       /* of a command or a parameter */
    uint64_t pixel_byte_ps; /* less on the 16-bit bus, which carries two at once */
    struct clock bus_time;
    struct word_log reads;

    uint64_t next_sample_ns;
    uint64_t next_event_ns; /* the first of a sample and a refresh */

    uint16_t ram_storage[];
};

/* Its boards' `parts` are a struct dcs_model. */
extern const struct board_class dcs_board_class;

/* ---- dcs_wires.c ---- */

extern const struct bus_class dcs_bus;

void dcs_board_time_cycles(struct display *display);
/* For when the pin has moved. */
void dcs_board_follow_dc(struct dcs_board *board);

/* ---- dcs_events.c ---- */

struct rail_targets dcs_board_rail_targets(const struct dcs_board *board);
/* Aims the rails anew and lets the rules look. Returns whether any rail's target moved. */
bool dcs_board_follow_change(struct dcs_board *board);
/* For a command, or one of its parameters, that may have changed the rails or the scan. */
void dcs_board_follow_command(struct dcs_board *board);
void dcs_board_check_supplies(struct dcs_board *board);
void dcs_board_plan_events(struct display *display);
void dcs_board_catch_up(struct dcs_board *board);

/* ---- dcs_readings.c ---- */

void dcs_board_check_screenshot(struct display *display);
void dcs_board_render(const struct display *display, enum view view, uint32_t *pixels);
void dcs_board_telemetry(const struct display *display, struct telemetry *telemetry);
void dcs_board_status(const struct display *display, struct status *status,
                      struct findings *findings);

#endif
