/* libvtft keeps a failure for the next flush or sync, so no other call is checked. */
#include "link.h"

#include "cpu.h"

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

void link_start(struct link *link, vtft *display, const avr_t *avr, bool parallel)
{
    const vtft_attachment *attachment;
    *link = (struct link){.display = display, .avr = avr, .parallel = parallel};
    if (vtft_get_attachment(display, &attachment) == VTFT_OK)
        link->origin_ns = attachment->time_ns;
    /* An earlier run on this display may have ended with either line low. */
    vtft_select(display, false);
    vtft_reset_line(display, false);
}

int link_finish(struct link *link, avr_cycle_count_t end)
{
    send_kept_reset(link);
    wait_until(link, end);
    /* That is how the next client expects to find a parallel bus. */
    if (link->parallel)
        vtft_select(link->display, true);
    return vtft_sync(link->display);
}

void link_reset(struct link *link, bool asserted)
{
    link->reset_fell = true;
    link->reset_rose = !asserted;
    *(asserted ? &link->reset_fell_at : &link->reset_rose_at) = link->avr->cycle;
    if (link->transfers > 0)
        send_reset(link, link->avr->cycle, asserted);
}

void link_deselect(struct link *link)
{
    if (link->selected)
        vtft_select(link->display, false);
    link->selected = false;
}

static void begin_transfer(struct link *link, avr_cycle_count_t cycle)
{
    send_kept_reset(link);
    wait_until(link, cycle);
    if (!link->selected)
        vtft_select(link->display, true);
    link->selected = true;
    link->transfers++;
}

uint8_t link_spi(struct link *link, avr_cycle_count_t began, uint8_t byte)
{
    uint8_t reply = 0;
    begin_transfer(link, began);
    vtft_spi_byte(link->display, byte, &reply);
    return reply;
}

void link_write(struct link *link, bool rs, uint32_t lines)
{
    begin_transfer(link, link->avr->cycle);
    vtft_strobe(link->display, rs, lines);
}

uint32_t link_read(struct link *link, bool rs)
{
    uint32_t lines = 0;
    begin_transfer(link, link->avr->cycle);
    vtft_read_strobe(link->display, rs, &lines);
    return lines;
}
