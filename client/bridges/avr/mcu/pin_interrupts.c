#include "pin_interrupts.h"

#include "interrupts.h"

enum sense { SENSE_LOW, SENSE_ANY_EDGE, SENSE_FALLING, SENSE_RISING };

static enum sense sense_of(const struct external_interrupt *line)
{
    unsigned bits = avr_regbit_get_array(line->avr, line->sense, 2);
    return line->sense[1].reg ? bits : SENSE_FALLING + bits; /* a single bit picks an edge */
}

/* A low level asks for as long as it lasts, and leaves the flag clear. A floating pin does not
 * ask: its board is likely to pull it up, and the handler would starve the rest of the firmware. */
static void follow_level(void *context)
{
    const struct external_interrupt *line = context;
    line->vector->pending = sense_of(line) == SENSE_LOW
                                ? pin_is_low(line->pin)
                                : avr_regbit_get(line->avr, line->vector->raised) != 0;
}

static void on_edge(void *context, uint8_t changed)
{
    const struct external_interrupt *line = context;
    enum sense sense = sense_of(line), edge = pin_is_high(line->pin) ? SENSE_RISING : SENSE_FALLING;
    if (changed && (sense == SENSE_ANY_EDGE || sense == edge))
        interrupt_flag(line->avr, line->vector, true);
    follow_level(context);
}

static void on_cleared(avr_irq_t *irq, uint32_t value, void *context)
{
    (void)irq;
    (void)value;
    if (sense_of(context) == SENSE_LOW)
        follow_level(context);
}

static void connect_external(struct external_interrupt *line)
{
    pin_watch(line->pin, on_edge, line);
    register_watch(line->avr, line->sense->reg, follow_level, line);
    interrupt_clear_by_writing(line->avr, line->vector);
    interrupt_on_cleared(line->vector, on_cleared, line);
    /* Only an enabled request matters, so this also serves after a reset. */
    register_watch(line->avr, line->vector->enable.reg, follow_level, line);
}

static void on_pin_change(void *context, uint8_t changed)
{
    avr_ioport_t *unit = context;
    if (changed & unit->io.avr->data[unit->r_pcint])
        interrupt_flag(unit->io.avr, &unit->pcint, true);
}

void pin_interrupts_connect(struct pin_interrupts *interrupts, struct ports *ports)
{
    avr_extint_t *unit = core_unit(ports->avr->io_port, "extint");
    for (size_t i = 0; unit && i < EXTINT_COUNT; i++) {
        char letter = (char)(unit->eint[i].port_ioctl & 0xFF);
        interrupts->external[i] = (struct external_interrupt){
            ports->avr, ports_pin(ports, letter, unit->eint[i].port_pin), unit->eint[i].isc,
            &unit->eint[i].vector};
        if (interrupts->external[i].pin.port)
            connect_external(&interrupts->external[i]);
    }
    FOR_EACH_UNIT (avr_ioport_t, port, ports->avr, "port") {
        if (port->r_pcint) {
            pin_watch((struct pin){&ports->each[port->name - 'A'], 0xFF}, on_pin_change, port);
            interrupt_clear_by_writing(ports->avr, &port->pcint);
        }
    }
}
