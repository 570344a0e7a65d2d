/* libvtft: the C client of vtftd, the virtual TFT display. For C99 and later, and for C++.
 *
 *     vtft *d;
 *     if (vtft_open("hd66773r", &d) != VTFT_OK)
 *         fprintf(stderr, "%s\n", vtft_error(d));
 *     vtft_reg(d, 0x07, 0x0037);
 *     vtft_close(d);
 *
 * Calls return VTFT_OK, which is 0, or an error code. Writes gather in a buffer, so the daemon's
 * refusal of one surfaces later, from whichever call next needs an answer. A write that the board
 * is known not to take fails at once, and is reported by that next call too. Once the connection
 * has failed, every call returns that failure, so it is enough to check vtft_close().
 *
 * A normal exit sends what is still buffered; under `vtft exec`, so does any other end. The library
 * leaves signals alone. Use a handle from one thread, and after a fork one process, at a time.
 *
 * What a call hands back through a pointer belongs to the handle, and is valid until the next call
 * on it. Such structs only ever grow at the end, and their strings are never NULL. */
#ifndef VTFT_H
#define VTFT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define VTFT_API __attribute__((visibility("default")))
#else
#define VTFT_API
#endif

typedef struct vtft vtft;

enum {
    VTFT_OK = 0,
    VTFT_ERROR_INVALID = 1,     /* a bad argument, option or file, or traffic the board lacks */
    VTFT_ERROR_UNREACHABLE = 2, /* no daemon answered, or its certificate was not trusted */
    VTFT_ERROR_CLOSED = 3,      /* the connection was lost */
    VTFT_ERROR_TIMEOUT = 4,
    VTFT_ERROR_PROTOCOL = 5, /* the two ends do not understand each other */
    VTFT_ERROR_DENIED = 6,   /* the token is missing or wrong */
    VTFT_ERROR_NOT_FOUND = 7,
    VTFT_ERROR_CONFLICT = 8, /* the name is taken, or its display is another board */
    VTFT_ERROR_LIMIT = 9,    /* one of the daemon's limits */
    VTFT_ERROR_NO_MEMORY = 10,
    VTFT_ERROR_MISMATCH = 11, /* the screen differs from a golden picture; see vtft_expect.h */
    VTFT_ERROR_ENDED = 12     /* `vtft exec` has reached its --time or --until */
};

typedef enum vtft_view { VTFT_VIEW_PANEL, VTFT_VIEW_ANALOG, VTFT_VIEW_RAM } vtft_view;

/* ---- Connecting ---- */

/* Connects and attaches, with every setting from the environment. `board` is "NAME key=value ...",
 * or NULL. Even on failure *d is a handle to ask vtft_error() and to close; it is NULL only when
 * memory ran out, and every call accepts that. */
VTFT_API int vtft_open(const char *board, vtft **d);

/* Syncs, frees the handle, and returns the sync's status. */
VTFT_API int vtft_close(vtft *d);

/* Describes the latest failure, for a person. */
VTFT_API const char *vtft_error(const vtft *d);

/* The library's release, such as "1.0.0". */
VTFT_API const char *vtft_version(void);

/* vtft_open() in steps, for settings of your own: new, set, connect, attach. */
typedef enum vtft_setting {
    /* unix:PATH, tcp:HOST:PORT, tls:HOST:PORT, or fd:N for a connected socket that the handle
     * takes over and closes. The default is $VTFT_ADDRESS, or else the per-user socket and then the
     * system service's. */
    VTFT_SET_ADDRESS,
    VTFT_SET_TOKEN, /* the token itself; the default is $VTFT_TOKEN */
    VTFT_SET_CA     /* a PEM file; the default is $VTFT_CA, or else the system's store */
} vtft_setting;

VTFT_API int vtft_new(vtft **d);
/* Before connecting. The value is copied. NULL restores the default, and "" means none. */
VTFT_API int vtft_set(vtft *d, vtft_setting setting, const char *value);
/* How long a call waits for the daemon to take more bytes, or to answer. The default is 30 s. */
VTFT_API int vtft_set_timeout(vtft *d, int timeout_ms);
VTFT_API int vtft_connect(vtft *d);
/* A NULL or empty `display` makes a throw-away one. A NULL `board` takes the default, or whichever
 * the named display is. */
VTFT_API int vtft_attach(vtft *d, const char *display, const char *board);

/* Sends what is buffered, without waiting for it to be applied. */
VTFT_API int vtft_flush(vtft *d);
/* Returns when all earlier writes have been applied. */
VTFT_API int vtft_sync(vtft *d);

/* Findings from the writes that follow point here. Pass __FILE__ and __LINE__, or NULL and 0. */
VTFT_API int vtft_locate(vtft *d, const char *file, uint32_t line);

/* For a bridge that sees something wrong on the pins: raises the finding `wiring`, among the
 * writes. Repeats of a message are counted, and 271 bytes of it are kept. */
VTFT_API int vtft_wiring(vtft *d, const char *message);

/* ---- Power and time ---- */

VTFT_API int vtft_power(vtft *d, bool on);
/* A reset pulse of 1 ms. */
VTFT_API int vtft_reset(vtft *d);
VTFT_API int vtft_reset_ns(vtft *d, uint64_t pulse_ns);
VTFT_API int vtft_pin(vtft *d, const char *name, bool level);
VTFT_API int vtft_supply(vtft *d, const char *name, double volts);

/* Waits move the display's time and return at once. */
VTFT_API int vtft_wait_ns(vtft *d, uint64_t ns);
VTFT_API int vtft_wait_frames(vtft *d, double frames);
/* Does nothing if the display's time is already past `time_ns`. */
VTFT_API int vtft_wait_until_ns(vtft *d, uint64_t time_ns);

/* ---- Commands, for the ILI9341 and its kin ----
 * These frame themselves correctly on any bus, and leave chip select and D/C as they were. */

/* A command with its parameters or pixels. `bytes` may be NULL if `count` is 0. */
VTFT_API int vtft_command(vtft *d, uint8_t code, const void *bytes, size_t count);
/* More bytes for the last command. */
VTFT_API int vtft_bytes(vtft *d, const void *bytes, size_t count);
/* A command and up to 262144 bytes of its answer, without the dummy clocks. */
VTFT_API int vtft_query(vtft *d, uint8_t code, void *bytes, size_t count);

/* ---- Whole words, split and framed correctly on any bus ----
 * A chip with commands takes an index as a command, and a word as two bytes, the high one first. */

VTFT_API int vtft_index(vtft *d, uint16_t index);
VTFT_API int vtft_data(vtft *d, const uint16_t *words, size_t count);
VTFT_API int vtft_reg(vtft *d, uint16_t index, uint16_t word);
VTFT_API int vtft_fill(vtft *d, uint16_t word, uint64_t count);
/* Reads with RS=1. The first word from RAM is the invalid one. */
VTFT_API int vtft_read(vtft *d, uint16_t *words, size_t count);
/* Reads with RS=0. */
VTFT_API int vtft_read_status(vtft *d, uint16_t *word);
/* A word straight onto the gate serial interface. */
VTFT_API int vtft_gate(vtft *d, uint16_t word);

/* ---- The wires, for a firmware's hardware layer. These cost no system call each. ---- */

/* True asserts chip select. A parallel bus starts out selected. */
VTFT_API int vtft_select(vtft *d, bool selected);
/* True holds the chip in reset. */
VTFT_API int vtft_reset_line(vtft *d, bool asserted);
/* The D/C line: false for a command, true for what follows it. */
VTFT_API int vtft_dc(vtft *d, bool level);
/* `rx` may be NULL. Only a byte that the chip may answer waits for the daemon; on three wires,
 * that is each one with an `rx`. */
VTFT_API int vtft_spi_byte(vtft *d, uint8_t tx, uint8_t *rx);
/* One whole transaction, chip select included. `rx` may be NULL. */
VTFT_API int vtft_spi(vtft *d, const uint8_t *tx, uint8_t *rx, size_t length);
/* The same bytes, but chip select is left alone. */
VTFT_API int vtft_spi_stream(vtft *d, const uint8_t *tx, uint8_t *rx, size_t length);
/* The low `count` bits of `tx`, 1 to 8, the top one first: for 9-bit words and dummy clocks, on a
 * chip with commands. Waits for the daemon unless `rx` is NULL. */
VTFT_API int vtft_spi_bits(vtft *d, uint8_t tx, unsigned count, uint8_t *rx);
/* SPI clocks a second from here on. 0 is the board's option `bus-clock`. */
VTFT_API int vtft_spi_clock(vtft *d, double hz);
/* One transfer, as wide as the parallel bus. */
VTFT_API int vtft_strobe(vtft *d, bool rs, uint32_t lines);
VTFT_API int vtft_read_strobe(vtft *d, bool rs, uint32_t *lines);

/* ---- Video, for boards without RAM ---- */

/* Red, green and blue bytes in reading order, sent as a correct timing controller would. */
VTFT_API int vtft_frame(vtft *d, const uint8_t *rgb, uint32_t width, uint32_t height);
/* The next line is the top one. */
VTFT_API int vtft_vsync(vtft *d);
/* Red, green and blue for each dot clock; `length` counts bytes, and is 0 for a blanking line. */
VTFT_API int vtft_scan_line(vtft *d, const uint8_t *samples, size_t length);
/* For the scan lines that follow: the shift clock's period, the horizontal period, and the width
 * of the output pulse. 0 is the board's nominal figure. */
VTFT_API int vtft_scan_timing(vtft *d, double clock_ns, uint32_t period_ns, uint32_t pulse_ns);

/* ---- Looking ---- */

VTFT_API int vtft_screenshot(vtft *d, vtft_view view, const uint8_t **png, size_t *size);

typedef struct vtft_rail {
    const char *name;
    double volts;    /* where it is now */
    double target;   /* where it will settle */
    double min, max; /* the operating range; both 0 if there is none */
    bool running;
} vtft_rail;

typedef struct vtft_measure {
    const char *name; /* ends in its unit: "step_up_1_hz" */
    const char *label;
    double value;
} vtft_measure;

typedef struct vtft_telemetry {
    uint64_t time_ns;
    const vtft_rail *const *rails;
    size_t rail_count;
    const double *gamma_positive, *gamma_negative; /* the settled grayscale levels, in volts */
    size_t gamma_count;
    const vtft_measure *const *measures;
    size_t measure_count;
    const char *cause; /* what has just moved a target, and where it came from; or "" */
    const char *file;
    uint32_t line;
} vtft_telemetry;

typedef struct vtft_finding {
    const char *id;
    const char *message;
    const char *file;
    uint32_t line;
    uint64_t time_ns;
    uint64_t count;
    bool is_error;    /* or else a warning */
    bool provisional; /* it stands if the traffic ends here */
} vtft_finding;

typedef struct vtft_field {
    const char *name;
    uint32_t value, lsb, width;
} vtft_field;

typedef struct vtft_register {
    const char *name;
    uint32_t index, value;
    const vtft_field *const *fields;
    size_t field_count;
    const uint8_t *parameters; /* of a command, whose code is the index; in place of `value` */
    size_t parameter_count;
} vtft_register;

typedef struct vtft_chip {
    const char *name;
    const vtft_register *const *registers;
    size_t register_count;
    bool has_commands; /* the registers are its commands: those with settings, and those sent */
} vtft_chip;

typedef struct vtft_pin_level {
    const char *name;
    bool level;
} vtft_pin_level;

/* What to look at when a picture is spoilt. vtft.proto's Suspect explains each member. */
typedef struct vtft_suspect {
    const char *const *causes;
    size_t cause_count;
    const char *text, *file;
    uint32_t line;
    bool is_option;
} vtft_suspect;

typedef struct vtft_status {
    const char *board;
    const char *spec;
    double frame_rate_hz;
    bool visible;
    const char *const *blank_reasons;
    size_t blank_reason_count;
    const vtft_telemetry *telemetry;
    const vtft_chip *const *chips; /* the one on the bus, then the one behind it */
    size_t chip_count;
    const vtft_pin_level *const *pins;
    size_t pin_count;
    const vtft_finding *const *findings;
    size_t finding_count;
    const uint32_t *reads; /* the last 256 */
    size_t read_count;
    const uint32_t *gate_words; /* the last 256 */
    size_t gate_word_count;
    const vtft_suspect *const *suspects;
    size_t suspect_count;
    uint32_t window_width, window_height; /* pixels to a line as they are sent, and lines; or 0 */
} vtft_status;

VTFT_API int vtft_get_status(vtft *d, const vtft_status **status);
VTFT_API int vtft_clear_findings(vtft *d);

/* The whole display, as the bytes of a state file. */
VTFT_API int vtft_save(vtft *d, const uint8_t **state, size_t *size);
VTFT_API int vtft_load(vtft *d, const uint8_t *state, size_t size);

/* ---- Subscriptions ---- */

enum {
    VTFT_EVENT_FRAME = 1,
    VTFT_EVENT_RAILS = 2,
    VTFT_EVENT_FINDING = 4,
    VTFT_EVENT_TRAFFIC = 8,
    VTFT_EVENT_GONE = 16, /* the display was destroyed; sent without being asked for */
    VTFT_EVENT_FILM = 32  /* no events: the daemon keeps the pictures for vtft_end_film() */
};

typedef struct vtft_event {
    unsigned type; /* one VTFT_EVENT_, which says what else is set */
    uint64_t time_ns;
    uint64_t missed;     /* frames or rail samples dropped before this one */
    const uint8_t *data; /* FRAME: a PNG. TRAFFIC: a serialised Request of vtft.proto */
    size_t size;
    uint32_t width, height; /* FRAME */
    vtft_view view;
    const vtft_telemetry *telemetry; /* RAILS */
    const vtft_finding *finding;     /* FINDING */
} vtft_event;

/* `events` is a sum of VTFT_EVENT_s, and replaces the last. A `max_fps` of 0 means 60. */
VTFT_API int vtft_subscribe(vtft *d, unsigned events, vtft_view view, unsigned max_fps);

/* Flushes, then waits up to `timeout_ms`, which may be 0; a negative one waits without limit. If
 * nothing came, returns VTFT_OK with *event NULL. Events that arrive during other calls are kept
 * for this one. */
VTFT_API int vtft_next_event(vtft *d, int timeout_ms, const vtft_event **event);

/* A descriptor to poll for input. Before each poll, take events until there is none. */
VTFT_API int vtft_descriptor(vtft *d, int *fd);

typedef struct vtft_still {
    const uint8_t *png;
    size_t size;
    uint64_t time_ns, duration_ns;
} vtft_still;

/* vtft.proto's Film explains each member. */
typedef struct vtft_film {
    const vtft_still *const *pictures;
    size_t picture_count;
    uint32_t width, height;
    uint64_t left_out, step_ns;
} vtft_film;

/* Each different picture that a refresh has shown since subscribing with VTFT_EVENT_FILM. */
VTFT_API int vtft_end_film(vtft *d, const vtft_film **film);

/* ---- Boards and displays ---- */

typedef struct vtft_option {
    const char *name, *value, *accepts, *summary;
} vtft_option;

typedef struct vtft_command_info {
    const char *name;
    uint32_t code;
    bool reads; /* the chip answers it */
} vtft_command_info;

/* vtft.proto's Board explains each member. */
typedef struct vtft_board {
    const char *name, *summary, *spec;
    uint32_t width, height;
    const vtft_option *const *options;
    size_t option_count;
    const char *const *pins;
    size_t pin_count;
    const char *const *supplies;
    size_t supply_count;
    const char *const *rails;
    size_t rail_count;
    bool has_registers, has_spi, has_gate_serial, wall_clock;
    uint32_t bus_width;
    uint32_t frame_width, frame_height;
    uint32_t sample_max;
    uint32_t spi_read_mask;
    bool has_commands, three_wire;
    const vtft_command_info *const *commands;
    size_t command_count;
} vtft_board;

typedef struct vtft_attachment {
    const char *address;
    const char *display; /* the name by which another client can join, throw-away or not */
    const vtft_board *board;
    uint64_t time_ns; /* when it was attached or loaded */
    uint64_t halt_ns; /* the display's time at which `vtft exec --time` will end the run, or 0 */
} vtft_attachment;

/* Unlike other results, this one is valid until the next attach or load. */
VTFT_API int vtft_get_attachment(vtft *d, const vtft_attachment **attachment);

typedef struct vtft_display {
    const char *name, *board, *spec;
    uint64_t time_ns;
    uint32_t clients;
    uint32_t idle_seconds;
} vtft_display;

typedef struct vtft_counter {
    const char *name, *help;
    uint64_t value;
    bool gauge;
} vtft_counter;

/* These need a connection, but no attachment. An `idle_seconds` of 0 keeps a display for ever. */
VTFT_API int vtft_create(vtft *d, const char *name, const char *board, uint32_t idle_seconds);
VTFT_API int vtft_destroy(vtft *d, const char *name);
VTFT_API int vtft_list(vtft *d, const vtft_display *const **displays, size_t *count);
VTFT_API int vtft_boards(vtft *d, const vtft_board *const **boards, size_t *count);
VTFT_API int vtft_stats(vtft *d, const vtft_counter *const **counters, size_t *count);

#ifdef __cplusplus
}
#endif

#endif
