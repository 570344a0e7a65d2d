/* Hands bus traffic to the board's family, if the board has that input. */
#include <string.h>

#include "boards/board.h"

void display_bytes(struct display *display, const uint8_t *bytes, size_t count)
{
    if (display->build.inputs.has_commands && count > 0)
        display->build.bus->bytes(display, bytes, count);
}

void display_query(struct display *display, uint8_t code, uint8_t *bytes, size_t count)
{
    if (count > 0)
        memset(bytes, 0, count);
    if (display->build.inputs.has_commands)
        display->build.bus->query(display, code, bytes, count);
}

void display_index(struct display *display, uint16_t word)
{
    if (display->build.bus)
        display->build.bus->index(display, word);
}

void display_data(struct display *display, uint16_t word)
{
    if (display->build.bus)
        display->build.bus->data(display, word);
}

void display_burst(struct display *display, const uint8_t *bytes, size_t count)
{
    if (display->build.bus && count > 0)
        display->build.bus->burst(display, bytes, count);
}

void display_fill(struct display *display, uint16_t word, size_t count)
{
    enum { CHUNK = 4096 };
    uint16_t words[CHUNK] = {0};
    for (size_t i = 0; i < fewer(count, CHUNK); i++)
        words[i] = word;
    for (; count > 0; count -= fewer(count, CHUNK))
        display_burst(display, (const uint8_t *)words, fewer(count, CHUNK));
}

uint16_t display_read(struct display *display, bool rs)
{
    return display->build.bus ? display->build.bus->read(display, rs) : 0;
}

void display_select(struct display *display, bool selected)
{
    if (display->build.bus)
        display->build.bus->select(display, selected);
}

void display_strobe(struct display *display, bool rs, uint32_t lines)
{
    unsigned width = display->build.inputs.bus_width;
    if (width > 0)
        display->build.bus->strobe(display, rs, lines & ((1U << width) - 1));
}

uint32_t display_read_strobe(struct display *display, bool rs)
{
    return display->build.inputs.bus_width > 0 ? display->build.bus->read_strobe(display, rs) : 0;
}

void display_spi(struct display *display, const uint8_t *mosi, uint8_t *miso, size_t length)
{
    if (miso)
        memset(miso, 0, length);
    if (display->build.inputs.has_spi && length > 0)
        display->build.bus->spi(display, mosi, miso, length);
}

uint8_t display_spi_bits(struct display *display, uint8_t mosi, unsigned count)
{
    const struct board_inputs *inputs = &display->build.inputs;
    if (!inputs->has_commands || !inputs->has_spi || count < 1 || count > 8)
        return 0;
    return display->build.bus->spi_bits(display, mosi, count);
}

bool display_set_spi_clock(struct display *display, double hz, struct refusal *why)
{
    if (!display->build.inputs.has_spi)
        return refuse(why, "this board has no SPI; see its option `bus`");
    if (hz != 0 && !(hz >= SPI_CLOCK_MIN_HZ && hz <= SPI_CLOCK_MAX_HZ))
        return refuse(why, "an SPI clock must be from 1 kHz to 10 GHz, not %g Hz", hz);
    display->spi_clock_hz = hz;
    display->build.bus->clock_changed(display);
    return true;
}

void display_dc(struct display *display, bool level)
{
    if (display->build.inputs.has_commands)
        display->build.bus->dc(display, level);
}

void display_gate_word(struct display *display, uint16_t word)
{
    if (display->build.inputs.has_gate_serial)
        display->build.bus->gate_word(display, word);
}
