/* The hardware layer on a PC. libvtft frames the words for whichever bus the board has, and keeps
 * the first failure, so only opening and closing are checked. */
#include "hal.h"

#include <stdio.h>
#include <stdlib.h>

#include <vtft.h>

static vtft *display;

void hal_start(void)
{
    if (vtft_open(NULL, &display) != VTFT_OK)
        exit(hal_finish());
}

int hal_finish(void)
{
    bool failed = vtft_sync(display) != VTFT_OK;
    if (failed)
        fprintf(stderr, "vtft-example: %s\n", vtft_error(display));
    vtft_close(display);
    return failed ? EXIT_FAILURE : EXIT_SUCCESS;
}

void hal_hold_reset(bool held)
{
    vtft_reset_line(display, held);
}

void hal_delay_ms(uint16_t ms)
{
    vtft_wait_ns(display, ms * UINT64_C(1000000));
}

void hal_write_index(uint16_t index)
{
    vtft_index(display, index);
}

void hal_write_data(const uint16_t *words, size_t count)
{
    vtft_data(display, words, count);
}
