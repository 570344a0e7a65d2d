/* A driver for a 240x320 ILI9341 module. It reaches the hardware through two callbacks, as the
 * panel drivers of LVGL, ESP-IDF and Zephyr do. */
#ifndef EXAMPLE_PANEL_H
#define EXAMPLE_PANEL_H

#include <stddef.h>
#include <stdint.h>

enum { PANEL_WIDTH = 240, PANEL_HEIGHT = 320 };

struct panel {
    void (*send)(void *context, uint8_t command, const void *bytes, size_t count);
    void (*delay_ms)(void *context, unsigned ms);
    void *context;
};

/* Leaves the display off, since RAM powers up as noise: draw, then call panel_show(). */
void panel_start(const struct panel *panel);
void panel_show(const struct panel *panel);

/* Fills a rectangle that lies on the screen with an RGB565 colour. */
void panel_fill(const struct panel *panel, int x, int y, int width, int height, uint16_t color);

#endif
