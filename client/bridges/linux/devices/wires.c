/* libvtft keeps a failure for the next flush or sync, so no other call is checked. */
#include "wires.h"

#include <string.h>

#include "quantity.h"

enum { SLOWEST_HZ = 1000 /* that a display takes */ };

void wires_start(struct wires *wires, vtft *display, const struct wiring *wiring)
{
    *wires = (struct wires){display, wiring, .review = {.display = display, .wiring = wiring}};
}

static void settle_reset(struct wires *wires)
{
    if (wires->may_be_glitch)
        vtft_reset_line(wires->display, true);
    wires->may_be_glitch = false;
}

int wires_finish(struct wires *wires)
{
    settle_reset(wires);
    if (wires->is_selected)
        vtft_select(wires->display, false);
    if (wires->hz)
        vtft_spi_clock(wires->display, 0);
    /* After a halt of vtft exec's, this fails, and libvtft takes the review to exec another way. */
    vtft_wait_ns(wires->display, 0);
    review_finish(&wires->review, vtft_sync(wires->display) == VTFT_ERROR_ENDED);
    return vtft_sync(wires->display);
}

void wires_wait(struct wires *wires, uint64_t ns)
{
    if (ns == 0)
        return;
    settle_reset(wires);
    vtft_wait_ns(wires->display, ns);
    wires->now_ns += ns;
}

/* ---- Chip select ---- */

/* On a Raspberry Pi, spidev0.0 selects with line 8 and spidev0.1 with line 7. */
static bool is_controllers_line(const struct wiring *wiring)
{
    return wiring->spi.bus == 0 && wiring->spi.select < 2 && wiring->cs == 8 - wiring->spi.select;
}

static bool select_is_low(const struct wires *wires)
{
    const struct wiring *wiring = wires->wiring;
    bool by_controller =
        wires->controller_selects && wires->controller_select == wiring->spi.select;
    return wires->cs == DRIVEN_LOW ||
           (by_controller && (wiring->cs == NO_LINE || is_controllers_line(wiring)));
}

static void follow_select(struct wires *wires)
{
    if (wires->is_selected && !select_is_low(wires)) {
        vtft_select(wires->display, false);
        wires->is_selected = false;
    }
}

void wires_select(struct wires *wires, struct spi_address address, bool is_asserted)
{
    if (address.bus != wires->wiring->spi.bus)
        return;
    wires->controller_selects = is_asserted;
    wires->controller_select = address.select;
    follow_select(wires);
}

/* ---- The lines ---- */

/* Most libraries make a line an output, low, and then raise it. Before the first transfer the chip
 * has nothing to lose by that, so it is spared a pulse that it would call too short. */
static void drive_reset(struct wires *wires, enum drive drive, bool is_setting_up)
{
    bool is_news = drive != wires->reset;
    wires->reset = drive;
    if (drive != DRIVEN_LOW) {
        wires->may_be_glitch = false;
        if (is_news)
            vtft_reset_line(wires->display, false);
        return;
    }
    wires->may_be_glitch |= is_news;
    if (!is_setting_up || review_has_arrivals(&wires->review))
        settle_reset(wires);
}

void wires_drive(struct wires *wires, unsigned line, enum drive drive, bool is_setting_up)
{
    if (line == wires->wiring->reset) {
        drive_reset(wires, drive, is_setting_up);
    } else if (line == wires->wiring->dc && drive != FLOATING) {
        wires->dc = drive;
    } else if (line == wires->wiring->cs) {
        wires->cs = drive;
        follow_select(wires);
    }
}

bool wires_pull_up(const struct wires *wires, unsigned line)
{
    return line == wires->wiring->reset || line == wires->wiring->cs;
}

/* ---- Transfers ---- */

bool wires_reach(const struct wires *wires, struct spi_address address)
{
    return address.bus == wires->wiring->spi.bus && select_is_low(wires);
}

static void prepare_display(struct wires *wires, uint32_t hz)
{
    settle_reset(wires);
    if (hz != wires->hz)
        vtft_spi_clock(wires->display, hz < SLOWEST_HZ ? SLOWEST_HZ : hz);
    wires->hz = hz;
    if (wires->wiring->dc != NO_LINE)
        vtft_dc(wires->display, wires->dc == DRIVEN_HIGH);
    if (!wires->is_selected)
        vtft_select(wires->display, true);
    wires->is_selected = true;
}

static void shift(vtft *display, const struct burst *burst)
{
    size_t size = burst->bit_count / 8;
    unsigned odd_bits = burst->bit_count % 8;
    vtft_spi_stream(display, burst->tx, burst->rx, size);
    if (odd_bits == 0)
        return;
    uint8_t *rx = burst->rx ? burst->rx + size : NULL;
    vtft_spi_bits(display, (uint8_t)(burst->tx[size] >> (8 - odd_bits)), odd_bits, rx);
    if (rx)
        *rx = (uint8_t)(*rx << (8 - odd_bits));
}

void wires_send(struct wires *wires, const struct burst *burst)
{
    size_t size = (burst->bit_count + 7) / 8;
    uint64_t ns = burst->bit_count * NS_PER_S / burst->hz;
    if (burst->rx)
        memset(burst->rx, 0, size);
    if (!wires_reach(wires, burst->address)) {
        review_stray(&wires->review, size, burst->address);
        wires_wait(wires, ns);
        return;
    }
    review_arrival(&wires->review, size, wires->dc == DRIVEN_HIGH, wires->reset == DRIVEN_LOW);
    prepare_display(wires, burst->hz);
    shift(wires->display, burst);
    wires->now_ns += ns;
}
