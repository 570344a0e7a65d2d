#include "ports.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "array.h"

struct pin_watch {
    struct pin_watch *next;
    uint8_t mask;
    void (*on_change)(void *context, uint8_t changed);
    void *context;
};

static void update(struct port *port)
{
    struct ports *ports = port->ports;
    uint8_t latch = ports->avr->data[port->unit->r_port];
    uint8_t pulled_up = avr_regbit_get(ports->avr, ports->pull_up_disable) ? 0 : latch;
    port->outputs = ports->avr->data[port->unit->r_ddr];
    port->high = overlay(overlay(pulled_up, port->forced, port->forced_high), port->outputs,
                         overlay(latch, port->timed, port->timed_high));

    if (ports->outside.port_changed)
        ports->outside.port_changed(ports->outside.context, port);
    uint8_t changed = port->high ^ port->was_high, held = port->outputs | port->forced;
    uint8_t touched = changed | (held ^ port->was_held);
    port->was_high = port->high;
    port->was_held = held;
    for (const struct pin_watch *watch = port->watches; watch; watch = watch->next)
        if (touched & watch->mask)
            watch->on_change(watch->context, changed & watch->mask);
}

static void update_all(void *context)
{
    struct ports *ports = context;
    for (struct port *port = ports->each; port < ports->each + PORT_COUNT; port++)
        if (port->unit)
            update(port);
}

static void on_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    struct port *port = context;
    if (address == port->unit->r_pin)
        avr->data[port->unit->r_port] ^= register_ones_written(avr, value);
    else
        avr->data[address] = value;
    update(port);
}

static uint8_t on_read(avr_t *avr, avr_io_addr_t address, void *context)
{
    const struct port *port = context;
    const struct outside *outside = &port->ports->outside;
    (void)avr;
    (void)address;
    return overlay(outside->port_read(outside->context, port, port->high), port->outputs,
                   port->high);
}

void ports_connect(struct ports *ports, avr_t *avr, const struct family *family)
{
    *ports = (struct ports){avr, family->pull_up_disable, .supply_volts = 5};
    ports->analog_only.ports = ports;
    FOR_EACH_UNIT (avr_ioport_t, unit, avr, "port") {
        struct port *port = &ports->each[unit->name - 'A'];
        *port = (struct port){.ports = ports, .unit = unit};
        register_serve(avr, unit->r_port, NULL, on_write, port);
        register_serve(avr, unit->r_ddr, NULL, on_write, port);
        register_serve(avr, unit->r_pin, on_read, on_write, port);
    }
    register_watch(avr, family->pull_up_disable.reg, update_all, ports);
    core_on_reset(avr, update_all, ports);
}

/* ---- Finding pins ---- */

struct pin ports_pin(struct ports *ports, char letter, unsigned bit)
{
    unsigned index = (unsigned)(letter - 'A');
    if (index >= PORT_COUNT || !ports->each[index].unit || bit > 7)
        return (struct pin){0};
    return (struct pin){&ports->each[index], (uint8_t)(1 << bit)};
}

struct pin ports_pin_of_bit(struct ports *ports, avr_regbit_t bit)
{
    FOR_EACH_UNIT (avr_ioport_t, unit, ports->avr, "port")
        if (bit.reg == unit->r_port || bit.reg == unit->r_pin)
            return ports_pin(ports, unit->name, bit.bit);
    return (struct pin){0};
}

struct pin ports_pin_in_list(struct ports *ports, const char *list, size_t index)
{
    if (!list || index >= (strlen(list) + 1) / 4)
        return (struct pin){0};
    return ports_pin(ports, list[4 * index + 1], (unsigned)(list[4 * index + 2] - '0'));
}

/* ---- One pin ---- */

void pin_watch(struct pin pins, void (*on_change)(void *context, uint8_t changed), void *context)
{
    if (!pins.port)
        return;
    struct pin_watch *watch = must(malloc(sizeof *watch));
    *watch = (struct pin_watch){pins.port->watches, pins.mask, on_change, context};
    pins.port->watches = watch;
}

void pin_set_by_timer(struct pin pin, bool connected, bool high)
{
    struct port *port = pin.port;
    port->timed = overlay(port->timed, pin.mask, connected ? 0xFF : 0);
    port->timed_high = overlay(port->timed_high, pin.mask, high ? 0xFF : 0);
    update(port);
}

/* Assumed: an input switches at half the supply. */
void pin_force(struct pin pin, double volts)
{
    struct port *port = pin.port;
    bool high = volts > port->ports->supply_volts / 2;
    port->forced = overlay(port->forced, pin.mask, isnan(volts) ? 0 : 0xFF);
    port->forced_high = overlay(port->forced_high, pin.mask, high ? 0xFF : 0);
    port->forced_volts[__builtin_ctz(pin.mask)] = volts;
    if (port->unit)
        update(port);
}

double pin_volts(struct pin pin)
{
    if (!pin.port)
        return 0;
    double supply = pin.port->ports->supply_volts;
    if (pin.port->forced & ~pin.port->outputs & pin.mask)
        return fmin(pin.port->forced_volts[__builtin_ctz(pin.mask)], supply);
    return pin_is_high(pin) ? supply : 0;
}
