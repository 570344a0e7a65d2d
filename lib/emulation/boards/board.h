/* What every board has, and what each kind of board must do. */
#ifndef VTFT_LIB_BOARDS_BOARD_H
#define VTFT_LIB_BOARDS_BOARD_H

#include "boards/options.h"
#include "display.h"
#include "rules/findings.h"

#define SPI_CLOCK_MIN_HZ 1e3
#define SPI_CLOCK_MAX_HZ 1e10

struct name_list {
    const char *const *names;
    size_t count;
};

/* A board with its options applied. */
struct build {
    const struct board *board;
    const char *name, *summary;
    const struct module *catalog; /* every board there is, for advice; ends at one with no name */
    struct board_options options;

    /* From the board's class. */
    size_t size; /* of the struct that begins with a struct display, and any storage after it */
    size_t unzeroed_size; /* at the end of that */
    struct board_inputs inputs;
    const struct bus_class *bus; /* NULL on a board without RAM */
    struct name_list pins, supplies, rails;
};

/* Each kind of board is a struct that begins with this one. */
struct display {
    struct build build;
    struct clock clock;
    struct origin origin;
    struct origin traffic_origin; /* of the last traffic before `origin` moved */
    uint64_t waited_to_ns;        /* what the time is, if only waits have come since then */
    struct display_observer observer;

    bool powered;
    bool pins[MAX_PINS];
    double supplies[MAX_SUPPLIES];
    double spi_clock_hz; /* 0 until the firmware sets one */

    /* Settings that take several steps to change are judged once they have stood for a while. */
    uint64_t review_ns; /* or NEVER */
    struct origin review_origin;

    uint64_t refresh_ns; /* the next that the observer is to see, or its alarm; or NEVER */
    uint64_t idle_from_ns, idle_to_ns; /* the latest stretch of nothing but waits */

    struct findings findings;
};

struct board_class {
    /* Fills in the rest of the build and the glass's size, or refuses the options. */
    bool (*plan)(struct build *build, struct refusal *why);
    /* Adds the board's commands. May be NULL. */
    void (*describe)(const struct build *build, struct board_info *info);
    /* The memory is zeroed, but for what every board has. */
    void (*init)(struct display *display);

    void (*wait)(struct display *display, uint64_t ns);
    double (*frame_ns)(const struct display *display);
    /* These two may be NULL if a review is all that time can bring. */
    bool (*is_settled)(const struct display *display);
    void (*observer_changed)(struct display *display);

    /* Each is called once the display's member has changed. */
    void (*power_switched)(struct display *display);
    void (*pin_moved)(struct display *display, size_t pin); /* may be NULL */
    void (*supply_moved)(struct display *display, size_t supply);

    void (*review)(const struct display *display, struct findings *findings);
    /* May be NULL. */
    void (*check_screenshot)(struct display *display);

    void (*render)(const struct display *display, enum view view, uint32_t *pixels);
    void (*telemetry)(const struct display *display, struct telemetry *telemetry);
    /* Adds what is the board's own, and to `findings` whatever stands if the traffic ends here. */
    void (*status)(const struct display *display, struct status *status, struct findings *findings);
    void (*archive)(struct display *display, struct archive *archive);
};

/* A family's side of the bus calls in display.h. Each is called only on a board whose inputs have
 * it, with a count above 0, lines that fit the bus, and a `miso` that is zeroed or NULL. */
struct bus_class {
    void (*index)(struct display *display, uint16_t word);
    void (*data)(struct display *display, uint16_t word);
    void (*burst)(struct display *display, const uint8_t *bytes, size_t count);
    uint16_t (*read)(struct display *display, bool rs);
    void (*select)(struct display *display, bool selected);
    void (*strobe)(struct display *display, bool rs, uint32_t lines);
    uint32_t (*read_strobe)(struct display *display, bool rs);
    void (*spi)(struct display *display, const uint8_t *mosi, uint8_t *miso, size_t length);
    void (*clock_changed)(struct display *display); /* see board_bus_hz() */
    void (*gate_word)(struct display *display, uint16_t word);
    void (*bytes)(struct display *display, const uint8_t *bytes, size_t count);
    void (*query)(struct display *display, uint8_t code, uint8_t *bytes, size_t count);
    uint8_t (*spi_bits)(struct display *display, uint8_t mosi, unsigned count);
    void (*dc)(struct display *display, bool level);
};

struct board {
    const char *name;
    const struct board_class *class;
    uint32_t options;     /* a set of WITH()s */
    const char *defaults; /* where they are not the options' own */
    const void *parts;    /* for the class */
};

/* What users name: a board, and how its glass is cut and wired. */
struct module {
    const char *name, *summary;
    const struct board *board;
    const char *options;
};

/* ---- catalog.c ---- */

bool build_parse(struct build *build, const char *spec, struct refusal *why);

/* ---- build.c ---- */

bool build_module(struct build *build, const struct module *module, const char *options,
                  struct refusal *why);
void build_describe(const struct build *build, struct board_info *info);

/* ---- For the classes ---- */

/* The review is due then, and its findings point at the present origin. */
void board_plan_review(struct display *display, uint64_t due_ns);
/* Carries out a planned review, due or not. */
void board_review(struct display *display);

/* Always later than now; NEVER if there is none. */
uint64_t board_alarm_ns(const struct display *display);
/* Plans the first refresh after that time. For when the frame rate or the observer has changed. */
void board_plan_refresh(struct display *display, uint64_t after_ns);
/* Tells the observer, and plans the next. Only time will pass between now and `end_ns`. */
void board_refresh(struct display *display, uint64_t end_ns);

/* How many of `count` transfers end before the next refresh. A block copy may take no more. */
static inline size_t board_transfers_before_refresh(const struct display *display, size_t count,
                                                    uint64_t transfer_ps)
{
    if (display->refresh_ns - display->clock.now_ns > UINT64_MAX / 1000)
        return count;
    uint64_t left_ps =
        (display->refresh_ns - display->clock.now_ns) * 1000 - display->clock.spare_ps;
    return (size_t)smaller(count, (left_ps - 1) / transfer_ps);
}

/* 0 for each cycle's rated speed. */
static inline double board_bus_hz(const struct display *display)
{
    return display->spi_clock_hz > 0 ? display->spi_clock_hz : display->build.options.bus_clock_hz;
}

static inline bool board_is_sampled(const struct display *display)
{
    return display->observer.on_telemetry != NULL;
}

/* Each millisecond while a rail moves and someone is watching; or NEVER. */
uint64_t board_next_sample_ns(const struct display *display, const struct ramps *ramps);

/* Tells the observer. `cause` is NULL for a sample that only time has called for. */
void board_sample(const struct display *display, const char *cause);

void telemetry_add_measure(struct telemetry *telemetry, const char *name, const char *label,
                           double value);
void telemetry_add_bus(struct telemetry *telemetry, const struct display *display, uint64_t bus_ns,
                       uint64_t pixel_ps);

/* Opens the section "bus". */
void archive_bus_time(struct archive *archive, struct clock *bus_time);

#endif
