#include "part.h"

#include <string.h>
#include <strings.h>

#include "message.h"
#include "spelling.h"

/* simavr exports its table, but declares it in a header that only compiles in its own tree. */
extern avr_kind_t *avr_kind[];

enum { MAX_NAMES = sizeof(avr_kind_t){0}.names / sizeof(char *) };

/* simavr 1.6 crashes while it sets up an atmega16m1, so that part goes by no name. */
static bool has_name(const avr_kind_t *kind, size_t index)
{
    return index < MAX_NAMES && kind->names[index] && strcmp(kind->names[0], "atmega16m1") != 0;
}

const avr_kind_t *part_find(const char *name)
{
    for (avr_kind_t **kind = avr_kind; *kind; kind++)
        for (size_t i = 0; has_name(*kind, i); i++)
            if (strcasecmp((*kind)->names[i], name) == 0)
                return *kind;
    return NULL;
}

void part_refuse(const char *name)
{
    struct spelling spelling = {.typed = name};
    char list[2048] = "";
    for (avr_kind_t **kind = avr_kind; *kind; kind++) {
        for (size_t i = 0; has_name(*kind, i); i++) {
            size_t length = strlen(list);
            snprintf(list + length, sizeof list - length, " %s", (*kind)->names[i]);
            spelling_offer(&spelling, (*kind)->names[i]);
        }
    }
    message_error("simavr cannot run the part '%s'%s", name, spelling_hint(&spelling, ""));
    message_note("--mcu takes:%s", list);
}

/* From the datasheets' tables of alternate port functions: simavr does not know these pins. */
struct spi_pins part_spi_pins(const avr_kind_t *kind)
{
    static const struct {
        struct spi_pins pins;
        const char *parts[10];
    } families[] = {
        {{"PB5", "PB3", "PB4"}, {"atmega8", "atmega48", "atmega88", "atmega168", "atmega328"}},
        {{"PB7", "PB5", "PB6"},
         {"atmega16", "atmega32", "atmega164", "atmega324", "atmega324a", "atmega644",
          "atmega1284"}},
        {{"PB1", "PB2", "PB3"},
         {"atmega128", "atmega1280", "atmega1281", "atmega128rfa1", "atmega128rfr2", "atmega169p",
          "atmega2560", "atmega32u4", "at90usb162"}},
    };
    for (size_t i = 0; i < ARRAY_SIZE(families); i++)
        for (const char *const *part = families[i].parts; *part; part++)
            if (part_find(*part) == kind)
                return families[i].pins;
    return (struct spi_pins){0};
}

void *part_peripheral(avr_io_t *io, const char *kind)
{
    while (io && strcmp(io->kind, kind) != 0)
        io = io->next;
    return io;
}
