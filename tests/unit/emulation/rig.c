#include "rig.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { PIXELS_MAX = 720 * 480 };

static struct display *display;

struct display *start(const char *format, ...)
{
    char spec[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(spec, sizeof spec, format, arguments);
    va_end(arguments);

    struct refusal why;
    display_destroy(display);
    display = display_create(spec, &why);
    if (!display)
        fail_msg("%s", why.text);
    return display;
}

/* ---- The notation ---- */

static uint32_t hex(const char *text)
{
    return (uint32_t)strtoul(text, NULL, 16);
}

static size_t repeats(const char *text)
{
    const char *star = strchr(text, '*');
    return star ? strtoul(star + 1, NULL, 10) : 1;
}

static const uint8_t *repeated_colour(uint32_t colour, size_t count)
{
    static uint8_t rgb[3 * PIXELS_MAX];
    for (size_t i = 0; i < 3 * count; i++)
        rgb[i] = (uint8_t)(colour >> (16 - 8 * (i % 3)));
    return rgb;
}

static void send_hex(const char *command, const char *digits)
{
    for (const char *pair = digits; *pair; pair += 2) {
        uint8_t byte = (uint8_t)hex((char[]){pair[0], pair[1], '\0'});
        if (*command == 's')
            display_spi(display, &byte, NULL, 1);
        else if (*command == 'c' && pair == digits)
            display_index(display, byte);
        else
            display_bytes(display, &byte, 1);
    }
}

static void send_spi(const char *digits)
{
    display_select(display, true);
    send_hex("shift", digits);
    display_select(display, false);
}

static bool play_wait(const char *word)
{
    char *unit;
    double length = strtod(word, &unit);
    if (strcmp(unit, "frames") == 0)
        display_wait(display, display_frames_ns(display, length));
    else if (strcmp(unit, "ms") == 0 || strcmp(unit, "us") == 0 || strcmp(unit, "ns") == 0)
        display_wait(display, (uint64_t)(length * (*unit == 'm' ? 1e6 : *unit == 'u' ? 1e3 : 1)));
    else
        return false;
    return true;
}

static bool play_bare(const char *word)
{
    if (strcmp(word, "read") == 0 || strcmp(word, "status") == 0)
        display_read(display, *word == 'r');
    else if (strcmp(word, "read0") == 0 || strcmp(word, "read1") == 0)
        display_read_strobe(display, word[4] == '1');
    else if (strcmp(word, "select") == 0 || strcmp(word, "deselect") == 0)
        display_select(display, *word == 's');
    else if (strcmp(word, "on") == 0 || strcmp(word, "off") == 0)
        display_power(display, word[1] == 'n');
    else if (strcmp(word, "reset") == 0)
        display_reset(display, 1000000);
    else if (strcmp(word, "vsync") == 0)
        display_vsync(display);
    else if (strcmp(word, "screenshot") == 0)
        display_note_screenshot(display, VIEW_PANEL);
    else
        return play_wait(word);
    return true;
}

static bool play_setting(const char *command, char *value)
{
    struct refusal why;
    char *level = strchr(value, '=');
    if (!level)
        return false;
    *level++ = '\0';
    return strcmp(command, "pin") == 0
               ? display_set_pin(display, value, *level == '1', &why)
               : display_set_supply(display, value, strtod(level, NULL), &why);
}

static bool play_command(const char *command, char *value)
{
    struct refusal why;
    if (strcmp(command, "index") == 0)
        display_index(display, (uint16_t)hex(value));
    else if (strcmp(command, "data") == 0)
        display_data(display, (uint16_t)hex(value));
    else if (strcmp(command, "fill") == 0)
        display_fill(display, (uint16_t)hex(value), repeats(value));
    else if (strncmp(command, "bus", 3) == 0)
        display_strobe(display, command[3] == '1', hex(value));
    else if (strcmp(command, "spi") == 0)
        send_spi(value);
    else if (strcmp(command, "cmd") == 0 || strcmp(command, "bytes") == 0 ||
             strcmp(command, "shift") == 0)
        send_hex(command, value);
    else if (strcmp(command, "query") == 0)
        display_query(display, (uint8_t)hex(value), (uint8_t[WORD_LOG_LENGTH]){0}, repeats(value));
    else if (strcmp(command, "bits") == 0)
        display_spi_bits(display, (uint8_t)hex(value), (unsigned)repeats(value));
    else if (strcmp(command, "gate") == 0)
        display_gate_word(display, (uint16_t)hex(value));
    else if (strcmp(command, "frame") == 0)
        return display_frame(display, repeated_colour(hex(value), 640 * 480), 640, 480, &why);
    else if (strcmp(command, "line") == 0)
        return display_scan_line(
            display,
            &(struct scan_line){.samples = repeated_colour(hex(value), repeats(value)),
                                .length = 3 * repeats(value)},
            &why);
    else
        return play_setting(command, value);
    return true;
}

static bool play_word(char *word)
{
    char *colon = strchr(word, ':');
    if (colon) {
        *colon = '\0';
        return play_command(word, colon + 1);
    }
    if (strlen(word) != 7 || word[2] != '=')
        return play_bare(word);
    display_index(display, (uint16_t)hex(word));
    display_data(display, (uint16_t)hex(word + 3));
    return true;
}

void play(const char *format, ...)
{
    char text[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    for (char *word = strtok(text, " "); word; word = strtok(NULL, " "))
        if (!play_word(word))
            fail_msg("cannot play '%s'", word);
}

/* ---- Looking ---- */

const struct status *status_now(void)
{
    static struct status status;
    display_status(display, &status);
    return &status;
}

static const struct telemetry *telemetry_now(void)
{
    static struct telemetry telemetry;
    display_telemetry(display, &telemetry);
    return &telemetry;
}

const struct rail_reading *rail(const char *name)
{
    const struct telemetry *telemetry = telemetry_now();
    size_t i = 0;
    while (i < telemetry->rail_count && strcmp(telemetry->rails[i].name, name) != 0)
        i++;
    assert_in_range(i, 0, telemetry->rail_count - 1);
    return &telemetry->rails[i];
}

double measure(const char *name)
{
    const struct telemetry *telemetry = telemetry_now();
    for (size_t i = 0; i < telemetry->measure_count; i++)
        if (strcmp(telemetry->measures[i].name, name) == 0)
            return telemetry->measures[i].value;
    return NAN;
}

unsigned register_value(size_t chip, unsigned index)
{
    const struct chip_reading *reading = &status_now()->chips[chip];
    for (size_t i = 0; i < reading->register_count; i++)
        if (reading->registers[i].index == index)
            return reading->registers[i].value;
    return UINT32_MAX;
}

const char *reads_now(void)
{
    static char text[5 * WORD_LOG_LENGTH];
    const struct status *status = status_now();
    char *end = text;
    *end = '\0';
    for (size_t i = 0; i < status->read_count; i++)
        end += sprintf(end, i ? " %02X" : "%02X", (unsigned)status->reads[i]);
    return text;
}

const struct finding *finding(const char *id)
{
    const struct status *status = status_now();
    for (size_t i = 0; i < status->finding_count; i++)
        if (strcmp(status->findings[i].id, id) == 0)
            return &status->findings[i];
    return NULL;
}

struct picture look(enum view view)
{
    static uint32_t pixels[PIXELS_MAX];
    struct picture picture = {.pixels = pixels};
    assert_true(display_view_size(display, view, &picture.width, &picture.height));
    display_render(display, view, pixels);
    return picture;
}

uint32_t pixel_of(struct picture picture, unsigned x, unsigned y)
{
    assert_true(x < picture.width && y < picture.height);
    return picture.pixels[y * picture.width + x];
}

uint32_t pixel(enum view view, unsigned x, unsigned y)
{
    return pixel_of(look(view), x, y);
}

uint16_t as_rgb565(uint32_t colour)
{
    return (uint16_t)((colour >> 8 & 0xF800) | (colour >> 5 & 0x07E0) | (colour >> 3 & 0x001F));
}

uint16_t ram_word(unsigned x, unsigned y)
{
    return as_rgb565(pixel(VIEW_RAM, x, y));
}

void number_the_rows(void)
{
    struct picture ram = look(VIEW_RAM);
    play("21=0000 index:22");
    for (unsigned y = 0; y < ram.height; y++)
        display_fill(display, (uint16_t)y, ram.width);
}

int row_shown(struct picture panel, unsigned y)
{
    return pixel_of(panel, 0, y) == WHITE ? -1 : as_rgb565(pixel_of(panel, 0, y));
}

/* ---- Assertions ---- */

void check_near(double actual, double expected, double tolerance, const char *file, int line)
{
    if (fabs(actual - expected) <= tolerance)
        return;
    print_error("%.9g is not within %g of %.9g\n", actual, tolerance, expected);
    _fail(file, line);
}

void assert_no_findings(void)
{
    const struct status *status = status_now();
    if (status->finding_count > 0)
        fail_msg("%s: %s [%s]", status->spec, status->findings[0].message, status->findings[0].id);
}

void assert_finding(const char *id, const char *says)
{
    const struct status *status = status_now();
    for (const struct finding *f = status->findings; f < status->findings + status->finding_count;
         f++) {
        /* A message that did not fit has lost the section at its end. */
        assert_int_equal(f->message[strlen(f->message) - 1], ')');
        if (strcmp(f->id, id) == 0 && strstr(f->message, says))
            return;
    }
    fail_msg("%s: no %s says '%s'", status->spec, id, says);
}

void assert_contains(const char *text, const char *part)
{
    if (!strstr(text, part))
        fail_msg("'%s' lacks '%s'", text, part);
}
