#include "wiring.h"

#include <string.h>

#define WIRE(wire) take_text, offsetof(struct wire_names, wires[wire]), 0

const struct flag wiring_flags[] = {
    {"cs", "PIN", "chip select, such as PB2 or 10; leave it out if it is tied low", WIRE(WIRE_CS)},
    {"dc", "PIN", "data or command, on the ILI9341 and its kin", WIRE(WIRE_DC)},
    {"reset", "PIN", "the display's reset line", WIRE(WIRE_RESET)},
    {"sck", "PIN", "SPI: the clock, or a USART's XCK [the SPI unit's pin]", WIRE(WIRE_SCK)},
    {"mosi", "PIN", "SPI: data to the display, or a USART's TXD [the SPI unit's]", WIRE(WIRE_MOSI)},
    {"miso", "PIN", "SPI: data from the display [the SPI unit's, or the RXD]", WIRE(WIRE_MISO)},
    {"rs", "PIN", "parallel: register select; --dc is the same", WIRE(WIRE_RS)},
    {"wr", "PIN", "parallel: the write strobe", WIRE(WIRE_WR)},
    {"rd", "PIN", "parallel: the read strobe", WIRE(WIRE_RD)},
    {"data", "PINS", "parallel: a port, such as PORTD, or a list from the lowest line up",
     take_text, offsetof(struct wire_names, data), 0},
    {0},
};

enum { BUS_NAME_SIZE = 16 };

static bool is_fine(const char *problem)
{
    if (problem)
        message_error("%s", problem);
    return !problem;
}

/* ---- From names to pins ---- */

struct resolver {
    const struct pin_names *names;
    const char *users[PORT_COUNT][8]; /* the flag that has taken each pin */
};

static bool find(const struct resolver *resolver, const char *flag, const char *text, size_t length,
                 struct pin *pins)
{
    char hint[PIN_HINT_SIZE];
    *pins = pins_named(resolver->names, text, length);
    if (pins->port && !pins->port->unit)
        message_error("--%s: '%.*s' is only an input of the ADC", flag, (int)length, text);
    else if (!pins->port || (pins->mask == 0xFF && strcmp(flag, "data") != 0))
        message_error("--%s: this part has no pin '%.*s'; %s", flag, (int)length, text,
                      pin_names_hint(resolver->names, hint));
    else
        return true;
    return false;
}

static bool claim(struct resolver *resolver, const char *flag, struct pin pin)
{
    char name[PIN_NAME_SIZE];
    const char **user = &resolver->users[pin.port->unit->name - 'A'][__builtin_ctz(pin.mask)];
    if (*user) {
        message_error("%s cannot be both --%s and --%s", pin_name(resolver->names, pin, name),
                      *user, flag);
        return false;
    }
    *user = flag;
    return true;
}

static bool resolve_wires(struct resolver *resolver, struct wiring *wiring)
{
    struct pin *wires = wiring->wires;
    for (enum wire wire = 0; wire < WIRE_COUNT; wire++) {
        const char *flag = wiring_flags[wire].name, *text = wiring->given->wires[wire];
        if (text && !find(resolver, flag, text, strlen(text), &wires[wire]))
            return false;
        /* Some modules have one data line for both ways. */
        bool is_shared = wire == WIRE_MISO && pin_equals(wires[WIRE_MISO], wires[WIRE_MOSI]);
        if (wires[wire].port && !is_shared && !claim(resolver, flag, wires[wire]))
            return false;
    }
    return true;
}

static bool resolve_data(struct resolver *resolver, const char *list, struct wiring *wiring)
{
    struct pin lines[PORT_COUNT * 8], pins;
    unsigned width = 0;
    for (size_t length; *(list += strspn(list, ", ")); list += length) {
        length = strcspn(list, ", ");
        if (!find(resolver, "data", list, length, &pins))
            return false;
        for (struct pin pin = {pins.port, 1}; pin.mask; pin.mask = (uint8_t)(pin.mask << 1)) {
            if ((pins.mask & pin.mask) && !claim(resolver, "data", pin))
                return false;
            if (pins.mask & pin.mask)
                lines[width++] = pin;
        }
    }
    if (width != 8 && width != 9 && width != 16 && width != 18) {
        message_error("--data needs 8, 9, 16 or 18 lines, not %u", width);
        return false;
    }
    memcpy(wiring->data, lines, width * sizeof *lines);
    wiring->width = width;
    if (!wiring->wires[WIRE_RS].port)
        wiring->wires[WIRE_RS] = wiring->wires[WIRE_DC];
    return true;
}

/* Returns NULL, or what is wrong with this set of flags. */
static const char *check_choice(const struct wire_names *given, const struct mcu *mcu)
{
    const char *const *wires = given->wires;
    bool parallel = given->data || wires[WIRE_RS] || wires[WIRE_WR] || wires[WIRE_RD];
    if (parallel && (wires[WIRE_SCK] || wires[WIRE_MOSI] || wires[WIRE_MISO]))
        return "--sck, --mosi and --miso are for SPI, and --data, --rs, --wr and --rd for the "
               "parallel bus; a display has one or the other";
    if (wires[WIRE_RS] && wires[WIRE_DC])
        return "--rs and --dc are the same line; give one of them";
    if (parallel)
        return given->data && (wires[WIRE_RS] || wires[WIRE_DC]) && wires[WIRE_WR]
                   ? NULL
                   : "a parallel bus needs --data, --rs and --wr; on SPI, the RS line is --dc";
    if (!wires[WIRE_SCK] != !wires[WIRE_MOSI])
        return "--sck and --mosi go together";
    if (wires[WIRE_SCK] || mcu->spi.unit)
        return NULL;
    return mcu->family->usi_control
               ? "this part has no SPI unit, and its USI is not simulated; give --sck and --mosi"
               : "this part has no SPI unit; give --sck and --mosi";
}

static void find_master(struct wiring *wiring, const struct mcu *mcu)
{
    struct pin *wires = wiring->wires;
    for (size_t i = 0; i < MASTER_COUNT; i++)
        if (pin_equals(wires[WIRE_SCK], mcu->masters[i]->sck) &&
            pin_equals(wires[WIRE_MOSI], mcu->masters[i]->mosi))
            wiring->master = mcu->masters[i];
    if (wiring->master && !wires[WIRE_MISO].port)
        wires[WIRE_MISO] = wiring->master->miso;
}

bool wiring_resolve(struct wiring *wiring, const struct wire_names *given,
                    const struct pin_names *names)
{
    struct resolver resolver = {.names = names};
    *wiring = (struct wiring){.names = names, .given = given};
    if (!given->data) {
        wiring->wires[WIRE_SCK] = names->mcu->spi.shifter.sck;
        wiring->wires[WIRE_MOSI] = names->mcu->spi.shifter.mosi;
    }
    if (!is_fine(check_choice(given, names->mcu)) || !resolve_wires(&resolver, wiring))
        return false;
    if (given->data)
        return resolve_data(&resolver, given->data, wiring);
    find_master(wiring, names->mcu);
    return true;
}

/* ---- Against the board ---- */

/* As a board's `bus` option has it. Returns `text`. */
static const char *bus_name(const struct wiring *wiring, char text[BUS_NAME_SIZE])
{
    if (wiring->width)
        snprintf(text, BUS_NAME_SIZE, "80-%u", wiring->width);
    else
        snprintf(text, BUS_NAME_SIZE, "spi");
    return text;
}

const char *wiring_board(const struct wiring *wiring, char text[BOARD_SPEC_SIZE])
{
    char bus[BUS_NAME_SIZE];
    snprintf(text, BOARD_SPEC_SIZE, "%s bus=%s",
             wiring->wires[WIRE_DC].port ? "ili9341" : "hd66773r", bus_name(wiring, bus));
    return text;
}

static bool has_same_bus(const struct wiring *wiring, const vtft_board *board)
{
    char bus[BUS_NAME_SIZE];
    bus_name(wiring, bus);
    for (size_t i = 0; i < board->option_count; i++) {
        const vtft_option *option = board->options[i];
        if (strcmp(option->name, "bus") != 0)
            continue;
        if (strcmp(option->value, bus) == 0 || (board->three_wire && !wiring->width))
            return true;
        message_error("the pins are wired for bus=%s, but the display has bus=%s; make the display "
                      "with --board '%s bus=%s', as a flag of vtft exec or vtft create",
                      bus, option->value, board->name, bus);
        return false;
    }
    message_error("the %s board has no bus for a microcontroller", board->name);
    return false;
}

/* Returns NULL, or what is wrong with SPI's other lines. */
static const char *check_serial(const struct wiring *wiring, const vtft_board *board)
{
    bool has_dc = wiring->wires[WIRE_DC].port;
    bool has_commands = board ? board->has_commands : has_dc;
    if (has_dc && (!has_commands || (board && board->three_wire)))
        return "this board's SPI has no D/C line; leave --dc out, or name another --board";
    if (!has_dc && has_commands && !board->three_wire)
        return "this board needs --dc, the pin that drives D/C; with three wires, it is bus=spi-9";
    if (!has_commands && !wiring->wires[WIRE_CS].port)
        return "SPI needs --cs, the pin that drives chip select, on a board without D/C";
    return NULL;
}

bool wiring_fits(const struct wiring *wiring, const vtft_board *board)
{
    return (!board || has_same_bus(wiring, board)) &&
           (wiring->width || is_fine(check_serial(wiring, board)));
}
