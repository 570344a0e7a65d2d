/* One display under test, driven through display.h by a terse notation, so that cases fit in
 * tables. Words are separated by spaces; values are hexadecimal unless they are volts, counts or
 * times.
 *
 *   07=0037        a register write        index:22  data:F800  fill:F800*16  read  status
 *   bus0:12        a strobe with RS=0      bus1:34   read0  read1
 *   spi:760037     one SPI transaction     select  deselect  gate:0402
 *   40ms 5us 9ns   a wait                  2frames
 *   on off reset   pin:SHL=1               supply:VCI=3.3
 *   vsync          line:3F0000*640         frame:FF8000 (a picture of one colour)
 *   screenshot
 *   cmd:2A0000007F a command, and its bytes  bytes:F800  query:04*3
 *   shift:2A       SPI bytes, with chip select and D/C left alone       bits:05*3
 */
#ifndef VTFT_TESTS_UNIT_LIB_RIG_H
#define VTFT_TESTS_UNIT_LIB_RIG_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "base/base.h"
#include "display.h"

/* The HD66773R's flows, by the book. POWER_ON leaves VREG1OUT at 4.508 V. */
#define POWER_ON "0C=0001 0D=0504 0E=0E14 03=000C 0E=2E14 40ms 0D=0514 100ms "
#define DISPLAY_ON "07=0005 2frames 07=0025 07=0027 2frames 07=0037 "
#define DISPLAY_OFF "07=0036 2frames 07=0026 2frames 07=0004 "
#define POWER_OFF "03=060C 0D=0504 0E=0E14 100ms 03=0000 "
#define UP POWER_ON DISPLAY_ON

/* The same for the boards with a gate chip: through the HD66770, and through the HD66772. */
#define UP_HD667P00                                                                                \
    "0A=0106 0D=0504 0A=0101 0E=2E14 0A=0102 03=000C 0A=0100 40ms 0D=0514 0A=0101 101ms "          \
    "07=0005 2frames 07=0025 0A=0100 07=0027 2frames 07=0037 "
#define UP_HD66774                                                                                 \
    "13=0504 0A=0101 14=2E14 0A=0102 10=000C 0A=0100 40ms 13=0514 0A=0101 101ms "                  \
    "07=0005 2frames 07=0025 0A=0100 07=0027 2frames 07=0037 "
/* All that OPOFF=1 leaves to others, but for Vcom. */
#define EXTERNAL_RAILS                                                                             \
    "supply:DDVDH=5 supply:VGH=15 supply:VGL=-15 supply:VREG1=4.5 supply:VGOFF=-12 "

/* Any DCS chip, showing its RAM and taking RGB565; then each chip's plainest board, set up right.
 */
#define AWAKE "cmd:11 120ms cmd:3A55 cmd:29 "
#define UP_ILI9341 AWAKE "cmd:3648 "
#define UP_ST7789 AWAKE "cmd:21 "

enum { WHITE = 0xFFFFFF, BLACK = 0, RED = 0xFF0000, GREEN = 0x00FF00, BLUE = 0x0000FF };

/* Replaces the display. */
struct display *start(const char *format, ...) PRINTF_LIKE(1);
void play(const char *format, ...) PRINTF_LIKE(1);

/* Each looks afresh. */
const struct status *status_now(void);
const struct rail_reading *rail(const char *name);
double measure(const char *name);
unsigned register_value(size_t chip, unsigned index);
/* "00 93 41" */
const char *reads_now(void);
/* NULL if it has not been raised. */
const struct finding *finding(const char *id);

struct picture {
    uint32_t width, height;
    const uint32_t *pixels;
};

/* Valid until the next. */
struct picture look(enum view view);
uint32_t pixel_of(struct picture picture, unsigned x, unsigned y);
uint32_t pixel(enum view view, unsigned x, unsigned y);
uint16_t as_rgb565(uint32_t colour);
uint16_t ram_word(unsigned x, unsigned y);

/* Fills each row of RAM with its own number, which row_shown() reads back from the glass: -1 for
 * a white row. */
void number_the_rows(void);
int row_shown(struct picture panel, unsigned y);

void check_near(double actual, double expected, double tolerance, const char *file, int line);
#define assert_near(actual, expected, tolerance)                                                   \
    check_near(actual, expected, tolerance, __FILE__, __LINE__)
#define assert_volts(name, expected) assert_near(rail(name)->target, expected, 1e-6)

void assert_no_findings(void);
void assert_finding(const char *id, const char *says);
void assert_contains(const char *text, const char *part);

#endif
