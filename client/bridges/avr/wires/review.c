#include "review.h"

#include <string.h>

#include "quantity.h"

enum { TEXT_SIZE = 200 };

static void append(char text[TEXT_SIZE], const char *first, const char *second)
{
    size_t length = strlen(text);
    snprintf(text + length, TEXT_SIZE - length, "%s%s", first, second);
}

/* Appends " --cs PB2". */
static void append_flag(char text[TEXT_SIZE], const struct wiring *wiring, enum wire wire,
                        struct pin pin)
{
    char name[PIN_NAME_SIZE];
    append(text, " --", wiring_flags[wire].name);
    append(text, " ", pin_name(wiring->names, pin, name));
}

static void list_toggled(const struct bus *bus, char text[TEXT_SIZE])
{
    const struct pin_names *names = bus->wiring->names;
    char name[PIN_NAME_SIZE];
    for (unsigned i = 0; i < 8 * PORT_COUNT; i++) {
        struct pin pin = ports_pin(&names->mcu->ports, (char)('A' + i / 8), i % 8);
        if (pin_log_toggled(&bus->log, pin))
            append(text, " ", pin_name(names, pin, name));
    }
}

/* Those that differ from what was given. */
static void suggest_flags(const struct bus *bus, char text[TEXT_SIZE])
{
    const struct wiring *wiring = bus->wiring;
    struct pin guess[WIRE_COUNT] = {0};
    pin_log_guess(&bus->log, &wiring->names->mcu->ports, guess);
    bool same_clock = pin_equals(guess[WIRE_SCK], wiring->wires[WIRE_SCK]) &&
                      pin_equals(guess[WIRE_MOSI], wiring->wires[WIRE_MOSI]);
    for (enum wire wire = 0; wire < WIRE_COUNT; wire++) {
        bool is_same = wire == WIRE_SCK || wire == WIRE_MOSI
                           ? same_clock
                           : pin_equals(guess[wire], wiring->wires[wire]);
        if (guess[wire].port && !is_same)
            append_flag(text, wiring, wire, guess[wire]);
    }
}

/* The sentence is `before`, the wire's flag and pin, and `after`. */
static void blame(struct bus *bus, const char *before, enum wire wire, const char *after)
{
    char flag[TEXT_SIZE] = "", suggested[TEXT_SIZE] = "", toggled[TEXT_SIZE] = "";
    if (bus->wiring->given->wires[wire])
        append_flag(flag, bus->wiring, wire, bus->wiring->wires[wire]);
    else
        append(flag, " the SPI unit's pins", "");
    suggest_flags(bus, suggested);
    list_toggled(bus, toggled);
    const char *otherwise = bus->link.transfers == 0 ? "; or --time is too short" : "";
    link_warn(&bus->link, "%s%s%s%s%s. Pins that toggled:%s", before, flag, after,
              *suggested ? "; try" : otherwise, suggested, *toggled ? toggled : " none");
}

/* No driver sends many commands and no parameter. */
static bool is_dc_stuck(const struct bus *bus, enum wire wire)
{
    enum { MOST_BARE_COMMANDS = 12 };
    const struct link *link = &bus->link;
    if (!bus->wiring->wires[wire].port || !link->board->has_commands)
        return false;
    if (link->data > 0)
        return link->commands == 0;
    return link->commands > MOST_BARE_COMMANDS || !pin_is_output(bus->wiring->wires[wire]);
}

void review_wiring(struct bus *bus)
{
    const struct wiring *wiring = bus->wiring;
    const struct link *link = &bus->link;
    enum wire clock = wiring->width ? WIRE_WR : WIRE_SCK;
    enum wire dc = wiring->given->wires[WIRE_RS] ? WIRE_RS : WIRE_DC;

    if (wiring->names->mcu->used_usi)
        link_warn(&bus->link, "the firmware uses the USI for SPI, and that unit is not simulated; "
                              "build it to drive SCK and MOSI by hand");
    else if (!bus->was_selected)
        blame(bus, "the display was never selected:", WIRE_CS, " never went low");
    else if (link->transfers == 0 && wiring->wires[WIRE_CS].port)
        blame(bus, "the display was never selected: no byte came while", WIRE_CS, " was low");
    else if (link->transfers == 0)
        blame(bus, "no byte was clocked on", clock, "");
    else if (!wiring->width && !link->board->has_commands && !link->was_released)
        blame(bus, "the display saw a single transaction:", WIRE_CS, " stayed low");
    else if (is_dc_stuck(bus, dc))
        blame(bus, "commands cannot be told from data:", dc, " never moved between bytes");
    else if (!wiring->width && !wiring->master &&
             !pin_log_toggled(&bus->log, wiring->wires[WIRE_MOSI]))
        blame(bus, "every bit was the same:", WIRE_MOSI, " never moved");
    else if (bus->in_reset)
        blame(bus, "the display is held in reset:", WIRE_RESET, " is low");
    else if (wiring->wires[WIRE_RESET].port && !link->reset_fell)
        blame(bus, "the display was never reset:", WIRE_RESET, " never went low");
}

/* ---- The end of the time ---- */

/* How long the bus must be still for the firmware to have finished. Before the screen shows
 * anything, drivers wait for up to half a second. */
enum { DRAWING_PAUSE_MS = 5, SET_UP_PAUSE_MS = 600 };
/* How far ahead the end of a drawing is looked for. */
enum { PATIENCE_NS = 2 * NS_PER_S };

static bool is_within_word(vtft *display)
{
    static const char *const ids[] = {"half-word", "read-incomplete", "hwm-words-lost",
                                      "pixel-count"};
    const vtft_status *status;
    if (vtft_get_status(display, &status) != VTFT_OK)
        return false;
    for (size_t i = 0; i < status->finding_count; i++)
        for (size_t j = 0; j < COUNT_OF(ids) && status->findings[i]->provisional; j++)
            if (strcmp(status->findings[i]->id, ids[j]) == 0)
                return true;
    return false;
}

static bool is_blank(vtft *display)
{
    const vtft_status *status;
    return vtft_get_status(display, &status) == VTFT_OK && status->blank_reason_count > 0;
}

/* Runs to cycle `limit`; or returns false when the firmware has ended, or the bus has been still
 * for `pause_ms`. */
static bool run_on(struct cpu *cpu, const struct link *link, avr_cycle_count_t limit,
                   uint64_t pause_ms)
{
    avr_cycle_count_t pause = ns_to_cycles(link->avr, pause_ms * NS_PER_MS);
    while (cpu->outcome < CPU_HALTED && link->avr->cycle < link->last_transfer + pause) {
        if (link->avr->cycle >= limit)
            return true;
        cpu_run(cpu, limit < link->last_transfer + pause ? limit : link->last_transfer + pause);
    }
    return false;
}

/* The display would blame the firmware for a word that only the time has cut. */
static void finish_word(struct cpu *cpu, const struct link *link)
{
    enum { MOST_TRANSFERS = 16 };
    for (int i = 0; i < MOST_TRANSFERS && is_within_word(link->display); i++)
        for (uint64_t before = link->transfers; link->transfers == before;)
            if (!run_on(cpu, link, link->avr->cycle + 1, DRAWING_PAUSE_MS))
                return;
}

void review_ending(struct bus *bus, struct cpu *cpu)
{
    struct link *link = &bus->link;
    const avr_t *avr = link->avr;
    if (link->transfers == 0)
        return;
    finish_word(cpu, link);

    avr_cycle_count_t last = link->last_transfer;
    uint64_t pause_ms = is_blank(link->display) ? SET_UP_PAUSE_MS : DRAWING_PAUSE_MS;
    link->is_cut = true;
    bool goes_on = run_on(cpu, link, avr->cycle + ns_to_cycles(avr, PATIENCE_NS), pause_ms);
    if (link->last_transfer == last)
        return;

    char time[DURATION_TEXT_SIZE];
    uint64_t last_ms = cycles_to_ns(avr, link->last_transfer) / NS_PER_MS;
    if (goes_on)
        link_warn(link,
                  "--time cut a drawing short, which was still going on at %s; give it longer, or "
                  "if it never ends, give --time to vtft exec instead",
                  format_exact_duration(last_ms * NS_PER_MS, time));
    else
        link_warn(link, "--time cut a drawing short; with --time %s it would be whole",
                  format_exact_duration((last_ms + 2) * NS_PER_MS, time));
}
