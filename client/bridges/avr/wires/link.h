/* The display's end of the wires: each event reaches it at the time that the CPU's cycle count
 * gives. A transfer costs the display the time of its fastest rated cycle, and the wait for the
 * next event absorbs that. */
#ifndef VTFT_AVR_LINK_H
#define VTFT_AVR_LINK_H

#include <sim_avr.h>
#include <vtft.h>

struct link {
    vtft *display;
    const avr_t *avr;
    bool parallel;
    uint64_t origin_ns; /* the display's time at cycle 0 */
    uint64_t transfers;
    bool selected; /* as the display knows it: a selection waits for its first transfer */

    /* Until the first transfer the chip has nothing to lose, so only the latest reset pulse is kept
     * for it. That hides the one which setting DDRx before PORTx makes. */
    bool reset_fell, reset_rose;
    avr_cycle_count_t reset_fell_at, reset_rose_at;
};

void link_start(struct link *link, vtft *display, const avr_t *avr, bool parallel);
/* Brings the display's time up to cycle `end`, and returns the status of all that was sent. */
int link_finish(struct link *link, avr_cycle_count_t end);

void link_reset(struct link *link, bool asserted);
void link_deselect(struct link *link);

uint8_t link_spi(struct link *link, avr_cycle_count_t began, uint8_t byte);
void link_write(struct link *link, bool rs, uint32_t lines);
uint32_t link_read(struct link *link, bool rs);

#endif
