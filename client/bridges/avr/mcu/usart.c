#include "usart.h"

#include <string.h>

#include "interrupts.h"

enum { TXC = 0x40, DOR = 0x08, U2X = 0x02, MPCM = 0x01 };
enum { RXEN = 0x10, TXEN = 0x08, UCSZ2 = 0x04 };
enum { URSEL = 0x80, UMSEL_SPI = 0xC0, UPM1 = 0x20, USBS = 0x08, UCSZ = 0x06 };
enum { UDORD = 0x04, UCPHA = 0x02, UCPOL = 0x01 };

static uint8_t *status(const struct usart *usart)
{
    return &usart->avr->data[usart->unit->r_ucsra];
}

static uint8_t control(const struct usart *usart)
{
    return usart->avr->data[usart->unit->r_ucsrb];
}

static bool is_spi(const struct usart *usart)
{
    return usart->shifter.sck.port && (usart->format & UMSEL_SPI) == UMSEL_SPI;
}

static unsigned baud_divider(const struct usart *usart)
{
    return (usart->baud_high << 8 | usart->avr->data[usart->unit->ubrrl.reg]) + 1U;
}

static unsigned cycles_per_frame(const struct usart *usart)
{
    unsigned data_bits = control(usart) & UCSZ2 ? 9 : 5 + (usart->format & UCSZ) / 2U;
    unsigned bits = 1 + data_bits + (usart->format & UPM1 ? 1 : 0) + (usart->format & USBS ? 2 : 1);
    return bits * baud_divider(usart) * (*status(usart) & U2X ? 8 : 16);
}

/* ---- Receiving ---- */

static void receive(struct usart *usart, uint8_t byte)
{
    if (!(control(usart) & RXEN))
        return;
    if (usart->received_count == USART_RECEIVE_DEPTH) {
        usart->received_count--;
        *status(usart) |= is_spi(usart) ? 0 : DOR;
    }
    usart->received[usart->received_count++] = byte;
    interrupt_flag(usart->avr, &usart->unit->rxc, true);
}

static bool has_frame_to_receive(const struct usart *usart)
{
    return (control(usart) & RXEN) && !is_spi(usart) && terminal_waiting(&usart->terminal);
}

static avr_cycle_count_t on_frame_received(avr_t *avr, avr_cycle_count_t when, void *context)
{
    struct usart *usart = context;
    (void)avr;
    if (has_frame_to_receive(usart))
        receive(usart, terminal_take(&usart->terminal));
    usart->receiving = has_frame_to_receive(usart);
    return usart->receiving ? when + cycles_per_frame(usart) : 0;
}

void usart_listen(struct usart *usart)
{
    if (usart->receiving || !has_frame_to_receive(usart))
        return;
    usart->receiving = true;
    avr_cycle_timer_register(usart->avr, cycles_per_frame(usart), on_frame_received, usart);
}

static uint8_t on_data_read(avr_t *avr, avr_io_addr_t address, void *context)
{
    struct usart *usart = context;
    if (usart->received_count == 0)
        return avr->data[address];
    uint8_t byte = usart->received[0];
    memmove(usart->received, usart->received + 1, --usart->received_count);
    *status(usart) &= (uint8_t)~DOR;
    interrupt_flag(avr, &usart->unit->rxc, usart->received_count > 0);
    return byte;
}

/* ---- Sending ---- */

/* Returns when the byte has gone. */
static avr_cycle_count_t shift_out(struct usart *usart, avr_cycle_count_t when, uint8_t byte)
{
    if (!usart->shifter.enabled)
        return when + cycles_per_frame(usart);
    struct spi_format format = {2 * baud_divider(usart), usart->format & UCPOL,
                                usart->format & UCPHA, usart->format & UDORD};
    return shifter_begin(&usart->shifter, when, byte, format);
}

static avr_cycle_count_t on_byte_sent(avr_t *avr, avr_cycle_count_t when, void *context)
{
    struct usart *usart = context;
    if (usart->shifter.busy)
        receive(usart, shifter_end(&usart->shifter));
    usart->sending = !usart->unit->udrc.pending;
    interrupt_flag(avr, usart->sending ? &usart->unit->udrc : &usart->unit->txc, true);
    return usart->sending ? shift_out(usart, when, usart->next) : 0;
}

/* The terminal gets every byte at once, so that firmware that halts or crashes has its say. */
static void on_data_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    struct usart *usart = context;
    (void)address;
    if (!is_spi(usart))
        terminal_print(&usart->terminal, value);
    if (!usart->sending) {
        usart->sending = true;
        core_schedule(avr, shift_out(usart, avr->cycle, value), on_byte_sent, usart);
    } else if (usart->unit->udrc.pending) {
        usart->next = value;
        interrupt_flag(avr, &usart->unit->udrc, false);
    } else if (usart->shifter.enabled) {
        shifter_lose_byte(&usart->shifter);
    }
}

/* ---- The control registers ---- */

static void follow_control(void *context)
{
    struct usart *usart = context;
    usart->shifter.enabled = is_spi(usart) && (control(usart) & TXEN);
    if (!(control(usart) & RXEN)) {
        usart->received_count = 0;
        interrupt_flag(usart->avr, &usart->unit->rxc, false);
    }
    usart_listen(usart);
}

static void on_status_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    const struct usart *usart = context;
    avr->data[address] = overlay(avr->data[address], U2X | MPCM, value);
    if (value & TXC)
        interrupt_flag(avr, &usart->unit->txc, false);
}

static void on_format_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    struct usart *usart = context;
    bool is_shared = usart->unit->r_ucsrc == usart->unit->ubrrh.reg;
    if (is_shared ? value & URSEL : address == usart->unit->r_ucsrc)
        usart->format = value;
    else
        usart->baud_high = value & 0x0F;
    avr->data[address] = is_shared ? usart->baud_high : value;
    follow_control(usart);
}

static void reset(void *context)
{
    struct usart *usart = context;
    const avr_uart_t *unit = usart->unit;
    usart->sending = usart->receiving = usart->shifter.busy = false;
    usart->avr->data[unit->r_ucsrc] = usart->format = UCSZ;
    usart->avr->data[unit->ubrrh.reg] = usart->baud_high = 0;
    interrupt_flag(usart->avr, &usart->unit->udrc, true);
    follow_control(usart);
}

void usart_connect(struct usart *usart, avr_uart_t *unit, struct ports *ports, const char *spi_pins)
{
    avr_t *avr = usart->avr = ports->avr;
    usart->unit = unit;
    shifter_connect(&usart->shifter, ports, spi_pins);
    usart->shifter.is_usart = true;

    register_serve(avr, unit->r_udr, on_data_read, on_data_write, usart);
    register_serve(avr, unit->r_ucsra, NULL, on_status_write, usart);
    register_serve(avr, unit->r_ucsrc, NULL, on_format_write, usart);
    register_serve(avr, unit->ubrrh.reg, NULL, on_format_write, usart);
    register_watch(avr, unit->r_ucsrb, follow_control, usart);
    interrupt_hold(&unit->rxc);
    interrupt_hold(&unit->udrc);
    core_on_reset(avr, reset, usart);
}
