#include "wiring.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#define WIRE(wire) take_text, offsetof(struct wire_names, wires[wire]), 0

const struct flag wiring_flags[] = {
    {"cs", "PIN", "chip select, such as PB2; a parallel bus may do without", WIRE(WIRE_CS)},
    {"reset", "PIN", "the display's reset line", WIRE(WIRE_RESET)},
    {"sck", "PIN", "SPI: the clock [the SPI unit's pin]", WIRE(WIRE_SCK)},
    {"mosi", "PIN", "SPI: data to the display [the SPI unit's pin]", WIRE(WIRE_MOSI)},
    {"miso", "PIN", "SPI: data from the display [the SPI unit's pin]", WIRE(WIRE_MISO)},
    {"rs", "PIN", "parallel: register select", WIRE(WIRE_RS)},
    {"wr", "PIN", "parallel: the write strobe", WIRE(WIRE_WR)},
    {"rd", "PIN", "parallel: the read strobe", WIRE(WIRE_RD)},
    {"data", "PINS", "parallel: a port, such as PORTD, or a list from the lowest line up",
     take_text, offsetof(struct wire_names, data), 0},
    {0},
};

struct resolver {
    const struct ports *ports;
    const char *users[PORT_COUNT][8]; /* the flag that has taken each pin */
};

/* PB2 or B2 is one pin. PORTB, PB or B is all eight. Returns the mask, or 0. */
static uint8_t parse_pins(const char *text, size_t length, unsigned *port)
{
    size_t prefix = strncasecmp(text, "PORT", 4) == 0 ? 4 : toupper((uint8_t)*text) == 'P';
    if (length <= prefix || length > prefix + 2)
        return 0;
    *port = (unsigned)toupper((uint8_t)text[prefix]) - 'A';
    unsigned bit = (unsigned)text[prefix + 1] - '0';
    if (*port >= PORT_COUNT)
        return 0;
    if (length == prefix + 1)
        return 0xFF;
    return (uint8_t)(bit < 8 ? 1 << bit : 0);
}

static bool refuse_name(const struct ports *ports, const char *flag, const char *text,
                        size_t length)
{
    char letters[2 * PORT_COUNT + 1] = "", *end = letters;
    for (const struct port *port = ports->each; port < ports->each + PORT_COUNT; port++) {
        if (port->unit) {
            *end++ = ' ';
            *end++ = port->unit->name;
        }
    }
    message_error("--%s: this part has no pin '%.*s'; pins are named like PB2, on the ports%s",
                  flag, (int)length, text, letters);
    return false;
}

static bool claim(struct resolver *resolver, const char *flag, unsigned port, unsigned bit,
                  struct pin *pin)
{
    const char **user = &resolver->users[port][bit];
    if (*user) {
        message_error("P%c%u cannot be both --%s and --%s", 'A' + port, bit, *user, flag);
        return false;
    }
    *user = flag;
    *pin = (struct pin){&resolver->ports->each[port], (uint8_t)(1 << bit)};
    return true;
}

static bool resolve_pin(struct resolver *resolver, const char *flag, const char *name,
                        struct pin *pin)
{
    unsigned port;
    uint8_t mask = parse_pins(name, strlen(name), &port);
    if (mask == 0 || mask == 0xFF || !resolver->ports->each[port].unit)
        return refuse_name(resolver->ports, flag, name, strlen(name));
    return claim(resolver, flag, port, (unsigned)__builtin_ctz(mask), pin);
}

static bool resolve_data(struct resolver *resolver, const char *list, struct wiring *wiring)
{
    struct pin lines[PORT_COUNT * 8];
    unsigned width = 0, port;
    for (size_t length; *(list += strspn(list, ", ")); list += length) {
        length = strcspn(list, ", ");
        uint8_t mask = parse_pins(list, length, &port);
        if (mask == 0 || !resolver->ports->each[port].unit)
            return refuse_name(resolver->ports, "data", list, length);
        for (unsigned bit = 0; bit < 8; bit++)
            if ((mask >> bit & 1) && !claim(resolver, "data", port, bit, &lines[width++]))
                return false;
    }
    if (width != 8 && width != 9 && width != 16 && width != 18) {
        message_error("--data needs 8, 9, 16 or 18 lines, not %u", width);
        return false;
    }
    memcpy(wiring->data, lines, width * sizeof *lines);
    wiring->width = width;
    return true;
}

/* Returns NULL, or what is wrong with this set of flags. */
static const char *check_choice(const struct wire_names *names, struct spi_pins unit)
{
    const char *const *wires = names->wires;
    bool parallel = names->data || wires[WIRE_RS] || wires[WIRE_WR] || wires[WIRE_RD];
    if (parallel && (wires[WIRE_SCK] || wires[WIRE_MOSI] || wires[WIRE_MISO]))
        return "--sck, --mosi and --miso are for SPI, and --data, --rs, --wr and --rd for the "
               "parallel bus; a display has one or the other";
    if (parallel)
        return names->data && wires[WIRE_RS] && wires[WIRE_WR]
                   ? NULL
                   : "a parallel bus needs --data, --rs and --wr";
    if (!wires[WIRE_CS])
        return "SPI needs --cs, the pin that drives chip select";
    if (!wires[WIRE_SCK] != !wires[WIRE_MOSI])
        return "--sck and --mosi go together";
    return wires[WIRE_SCK] || unit.sck ? NULL : "this part has no SPI unit; give --sck and --mosi";
}

static struct pin unit_pin(const struct ports *ports, const char *name)
{
    unsigned port;
    uint8_t mask = name ? parse_pins(name, strlen(name), &port) : 0;
    return (struct pin){mask ? &ports->each[port] : NULL, mask};
}

static void relate_to_spi_unit(struct wiring *wiring, const struct ports *ports,
                               struct spi_pins unit)
{
    struct pin *wires = wiring->wires, miso = unit_pin(ports, unit.miso);
    wiring->on_spi_unit = pin_equals(wires[WIRE_SCK], unit_pin(ports, unit.sck)) &&
                          pin_equals(wires[WIRE_MOSI], unit_pin(ports, unit.mosi));
    if (wiring->on_spi_unit && !wires[WIRE_MISO].port)
        wires[WIRE_MISO] = miso;
    wiring->spi_unit_hears_miso = pin_equals(wires[WIRE_MISO], miso);
}

bool wiring_resolve(struct wiring *wiring, const struct wire_names *names,
                    const struct ports *ports, struct spi_pins unit)
{
    const char *problem = check_choice(names, unit);
    if (problem) {
        message_error("%s", problem);
        return false;
    }

    struct resolver resolver = {.ports = ports};
    struct wire_names all = *names;
    if (!all.data && !all.wires[WIRE_SCK]) {
        all.wires[WIRE_SCK] = unit.sck;
        all.wires[WIRE_MOSI] = unit.mosi;
    }
    for (enum wire wire = 0; wire < WIRE_COUNT; wire++)
        if (all.wires[wire] &&
            !resolve_pin(&resolver, wiring_flags[wire].name, all.wires[wire], &wiring->wires[wire]))
            return false;
    if (all.data)
        return resolve_data(&resolver, all.data, wiring);
    relate_to_spi_unit(wiring, ports, unit);
    return true;
}

const char *wiring_bus(const struct wiring *wiring, char text[BUS_NAME_SIZE])
{
    if (wiring->width)
        snprintf(text, BUS_NAME_SIZE, "80-%u", wiring->width);
    else
        snprintf(text, BUS_NAME_SIZE, "spi");
    return text;
}

bool wiring_fits(const struct wiring *wiring, const vtft_board *board)
{
    char bus[BUS_NAME_SIZE];
    wiring_bus(wiring, bus);
    for (size_t i = 0; i < board->option_count; i++) {
        const vtft_option *option = board->options[i];
        if (strcmp(option->name, "bus") != 0)
            continue;
        if (strcmp(option->value, bus) == 0)
            return true;
        message_error("the pins are wired for bus=%s, but the display has bus=%s; make the display "
                      "with --board '%s bus=%s', as a flag of vtft exec or vtft create",
                      bus, option->value, board->name, bus);
        return false;
    }
    message_error("the %s board has no bus for a microcontroller", board->name);
    return false;
}
