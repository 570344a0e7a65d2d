/* The loops here are written for the compiler to vectorise with any CPU's base instructions. */
#include "rows.h"

#include <endian.h>
#include <png.h>
#include <string.h>

size_t rows_size(const struct image *image, unsigned pixel_bits)
{
    return (1 + ((size_t)image->width * pixel_bits + 7) / 8) * image->height;
}

/* ---- Palette indices, which are not filtered: they are labels, not amounts ---- */

static inline uint8_t pack_byte(const uint8_t *indices, size_t count, unsigned bits)
{
    unsigned byte = 0;
    for (size_t i = 0; i < count; i++)
        byte |= (unsigned)indices[i] << (8 - bits * (i + 1));
    return (uint8_t)byte;
}

static inline uint8_t *pack_row(uint8_t *restrict out, const uint8_t *restrict indices,
                                size_t width, unsigned bits)
{
    size_t per_byte = 8 / bits, whole = width / per_byte, rest = width % per_byte;
    for (size_t i = 0; i < whole; i++)
        *out++ = pack_byte(indices + i * per_byte, per_byte, bits);
    if (rest)
        *out++ = pack_byte(indices + whole * per_byte, rest, bits);
    return out;
}

void rows_put_indexed(uint8_t *rows, const struct image *image, const uint8_t *indices,
                      unsigned pixel_bits)
{
    size_t width = image->width;
    for (size_t y = 0; y < image->height; y++, indices += width) {
        *rows++ = PNG_FILTER_VALUE_NONE;
        /* A constant depth lets each call become a loop of its own. */
        if (pixel_bits == 2)
            rows = pack_row(rows, indices, width, 2);
        else if (pixel_bits == 4)
            rows = pack_row(rows, indices, width, 4);
        else
            rows = mempcpy(rows, indices, width);
    }
}

/* ---- Colours. Paeth's filter does about as well as choosing one for each row. ---- */

enum { RGB_BYTES = 3 };

/* A row of plain bytes, after a black pixel and with one byte to spare. */
static size_t padded_row_size(const struct image *image)
{
    return RGB_BYTES * (1 + (size_t)image->width) + 1;
}

size_t rows_scratch_size(const struct image *image)
{
    return 2 * padded_row_size(image);
}

/* Each store writes a byte too many, which the next covers. */
static void unpack_row(uint8_t *restrict out, const uint32_t *restrict pixels, size_t width)
{
    for (size_t x = 0; x < width; x++) {
        uint32_t bytes = htobe32(pixels[x] << 8);
        memcpy(out + RGB_BYTES * x, &bytes, sizeof bytes);
    }
}

static inline int16_t magnitude(int16_t value)
{
    int16_t negated = (int16_t)-value;
    return value > negated ? value : negated;
}

static inline uint8_t predict(uint8_t left, uint8_t above, uint8_t corner)
{
    int16_t down = (int16_t)(left - corner), across = (int16_t)(above - corner);
    int16_t from_left = magnitude(across), from_above = magnitude(down);
    int16_t from_corner = magnitude((int16_t)(down + across));
    int16_t from_other = from_above <= from_corner ? from_above : from_corner;
    uint8_t other = from_above <= from_corner ? above : corner;
    return from_left <= from_other ? left : other;
}

/* Both rows start at their black pixel. */
static uint16_t filter_row(uint8_t *restrict out, const uint8_t *restrict row,
                           const uint8_t *restrict above, size_t length)
{
    _Static_assert(RGB_BYTES * IMAGE_MAX_SIDE <= UINT16_MAX, "a row's count fits");
    uint16_t surprises = 0;
    for (size_t i = 0; i < length; i++) {
        out[i] = (uint8_t)(row[i + RGB_BYTES] - predict(row[i], above[i + RGB_BYTES], above[i]));
        surprises = (uint16_t)(surprises + (out[i] != 0));
    }
    return surprises;
}

size_t rows_put_rgb(uint8_t *rows, const struct image *image, uint8_t *scratch)
{
    size_t width = image->width, stride = padded_row_size(image), surprises = 0;
    memset(scratch, 0, rows_scratch_size(image));
    for (size_t y = 0; y < image->height; y++, rows += RGB_BYTES * width) {
        uint8_t *row = scratch + y % 2 * stride, *above = scratch + (y + 1) % 2 * stride;
        unpack_row(row + RGB_BYTES, image->pixels + y * width, width);
        *rows++ = PNG_FILTER_VALUE_PAETH;
        surprises += filter_row(rows, row, above, RGB_BYTES * width);
    }
    return surprises;
}
