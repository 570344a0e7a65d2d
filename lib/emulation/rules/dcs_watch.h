/* Rules about a DCS chip's traffic as it comes, and what the other DCS rules need to remember of
 * it. Reserved bits, and too few or too many parameters, are no finding: shipped drivers have them
 * all. */
#ifndef VTFT_LIB_RULES_DCS_WATCH_H
#define VTFT_LIB_RULES_DCS_WATCH_H

#include "chips/dcs_port.h"
#include "rules/findings.h"

/* These two enums' values are part of a saved display. */
enum dcs_heard {
    HEARD_COMMAND = 1 << 0,
    HEARD_DATA = 1 << 1,
    HEARD_UNSELECTED = 1 << 2,
    HEARD_STRAY_SLPOUT = 1 << 3, /* its code, where no parameter was due */
    HEARD_STRAY_DISPON = 1 << 4,
    HEARD_LOST_PIXEL = 1 << 5,
    /* A burst in an order that mirrors, or in one that does not; but see dcs_orders_drawn_in(). */
    HEARD_ODD_ORDER = 1 << 6,
    HEARD_EVEN_ORDER = 1 << 7,
};

enum dcs_place {
    AT_NOTHING,
    AT_MADCTL,
    AT_COLMOD,
    AT_INVERSION,
    AT_SCROLL,
    AT_RAMWR,
    AT_UNKNOWN,
    AT_COUNT
};

struct dcs_watch {
    const struct dcs *chip;
    const struct dcs_port *port;
    struct findings *findings;
    unsigned glass_pixels;

    uint8_t heard;
    uint8_t code;                   /* the last command as it was sent, known or not */
    uint8_t sent[DCS_CODES];        /* 0, or 1 more than the most parameters that it has had */
    uint8_t asleep_by, off_by;      /* the command that last made it so, or 0 for a reset */
    struct origin places[AT_COUNT]; /* where each was last sent */

    enum dcs_upset upset;
    uint64_t upset_ns, calm_ns; /* when it was, and when no wait for it is left */
    uint64_t reset_fell_ns;
    uint64_t pulse_ns; /* of RESET, until the first command after it; or NEVER */

    bool has_own_order;  /* MADCTL has come since the last burst */
    uint64_t burst_bits; /* since the window was opened */
    /* Around the windows that were drawn in since the order last changed. */
    bool has_drawn;
    struct dcs_order drawn_order;
    struct dcs_window drawn;
};

void dcs_watch_init(struct dcs_watch *watch, const struct dcs *chip, const struct dcs_port *port,
                    struct findings *findings, unsigned glass_pixels);

/* ---- Each is called before the chip acts, unless it says otherwise ---- */

void dcs_watch_power(struct dcs_watch *watch, bool on);
void dcs_watch_reset(struct dcs_watch *watch, bool level);
void dcs_watch_command(struct dcs_watch *watch, uint8_t code);
void dcs_watch_read_end(struct dcs_watch *watch);
/* Afterwards. */
void dcs_watch_parameter(struct dcs_watch *watch, uint8_t byte, bool was_stored);

static inline void dcs_watch_pixels(struct dcs_watch *watch, uint64_t bits)
{
    watch->heard |= HEARD_DATA;
    watch->burst_bits += bits;
}

/* Afterwards, with the counters as they were. */
void dcs_watch_lost_pixel(struct dcs_watch *watch, unsigned column, unsigned row);

/* ---- Checks for when something ends. Those of the traffic's end get other `findings` ---- */

void check_dcs_command_end(struct findings *findings, const struct dcs_watch *watch);
void check_dcs_word_end(struct findings *findings, const struct dcs_port *port);
void check_dcs_read_end(struct findings *findings, const struct dcs_watch *watch);
/* `is_over` unless more pixels may follow with 3Ch. */
void check_dcs_burst_end(struct findings *findings, const struct dcs_watch *watch, bool is_over);

/* For a write that goes on from the last pixel. */
void check_dcs_window_is_open(const struct dcs_watch *watch);

/* The windows drawn in so far, with the one that is open. False if there are none. */
bool dcs_drawn_window(const struct dcs_watch *watch, struct dcs_window *drawn);

/* HEARD_ODD_ORDER and HEARD_EVEN_ORDER so far. A single line with a MADCTL of its own counts for
 * neither: that is how some drivers draw it backwards. */
unsigned dcs_orders_drawn_in(const struct dcs_watch *watch);

/* ---- Mistakes that the board has already told apart ---- */

void report_dcs_access_in_reset(struct findings *findings);
void report_dcs_too_fast(struct findings *findings, const struct dcs_watch *watch, bool reading,
                         uint64_t cycle_ps, uint64_t rated_ps);
void report_dc_moved_in_byte(struct findings *findings, const struct dcs_port *port);

void dcs_watch_archive(struct dcs_watch *watch, struct archive *archive);

#endif
