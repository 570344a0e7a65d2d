#include "panel.h"

enum command {
    SWRESET = 0x01,
    SLPOUT = 0x11,
    DISPON = 0x29,
    CASET = 0x2A,
    PASET = 0x2B,
    RAMWR = 0x2C,
    MADCTL = 0x36,
    COLMOD = 0x3A,
    RAMWRC = 0x3C,
};

enum { MADCTL_MX = 0x40, MADCTL_BGR = 0x08, COLMOD_RGB565 = 0x55 };

static void send_command(const struct panel *panel, uint8_t command)
{
    panel->send(panel->context, command, NULL, 0);
}

static void send_setting(const struct panel *panel, uint8_t command, uint8_t value)
{
    panel->send(panel->context, command, &value, 1);
}

/* Both ends belong to the window. */
static void send_range(const struct panel *panel, uint8_t command, int first, int last)
{
    uint8_t ends[] = {(uint8_t)(first >> 8), (uint8_t)first, (uint8_t)(last >> 8), (uint8_t)last};
    panel->send(panel->context, command, ends, sizeof ends);
}

void panel_start(const struct panel *panel)
{
    send_command(panel, SWRESET);
    panel->delay_ms(panel->context, 120);
    send_command(panel, SLPOUT);
    panel->delay_ms(panel->context, 120);
    send_setting(panel, COLMOD, COLMOD_RGB565);
    /* The module's glass is wired from right to left, with blue first. */
    send_setting(panel, MADCTL, MADCTL_MX | MADCTL_BGR);
}

void panel_show(const struct panel *panel)
{
    send_command(panel, DISPON);
}

void panel_fill(const struct panel *panel, int x, int y, int width, int height, uint16_t color)
{
    uint8_t row[PANEL_WIDTH][2];
    for (int i = 0; i < width; i++) {
        row[i][0] = (uint8_t)(color >> 8);
        row[i][1] = (uint8_t)color;
    }
    send_range(panel, CASET, x, x + width - 1);
    send_range(panel, PASET, y, y + height - 1);
    for (int i = 0; i < height; i++)
        panel->send(panel->context, i == 0 ? RAMWR : RAMWRC, row, (size_t)width * sizeof *row);
}
