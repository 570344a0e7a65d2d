/* libvtft keeps a failure for the next flush or sync, so no other call is checked. */
#include "link.h"

#include <stdarg.h>

#include "connection.h"
#include "quantity.h"

static void wait_until(const struct link *link, avr_cycle_count_t cycle)
{
    vtft_wait_until_ns(link->display, link->origin_ns + cycles_to_ns(link->avr, cycle));
}

static void send_reset(const struct link *link, avr_cycle_count_t cycle, bool asserted)
{
    wait_until(link, cycle);
    vtft_reset_line(link->display, asserted);
}

static void send_kept_reset(const struct link *link)
{
    if (link->transfers == 0 && link->reset_fell)
        send_reset(link, link->reset_fell_at, true);
    if (link->transfers == 0 && link->reset_rose)
        send_reset(link, link->reset_rose_at, false);
}

/* Only a chip with commands can be outrun by an AVR. */
static void set_bus_clock(struct link *link, unsigned cycles_per_bit)
{
    const double slowest_hz = 1000; /* that the daemon takes */
    if (cycles_per_bit == link->cycles_per_bit || !link->board->has_commands)
        return;
    double hz = cycles_per_bit ? (double)link->avr->frequency / cycles_per_bit : 0;
    vtft_spi_clock(link->display, hz < slowest_hz ? 0 : hz);
    link->cycles_per_bit = cycles_per_bit;
}

static bool has_dc_line(const vtft_board *board)
{
    return board->has_commands && board->has_spi && !board->three_wire;
}

void link_start(struct link *link, vtft *display, const vtft_attachment *attachment,
                const avr_t *avr)
{
    enum { GRAIN_NS = 50000 };
    *link = (struct link){display, attachment->board, avr, .origin_ns = attachment->time_ns,
                          .grain = ns_to_cycles(avr, GRAIN_NS)};
    /* An earlier run on this display may have left the lines anywhere. */
    vtft_select(display, false);
    vtft_reset_line(display, false);
    if (has_dc_line(link->board))
        vtft_dc(display, false);
}

int link_flush(struct link *link)
{
    /* A byte that is on its way must still get the time at which it began. */
    avr_cycle_count_t lag = ns_to_cycles(link->avr, NS_PER_MS);
    if (link->transfers > 0 && link->avr->cycle > link->last_transfer + lag)
        wait_until(link, link->avr->cycle - lag);
    return vtft_flush(link->display);
}

int link_finish(struct link *link, avr_cycle_count_t end)
{
    send_kept_reset(link);
    wait_until(link, end);
    /* That is how the next client expects to find the bus. */
    set_bus_clock(link, 0);
    if (!link->board->has_spi)
        vtft_select(link->display, true);
    return vtft_sync(link->display);
}

void link_reset(struct link *link, bool asserted)
{
    if (link->is_cut)
        return;
    link->reset_fell = true;
    link->reset_rose = !asserted;
    *(asserted ? &link->reset_fell_at : &link->reset_rose_at) = link->avr->cycle;
    if (link->transfers > 0)
        send_reset(link, link->avr->cycle, asserted);
}

void link_deselect(struct link *link)
{
    if (!link->selected || link->is_cut)
        return;
    vtft_select(link->display, false);
    link->selected = false;
    link->was_released = true;
}

/* ---- Transfers ---- */

/* A wait costs many times what a transfer does, so pixels get one only now and then. Commands and
 * register words, from which the chips' waits count, get their exact time. */
static void keep_time(struct link *link, avr_cycle_count_t cycle, bool is_command)
{
    unsigned exact_transfers = link->board->has_commands ? 1 : 4;
    if (is_command || !link->selected)
        link->burst = 0;
    if (link->burst++ < exact_transfers || cycle > link->waited + link->grain)
        wait_until(link, link->waited = cycle);
}

/* Without a D/C or RS line, a write is all data. */
enum transfer { TRANSFER_COMMAND, TRANSFER_DATA, TRANSFER_READ };

/* False if it is not to be sent. */
static bool begin_transfer(struct link *link, avr_cycle_count_t cycle, enum transfer transfer)
{
    link->last_transfer = cycle;
    if (link->is_cut)
        return false;
    send_kept_reset(link);
    keep_time(link, cycle, transfer == TRANSFER_COMMAND);
    if (!link->selected)
        vtft_select(link->display, true);
    link->selected = true;
    link->transfers++;
    link->commands += transfer == TRANSFER_COMMAND;
    link->data += transfer == TRANSFER_DATA;
    return true;
}

void link_spi(struct link *link, const struct spi_bits *bits, uint8_t *miso)
{
    enum transfer write = bits->dc || !has_dc_line(link->board) ? TRANSFER_DATA : TRANSFER_COMMAND;
    if (!begin_transfer(link, bits->began, miso ? TRANSFER_READ : write))
        return;
    set_bus_clock(link, bits->cycles_per_bit);
    if (bits->dc != link->dc)
        vtft_dc(link->display, link->dc = bits->dc);
    if (bits->count == 8)
        vtft_spi_byte(link->display, bits->mosi, miso);
    else
        vtft_spi_bits(link->display, bits->mosi, bits->count, miso);
}

void link_write(struct link *link, bool rs, uint32_t lines)
{
    if (begin_transfer(link, link->avr->cycle, rs ? TRANSFER_DATA : TRANSFER_COMMAND))
        vtft_strobe(link->display, rs, lines);
}

uint32_t link_read(struct link *link, bool rs)
{
    uint32_t lines = 0;
    if (begin_transfer(link, link->avr->cycle, TRANSFER_READ))
        vtft_read_strobe(link->display, rs, &lines);
    return lines;
}

/* ---- Warnings ---- */

void link_warn(struct link *link, const char *format, ...)
{
    char text[270];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    connection_warn_of_wiring(link->display, text);
    link->has_warned = true;
}

void link_report(struct link *link, enum mistake mistake)
{
    static const char *const sentences[MISTAKE_COUNT] = {
        [MISTAKE_BYTE_CUT] = "chip select changed in the middle of an SPI byte, which is lost; "
                             "wait for SPIF first, or for a USART's TXC",
        [MISTAKE_DC_IN_BYTE] = "D/C changed in the middle of an SPI byte, which the display takes "
                               "with the new level; wait for SPIF first, or for a USART's TXC",
        [MISTAKE_SPDR_COLLISION] = "SPDR was written while a byte was being sent, and the new byte "
                                   "is lost; wait for SPIF first",
        [MISTAKE_UDR_COLLISION] = "UDR was written while the USART's buffer was full, and the new "
                                  "byte is lost; wait for UDRE first",
        [MISTAKE_SPI_MODE] = "CPOL and CPHA select SPI mode 1 or 2, but the display takes 0 or 3; "
                             "here it gets the bytes as written, which a real one may not",
        [MISTAKE_SPI_PINS_ARE_INPUTS] =
            "SCK or MOSI is an input, so the SPI master's bytes do not leave the part; set DDRx",
        [MISTAKE_DATA_PINS_ARE_INPUTS] = "WR was strobed while data pins were inputs; set DDRx",
        [MISTAKE_CONTENTION] = "the data pins were read as outputs while RD was low; clear DDRx",
    };
    if ((link->mistakes >> mistake & 1) || link->is_cut)
        return;
    link->mistakes |= 1U << mistake;

    char time[DURATION_TEXT_SIZE];
    format_duration(cycles_to_ns(link->avr, link->avr->cycle), time);
    link_warn(link, "after %s: %s", time, sentences[mistake]);
}
