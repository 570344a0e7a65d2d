#include "pin_names.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#define UNO_PINS "PD0 PD1 PD2 PD3 PD4 PD5 PD6 PD7 PB0 PB1 PB2 PB3 PB4 PB5 PC0 PC1 PC2 PC3 PC4 PC5"

static const struct arduino arduinos[] = {
    {"uno", "atmega328p", 16000000, 14, 6, UNO_PINS},
    {"nano", "atmega328p", 16000000, 14, 8, UNO_PINS},
    {"mega", "atmega2560", 16000000, 54, 16,
     "PE0 PE1 PE4 PE5 PG5 PE3 PH3 PH4 PH5 PH6 PB4 PB5 PB6 PB7 PJ1 PJ0 PH1 PH0 PD3 PD2 "
     "PD1 PD0 PA0 PA1 PA2 PA3 PA4 PA5 PA6 PA7 PC7 PC6 PC5 PC4 PC3 PC2 PC1 PC0 PD7 PG2 "
     "PG1 PG0 PL7 PL6 PL5 PL4 PL3 PL2 PL1 PL0 PB3 PB2 PB1 PB0 PF0 PF1 PF2 PF3 PF4 PF5 "
     "PF6 PF7 PK0 PK1 PK2 PK3 PK4 PK5 PK6 PK7"},
    {"leonardo", "atmega32u4", 16000000, 18, 12,
     "PD2 PD3 PD1 PD0 PD4 PC6 PD7 PE6 PB4 PB5 PB6 PB7 PD6 PC7 PB3 PB1 PB2 PB0 PF7 PF6 "
     "PF5 PF4 PF1 PF0 PD4 PD7 PB4 PB5 PB6 PD6 PD5"},
};

const char *take_arduino(const char *text, void *member)
{
    for (size_t i = 0; i < COUNT_OF(arduinos); i++) {
        if (strcasecmp(text, arduinos[i].name) == 0) {
            *(const struct arduino **)member = &arduinos[i];
            return NULL;
        }
    }
    return "is not uno, nano, mega or leonardo; for another board, give --mcu and --clock";
}

static unsigned pin_count(const struct arduino *arduino)
{
    return (unsigned)(strlen(arduino->pins) + 1) / 4;
}

static struct pin numbered(const struct pin_names *names, unsigned number)
{
    return ports_pin_in_list(&names->mcu->ports, names->arduino->pins, number);
}

/* True if `name` is the prefix and then a number. */
static bool has_number(const char *name, const char *prefix, unsigned *number)
{
    size_t length = strlen(prefix);
    if (strncmp(name, prefix, length) != 0 || !isdigit((uint8_t)name[length]))
        return false;
    char *end;
    *number = (unsigned)strtoul(name + length, &end, 10);
    return !*end;
}

/* The Nano's last two are only the ADC's. */
static struct pin analog(const struct pin_names *names, unsigned number)
{
    if (number >= names->arduino->analog_count)
        return (struct pin){0};
    struct pin pin = numbered(names, names->arduino->first_analog + number);
    return pin.port ? pin : names->mcu->adc.channels[number];
}

static struct pin on_port(struct ports *ports, const char *name)
{
    name += strncmp(name, "PORT", 4) == 0 ? 4 : *name == 'P';
    if (strlen(name) == 2)
        return ports_pin(ports, name[0], (unsigned)(name[1] - '0'));
    struct port *port = strlen(name) == 1 ? ports_pin(ports, name[0], 0).port : NULL;
    return (struct pin){port, port ? 0xFF : 0};
}

struct pin pins_named(const struct pin_names *names, const char *text, size_t length)
{
    char name[8] = "";
    for (size_t i = 0; i < length && length < sizeof name; i++)
        name[i] = (char)toupper((uint8_t)text[i]);

    unsigned number;
    if (has_number(name, "ADC", &number) && number < ADC_CHANNEL_COUNT)
        return names->mcu->adc.channels[number];
    if (names->arduino && (has_number(name, "", &number) || has_number(name, "D", &number)))
        return numbered(names, number);
    if (names->arduino && has_number(name, "A", &number))
        return analog(names, number);
    return on_port(&names->mcu->ports, name);
}

const char *pin_name(const struct pin_names *names, struct pin pin, char text[PIN_NAME_SIZE])
{
    const struct arduino *arduino = names->arduino;
    for (unsigned number = 0; arduino && number < pin_count(arduino); number++) {
        if (!pin_equals(numbered(names, number), pin))
            continue;
        unsigned channel = number - arduino->first_analog;
        bool is_analog = channel < arduino->analog_count;
        snprintf(text, PIN_NAME_SIZE, "%s%u", is_analog ? "A" : "", is_analog ? channel : number);
        return text;
    }
    snprintf(text, PIN_NAME_SIZE, "P%c%d", pin.port->unit->name, __builtin_ctz(pin.mask));
    return text;
}

const char *pin_names_hint(const struct pin_names *names, char text[PIN_HINT_SIZE])
{
    const struct arduino *arduino = names->arduino;
    if (arduino) {
        snprintf(text, PIN_HINT_SIZE, "the %s has 0 to %u and A0 to A%u", arduino->name,
                 pin_count(arduino) - 1, arduino->analog_count - 1);
        return text;
    }
    int length =
        snprintf(text, PIN_HINT_SIZE, "without --arduino, pins are named like PB2, on the ports");
    for (int i = 0; i < PORT_COUNT; i++)
        if (names->mcu->ports.each[i].unit)
            length += snprintf(text + length, PIN_HINT_SIZE - length, " %c", 'A' + i);
    return text;
}
