/* The analog-to-digital converter: an ideal one, which samples as a conversion starts. */
#ifndef VTFT_AVR_ADC_H
#define VTFT_AVR_ADC_H

#include <avr_adc.h>

#include "ports.h"

enum { ADC_CHANNEL_COUNT = 16 };

struct adc {
    avr_adc_t *unit; /* NULL if the part has none */
    struct ports *ports;
    struct pin channels[ADC_CHANNEL_COUNT];
    double reference_volts; /* on AREF; NAN ties it to the supply */
    bool has_converted;     /* since it was enabled */
    unsigned sample;
};

void adc_connect(struct adc *adc, struct ports *ports, const struct family *family);

/* Does nothing if it is disabled or busy. */
void adc_start(struct adc *adc);

#endif
