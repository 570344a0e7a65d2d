#include "pin_log.h"

enum { PIN_COUNT = 8 * PORT_COUNT };

static size_t index_of(const struct port *port)
{
    return (size_t)(port - port->ports->each);
}

static void add_moment(struct pin_log *log, const struct shifter *master)
{
    if (log->count == PIN_LOG_LENGTH)
        return;
    log->now.master = master;
    log->moments[log->count++] = log->now;
}

/* A timer's PWM is left out: it would drown the rest, and is no bus. */
void pin_log_port(struct pin_log *log, const struct port *port)
{
    size_t i = index_of(port);
    uint8_t outputs = port->outputs & (uint8_t)~port->timed;
    uint8_t high = outputs & port->high, low = outputs & (uint8_t)~port->high;
    if (low == log->now.low[i] && high == log->now.high[i])
        return;
    log->ever_low[i] |= log->now.low[i] = low;
    log->ever_high[i] |= log->now.high[i] = high;
    add_moment(log, NULL);
}

void pin_log_byte(struct pin_log *log, const struct shifter *master)
{
    add_moment(log, master);
}

bool pin_log_toggled(const struct pin_log *log, struct pin pin)
{
    return pin.port &&
           (log->ever_low[index_of(pin.port)] & log->ever_high[index_of(pin.port)] & pin.mask);
}

/* ---- Guessing. A sample is a moment at which a display would take a byte or a bit. ---- */

struct habits {
    struct pin pin; /* none once it has a wire */
    unsigned rises, falls, low_moments;
    unsigned low_samples, high_samples, flips; /* the last from one sample to the next */
};

static bool has(const uint8_t pins[PORT_COUNT], struct pin pin)
{
    return pins[index_of(pin.port)] & pin.mask;
}

static struct habits observe(const struct pin_log *log, struct pin pin,
                             const struct shifter *master, struct pin clock)
{
    struct habits habits = {.pin = pin};
    bool was_high = false;
    for (const struct moment *now = log->moments + 1; now < log->moments + log->count; now++) {
        bool high = has(now->high, pin), low = has(now->low, pin);
        habits.rises += high && has(now[-1].low, pin);
        habits.falls += low && has(now[-1].high, pin);
        habits.low_moments += low;
        if (master ? now->master != master
                   : !clock.port || !has(now->high, clock) || !has(now[-1].low, clock))
            continue;
        habits.flips += habits.low_samples + habits.high_samples > 0 && high != was_high;
        habits.low_samples += low;
        habits.high_samples += high;
        was_high = high;
    }
    return habits;
}

static unsigned as_clock(const struct habits *habits)
{
    return habits->rises >= 8 ? habits->rises : 0;
}

/* Its edges come between samples that are alike, but for a stray one while the pins are set up. */
static bool is_control_line(const struct habits *habits)
{
    return habits->flips <= 2 + habits->rises / 4;
}

/* While only commands have been sent D/C is much like it, but is low for less long. */
static unsigned as_select(const struct habits *habits)
{
    bool is_low = habits->low_samples > 8 * habits->high_samples;
    if (!is_low || !is_control_line(habits))
        return 0;
    return habits->falls * PIN_LOG_LENGTH + habits->low_moments;
}

static unsigned as_data(const struct habits *habits)
{
    return habits->flips;
}

static unsigned as_reset(const struct habits *habits)
{
    bool is_high = habits->high_samples > 8 * habits->low_samples;
    return is_high && is_control_line(habits) ? habits->falls : 0;
}

static unsigned as_read_strobe(const struct habits *habits)
{
    return habits->falls > 2 ? as_reset(habits) : 0;
}

/* Takes the pin with the best score, unless that is 0. */
static struct pin take_best(struct habits all[PIN_COUNT], unsigned (*score)(const struct habits *))
{
    struct habits none = {0}, *best = &none;
    for (struct habits *habits = all; habits < all + PIN_COUNT; habits++)
        if (habits->pin.port && score(habits) > score(best))
            best = habits;
    struct pin pin = best->pin;
    best->pin = none.pin;
    return pin;
}

/* Returns how many pins carry data. */
static unsigned observe_all(const struct pin_log *log, struct ports *ports,
                            const struct shifter *master, struct pin clock,
                            struct habits all[PIN_COUNT])
{
    unsigned flipping = 0;
    for (unsigned i = 0; i < PIN_COUNT; i++) {
        struct pin pin = ports_pin(ports, (char)('A' + i / 8), i % 8);
        bool is_free = pin_log_toggled(log, pin) && !pin_equals(pin, clock);
        all[i] = is_free ? observe(log, pin, master, clock) : (struct habits){0};
        flipping += all[i].flips > 1;
    }
    return flipping;
}

void pin_log_guess(const struct pin_log *log, struct ports *ports, struct pin wires[WIRE_COUNT])
{
    enum { FEWEST_PARALLEL_LINES = 6 };
    const struct shifter *master = NULL;
    for (size_t i = 0; i < log->count; i++)
        master = log->moments[i].master ? log->moments[i].master : master;

    struct habits all[PIN_COUNT];
    observe_all(log, ports, NULL, (struct pin){0}, all);
    struct pin clock = master ? master->sck : take_best(all, as_clock);
    bool is_parallel = observe_all(log, ports, master, clock, all) >= FEWEST_PARALLEL_LINES;

    wires[WIRE_CS] = take_best(all, as_select);
    /* Nothing tells the order of a parallel bus's lines, or which of them is RS. */
    if (is_parallel) {
        wires[WIRE_WR] = clock;
        wires[WIRE_RD] = take_best(all, as_read_strobe);
    } else {
        wires[WIRE_MOSI] = master ? master->mosi : take_best(all, as_data);
        wires[WIRE_SCK] = wires[WIRE_MOSI].port ? clock : (struct pin){0};
        wires[WIRE_DC] = take_best(all, as_data);
    }
    wires[WIRE_RESET] = take_best(all, as_reset);
}
