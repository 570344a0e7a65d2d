#include "part.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "message.h"
#include "spelling.h"

/* simavr exports its table, but declares it in a header that only compiles in its own tree. */
extern avr_kind_t *avr_kind[];

enum { MAX_NAMES = sizeof(avr_kind_t){0}.names / sizeof(char *) };

#define SMCR                                                                                       \
    .sleep = {0x53, 0x01, 0x0E, 0x02}, .power_save_needs_no_crystal = true,                        \
    .pull_up_disable = AVR_IO_REGBIT(0x55, 4)
#define TINY .sleep = {0x55, 0x20, 0x18, 0x08}, .pull_up_disable = AVR_IO_REGBIT(0x55, 6)
#define TINY_2313 .sleep = {0x55, 0x20, 0x50, 0x00}, .pull_up_disable = AVR_IO_REGBIT(0x55, 7)
#define PORT_A "PA0 PA1 PA2 PA3 PA4 PA5 PA6 PA7"
#define PORT_F "PF0 PF1 PF2 PF3 PF4 PF5 PF6 PF7"

/* From the datasheets' register summaries and tables of alternate port functions. The ATmega16M1 is
 * left out, because simavr crashes while it sets one up. */
static const struct family families[] = {
    {"atmega8", "PB5 PB3 PB4", .adc_pins = "PC0 PC1 PC2 PC3 PC4 PC5 --- ---",
     .sleep = {0x55, 0x80, 0x70, 0x10}, .pull_up_disable = AVR_IO_REGBIT(0x50, 2)},
    {"atmega16", "PB7 PB5 PB6", .adc_pins = PORT_A, .sleep = {0x55, 0x40, 0xB0, 0x10},
     .pull_up_disable = AVR_IO_REGBIT(0x50, 2)},
    {"atmega32", "PB7 PB5 PB6", .adc_pins = PORT_A, .sleep = {0x55, 0x80, 0x70, 0x10},
     .pull_up_disable = AVR_IO_REGBIT(0x50, 2)},
    {"atmega128", "PB1 PB2 PB3", .adc_pins = PORT_F, .sleep = {0x55, 0x20, 0x1C, 0x08},
     .pull_up_disable = AVR_IO_REGBIT(0x40, 2)},
    {"atmega48 atmega88 atmega168 atmega328", "PB5 PB3 PB4", .usart_pins = {"PD4 PD1 PD0"},
     .adc_pins = "PC0 PC1 PC2 PC3 PC4 PC5 --- ---", SMCR},
    {"atmega164 atmega324 atmega324a atmega644 atmega1284", "PB7 PB5 PB6",
     .usart_pins = {"PB0 PD1 PD0", "PD4 PD3 PD2"}, .adc_pins = PORT_A, SMCR},
    {"atmega1280 atmega2560", "PB1 PB2 PB3",
     .usart_pins = {"PE2 PE1 PE0", "PD5 PD3 PD2", "PH2 PH1 PH0", "PJ2 PJ1 PJ0"},
     .adc_pins = PORT_F " PK0 PK1 PK2 PK3 PK4 PK5 PK6 PK7", SMCR},
    {"atmega1281 atmega128rfa1 atmega128rfr2", "PB1 PB2 PB3",
     .usart_pins = {"PE2 PE1 PE0", "PD5 PD3 PD2"}, .adc_pins = PORT_F, SMCR},
    {"atmega169p", "PB1 PB2 PB3", .adc_pins = PORT_F, SMCR, .usi_control = 0xB8},
    {"atmega32u4", "PB1 PB2 PB3", .usart_pins = {[1] = "PD5 PD3 PD2"},
     .adc_pins = "PF0 PF1 --- --- PF4 PF5 PF6 PF7 PD4 PD6 PD7 PB4 PB5 PB6", SMCR},
    {"at90usb162", "PB1 PB2 PB3", .usart_pins = {[1] = "PD5 PD3 PD2"}, SMCR},
    {"attiny13", .adc_pins = "PB5 PB2 PB4 PB3", TINY},
    {"attiny25 attiny45 attiny85", .adc_pins = "PB5 PB2 PB4 PB3", TINY, .usi_control = 0x2D},
    {"attiny24 attiny44 attiny84", .adc_pins = PORT_A, TINY, .usi_control = 0x2D},
    {"attiny2313", TINY_2313, .usi_control = 0x2D},
    {"attiny2313a attiny4313", .usart_pins = {"PD2 PD1 PD0"}, TINY_2313, .usi_control = 0x2D},
};

static bool is_named(const avr_kind_t *kind, const char *name, size_t length)
{
    for (size_t i = 0; i < MAX_NAMES && kind->names[i]; i++)
        if (strncasecmp(kind->names[i], name, length) == 0 && !kind->names[i][length])
            return true;
    return false;
}

bool part_is_among(const avr_kind_t *kind, const char *names)
{
    for (size_t length; *(names += strspn(names, " ")); names += length) {
        length = strcspn(names, " ");
        if (is_named(kind, names, length))
            return true;
    }
    return false;
}

const struct family *part_family(const avr_kind_t *kind)
{
    for (size_t i = 0; i < ARRAY_SIZE(families); i++)
        if (part_is_among(kind, families[i].parts))
            return &families[i];
    return NULL;
}

static const avr_kind_t *find_exactly(const char *name, size_t length)
{
    for (avr_kind_t **kind = avr_kind; *kind; kind++)
        if (is_named(*kind, name, length) && part_family(*kind))
            return *kind;
    return NULL;
}

/* A last A marks a newer die, and an L or V a lower voltage. */
const avr_kind_t *part_find(const char *name)
{
    size_t length = strlen(name);
    const avr_kind_t *kind = find_exactly(name, length);
    if (!kind && length > 0 && strchr("alv", tolower((uint8_t)name[length - 1])))
        kind = find_exactly(name, length - 1);
    return kind;
}

void part_refuse(const char *name)
{
    struct spelling spelling = {.typed = name};
    char list[2048] = "";
    for (avr_kind_t **kind = avr_kind; *kind; kind++) {
        for (size_t i = 0; i < MAX_NAMES && (*kind)->names[i] && part_family(*kind); i++) {
            size_t length = strlen(list);
            snprintf(list + length, sizeof list - length, " %s", (*kind)->names[i]);
            spelling_offer(&spelling, (*kind)->names[i]);
        }
    }
    message_error("simavr cannot run the part '%s'%s", name, spelling_hint(&spelling, ""));
    message_note("with or without a last A, L or V, --mcu takes:%s", list);
}
