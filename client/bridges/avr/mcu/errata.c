#include "errata.h"

#include <avr_adc.h>
#include <avr_extint.h>
#include <avr_ioport.h>
#include <avr_timer.h>
#include <stdlib.h>

#include "array.h"
#include "core.h"
#include "part.h"

static avr_regbit_t bit(unsigned address, unsigned number)
{
    return (avr_regbit_t)AVR_IO_REGBIT(address & 0x1FF, number & 7);
}

static avr_timer_t *timer_named(avr_t *avr, char name)
{
    FOR_EACH_UNIT (avr_timer_t, timer, avr, "timer")
        if (timer->name == name)
            return timer;
    abort();
}

static avr_ioport_t *port_named(avr_t *avr, char name)
{
    FOR_EACH_UNIT (avr_ioport_t, port, avr, "port")
        if (port->name == name)
            return port;
    abort();
}

static avr_regbit_t pin(avr_t *avr, const char *name)
{
    return bit(port_named(avr, name[1])->r_port, name[2] - '0');
}

static void add_vector(avr_t *avr, avr_int_vector_t *vector, int number, avr_regbit_t enable,
                       avr_regbit_t flag)
{
    *vector = (avr_int_vector_t){.vector = (uint8_t)number, .enable = enable, .raised = flag};
    avr_register_vector(avr, vector);
}

/* Its registers, bits and vector come next after those of the channel before. */
static void add_channel(avr_t *avr, avr_timer_t *timer, size_t channel)
{
    const avr_timer_comp_t *before = &timer->comp[channel - 1];
    avr_timer_comp_t *added = &timer->comp[channel];
    avr_regbit_t enable = before->interrupt.enable, flag = before->interrupt.raised;
    added->r_ocr = (avr_io_addr_t)(before->r_ocr + (before->r_ocrh ? 2 : 1));
    added->r_ocrh = (avr_io_addr_t)(before->r_ocrh ? before->r_ocrh + 2 : 0);
    added->com = before->com;
    added->com.bit -= 2;
    enable.bit++;
    flag.bit++;
    add_vector(avr, &added->interrupt, before->interrupt.vector + 1, enable, flag);
}

static avr_timer_t *add_timer(avr_t *avr, avr_timer_t description)
{
    avr_timer_t *timer = must(malloc(sizeof *timer));
    *timer = description;
    timer->io.kind = "timer";
    avr_register_io(avr, &timer->io);
    return timer;
}

/* Timers 4 and 5 of the ATmega1281 and its kin, which have no pins. */
static void add_wide_timer(avr_t *avr, unsigned number, avr_io_addr_t base, int first_vector)
{
    unsigned control = base + 1, mask = 0x6E + number, flags = 0x35 + number;
    avr_timer_t *timer = add_timer(
        avr, (avr_timer_t){.name = (char)('0' + number),
                           .disabled = bit(0x65, number),
                           .r_tcnt = base + 4,
                           .r_tcnth = base + 5,
                           .r_icr = base + 6,
                           .r_icrh = base + 7,
                           .wgm = {bit(base, 0), bit(base, 1), bit(control, 3), bit(control, 4)},
                           .cs = {bit(control, 0), bit(control, 1), bit(control, 2)},
                           .cs_div = {0, 0, 3, 6, 8, 10},
                           .comp = {{.r_ocr = base + 8, .r_ocrh = base + 9}}});
    add_vector(avr, &timer->icr, first_vector, bit(mask, 5), bit(flags, 5));
    add_vector(avr, &timer->comp[0].interrupt, first_vector + 1, bit(mask, 1), bit(flags, 1));
    add_channel(avr, timer, 1);
    add_channel(avr, timer, 2);
    add_vector(avr, &timer->overflow, first_vector + 4, bit(mask, 0), bit(flags, 0));
}

/* ---- Part by part ---- */

static void mend_mega8(avr_t *avr)
{
    timer_named(avr, '2')->cs_div[3] = 5;
}

static void mend_mega32(avr_t *avr)
{
    avr_timer_t *timer = timer_named(avr, '0');
    timer->wgm[0] = bit(0x53, 6);
    timer->wgm[1] = bit(0x53, 3);
}

static void mend_mega644(avr_t *avr)
{
    avr_extint_t *interrupts = core_unit(avr->io_port, "extint");
    interrupts->eint[2].port_pin = 2;
}

static void mend_mega1281(avr_t *avr)
{
    add_channel(avr, timer_named(avr, '2'), 1);
    add_wide_timer(avr, 4, 0xA0, 41);
    add_wide_timer(avr, 5, 0x120, 46);
}

static void mend_mega1280(avr_t *avr)
{
    add_channel(avr, timer_named(avr, '2'), 1);
    timer_named(avr, '2')->comp[1].com_pin = pin(avr, "PH6");
}

static void mend_mega2560(avr_t *avr)
{
    timer_named(avr, '1')->ext_clock_pin = pin(avr, "PD6");
    avr_ioport_t *port = port_named(avr, 'K');
    port->r_pcint = 0x6D;
    add_vector(avr, &port->pcint, 11, bit(0x68, 2), bit(0x3B, 2));
}

/* A high-speed timer has four clock-select bits. Its `wgm` is WGM40 or CTC1 and then each PWMnx,
 * and OCRnC, which is its TOP, stands as the capture register. */
static void add_high_speed_timer(avr_t *avr)
{
    enum { HIGH = 0xBF, MASK = 0x72, FLAGS = 0x39 };
    avr_timer_t *timer = add_timer(
        avr, (avr_timer_t){.name = '4',
                           .disabled = bit(0x65, 4),
                           .r_tcnt = 0xBE,
                           .r_tcnth = HIGH,
                           .r_icr = 0xD1,
                           .wgm = {bit(0xC3, 0), bit(0xC0, 1), bit(0xC0, 0), bit(0xC2, 0)},
                           .cs = {bit(0xC1, 0), bit(0xC1, 1), bit(0xC1, 2), bit(0xC1, 3)},
                           .comp = {{.r_ocr = 0xCF}, {.r_ocr = 0xD0}, {.r_ocr = 0xD2}}});
    add_vector(avr, &timer->comp[0].interrupt, 38, bit(MASK, 6), bit(FLAGS, 6));
    add_vector(avr, &timer->comp[1].interrupt, 39, bit(MASK, 5), bit(FLAGS, 5));
    add_vector(avr, &timer->comp[2].interrupt, 40, bit(MASK, 7), bit(FLAGS, 7));
    add_vector(avr, &timer->overflow, 41, bit(MASK, 2), bit(FLAGS, 2));
}

static void mend_mega32u4(avr_t *avr)
{
    avr_timer_t *timer1 = timer_named(avr, '1'), *timer3 = timer_named(avr, '3');
    timer_named(avr, '0')->ext_clock_pin = pin(avr, "PD7");
    timer1->ext_clock_pin = pin(avr, "PD6");
    add_channel(avr, timer1, 2);
    timer1->comp[2].com_pin = pin(avr, "PB7");
    add_channel(avr, timer3, 2);
    timer3->comp[1].com_pin.reg = 0;
    add_high_speed_timer(avr);
}

static void mend_usb162(avr_t *avr)
{
    avr_timer_t *timer0 = timer_named(avr, '0'), *timer1 = timer_named(avr, '1');
    add_channel(avr, timer1, 2);
    timer0->comp[0].com_pin = timer1->comp[2].com_pin = pin(avr, "PB7");
    timer0->comp[1].com_pin = pin(avr, "PD0");
    timer1->comp[0].com_pin = pin(avr, "PC6");
    timer1->comp[1].com_pin = pin(avr, "PC5");
    timer1->icp = pin(avr, "PC7");
}

static void mend_tiny13(avr_t *avr)
{
    avr_timer_t *timer = timer_named(avr, '0');
    timer->ext_clock_pin = pin(avr, "PB2");
    timer->comp[0].com = (avr_regbit_t)AVR_IO_REGBITS(0x4F, 6, 3);
    timer->comp[1].com = (avr_regbit_t)AVR_IO_REGBITS(0x4F, 4, 3);
    timer->comp[0].com_pin = pin(avr, "PB0");
    timer->comp[1].com_pin = pin(avr, "PB1");
    avr->ioend = 0x5F;
}

static void mend_tiny2313(avr_t *avr)
{
    timer_named(avr, '1')->comp[1].com.bit = 4;
}

static void mend_tiny84(avr_t *avr)
{
    avr_timer_t *timer0 = timer_named(avr, '0'), *timer1 = timer_named(avr, '1');
    timer0->comp[0].com_pin = pin(avr, "PB2");
    timer0->comp[1].com_pin = timer1->icp = pin(avr, "PA7");
    timer1->comp[0].com_pin = pin(avr, "PA6");
    timer1->comp[1].com_pin = pin(avr, "PA5");
}

/* simavr gives it the ATtiny85's. */
static void mend_tiny84_adc(avr_t *avr)
{
    avr_adc_t *adc = core_unit(avr->io_port, "adc");
    adc->adlar = bit(adc->r_adcsrb, 4);
    adc->mux[4] = bit(adc->r_admux, 4);
    adc->mux[5] = bit(adc->r_admux, 5);
    for (unsigned i = 0; i < 16; i++)
        adc->muxmode[i] = i < 8 ? (avr_adc_mux_t)AVR_ADC_SINGLE(i & 7) : (avr_adc_mux_t){0};
    adc->muxmode[33] = (avr_adc_mux_t)AVR_ADC_REF(1100);
    adc->muxmode[34] = (avr_adc_mux_t)AVR_ADC_TEMP();
}

static void mend_tiny85(avr_t *avr)
{
    timer_named(avr, '0')->ext_clock_pin = pin(avr, "PB2");
    avr_timer_t *timer = timer_named(avr, '1');
    timer->wgm[0] = bit(0x50, 7);
    timer->wgm[1] = bit(0x50, 6);
    timer->wgm[2] = bit(0x4C, 6);
    timer->r_icr = timer->comp[2].r_ocr;
    timer->comp[2].r_ocr = 0;
}

void errata_apply(avr_t *avr, const avr_kind_t *kind)
{
    static const struct {
        const char *parts;
        void (*mend)(avr_t *);
    } errata[] = {
        {"atmega8 atmega16 atmega32", mend_mega8},
        {"atmega16 atmega32", mend_mega32},
        {"atmega164 atmega324 atmega324a atmega644 atmega1284", mend_mega644},
        {"atmega1281 atmega128rfa1 atmega128rfr2", mend_mega1281},
        {"atmega1280", mend_mega1280},
        {"atmega1280 atmega2560", mend_mega2560},
        {"atmega32u4", mend_mega32u4},
        {"at90usb162", mend_usb162},
        {"attiny13", mend_tiny13},
        {"attiny2313 attiny2313a attiny4313", mend_tiny2313},
        {"attiny24 attiny44 attiny84", mend_tiny84},
        {"attiny24 attiny44 attiny84", mend_tiny84_adc},
        {"attiny25 attiny45 attiny85", mend_tiny85},
    };
    for (size_t i = 0; i < COUNT_OF(errata); i++)
        if (part_is_among(kind, errata[i].parts))
            errata[i].mend(avr);
}
