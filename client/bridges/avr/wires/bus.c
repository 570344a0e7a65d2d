#include "bus.h"

static void follow_pins(struct bus *bus)
{
    const struct pin *wires = bus->wiring->wires;
    bool selected = !wires[WIRE_CS].port || pin_is_low(wires[WIRE_CS]);

    if (pin_is_low(wires[WIRE_RESET]) != bus->in_reset) {
        bus->in_reset = !bus->in_reset;
        link_reset(&bus->link, bus->in_reset);
        serial_reset(&bus->serial);
    }
    if (bus->wiring->width)
        parallel_follow(&bus->parallel, selected);
    else
        serial_follow(&bus->serial, selected);
    if (!selected)
        link_deselect(&bus->link);
    bus->was_selected |= selected;
}

static void on_port_changed(void *context, const struct port *port)
{
    struct bus *bus = context;
    pin_log_port(&bus->log, port);
    follow_pins(bus);
}

static uint8_t on_port_read(void *context, const struct port *port, uint8_t levels)
{
    struct bus *bus = context;
    return bus->wiring->width ? parallel_read_port(&bus->parallel, port, levels)
                              : serial_read_port(&bus->serial, port, levels);
}

static void on_byte_began(void *context, struct shifter *master)
{
    struct bus *bus = context;
    pin_log_byte(&bus->log, master);
    if (master == bus->wiring->master)
        serial_begin_byte(&bus->serial, master);
}

static void on_byte_ended(void *context, struct shifter *master)
{
    struct bus *bus = context;
    if (master == bus->wiring->master)
        serial_end_byte(&bus->serial);
}

static void on_byte_lost(void *context, struct shifter *master)
{
    struct bus *bus = context;
    if (master == bus->wiring->master && bus->serial.selected)
        link_report(&bus->link, master->is_usart ? MISTAKE_UDR_COLLISION : MISTAKE_SPDR_COLLISION);
}

void bus_connect(struct bus *bus, const struct wiring *wiring, vtft *display,
                 const vtft_attachment *attachment)
{
    struct mcu *mcu = wiring->names->mcu;
    bus->wiring = wiring;
    bus->serial = (struct serial){.wiring = wiring, .link = &bus->link};
    bus->parallel = (struct parallel){.wiring = wiring, .link = &bus->link};
    link_start(&bus->link, display, attachment, mcu->avr);
    mcu->ports.outside = (struct outside){bus,           on_port_changed, on_port_read,
                                          on_byte_began, on_byte_ended,   on_byte_lost};
    follow_pins(bus);
}
