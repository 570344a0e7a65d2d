#include "trial.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "convert.h"

bool looks_like_vcd(const uint8_t *data, size_t size)
{
    size_t at = 0;
    while (at < size && (data[at] == '\0' || data[at] >= 0x80 || isspace(data[at])))
        at++;
    return at < size && data[at] == '$';
}

static bool starts_with_command(const char *line)
{
    static const char *const commands[] = {"#",          "wait ", "spi ",      "select ",
                                           "shift ",     "bus ",  "bus-read ", "pin RESET ",
                                           "spi-clock ", "cmd ",  "bytes ",    "query "};
    for (size_t i = 0; i < sizeof commands / sizeof *commands; i++)
        if (strncmp(line, commands[i], strlen(commands[i])) == 0)
            return true;
    return false;
}

/* One board line, and then short lines of traffic. */
static void check_script(char *script)
{
    char *rest;
    strtok_r(script, "\n", &rest);
    if (strncmp(strtok_r(NULL, "\n", &rest), "board ", 6) != 0)
        abort();
    for (const char *line; (line = strtok_r(NULL, "\n", &rest));)
        if (!starts_with_command(line) || strlen(line) > 200)
            abort();
}

static void try_bus(const struct wire_names *names, const uint8_t *data, size_t size)
{
    char *script;
    size_t length;
    FILE *out = open_memstream(&script, &length);
    FILE *in = fmemopen((void *)data, size, "rb");
    bool converted = convert(&(struct conversion){.path = "capture", .names = *names}, in, out);
    fclose(in);
    fclose(out);
    if (converted)
        check_script(script);
    free(script);
}

void try_every_bus(const uint8_t *data, size_t size)
{
    static const struct wire_names buses[] = {
        {{NULL}},
        {{[WIRE_DC] = "rd", [WIRE_CLOCK] = "sck", [WIRE_MOSI] = "mosi"}},
        {{[WIRE_CS] = "cs", [WIRE_RESET] = "rst", [WIRE_CLOCK] = "sck", [WIRE_MOSI] = "mosi"}},
        {{[WIRE_CS] = "cs",
          [WIRE_RESET] = "rst",
          [WIRE_RS] = "mosi",
          [WIRE_WR] = "sck",
          [WIRE_RD] = "rd",
          [WIRE_DATA] = "db[7:0]"}},
        {{[WIRE_RS] = "mosi", [WIRE_ENABLE] = "sck", [WIRE_RW] = "rd", [WIRE_DATA] = "db"}},
    };
#ifdef __GLIBC__
    /* Nearly every input draws a message. libFuzzer and the sanitizers keep the real stream. */
    static FILE *silence;
    if (!silence && (silence = fopen("/dev/null", "w")))
        stderr = silence;
#endif

    for (size_t i = 0; size > 0 && i < sizeof buses / sizeof *buses; i++)
        try_bus(&buses[i], data, size);
}
