/* A microcontroller. simavr gives it its instructions, its memories, its watchdog and its TWI, and
 * says where its registers are. The other units are modelled here, from the datasheets. */
#ifndef VTFT_AVR_MCU_H
#define VTFT_AVR_MCU_H

#include "adc.h"
#include "interrupts.h"
#include "pin_interrupts.h"
#include "spi_unit.h"
#include "timer.h"
#include "usart.h"
#include "usb.h"

enum { MAX_TIMERS = 6, MASTER_COUNT = 1 + MAX_USARTS };

struct mcu {
    avr_t *avr;
    const struct family *family;
    struct interrupts interrupts;
    struct ports ports;
    struct pin_interrupts pin_interrupts;
    struct timer timers[MAX_TIMERS];
    size_t timer_count;
    struct adc adc;
    struct spi_unit spi;
    struct usart usarts[MAX_USARTS]; /* by their numbers */
    struct usb usb;

    struct shifter *masters[MASTER_COUNT]; /* the SPI unit's, then each USART's */
    struct array printed;                  /* bytes from all serial ports, for the owner to empty */
    bool used_usi;                         /* which is not modelled */
};

/* The part points into `mcu` and cannot be freed, so that must be zeroed and last for ever. */
void mcu_create(struct mcu *mcu, const avr_kind_t *kind, uint32_t clock_hz);

/* Stops and starts what the sleep mode says. The first returns false, having done nothing, if SE is
 * clear. */
bool mcu_fall_asleep(struct mcu *mcu);
void mcu_wake(struct mcu *mcu);

/* On one of the part's own terminals. */
void mcu_type(struct mcu *mcu, struct terminal *terminal, const uint8_t *bytes, size_t count);

bool mcu_is_shifting(const struct mcu *mcu);

#endif
