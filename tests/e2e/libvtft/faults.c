/* Runs one session again and again, failing the library's first allocation, then its second, and
 * so on. Each run must end in VTFT_ERROR_NO_MEMORY. Prints how many did. */
#include <stdio.h>
#include <stdlib.h>

#include "vtft.h"

static long until_failure;

#define WRAP(type, name, parameters, arguments)                                                    \
    type real_##name parameters __asm__("__real_" #name);                                          \
    type failing_##name parameters __asm__("__wrap_" #name);                                       \
    type failing_##name parameters                                                                 \
    {                                                                                              \
        return until_failure-- == 0 ? NULL : real_##name arguments;                                \
    }

WRAP(void *, malloc, (size_t size), (size))
WRAP(void *, calloc, (size_t count, size_t size), (count, size))
WRAP(void *, realloc, (void *memory, size_t size), (memory, size))
WRAP(char *, strdup, (const char *text), (text))

static int first_failure;

/* The session goes on after a failure, as firmware that looks at no status would. */
static void note(int status)
{
    if (first_failure == VTFT_OK)
        first_failure = status;
}

static void look_at_everything(vtft *d)
{
    const vtft_status *status;
    const vtft_board *const *boards;
    const vtft_counter *const *counters;
    const vtft_display *const *displays;
    const uint8_t *bytes;
    size_t size;
    note(vtft_get_status(d, &status));
    note(vtft_boards(d, &boards, &size));
    note(vtft_stats(d, &counters, &size));
    note(vtft_list(d, &displays, &size));
    note(vtft_screenshot(d, VTFT_VIEW_RAM, &bytes, &size));
    note(vtft_save(d, &bytes, &size));
    note(vtft_load(d, bytes, size));
}

static void run_session(void)
{
    vtft *d;
    note(vtft_new(&d));
    note(vtft_set(d, VTFT_SET_ADDRESS, getenv("VTFT_ADDRESS")));
    note(vtft_connect(d));
    note(vtft_attach(d, NULL, NULL));
    note(vtft_locate(d, __FILE__, __LINE__));
    note(vtft_subscribe(d, VTFT_EVENT_RAILS | VTFT_EVENT_TRAFFIC, VTFT_VIEW_PANEL, 0));
    note(vtft_reg(d, 0x03, 0x000C));
    note(vtft_wait_ns(d, 3000000));
    note(vtft_subscribe(d, 0, VTFT_VIEW_PANEL, 0));
    look_at_everything(d);
    const vtft_event *event;
    do
        note(vtft_next_event(d, 0, &event));
    while (event);
    note(vtft_close(d));
}

int main(void)
{
    for (long run = 0;; run++) {
        until_failure = run;
        first_failure = VTFT_OK;
        run_session();
        bool injected = until_failure < 0;
        if (first_failure != (injected ? VTFT_ERROR_NO_MEMORY : VTFT_OK)) {
            fprintf(stderr, "failing allocation %ld gave status %d\n", run, first_failure);
            return 1;
        }
        if (!injected) {
            printf("%ld\n", run);
            return 0;
        }
    }
}
