/* Powers an HD66773R up and draws a sunset. Try it: vtft exec --png screen.png -- vtft-example */
#include "hal.h"
#include "hd66773r.h"
#include "paint.h"

#define COUNT(array) (sizeof(array) / sizeof(array)[0])

enum { CENTER = LCD_WIDTH / 2, SUN_Y = 92, HORIZON = 112, SHORE = 142 };

static const struct color white = {255, 255, 255};
static const struct color night = {16, 12, 40};

static void paint_stars(struct row *row, struct color sky)
{
    static const struct point stars[] = {{9, 7},    {31, 4},   {58, 6},  {88, 3},   {121, 9},
                                         {14, 24},  {112, 20}, {5, 41},  {126, 35}, {18, 58},
                                         {117, 56}, {104, 7},  {21, 15}, {8, 66}};
    for (size_t i = 0; i < COUNT(stars); i++)
        if (stars[i].y == row->y)
            paint_box(row, stars[i].x, row->y, 1, 1, mix(white, sky, (int)(i % 3), 3));
}

static void paint_sky(struct row *row)
{
    static const struct stop sky[] = {{0, {16, 14, 60}},
                                      {38, {66, 30, 118}},
                                      {68, {196, 62, 128}},
                                      {92, {255, 128, 96}},
                                      {HORIZON, {255, 190, 110}}};
    static const struct stop sun[] = {{SUN_Y - 24, {255, 250, 200}}, {HORIZON, {255, 200, 88}}};
    struct color air = gradient(sky, COUNT(sky), row->y);
    struct color light = gradient(sun, COUNT(sun), row->y);

    paint_box(row, 0, 0, LCD_WIDTH, HORIZON, air);
    paint_stars(row, air);
    paint_disc(row, CENTER, SUN_Y, 34, mix(air, light, 1, 10));
    paint_disc(row, CENTER, SUN_Y, 28, mix(air, light, 1, 4));
    paint_disc(row, CENTER, SUN_Y, 22, light);
}

static void paint_mountains(struct row *row)
{
    static const struct point far[] = {{0, 88},   {13, 76},  {24, 87},       {31, 83},
                                       {52, 103}, {68, 109}, {85, 99},       {93, 101},
                                       {112, 80}, {121, 88}, {LCD_WIDTH, 82}};
    static const struct point near[] = {{0, 97},   {9, 93},        {25, 104},  {33, 102},
                                        {54, 112}, {84, 112},      {104, 103}, {111, 105},
                                        {125, 95}, {LCD_WIDTH, 98}};
    static const struct stop haze[] = {{76, {104, 40, 120}}, {HORIZON, {190, 76, 118}}};

    paint_ridge(row, far, COUNT(far), gradient(haze, COUNT(haze), row->y));
    paint_ridge(row, near, COUNT(near), (struct color){56, 24, 88});
}

static void paint_lake(struct row *row)
{
    static const struct stop water[] = {
        {HORIZON, {214, 92, 120}}, {HORIZON + 12, {98, 42, 122}}, {SHORE, {28, 20, 72}}};
    static const struct {
        int8_t offset, width;
    } glints[] = {{0, 34},  {-3, 42}, {4, 32},  {-2, 36}, {5, 22},
                  {-4, 24}, {2, 16},  {-3, 10}, {2, 6}};
    struct color color = gradient(water, COUNT(water), row->y);

    paint_box(row, 0, HORIZON, LCD_WIDTH, SHORE - HORIZON, color);
    struct color gold = mix((struct color){255, 220, 130}, color, row->y - HORIZON, 44);
    for (int i = 0; i < (int)COUNT(glints); i++) {
        int half = glints[i].width / 2;
        paint_ramp(row, CENTER + glints[i].offset - half, HORIZON + 3 * i, half, 2, color, gold);
        paint_ramp(row, CENTER + glints[i].offset, HORIZON + 3 * i, half, 2, gold, color);
    }
}

static void paint_title(struct row *row)
{
    paint_text(row, CENTER + 2, 13, 4, "vtft", night);
    paint_text(row, CENTER, 11, 4, "vtft", white);
    paint_text(row, CENTER, 46, 1, "a virtual TFT display", (struct color){255, 224, 232});
}

/* A ramp of each primary shows at a glance whether red and blue are swapped. */
static void paint_caption(struct row *row)
{
    static const struct color primaries[] = {{255, 48, 48}, {48, 232, 80}, {56, 104, 255}};
    static const char *const names[] = {"R", "G", "B"};

    paint_box(row, 0, SHORE, LCD_WIDTH, LCD_HEIGHT - SHORE, night);
    paint_text(row, 26, SHORE + 7, 1, "HD66773R", white);
    paint_text(row, 26, SHORE + 20, 1, "132 x 176", (struct color){176, 160, 216});
    for (int i = 0; i < (int)COUNT(primaries); i++) {
        int y = SHORE + 5 + 9 * i;
        paint_ramp(row, 54, y, 64, 7, night, primaries[i]);
        paint_text(row, 124, y, 1, names[i], primaries[i]);
    }
}

static void paint_scene(struct row *row)
{
    if (row->y < HORIZON) {
        paint_sky(row);
        paint_mountains(row);
        paint_title(row);
    } else if (row->y < SHORE) {
        paint_lake(row);
    } else {
        paint_caption(row);
    }
}

int main(void)
{
    static struct row row;

    hal_start();
    lcd_power_up();
    lcd_open_window(0, 0, LCD_WIDTH, LCD_HEIGHT);
    for (row.y = 0; row.y < LCD_HEIGHT; row.y++) {
        paint_scene(&row);
        send_row(&row);
    }
    lcd_show();
    return hal_finish();
}
