/* A display: one board of chips wired to a glass. This is the emulation's whole interface.
 *
 * The caller owns time and I/O. The same calls give the same pixels, rails and findings, however
 * the traffic is split among them. Nothing allocates after display_create().
 *
 * Firmware mistakes never fail a call: they become findings. What can fail is the caller's own
 * input. Calls for an input that the board lacks (see struct board_info) do nothing. */
#ifndef VTFT_LIB_DISPLAY_H
#define VTFT_LIB_DISPLAY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "base/readings.h"

struct display;

/* ---- Boards ---- */

size_t board_count(void);
const char *board_name(size_t index);

/* `spec` is "NAME key=value ...". NULL or "" is the default board. */
bool board_describe(const char *spec, struct board_info *info, struct refusal *why);

/* True when the two are the same hardware, whatever names they go by. */
bool board_equal(const struct board_info *a, const struct board_info *b);

/* ---- Life ---- */

struct display *display_create(const char *spec, struct refusal *why);
void display_destroy(struct display *display);

void display_describe(const struct display *display, struct board_info *info);
const struct board_inputs *display_inputs(const struct display *display);

/* Where findings from the calls that follow point. The name is copied; NULL or "" is none. */
void display_set_file(struct display *display, const char *file);
void display_set_line(struct display *display, uint32_t line);

/* ---- Time ---- */

/* About 292 years. Time stops there. */
#define DISPLAY_TIME_MAX_NS ((uint64_t)INT64_MAX)

uint64_t display_time_ns(const struct display *display);
void display_wait(struct display *display, uint64_t ns);

/* How long `frames` frames take at the present rate, rounded up. `frames` is not negative. */
uint64_t display_frames_ns(const struct display *display, double frames);

/* False while time alone can still change the picture or raise a finding. */
bool display_is_settled(const struct display *display);

/* ---- Power, pins and supplies ---- */

void display_power(struct display *display, bool on);
void display_reset(struct display *display, uint64_t pulse_ns);
bool display_set_pin(struct display *display, const char *name, bool level, struct refusal *why);
bool display_set_supply(struct display *display, const char *name, double volts,
                        struct refusal *why);

/* ---- Commands, framed correctly on any bus. Chip select is left as it was ---- */

/* Parameters or pixels, after display_index(). Where they are cut makes no difference. */
void display_bytes(struct display *display, const uint8_t *bytes, size_t count);
/* A command and its answer, without the dummy clocks. */
void display_query(struct display *display, uint8_t code, uint8_t *bytes, size_t count);

/* ---- Whole words, split and framed correctly on any bus ----
 * On a board with commands, an index is a command, and a word is two bytes, the high one first. */

void display_index(struct display *display, uint16_t word);
void display_data(struct display *display, uint16_t word);
/* `bytes` holds `count` words, low byte first, at any alignment. */
void display_burst(struct display *display, const uint8_t *bytes, size_t count);
void display_fill(struct display *display, uint16_t word, size_t count);
uint16_t display_read(struct display *display, bool rs);

/* ---- The wires themselves ---- */

void display_select(struct display *display, bool selected);
void display_strobe(struct display *display, bool rs, uint32_t lines);
uint32_t display_read_strobe(struct display *display, bool rs);
/* Clocks bytes without touching chip select. `miso` may be NULL. They are a stream of bits: on
 * three wires, eight 9-bit words are nine bytes. */
void display_spi(struct display *display, const uint8_t *mosi, uint8_t *miso, size_t length);
/* On a board with commands, 1 to 8 clocks: the low `count` bits, the top one first. Returns MISO
 * likewise. */
uint8_t display_spi_bits(struct display *display, uint8_t mosi, unsigned count);
/* The same line as the pin "DC". */
void display_dc(struct display *display, bool level);
/* SPI clocks a second from here on; 0 for the option `bus-clock`. */
bool display_set_spi_clock(struct display *display, double hz, struct refusal *why);
void display_gate_word(struct display *display, uint16_t word);

/* ---- Video, for boards without RAM ---- */

struct scan_line {
    const uint8_t *samples; /* red, green and blue for each dot clock */
    size_t length;          /* in bytes; 0 for a blanking line */
    double clock_ns;        /* 0 in any of the three times means the nominal one */
    uint32_t period_ns;
    uint32_t pulse_ns;
};

bool display_takes_video(const struct display *display, struct refusal *why);
void display_vsync(struct display *display);
bool display_scan_line(struct display *display, const struct scan_line *line, struct refusal *why);
/* `rgb` holds 3 * width * height bytes. */
bool display_frame(struct display *display, const uint8_t *rgb, uint32_t width, uint32_t height,
                   struct refusal *why);

/* ---- Looking ---- */

enum view { VIEW_PANEL, VIEW_ANALOG, VIEW_RAM, VIEW_COUNT };

/* False if the board has no such view. */
bool display_view_size(const struct display *display, enum view view, uint32_t *width,
                       uint32_t *height);

/* Fills width * height pixels of 0xRRGGBB, in reading order. */
void display_render(const struct display *display, enum view view, uint32_t *pixels);

/* Tells the rules that a client asked for this view. Frames for subscribers do not call it. */
void display_note_screenshot(struct display *display, enum view view);

void display_status(const struct display *display, struct status *status);
void display_telemetry(const struct display *display, struct telemetry *telemetry);

/* Raises a finding for a mistake that only the caller can see. The message is plain UTF-8. */
enum remark { REMARK_WIRING, REMARK_WRITE_REFUSED };
void display_remark(struct display *display, enum remark remark, const char *message);

/* The findings raised so far, oldest first. */
size_t display_finding_count(const struct display *display);
const struct finding *display_finding(const struct display *display, size_t index);
void display_clear_findings(struct display *display);

/* The observer is copied. NULL removes it. */
void display_observe(struct display *display, const struct display_observer *observer);

/* ---- Cutting the traffic off ---- */

/* Traffic cannot stop in the middle of a call, but it can be taken back. From on_refresh or
 * on_alarm, keep the moment in display_size() bytes; the observer then hears no more. Rewind once
 * the call has returned, and observe again. */
size_t display_size(const struct display *display);
void display_keep_moment(struct display *display, void *moment);
void display_rewind(struct display *display, const void *moment);

/* Until time moves on, nothing is raised for what is merely unfinished, unless the bus had long
 * been idle. Returns whether it was busy, and a half-made picture is then excused too. */
bool display_cut(struct display *display);

#endif
