/* The ATmega32U4's USB controller, as far as Arduino's Serial needs it: a host configures the
 * device, opens its serial port, and is always ready. It reads no descriptors, so it takes the
 * endpoints to be Arduino's. */
#ifndef VTFT_AVR_USB_H
#define VTFT_AVR_USB_H

#include "core.h"
#include "terminal.h"

struct usb {
    avr_t *avr; /* NULL if the part has no such controller */
    avr_int_vector_t general, endpoint;
    struct terminal terminal;
    size_t request, request_bytes_read;
};

void usb_connect(struct usb *usb, avr_t *avr);

#endif
