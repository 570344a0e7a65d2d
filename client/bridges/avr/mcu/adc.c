#include "adc.h"

#include <math.h>
#include <string.h>

#include "interrupts.h"

/* ADCSRA is the same on every part, though some call ADATE ADFR. */
enum { ADEN = 0x80, ADSC = 0x40, ADATE = 0x20, ADIF = 0x10, ADPS = 0x07 };

static uint8_t *control(const struct adc *adc)
{
    return &adc->ports->avr->data[adc->unit->r_adcsra];
}

static double reference_volts(const struct adc *adc)
{
    avr_adc_t *unit = adc->unit;
    unsigned choice = avr_regbit_get_array(unit->io.avr, unit->ref, ARRAY_SIZE(unit->ref));
    unsigned source = choice < ARRAY_SIZE(unit->ref_values) ? unit->ref_values[choice] : 2560;
    if (source > ADC_VREF_AVCC)
        return source / 1000.0;
    bool external = source == ADC_VREF_AREF && !isnan(adc->reference_volts);
    return fmin(external ? adc->reference_volts : INFINITY, adc->ports->supply_volts);
}

static double input_volts(const struct adc *adc, avr_adc_mux_t input)
{
    switch (input.kind) {
    case ADC_MUX_SINGLE:
        return pin_volts(adc->channels[input.src]);
    case ADC_MUX_DIFF:
        return (pin_volts(adc->channels[input.src]) - pin_volts(adc->channels[input.diff])) *
               input.gain;
    case ADC_MUX_REF:
        return input.src / 1000.0;
    case ADC_MUX_TEMP:
        return 0.314; /* the ATmega328P's typical figure at 25 °C */
    default:
        return 0;
    }
}

static unsigned convert(const struct adc *adc)
{
    avr_adc_t *unit = adc->unit;
    avr_adc_mux_t input =
        unit->muxmode[avr_regbit_get_array(unit->io.avr, unit->mux, ARRAY_SIZE(unit->mux))];
    /* Differences are signed, except where BIN can choose and is clear. */
    bool is_signed =
        input.kind == ADC_MUX_DIFF && (!unit->bin.reg || avr_regbit_get(unit->io.avr, unit->bin));
    double scale = is_signed ? 512 : 1024;
    double code = floor(input_volts(adc, input) * scale / reference_volts(adc));
    return (unsigned)(int)fmin(fmax(code, is_signed ? -scale : 0), scale - 1) & 0x3FF;
}

/* Returns the cycles that the conversion takes. */
static avr_cycle_count_t begin(struct adc *adc)
{
    unsigned prescaler_bits = *control(adc) & ADPS, clocks = adc->has_converted ? 13 : 25;
    adc->sample = convert(adc);
    adc->has_converted = true;
    *control(adc) |= ADSC;
    return clocks << (prescaler_bits ? prescaler_bits : 1);
}

static avr_cycle_count_t on_converted(avr_t *avr, avr_cycle_count_t when, void *context)
{
    struct adc *adc = context;
    avr_adc_t *unit = adc->unit;
    unsigned result = adc->sample << (avr_regbit_get(avr, unit->adlar) ? 6 : 0);
    avr->data[unit->r_adcl] = (uint8_t)result;
    avr->data[unit->r_adch] = (uint8_t)(result >> 8);
    *control(adc) &= (uint8_t)~ADSC;
    interrupt_flag(avr, &unit->adc, true);

    bool runs_freely =
        (*control(adc) & ADATE) && !avr_regbit_get_array(avr, unit->adts, ARRAY_SIZE(unit->adts));
    return runs_freely ? when + begin(adc) : 0;
}

void adc_start(struct adc *adc)
{
    if (adc->unit && (*control(adc) & (ADEN | ADSC)) == ADEN)
        avr_cycle_timer_register(adc->ports->avr, begin(adc), on_converted, adc);
}

static void on_control_write(avr_t *avr, avr_io_addr_t address, uint8_t value, void *context)
{
    struct adc *adc = context;
    if (!(*control(adc) & ADEN))
        adc->has_converted = false;
    avr->data[address] = overlay(value, ADSC | ADIF, avr->data[address]);
    if (value & ADIF)
        interrupt_flag(avr, &adc->unit->adc, false);
    if (!(value & ADEN)) {
        avr_cycle_timer_cancel(avr, on_converted, adc);
        *control(adc) &= (uint8_t)~ADSC;
    }
    if (value & ADSC)
        adc_start(adc);
}

void adc_connect(struct adc *adc, struct ports *ports, const struct family *family)
{
    *adc = (struct adc){core_unit(ports->avr->io_port, "adc"), ports, .reference_volts = NAN};
    if (!adc->unit)
        return;
    for (size_t i = 0; 4 * i < strlen(family->adc_pins); i++) {
        struct pin pin = ports_pin_in_list(ports, family->adc_pins, i);
        adc->channels[i] = pin.port ? pin : (struct pin){&ports->analog_only, (uint8_t)(1 << i)};
    }
    register_serve(ports->avr, adc->unit->r_adcsra, NULL, on_control_write, adc);
}
