#include "wiring.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "calls.h"
#include "quantity.h"

/* Moves past `prefix` if it is there, and then a decimal number under `limit`. */
static bool read_number(const char **text, const char *prefix, unsigned limit, unsigned *number)
{
    if (strncasecmp(*text, prefix, strlen(prefix)) == 0)
        *text += strlen(prefix);
    if (!isdigit((unsigned char)**text))
        return false;
    char *end;
    unsigned long value = strtoul(*text, &end, 10);
    *text = end;
    *number = (unsigned)value;
    return value < limit;
}

static const char *past_dev(const char *text)
{
    return strncmp(text, "/dev/", strlen("/dev/")) == 0 ? text + strlen("/dev/") : text;
}

static const char *take_line(const char *text, void *member)
{
    return read_number(&text, "GPIO", LINES_MAX, member) && !*text
               ? NULL
               : "is not a line's number on its GPIO chip, from 0 to 511, such as 24 or GPIO24";
}

static const char *take_chip(const char *text, void *member)
{
    text = past_dev(text);
    return read_number(&text, "gpiochip", 256, member) && !*text
               ? NULL
               : "is not a GPIO chip, such as /dev/gpiochip4";
}

static const char *take_spi(const char *text, void *member)
{
    struct spi_address *address = member;
    text = past_dev(text);
    return read_number(&text, "spidev", 32768, &address->bus) && *text == '.' &&
                   read_number(&text, ".", 256, &address->select) && !*text
               ? NULL
               : "is not an SPI device, such as /dev/spidev0.1";
}

static const char *take_bufsiz(const char *text, void *member)
{
    uint64_t size;
    if (parse_number(text, &size) || size == 0 || size > TRANSFER_SIZE_MAX)
        return "is not a number of bytes from 1 to 131072";
    *(unsigned *)member = (unsigned)size;
    return NULL;
}

const struct flag wiring_flags[] = {
    {"dc", "LINE", "the GPIO line of D/C, such as 24", take_line, offsetof(struct wiring, dc), 0},
    {"reset", "LINE", "the line of reset", take_line, offsetof(struct wiring, reset), 0},
    {"cs", "LINE", "the line of chip select, if the program drives it itself", take_line,
     offsetof(struct wiring, cs), 0},
    {"spi", "DEVICE", "where the display is: /dev/spidev0.0", take_spi,
     offsetof(struct wiring, spi), 0},
    {"gpio", "DEVICE", "the chip that has the lines: /dev/gpiochip0", take_chip,
     offsetof(struct wiring, chip), 0},
    {"bufsiz", "BYTES", "the most that spidev takes at once: 4096", take_bufsiz,
     offsetof(struct wiring, transfer_max), 0},
    {0},
};

static bool differ(const char *flags, unsigned a, unsigned b)
{
    if (a != b || a == NO_LINE)
        return true;
    message_error("%s both name line %u", flags, a);
    return false;
}

bool wiring_is_sound(const struct wiring *wiring)
{
    return differ("--dc and --reset", wiring->dc, wiring->reset) &&
           differ("--dc and --cs", wiring->dc, wiring->cs) &&
           differ("--reset and --cs", wiring->reset, wiring->cs);
}

bool wiring_fit(struct wiring *wiring, const vtft_board *board)
{
    bool has_dc = board->has_commands && !board->three_wire;
    if (!board->has_spi) {
        message_error("the board '%s' is not on SPI: use one with bus=spi, such as --board "
                      "st7789-240x240 or --board 'hd66773r bus=spi'",
                      board->spec);
        return false;
    }
    if (has_dc && wiring->dc == NO_LINE) {
        message_error("--dc is missing: the GPIO line of the %s's D/C pin, such as 24",
                      board->name);
        return false;
    }
    if (!has_dc)
        wiring->dc = NO_LINE;
    return true;
}

unsigned wiring_line_count(const struct wiring *wiring)
{
    enum { PI_LINES = 58 };
    const unsigned lines[] = {wiring->dc, wiring->reset, wiring->cs};
    for (size_t i = 0; i < sizeof lines / sizeof *lines; i++)
        if (lines[i] >= PI_LINES && lines[i] != NO_LINE)
            return LINES_MAX;
    return PI_LINES;
}
