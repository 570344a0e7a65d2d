#include "bus.h"

#include "cpu.h"
#include "quantity.h"

enum { START_BYTE_READS = 0x01 };

void bus_report(struct bus *bus, enum mistake mistake)
{
    static const char *const sentences[MISTAKE_COUNT] = {
        [MISTAKE_BYTE_CUT] =
            "chip select changed in the middle of an SPI byte, which is lost; with "
            "the SPI unit, wait for SPIF first",
        [MISTAKE_COLLISION] = "SPDR was written while a byte was being sent, and the new byte is "
                              "lost; wait for SPIF first",
        [MISTAKE_SPI_MODE] = "CPOL and CPHA select SPI mode 1 or 2, but the display takes 0 or 3; "
                             "here it gets the bytes as written, which a real one may not",
        [MISTAKE_SPI_PINS_ARE_INPUTS] =
            "SCK or MOSI is an input, so the SPI unit's bytes do not leave the part; set DDRx",
        [MISTAKE_DATA_PINS_ARE_INPUTS] = "WR was strobed while data pins were inputs; set DDRx",
        [MISTAKE_CONTENTION] = "the data pins were read as outputs while RD was low; clear DDRx",
    };
    if (bus->mistakes >> mistake & 1)
        return;
    bus->mistakes |= 1U << mistake;

    char time[DURATION_TEXT_SIZE];
    format_duration(cycles_to_ns(bus->link.avr, bus->link.avr->cycle), time);
    message_warning("after %s: %s", time, sentences[mistake]);
}

/* ---- SPI, one edge at a time ---- */

bool bus_unit_is_master(const struct bus *bus)
{
    const avr_spi_t *spi = bus->spi;
    return spi && avr_regbit_get(spi->io.avr, spi->spe) && avr_regbit_get(spi->io.avr, spi->mstr);
}

/* The display must answer a byte before the byte has been clocked out. It is asked as late as can
 * be, since in mode 0 the edge that starts a byte is also the one that ends the transaction. */
static void fetch_reply(struct bus *bus)
{
    if (!bus->serial.fetched)
        bus->serial.reply = link_spi(&bus->link, bus->link.avr->cycle, 0);
    bus->serial.fetched = true;
}

static bool miso_level(struct bus *bus)
{
    if (!bus->serial.reading)
        return false;
    if (!bus->serial.clock_low)
        return bus->serial.miso;
    fetch_reply(bus);
    return bus->serial.reply & 0x80 >> bus->serial.bits;
}

static void shift_bit(struct bus *bus)
{
    if (bus->serial.bits == 0)
        bus->serial.began = bus->link.avr->cycle;
    bus->serial.miso = miso_level(bus);
    bus->serial.sent =
        (uint8_t)(bus->serial.sent << 1 | pin_is_high(bus->wiring->wires[WIRE_MOSI]));
    if (++bus->serial.bits < 8)
        return;

    if (!bus->serial.fetched)
        link_spi(&bus->link, bus->serial.began, bus->serial.sent);
    if (!bus->serial.started)
        bus->serial.reading = bus->serial.sent & START_BYTE_READS;
    bus->serial.started = true;
    bus->serial.fetched = false;
    bus->serial.bits = 0;
}

static void follow_serial(struct bus *bus, bool selected)
{
    struct pin clock = bus->wiring->wires[WIRE_SCK];
    /* A clock that returns to idle as chip select rises starts no byte. */
    bool listening = bus->selected && (selected || bus->serial.bits == 7);
    if (bus->serial.clock_low && pin_is_high(clock) && listening &&
        !(bus->wiring->on_spi_unit && bus_unit_is_master(bus)))
        shift_bit(bus);
    bus->serial.clock_low = pin_is_low(clock);

    if (selected || !bus->selected)
        return;
    /* One stray edge is what setting the pins up one by one makes. */
    if (bus->serial.bits > (bus->link.transfers == 0 ? 1 : 0))
        bus_report(bus, MISTAKE_BYTE_CUT);
    bus->serial.bits = 0;
    bus->serial.started = bus->serial.reading = bus->serial.fetched = bus->serial.miso = false;
}

/* ---- The 80-style parallel bus ---- */

/* True as a pulse ends. */
static bool follow_strobe(struct strobe *strobe, struct pin pin)
{
    bool ends = strobe->active && pin_is_high(pin);
    strobe->set_up |= pin_is_high(pin);
    strobe->active = strobe->set_up && pin_is_low(pin);
    return ends;
}

/* The chip latches what the lines held as WR rose, whatever else the same instruction changed. */
static void latch_write(struct bus *bus)
{
    const struct wiring *wiring = bus->wiring;
    uint32_t lines = 0;
    for (unsigned i = 0; i < wiring->width; i++) {
        lines |= (uint32_t)pin_was_high(wiring->data[i]) << i;
        if (!pin_is_output(wiring->data[i]))
            bus_report(bus, MISTAKE_DATA_PINS_ARE_INPUTS);
    }
    link_write(&bus->link, pin_was_high(wiring->wires[WIRE_RS]), lines);
}

static void follow_parallel(struct bus *bus, bool selected)
{
    const struct pin *wires = bus->wiring->wires;
    /* Firmware that raises chip select is past setting its pins up, even if it left WR low. */
    bus->wr.set_up |= pin_is_high(wires[WIRE_CS]);
    if (follow_strobe(&bus->wr, wires[WIRE_WR]) && bus->selected)
        latch_write(bus);

    bool was_reading = bus->rd.active && bus->selected;
    follow_strobe(&bus->rd, wires[WIRE_RD]);
    if (bus->rd.active && selected && !was_reading)
        bus->lines = link_read(&bus->link, pin_is_high(wires[WIRE_RS]));
}

/* ---- The ports' callbacks ---- */

static void on_change(void *context)
{
    struct bus *bus = context;
    const struct pin *wires = bus->wiring->wires;
    bool selected = !wires[WIRE_CS].port || pin_is_low(wires[WIRE_CS]);

    if (pin_is_low(wires[WIRE_RESET]) != bus->in_reset) {
        bus->in_reset = !bus->in_reset;
        link_reset(&bus->link, bus->in_reset);
    }
    if (bus->wiring->width)
        follow_parallel(bus, selected);
    else
        follow_serial(bus, selected);
    if (!selected) {
        bus->releases += bus->link.selected;
        link_deselect(&bus->link);
    }
    bus->selections += selected && !bus->selected;
    bus->selected = selected;
}

static uint8_t drive(uint8_t levels, struct pin pin, bool high)
{
    return high ? levels | pin.mask : levels & (uint8_t)~pin.mask;
}

static uint8_t on_read(void *context, const struct port *port, uint8_t levels)
{
    struct bus *bus = context;
    const struct wiring *wiring = bus->wiring;
    if (bus->selected && wiring->wires[WIRE_MISO].port == port)
        return drive(levels, wiring->wires[WIRE_MISO], miso_level(bus));

    for (unsigned i = 0; i < wiring->width && bus->selected && bus->rd.active; i++) {
        if (wiring->data[i].port != port)
            continue;
        if (pin_is_output(wiring->data[i]))
            bus_report(bus, MISTAKE_CONTENTION);
        levels = drive(levels, wiring->data[i], bus->lines >> i & 1);
    }
    return levels;
}

void bus_connect(struct bus *bus, const struct wiring *wiring, struct ports *ports, vtft *display)
{
    *bus = (struct bus){.wiring = wiring, .spi = part_peripheral(ports->io.avr->io_port, "spi")};
    link_start(&bus->link, display, ports->io.avr, wiring->width > 0);
    ports->context = bus;
    ports->on_change = on_change;
    ports->on_read = on_read;
    on_change(bus);
}

bool bus_review(const struct bus *bus, const struct ports *ports)
{
    const struct pin *wires = bus->wiring->wires;
    bool serial = bus->wiring->width == 0;
    char pin[PIN_NAME_SIZE], toggled[PIN_LIST_SIZE];
    ports_toggled(ports, toggled);

    if (bus->selections == 0)
        message_warning(
            "the display was never selected: --cs %s never went low. Pins that toggled: %s",
            pin_name(wires[WIRE_CS], pin), toggled);
    else if (bus->link.transfers == 0)
        message_warning("the display was never selected while --%s %s clocked in a byte. "
                        "Pins that toggled: %s",
                        serial ? "sck" : "wr", pin_name(wires[serial ? WIRE_SCK : WIRE_WR], pin),
                        toggled);
    else if (serial && bus->releases == 0)
        message_warning("--cs %s stayed low, so the display saw a single transaction. "
                        "Pins that toggled: %s",
                        pin_name(wires[WIRE_CS], pin), toggled);
    else if (bus->in_reset)
        message_warning("the display is held in reset: --reset %s is low. Pins that toggled: %s",
                        pin_name(wires[WIRE_RESET], pin), toggled);
    else if (wires[WIRE_RESET].port && !bus->link.reset_fell)
        message_warning("the display was never reset: --reset %s never went low. "
                        "Pins that toggled: %s",
                        pin_name(wires[WIRE_RESET], pin), toggled);
    else
        return bus->mistakes != 0;
    return true;
}
