#include "parallel.h"

/* True as a pulse ends. */
static bool follow_strobe(struct strobe *strobe, struct pin pin)
{
    bool ends = strobe->active && pin_is_high(pin);
    strobe->set_up |= pin_is_high(pin);
    strobe->active = strobe->set_up && pin_is_low(pin);
    return ends;
}

/* The chip latches what the lines held as WR rose, whatever else the same instruction changed. */
static void latch_write(struct parallel *parallel)
{
    const struct wiring *wiring = parallel->wiring;
    uint32_t lines = 0;
    for (unsigned i = 0; i < wiring->width; i++) {
        lines |= (uint32_t)pin_was_high(wiring->data[i]) << i;
        if (!pin_is_output(wiring->data[i]))
            link_report(parallel->link, MISTAKE_DATA_PINS_ARE_INPUTS);
    }
    link_write(parallel->link, pin_was_high(wiring->wires[WIRE_RS]), lines);
}

void parallel_follow(struct parallel *parallel, bool selected)
{
    const struct pin *wires = parallel->wiring->wires;
    /* Firmware that raises chip select is past setting its pins up, even if it left WR low. */
    parallel->wr.set_up |= pin_is_high(wires[WIRE_CS]);
    if (follow_strobe(&parallel->wr, wires[WIRE_WR]) && parallel->selected)
        latch_write(parallel);

    bool was_reading = parallel->rd.active && parallel->selected;
    follow_strobe(&parallel->rd, wires[WIRE_RD]);
    if (parallel->rd.active && selected && !was_reading)
        parallel->lines = link_read(parallel->link, pin_is_high(wires[WIRE_RS]));
    parallel->selected = selected;
}

uint8_t parallel_read_port(struct parallel *parallel, const struct port *port, uint8_t levels)
{
    const struct wiring *wiring = parallel->wiring;
    for (unsigned i = 0; i < wiring->width && parallel->selected && parallel->rd.active; i++) {
        if (wiring->data[i].port != port)
            continue;
        if (pin_is_output(wiring->data[i]))
            link_report(parallel->link, MISTAKE_CONTENTION);
        levels = overlay(levels, wiring->data[i].mask, parallel->lines >> i & 1 ? 0xFF : 0);
    }
    return levels;
}
