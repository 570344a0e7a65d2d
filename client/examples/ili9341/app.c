#include "app.h"

#include "../font.h"

#define RGB565(red, green, blue) ((red) >> 3 << 11 | (green) >> 2 << 5 | (blue) >> 3)

enum {
    PAPER = RGB565(16, 20, 32),
    CARD = RGB565(32, 40, 60),
    INK = RGB565(255, 255, 255),
    FAINT = RGB565(144, 156, 184),
    WARM = RGB565(255, 136, 56),
    COOL = RGB565(64, 152, 255),
    GOOD = RGB565(56, 208, 120),
};

enum { MARGIN = 12, HOURS = 24, CHART_FLOOR = 282, WARM_FROM = 60 };

static void draw_text(const struct panel *panel, int x, int y, int scale, const char *text,
                      uint16_t color)
{
    for (; *text; text++, x += scale) {
        struct glyph glyph = font_glyph(*text);
        for (int column = 0; column < glyph.width; column++, x += scale)
            for (int dot = 0; dot < FONT_HEIGHT; dot++)
                if (glyph.columns[column] >> dot & 1)
                    panel_fill(panel, x, y + dot * scale, scale, scale, color);
    }
}

static void draw_cards(const struct panel *panel)
{
    panel_fill(panel, 0, 0, PANEL_WIDTH, PANEL_HEIGHT, PAPER);
    draw_text(panel, MARGIN, 14, 2, "Living room", INK);
    panel_fill(panel, PANEL_WIDTH - MARGIN - 10, 16, 10, 10, GOOD);

    panel_fill(panel, MARGIN, 42, PANEL_WIDTH - 2 * MARGIN, 108, CARD);
    draw_text(panel, 2 * MARGIN, 56, 7, "21.5", INK);
    draw_text(panel, 160, 56, 3, "C", FAINT);
    draw_text(panel, 2 * MARGIN, 122, 2, "Heating to 22", WARM);

    panel_fill(panel, MARGIN, 162, PANEL_WIDTH - 2 * MARGIN, 146, CARD);
    draw_text(panel, 2 * MARGIN, 172, 2, "Today", FAINT);
    draw_text(panel, 2 * MARGIN, CHART_FLOOR + 10, 1, "00:00", FAINT);
    draw_text(panel, 110, CHART_FLOOR + 10, 1, "12:00", FAINT);
}

void app_run(const struct panel *panel)
{
    static const uint8_t heights[HOURS] = {30, 26, 22, 20, 18, 20, 34, 56, 68, 64, 54, 48,
                                           46, 48, 50, 54, 60, 70, 78, 82, 80, 72, 56, 40};
    panel_start(panel);
    draw_cards(panel);
    panel_show(panel);
    for (int hour = 0; hour < HOURS; hour++) {
        panel->delay_ms(panel->context, 40);
        int height = heights[hour];
        panel_fill(panel, 2 * MARGIN + 8 * hour, CHART_FLOOR - height, 6, height,
                   height >= WARM_FROM ? WARM : COOL);
    }
}
