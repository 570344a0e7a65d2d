#include "usb.h"

#include "interrupts.h"

enum { PLLCSR = 0x49, USBSTA = 0xD9, UDINT = 0xE1, UDIEN = 0xE2, UEINTX = 0xE8, UENUM = 0xE9 };
enum { UESTA0X = 0xEE, UEIENX = 0xF0, UEDATX = 0xF1, UEBCLX = 0xF2 };
enum { PLLE = 0x02, PLOCK = 0x01, VBUS = 0x01, CFGOK = 0x80, EORST_BIT = 3, RXSTP_BIT = 3 };
enum { FIFOCON = 0x80, RWAL = 0x20, TXINI = 0x01 };
enum { ENDPOINT_CONTROL = 0, ENDPOINT_TYPED = 2, ENDPOINT_PRINTED = 3, PACKET_SIZE = 64 };
enum { REQUEST_SIZE = 8 };

static const uint8_t requests[][REQUEST_SIZE] = {
    {0x00, 0x09, 1}, /* SET_CONFIGURATION 1 */
    {0x21, 0x22, 3}, /* SET_CONTROL_LINE_STATE: DTR and RTS */
};

static bool has_request(const struct usb *usb)
{
    return usb->request < COUNT_OF(requests);
}

static uint8_t read_data(struct usb *usb, uint8_t endpoint)
{
    core_disturb(usb->avr);
    if (endpoint == ENDPOINT_CONTROL && has_request(usb))
        return requests[usb->request][usb->request_bytes_read++ % REQUEST_SIZE];
    return endpoint == ENDPOINT_TYPED ? terminal_take(&usb->terminal) : 0;
}

static uint8_t on_read(avr_t *avr, avr_io_addr_t address, void *context)
{
    struct usb *usb = context;
    uint8_t endpoint = avr->data[UENUM];
    size_t waiting = endpoint == ENDPOINT_TYPED ? terminal_waiting(&usb->terminal) : 0;
    switch (address) {
    case PLLCSR:
        return (avr->data[PLLCSR] & (uint8_t)~PLOCK) | (avr->data[PLLCSR] & PLLE ? PLOCK : 0);
    case USBSTA:
        return VBUS;
    case UESTA0X:
        return CFGOK;
    case UEINTX:
        if (endpoint != ENDPOINT_CONTROL)
            return TXINI | RWAL | FIFOCON;
        return has_request(usb) ? TXINI | 1 << RXSTP_BIT : TXINI;
    case UEBCLX:
        return (uint8_t)(waiting < PACKET_SIZE ? waiting : PACKET_SIZE);
    default:
        return read_data(usb, endpoint);
    }
}

static void on_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    struct usb *usb = context;
    uint8_t endpoint = avr->data[UENUM];
    avr->data[address] = value;
    if (address == UEDATX && endpoint == ENDPOINT_PRINTED)
        terminal_print(&usb->terminal, value);
    if (address == UEINTX && endpoint == ENDPOINT_CONTROL && !(value >> RXSTP_BIT & 1)) {
        usb->request++;
        usb->request_bytes_read = 0;
        interrupt_flag(avr, &usb->endpoint, has_request(usb));
    }
}

/* The host resets the bus as soon as the firmware listens for that. */
static void on_enabled(void *context)
{
    struct usb *usb = context;
    if (usb->request != SIZE_MAX || !(usb->avr->data[UDIEN] >> EORST_BIT & 1))
        return;
    usb->request = usb->request_bytes_read = 0;
    interrupt_flag(usb->avr, &usb->general, true);
    interrupt_flag(usb->avr, &usb->endpoint, true);
}

static void reset(void *context)
{
    struct usb *usb = context;
    usb->request = SIZE_MAX;
}

void usb_connect(struct usb *usb, avr_t *avr)
{
    static const avr_io_addr_t served[] = {PLLCSR, USBSTA, UESTA0X, UEINTX, UEBCLX, UEDATX};
    usb->avr = avr;
    usb->general = (avr_int_vector_t){.vector = 10,
                                      .enable = AVR_IO_REGBIT(UDIEN, EORST_BIT),
                                      .raised = AVR_IO_REGBIT(UDINT, EORST_BIT),
                                      .raise_sticky = true};
    usb->endpoint = (avr_int_vector_t){.vector = 11, .enable = AVR_IO_REGBIT(UEIENX, RXSTP_BIT)};
    avr_register_vector(avr, &usb->general);
    avr_register_vector(avr, &usb->endpoint);
    for (size_t i = 0; i < COUNT_OF(served); i++)
        register_serve(avr, served[i], on_read, on_write, usb);
    register_watch(avr, UDIEN, on_enabled, usb);
    core_on_reset(avr, reset, usb);
}
