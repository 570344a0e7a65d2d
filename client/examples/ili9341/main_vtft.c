/* The firmware on a PC: all that differs from the target is here.
 * Try it: vtft exec --png screen.png -- vtft-example-ili9341 */
#include <stdio.h>
#include <stdlib.h>

#include <vtft.h>

#include "app.h"

static void send(void *display, uint8_t command, const void *bytes, size_t count)
{
    vtft_command(display, command, bytes, count);
}

static void delay_ms(void *display, unsigned ms)
{
    vtft_wait_ns(display, ms * UINT64_C(1000000));
}

int main(void)
{
    vtft *display;
    if (vtft_open("ili9341", &display) == VTFT_OK)
        app_run(&(struct panel){send, delay_ms, display});

    int status = vtft_sync(display);
    if (status != VTFT_OK)
        fprintf(stderr, "vtft-example-ili9341: %s\n", vtft_error(display));
    vtft_close(display);
    return status == VTFT_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}
