/* Where simavr's descriptions of the parts differ from their datasheets. */
#ifndef VTFT_AVR_ERRATA_H
#define VTFT_AVR_ERRATA_H

#include <sim_avr.h>

void errata_apply(avr_t *avr, const avr_kind_t *kind);

#endif
