#include "console.h"

#include <avr_uart.h>
#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "message.h"
#include "part.h"

static bool check(bool succeeded)
{
    if (!succeeded)
        message_error("cannot write to standard output: %s", strerror(errno));
    return succeeded;
}

bool console_open(struct console *console)
{
    int descriptor = dup(STDOUT_FILENO);
    console->out = descriptor < 0 ? NULL : fdopen(descriptor, "w");
    return check(console->out && freopen("/dev/null", "w", stdout));
}

static void on_byte(avr_irq_t *irq, uint32_t value, void *context)
{
    struct console *console = context;
    (void)irq;
    if (!console->used)
        message_transient("");
    console->used = true;
    fputc((uint8_t)value, console->out);
}

void console_connect(struct console *console, avr_t *avr)
{
    for (avr_uart_t *uart = part_peripheral(avr->io_port, "uart"); uart;
         uart = part_peripheral(uart->io.next, "uart")) {
        uart->flags = 0; /* no echo of its own, and no real sleep while the firmware polls */
        avr_irq_register_notify(uart->io.irq + UART_IRQ_OUTPUT, on_byte, console);
    }
}

bool console_flush(struct console *console)
{
    return check(fflush(console->out) == 0 && !ferror(console->out));
}
