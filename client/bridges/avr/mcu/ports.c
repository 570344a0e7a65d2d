#include "ports.h"

#include <stdio.h>

#include "cpu.h"
#include "part.h"

enum { OPCODE_CBI = 0x98, OPCODE_SBI = 0x9A };

static void announce(struct port *port)
{
    const uint8_t *registers = port->unit->io.avr->data;
    port->outputs = registers[port->unit->r_ddr];
    port->high = registers[port->unit->r_port];
    port->ever_high |= port->outputs & port->high;
    port->ever_low |= port->outputs & (uint8_t)~port->high;
    port->ports->on_change(port->ports->context);
    port->was_high = port->high;
}

/* Ones written to PINx toggle. SBI and CBI write a single bit, but simavr writes back the others
 * that it read, and so would toggle every pin that is high. */
static uint8_t bits_to_toggle(const avr_t *avr, uint8_t value)
{
    uint16_t opcode = opcode_at(avr, avr->pc);
    if (opcode >> 8 == OPCODE_SBI)
        return (uint8_t)(1 << (opcode & 7));
    return opcode >> 8 == OPCODE_CBI ? 0 : value;
}

static void on_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    struct port *port = context;
    void *unit = (void *)port->unit;
    if (address == port->unit->r_port)
        port->write_port(avr, address, value, unit);
    else if (address == port->unit->r_ddr)
        port->write_ddr(avr, address, value, unit);
    else
        port->write_pin(avr, address, bits_to_toggle(avr, value), unit);
    announce(port);
}

static uint8_t on_read(avr_t *avr, avr_io_addr_t address, void *context)
{
    const struct port *port = context;
    uint8_t levels = port->read_pin(avr, address, (void *)port->unit);
    uint8_t driven = port->ports->on_read(port->ports->context, port, levels);
    return (levels & port->outputs) | (driven & (uint8_t)~port->outputs);
}

static void on_reset(avr_io_t *io)
{
    struct ports *ports = (struct ports *)io;
    for (struct port *port = ports->each; port < ports->each + PORT_COUNT; port++)
        if (port->unit)
            announce(port);
}

static avr_io_write_t intercept_write(avr_t *avr, avr_io_addr_t address, struct port *port)
{
    avr_io_write_t handler = avr->io[AVR_DATA_TO_IO(address)].w.c;
    avr->io[AVR_DATA_TO_IO(address)].w.c = on_write;
    avr->io[AVR_DATA_TO_IO(address)].w.param = port;
    return handler;
}

void ports_connect(struct ports *ports, avr_t *avr)
{
    for (const avr_ioport_t *unit = part_peripheral(avr->io_port, "port"); unit;
         unit = part_peripheral(unit->io.next, "port")) {
        struct port *port = &ports->each[unit->name - 'A'];
        *port = (struct port){.ports = ports, .unit = unit};
        port->write_port = intercept_write(avr, unit->r_port, port);
        port->write_ddr = intercept_write(avr, unit->r_ddr, port);
        port->write_pin = intercept_write(avr, unit->r_pin, port);
        port->read_pin = avr->io[AVR_DATA_TO_IO(unit->r_pin)].r.c;
        avr->io[AVR_DATA_TO_IO(unit->r_pin)].r.c = on_read;
        avr->io[AVR_DATA_TO_IO(unit->r_pin)].r.param = port;
    }
    ports->io = (avr_io_t){.kind = "display", .reset = on_reset};
    avr_register_io(avr, &ports->io);
}

const char *pin_name(struct pin pin, char text[PIN_NAME_SIZE])
{
    snprintf(text, PIN_NAME_SIZE, "P%c%d", pin.port->unit->name, __builtin_ctz(pin.mask));
    return text;
}

const char *ports_toggled(const struct ports *ports, char text[PIN_LIST_SIZE])
{
    size_t length = 0;
    char name[PIN_NAME_SIZE];
    for (const struct port *port = ports->each; port < ports->each + PORT_COUNT; port++)
        for (uint8_t mask = 1; mask; mask = (uint8_t)(mask << 1))
            if (port->ever_low & port->ever_high & mask)
                length += snprintf(text + length, PIN_LIST_SIZE - length, "%s%s", length ? " " : "",
                                   pin_name((struct pin){port, mask}, name));
    if (length == 0)
        snprintf(text, PIN_LIST_SIZE, "none");
    return text;
}
