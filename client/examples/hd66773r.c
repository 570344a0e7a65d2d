#include "hd66773r.h"

#include "hal.h"

/* Register indexes. */
enum {
    DRIVER_OUTPUT = 0x01,
    DRIVE_WAVEFORM = 0x02,
    POWER_1 = 0x03,
    ENTRY_MODE = 0x05,
    DISPLAY_CONTROL = 0x07,
    POWER_3 = 0x0C,
    POWER_4 = 0x0D,
    POWER_5 = 0x0E,
    FIRST_SCREEN = 0x14,
    WINDOW_COLUMNS = 0x16,
    WINDOW_ROWS = 0x17,
    RAM_ADDRESS = 0x21,
    RAM_DATA = 0x22,
};

/* Fields, under the datasheet's names. */
#define NL(code) (code)
#define FLD(code) ((code) << 10)
#define AP(code) ((code) << 2)
#define ID(code) ((code) << 4)
#define D(code) (code)
#define VC(code) (code)
#define VRL(code) ((code) << 8)
#define VRH(code) (code)
#define VDV(code) ((code) << 8)
#define VCM(code) (code)
enum { BC = 1 << 9, EOR = 1 << 8, PON = 1 << 4, VCOMG = 1 << 13 };
enum { GON = 1 << 5, DTE = 1 << 4, REV = 1 << 2 };

/* A frame takes 16.7 ms; the rest allows for a slow oscillator. */
enum { TWO_FRAMES_MS = 40 };

static void write_register(uint16_t index, uint16_t value)
{
    hal_write_index(index);
    hal_write_data(&value, 1);
}

static uint16_t pair(uint8_t upper, uint8_t lower)
{
    return (uint16_t)((uint16_t)upper << 8 | lower);
}

static void reset(void)
{
    hal_hold_reset(true);
    hal_delay_ms(1);
    hal_hold_reset(false);
    hal_delay_ms(10); /* the oscillator settles */
}

/* Every voltage is set before a step-up circuit starts, and each circuit feeds the next. */
static void start_rails(void)
{
    const uint16_t levels = VRL(5) | VRH(4); /* Vgoff -11.2 V; 4.5 V across the grayscale ladder */
    const uint16_t vcom = VDV(14) | VCM(20); /* a swing of 4.6 V, from 3.5 V down */

    write_register(POWER_3, VC(1)); /* the reference is 0.92 x Vci */
    write_register(POWER_4, levels);
    write_register(POWER_5, vcom);
    write_register(POWER_1, AP(3));
    write_register(POWER_5, vcom | VCOMG);
    hal_delay_ms(40);
    write_register(POWER_4, levels | PON);
    hal_delay_ms(100);
}

void lcd_power_up(void)
{
    reset();
    start_rails();
    write_register(DRIVER_OUTPUT, NL(LCD_HEIGHT / 8 - 1));
    write_register(DRIVE_WAVEFORM, FLD(1) | BC | EOR); /* invert on every line and every frame */
    write_register(ENTRY_MODE, ID(3));                 /* rightwards, then down */
    write_register(FIRST_SCREEN, pair(LCD_HEIGHT - 1, 0));
}

void lcd_show(void)
{
    write_register(DISPLAY_CONTROL, REV | D(1));
    hal_delay_ms(TWO_FRAMES_MS);
    write_register(DISPLAY_CONTROL, REV | D(1) | GON);
    write_register(DISPLAY_CONTROL, REV | D(3) | GON);
    hal_delay_ms(TWO_FRAMES_MS);
    write_register(DISPLAY_CONTROL, REV | D(3) | GON | DTE);
}

void lcd_open_window(uint8_t x, uint8_t y, uint8_t width, uint8_t height)
{
    write_register(WINDOW_COLUMNS, pair((uint8_t)(x + width - 1), x));
    write_register(WINDOW_ROWS, pair((uint8_t)(y + height - 1), y));
    write_register(RAM_ADDRESS, pair(y, x));
    hal_write_index(RAM_DATA);
}

void lcd_write_pixels(const uint16_t *pixels, size_t count)
{
    hal_write_data(pixels, count);
}
