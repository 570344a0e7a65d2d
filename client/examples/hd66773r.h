/* A driver for the HD66773R on 132x176 normally-white glass, at Vci = 2.8 V. */
#ifndef EXAMPLE_HD66773R_H
#define EXAMPLE_HD66773R_H

#include <stddef.h>
#include <stdint.h>

enum { LCD_WIDTH = 132, LCD_HEIGHT = 176 };

/* Leaves the display off, since RAM powers up as noise: draw, then call lcd_show(). */
void lcd_power_up(void);
void lcd_show(void);

/* RGB565 pixels fill the window in reading order. */
void lcd_open_window(uint8_t x, uint8_t y, uint8_t width, uint8_t height);
void lcd_write_pixels(const uint16_t *pixels, size_t count);

#endif
