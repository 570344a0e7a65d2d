#include "picture.h"

#include <string.h>

#include "process.h"

static uint32_t hash(uint32_t x, uint32_t y, uint32_t seed)
{
    uint32_t mixed = x * 0x9E3779B1 ^ y * 0x85EBCA77 ^ seed * 0xC2B2AE3D;
    mixed = (mixed ^ mixed >> 15) * 0x2C1B3C6D;
    return (mixed ^ mixed >> 13) * 0x297A2D39 >> 16;
}

/* A title bar over a menu. Each entry has an icon and letters from an alphabet of made-up glyphs.
 */
static uint32_t interface_at(uint32_t x, uint32_t y, uint32_t width)
{
    uint32_t entry = y / 16, row = y % 16;
    uint32_t paper = entry == 0 ? 0x102060 + 0x080808 * row : entry == 3 ? 0x3070E0 : 0xF0F0F0;
    if (row == 15)
        return 0xC0C0C0;
    if (entry > 0 && x >= 3 && x < 13 && row >= 3 && row < 13)
        return hash(entry, 0, 1) * 0x101;

    uint32_t letters = (8 + hash(entry, 0, 2) % 10) * width / WIDTH, column = (x - 18) / 6;
    if (x < 18 || column >= letters || x % 6 == 5 || row < 4 || row > 10)
        return paper;
    uint32_t letter = hash(entry, column, 3) % 26;
    bool inked = hash(x % 6, row, letter) % 5 < 2;
    return !inked ? paper : paper == 0xF0F0F0 ? 0x202020 : 0xFFFFFF;
}

/* From -0.5 to 0.5, and smooth within cells of this size. */
static double noise(uint32_t x, uint32_t y, uint32_t cell, uint32_t seed)
{
    double right = (double)(x % cell) / cell, down = (double)(y % cell) / cell, sum = 0;
    for (uint32_t corner = 0; corner < 4; corner++) {
        double weight = (corner & 1 ? right : 1 - right) * (corner & 2 ? down : 1 - down);
        sum += weight * hash(x / cell + (corner & 1), y / cell + corner / 2, seed + cell);
    }
    return sum / UINT16_MAX - 0.5;
}

/* Not a real photograph, but as hard to compress: detail at every scale, down to grain. */
static uint32_t photograph_at(uint32_t x, uint32_t y)
{
    double light = 128 + 130 * noise(x, y, 48, 0) + 90 * noise(x, y, 16, 0) +
                   60 * noise(x, y, 5, 0) + 36 * noise(x, y, 2, 0);
    uint32_t color = 0;
    for (uint32_t channel = 1; channel <= 3; channel++) {
        double level = light + 80 * noise(x, y, 40, 100 * channel) + 8 * noise(x, y, 1, channel);
        color = color << 8 | (level < 0 ? 0 : level > 255 ? 255 : (uint32_t)level);
    }
    return color;
}

void frame_paint(struct frame *frame, enum scene scene)
{
    frame_paint_sized(frame, scene, WIDTH, HEIGHT);
}

void frame_paint_sized(struct frame *frame, enum scene scene, uint32_t width, uint32_t height)
{
    frame->width = width;
    frame->height = height;
    for (uint32_t i = 0; i < width * height; i++) {
        uint32_t rgb = scene == SCENE_INTERFACE ? interface_at(i % width, i / width, width)
                                                : photograph_at(i % width, i / width);
        frame->words[i] = (uint16_t)((rgb >> 8 & 0xF800) | (rgb >> 5 & 0x07E0) | (rgb >> 3 & 0x1F));
    }
}

void vga_frame_paint(struct vga_frame *frame)
{
    for (uint32_t i = 0; i < VGA_WIDTH * VGA_HEIGHT; i++) {
        uint32_t rgb = photograph_at(i % VGA_WIDTH, i / VGA_WIDTH);
        rgb = (rgb & 0xFCFCFC) | (rgb >> 6 & 0x030303);
        for (uint32_t channel = 0; channel < 3; channel++)
            frame->rgb[3 * i + channel] = (uint8_t)(rgb >> (16 - 8 * channel));
    }
}

void frame_advance(struct frame *frame)
{
    frame->serial++;
    for (size_t bit = 0; bit < SERIAL_BITS; bit++)
        frame->words[bit] = frame->serial >> bit & 1 ? 0xFFFF : 0;
}

/* Each bit is a block, so that a glass of fewer dots still shows it. */
void vga_frame_advance(struct vga_frame *frame)
{
    enum { BLOCK = 4 };
    frame->serial++;
    for (size_t y = 0; y < BLOCK; y++)
        for (size_t bit = 0; bit < SERIAL_BITS; bit++)
            memset(frame->rgb + 3 * (y * VGA_WIDTH + bit * BLOCK),
                   frame->serial >> bit & 1 ? 0xFF : 0, 3 * BLOCK);
}

static struct image new_image(uint32_t width, uint32_t height)
{
    struct image image;
    if (!image_init(&image, width, height))
        die("out of memory");
    return image;
}

struct image frame_image(const struct frame *frame)
{
    struct image image = new_image(frame->width, frame->height);
    for (size_t i = 0; i < (size_t)frame->width * frame->height; i++)
        image.pixels[i] = widen_rgb565(frame->words[i]);
    return image;
}

struct image vga_frame_image(const struct vga_frame *frame)
{
    struct image image = new_image(VGA_WIDTH, VGA_HEIGHT);
    const uint8_t *rgb = frame->rgb;
    for (size_t i = 0; i < VGA_WIDTH * VGA_HEIGHT; i++, rgb += 3)
        image.pixels[i] = (uint32_t)(rgb[0] << 16 | rgb[1] << 8 | rgb[2]);
    return image;
}

struct image decode_png(const uint8_t *png, size_t size)
{
    struct image image;
    struct image_error error;
    if (!image_decode_png(&image, png, size, &error))
        die("a picture is unreadable: %s", error.text);
    return image;
}

bool png_shows(const uint8_t *png, size_t size, const struct image *expected)
{
    struct image actual = decode_png(png, size);
    bool same = actual.width == expected->width && actual.height == expected->height &&
                memcmp(actual.pixels, expected->pixels,
                       sizeof *actual.pixels * actual.width * actual.height) == 0;
    image_finish(&actual);
    return same;
}
