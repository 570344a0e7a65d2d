/* A board whose controller has RAM. Traffic runs down through three files:
 *
 *   ram_wires.c    transfers on the bus: their time, and how they make up words
 *   ram_words.c    words: the index, registers, pixels and reads
 *   ram_events.c   what follows from registers, pins and time: rails, gate words and reviews
 *
 * ram_readings.c and ram_suspects.c look at the result, and ram_board.c makes a class of them all.
 */
#ifndef VTFT_LIB_BOARDS_RAM_BOARD_H
#define VTFT_LIB_BOARDS_RAM_BOARD_H

#include "boards/board.h"
#include "chips/port.h"
#include "rules/byte_pairs.h"
#include "rules/flows.h"
#include "rules/pixels.h"

enum cycle_kind { CYCLE_WRITE, CYCLE_HIGH_SPEED_WRITE, CYCLE_READ, CYCLE_KIND_COUNT };

struct cycle_time {
    uint64_t ps, rated_ps; /* of one strobe, or one SPI clock */
    struct span transfer;  /* of one strobe, or one SPI byte */
    bool is_rated;
};

/* Where the registers that can spoil a picture were last written. */
struct ram_suspects {
    uint8_t place_of[REGISTER_COUNT]; /* in `set_at`, plus 1; or 0 */
    struct origin set_at[5];
    struct origin gate_scan_set_at;
};

struct ram_board {
    struct display display;
    struct port port;
    struct chipset chips;
    struct flows flows;
    struct pixel_watch pixels;
    struct byte_pairs byte_pairs;
    struct ram_suspects suspects;

    struct cycle_time cycles[CYCLE_KIND_COUNT];
    struct clock bus_time;
    struct word_log reads;
    /* Framed data leaves its SPI transaction open, so that a burst costs one start byte however
     * it is split. */
    bool in_framed_burst;

    bool was_switched_on;
    uint64_t next_sample_ns;
    uint64_t next_event_ns; /* the first of a sample, a gate word, a review and a refresh */

    uint64_t ram_storage[];
};

/* Its boards' `parts` are a struct chipset_model. */
extern const struct board_class ram_board_class;

/* ---- ram_wires.c ---- */

extern const struct bus_class ram_bus;

void ram_board_time_cycles(struct ram_board *board);
/* For one word of a burst. */
uint64_t ram_board_word_ps(const struct ram_board *board);

/* ---- ram_words.c ---- */

void ram_board_write(struct ram_board *board, bool rs, uint32_t lines);
uint16_t ram_board_read(struct ram_board *board, bool rs);
/* Stores the leading words that need no looking at one by one, and returns how many. */
size_t ram_board_write_plain_pixels(struct ram_board *board, const uint8_t *bytes, size_t count,
                                    bool high_byte_first);

/* ---- ram_events.c ---- */

/* Aims the rails anew and lets the rules look. Returns whether any rail's target moved. */
bool ram_board_follow_change(struct ram_board *board, bool supply_moved);
void ram_board_plan_events(struct display *display);
bool ram_board_is_settled(const struct display *display);
void ram_board_catch_up(struct ram_board *board);

static inline void ram_board_spend(struct ram_board *board, struct span span)
{
    clock_add(&board->bus_time, span);
    clock_add(&board->display.clock, span);
    if (board->display.clock.now_ns >= board->next_event_ns)
        ram_board_catch_up(board);
}

/* For when a register of the controller or the gate chip no longer holds `before`. */
void ram_board_register_changed(struct ram_board *board, const struct register_file *file,
                                unsigned index, uint16_t before);
void ram_board_send_gate_word(struct ram_board *board, uint16_t word);

/* ---- ram_suspects.c ---- */

void ram_suspects_reset(struct ram_board *board);

static inline void ram_suspects_note_write(struct ram_board *board)
{
    unsigned place = board->suspects.place_of[board->chips.index];
    if (place)
        origin_copy(&board->suspects.set_at[place - 1], &board->display.origin);
}

void ram_suspects_note_gate_word(struct ram_board *board, unsigned index);
void ram_suspects_report(const struct ram_board *board, struct status *status);
void ram_suspects_archive(struct ram_suspects *suspects, struct archive *archive);

/* ---- ram_readings.c ---- */

void ram_board_review(const struct display *display, struct findings *findings);
void ram_board_check_screenshot(struct display *display);
void ram_board_render(const struct display *display, enum view view, uint32_t *pixels);
void ram_board_telemetry(const struct display *display, struct telemetry *telemetry);
void ram_board_status(const struct display *display, struct status *status,
                      struct findings *findings);

#endif
