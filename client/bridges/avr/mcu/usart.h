/* A USART: a serial port with a terminal on it, or an SPI master. Its pins move only as the second.
 */
#ifndef VTFT_AVR_USART_H
#define VTFT_AVR_USART_H

#include <avr_uart.h>

#include "shifter.h"
#include "terminal.h"

/* The receive buffer's two levels, and the shift register. */
enum { USART_RECEIVE_DEPTH = 3 };

struct usart {
    avr_t *avr;
    avr_uart_t *unit; /* NULL if the part has no USART of this number */
    struct shifter shifter;
    struct terminal terminal;

    uint8_t format, baud_high; /* UCSRC and UBRRH, which share an address on the older parts */
    bool sending, receiving;
    uint8_t next; /* to send, while UDRE is clear */
    uint8_t received[USART_RECEIVE_DEPTH];
    size_t received_count;
};

/* `spi_pins` is NULL if it cannot be an SPI master. */
void usart_connect(struct usart *usart, avr_uart_t *unit, struct ports *ports,
                   const char *spi_pins);

/* Call it after typing. What is typed waits for the receiver to be enabled, and then comes at the
 * baud rate. */
void usart_listen(struct usart *usart);

#endif
