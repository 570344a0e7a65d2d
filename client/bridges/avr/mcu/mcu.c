#include "mcu.h"

#include <avr_watchdog.h>
#include <stdlib.h>
#include <string.h>

#include "errata.h"

/* simavr goes through with a wild access even when it notices one, so each memory gets the whole
 * range that an instruction can address. */
static void widen(uint8_t **memory, size_t size, size_t range)
{
    enum { LONGEST_PAGE = 256 };
    uint8_t *wide = must(calloc(range + LONGEST_PAGE, 1));
    memcpy(wide, *memory, size);
    free(*memory);
    *memory = wide;
}

static avr_t *create_core(const avr_kind_t *kind, uint32_t clock_hz, bool keeps_usb)
{
    avr_t *avr = must(kind->make());
    avr_init(avr);
    widen(&avr->data, avr->ramend + 1U, 1 << 16);
    widen(&avr->flash, avr->flashend + 1, 1 << 24);
    avr->frequency = clock_hz;
    errata_apply(avr, kind);
    core_retire_units(avr, (const char *[]){"eeprom", "flash", "watchdog", "twi", "ac",
                                            keeps_usb ? "usb" : NULL, NULL});
    avr_reset(avr);
    avr_regbit_set(avr, avr->reset_flags.porf);
    return avr;
}

static void connect_serial_ports(struct mcu *mcu)
{
    spi_unit_connect(&mcu->spi, &mcu->ports, mcu->family);
    FOR_EACH_UNIT (avr_uart_t, unit, mcu->avr, "uart") {
        int number = unit->name - '0';
        usart_connect(&mcu->usarts[number], unit, &mcu->ports, mcu->family->usart_pins[number]);
    }
    mcu->masters[0] = &mcu->spi.shifter;
    for (size_t i = 0; i < MAX_USARTS; i++) {
        mcu->masters[1 + i] = &mcu->usarts[i].shifter;
        mcu->usarts[i].terminal.printed = &mcu->printed;
    }
    mcu->usb.terminal.printed = &mcu->printed;
}

static void on_usi_control(void *context)
{
    enum { WIRE_MODE = 0x30, THREE_WIRES = 0x10 };
    struct mcu *mcu = context;
    mcu->used_usi |= (mcu->avr->data[mcu->family->usi_control] & WIRE_MODE) == THREE_WIRES;
}

/* simavr disables the watchdog's interrupt if it finds the flag set as the handler is entered. The
 * part does so only when a reset is to come next. */
static void on_watchdog_interrupt(avr_irq_t *irq, uint32_t raised, void *context)
{
    const avr_watchdog_t *watchdog = context;
    (void)irq;
    if (!raised && !avr_regbit_get(watchdog->io.avr, watchdog->wde))
        avr_regbit_setto(watchdog->io.avr, watchdog->watchdog.raised, 0);
}

void mcu_create(struct mcu *mcu, const avr_kind_t *kind, uint32_t clock_hz)
{
    bool models_usb = part_is_among(kind, "atmega32u4");
    avr_t *avr = mcu->avr = create_core(kind, clock_hz, !models_usb);
    mcu->family = part_family(kind);

    ports_connect(&mcu->ports, avr, mcu->family);
    pin_interrupts_connect(&mcu->pin_interrupts, &mcu->ports);
    FOR_EACH_UNIT (avr_timer_t, unit, avr, "timer")
        timer_connect(&mcu->timers[mcu->timer_count++], unit, &mcu->ports);
    adc_connect(&mcu->adc, &mcu->ports, mcu->family);
    connect_serial_ports(mcu);
    if (models_usb)
        usb_connect(&mcu->usb, avr);
    register_watch(avr, mcu->family->usi_control, on_usi_control, mcu);
    FOR_EACH_UNIT (avr_watchdog_t, unit, avr, "watchdog")
        interrupt_on_cleared(&unit->watchdog, on_watchdog_interrupt, unit);

    interrupts_connect(&mcu->interrupts, avr);
    core_disturb_on_writes(avr);
}

/* Idle, which is 0, stops no timer. The modes with SM0 set keep the one that can have a crystal. */
static bool stops_timer(const struct mcu *mcu, uint8_t mode, const struct timer *timer)
{
    uint8_t sm0 = mcu->family->sleep.adc_noise_reduction;
    if (!(mode & sm0) || !timer->unit->as2.reg)
        return mode != 0;
    return !avr_regbit_get(mcu->avr, timer->unit->as2) &&
           (mode == sm0 || !mcu->family->power_save_needs_no_crystal);
}

static void set_timers_asleep(struct mcu *mcu, uint8_t mode)
{
    for (struct timer *timer = mcu->timers; timer < mcu->timers + mcu->timer_count; timer++)
        if (timer->is_asleep != stops_timer(mcu, mode, timer))
            timer_set_asleep(timer, !timer->is_asleep);
}

bool mcu_fall_asleep(struct mcu *mcu)
{
    uint8_t control = mcu->avr->data[mcu->family->sleep.address];
    uint8_t mode = control & mcu->family->sleep.mode;
    if (!(control & mcu->family->sleep.enable))
        return false;
    set_timers_asleep(mcu, mode);
    if (mode == mcu->family->sleep.adc_noise_reduction)
        adc_start(&mcu->adc);
    return true;
}

void mcu_wake(struct mcu *mcu)
{
    set_timers_asleep(mcu, 0);
}

void mcu_type(struct mcu *mcu, struct terminal *terminal, const uint8_t *bytes, size_t count)
{
    memcpy(array_grow(&terminal->typed, count, 1), bytes, count);
    for (struct usart *usart = mcu->usarts; usart < mcu->usarts + MAX_USARTS; usart++)
        if (&usart->terminal == terminal)
            usart_listen(usart);
}

bool mcu_is_shifting(const struct mcu *mcu)
{
    for (size_t i = 0; i < MASTER_COUNT; i++)
        if (mcu->masters[i]->busy)
            return true;
    return false;
}
