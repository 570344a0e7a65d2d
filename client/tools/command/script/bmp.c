/* stb_image decodes the pixels, but it trusts a file's sizes, misreads the headers of OS/2 and of
 * Photoshop's RGB565, and has no run lengths. So a file is checked, and handed over in one form:
 * a version 4 header, a full palette, and plain rows. */
#include "bmp.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "array.h"

#define STB_IMAGE_IMPLEMENTATION
#define STBI_ONLY_BMP
#define STBI_NO_STDIO
#define STBI_NO_LINEAR
#include <stb_image.h>

/* Offsets in a file. */
enum { ROWS_AT = 10, HEADER = 14, WIDTH = 18, HEIGHT = 22, PLANES = 26, DEPTH = 28, PACKING = 30 };
enum { MASKS = 54, OS2_HEIGHT = 20, OS2_DEPTH = 24 };
/* Sizes of headers. */
enum { OS2 = 12, V1 = 40, WITH_ALPHA = 56, V4 = 108 };
enum packing { PLAIN, RUNS_8, RUNS_4, MASKED, MASKED_WITH_ALPHA = 6 };

struct bmp {
    struct bytes file;
    uint32_t header_size, rows_at, width, height, depth, packing;
    bool top_first;
};

/* 0 past the end of the file. */
static uint32_t get(struct bytes file, size_t at, size_t size)
{
    uint32_t value = 0;
    for (size_t i = size; at + size <= file.size && i-- > 0;)
        value = value << 8 | file.data[at + i];
    return value;
}

static void put(uint8_t *file, size_t at, uint32_t value)
{
    for (size_t i = 0; i < 4; i++)
        file[at + i] = (uint8_t)(value >> 8 * i);
}

static struct bmp read_header(struct bytes file)
{
    struct bmp bmp = {file, get(file, HEADER, 4), .rows_at = get(file, ROWS_AT, 4)};
    bool os2 = bmp.header_size == OS2;
    uint32_t height = os2 ? get(file, OS2_HEIGHT, 2) : get(file, HEIGHT, 4);
    bmp.width = get(file, WIDTH, os2 ? 2 : 4);
    bmp.top_first = height >> 31;
    bmp.height = bmp.top_first ? -height : height;
    bmp.depth = get(file, os2 ? OS2_DEPTH : DEPTH, 2);
    bmp.packing = os2 ? PLAIN : get(file, PACKING, 4);
    return bmp;
}

static bool has_runs(const struct bmp *bmp)
{
    return bmp->packing == RUNS_8 || bmp->packing == RUNS_4;
}

static bool has_masks(const struct bmp *bmp)
{
    return bmp->packing == MASKED || bmp->packing == MASKED_WITH_ALPHA;
}

static size_t row_size(const struct bmp *bmp, uint32_t depth)
{
    return ((size_t)bmp->width * depth + 31) / 32 * 4;
}

static bool is_known_kind(const struct bmp *bmp)
{
    uint32_t depth = bmp->depth;
    if (has_runs(bmp))
        return depth == (bmp->packing == RUNS_8 ? 8 : 4);
    return depth == 16 || depth == 32
               ? bmp->packing == PLAIN || has_masks(bmp)
               : bmp->packing == PLAIN && (depth == 1 || depth == 4 || depth == 8 || depth == 24);
}

/* Of two in a byte, the high one comes first. */
static uint8_t pixel_in(uint32_t byte, uint32_t depth, size_t place)
{
    return (uint8_t)(depth == 8 ? byte : place % 2 ? byte & 15 : byte >> 4);
}

/* A count and a value; or 0 and an escape: the row's end, the picture's, a jump, or a count of
 * plain pixels. False if the file ends first. */
static bool expand_runs(const struct bmp *bmp, uint8_t *rows)
{
    enum { END_ROW, END_PICTURE, JUMP };
    struct bytes file = bmp->file;
    size_t at = bmp->rows_at, x = 0, y = 0, stride = row_size(bmp, 8);
    while (y < bmp->height && at + 2 <= file.size) {
        uint32_t run = file.data[at], code = file.data[at + 1];
        at += 2;
        if (run > 0) {
            for (size_t i = 0; i < run && x < bmp->width; i++)
                rows[y * stride + x++] = pixel_in(code, bmp->depth, i);
        } else if (code == END_PICTURE) {
            return true;
        } else if (code == END_ROW) {
            x = 0;
            y++;
        } else if (code == JUMP) {
            x += get(file, at++, 1);
            y += get(file, at++, 1);
        } else {
            for (size_t i = 0; i < code && x < bmp->width; i++)
                rows[y * stride + x++] =
                    pixel_in(get(file, at + i * bmp->depth / 8, 1), bmp->depth, i);
            at += (code * bmp->depth + 15) / 16 * 2;
        }
    }
    return y >= bmp->height;
}

static void write_header(const struct bmp *bmp, uint32_t depth, size_t rows_at, uint8_t *plain)
{
    put(plain, 0, get(bmp->file, 0, 2));
    put(plain, ROWS_AT, (uint32_t)rows_at);
    put(plain, HEADER, V4);
    put(plain, WIDTH, bmp->width);
    put(plain, HEIGHT, bmp->top_first ? -bmp->height : bmp->height);
    put(plain, PLANES, 1 | depth << 16);
    put(plain, PACKING, has_masks(bmp) ? MASKED : PLAIN);
    size_t masks = bmp->header_size >= WITH_ALPHA || bmp->packing == MASKED_WITH_ALPHA ? 4 : 3;
    for (size_t i = 0; has_masks(bmp) && i < masks; i++)
        put(plain, MASKS + 4 * i, get(bmp->file, MASKS + 4 * i, 4));

    size_t entry = bmp->header_size == OS2 ? 3 : 4, from = HEADER + bmp->header_size;
    for (size_t to = HEADER + V4; to < rows_at && from + entry <= bmp->rows_at;
         to += 4, from += entry)
        put(plain, to, get(bmp->file, from, 3));
}

/* Returns NULL, or what is wrong. The last row may lack its padding. */
static const char *make_plain(const struct bmp *bmp, struct array *plain)
{
    static const char truncated[] = "a truncated BMP: the file ends before the picture does";
    uint32_t depth = has_runs(bmp) ? 8 : bmp->depth;
    size_t rows_at = HEADER + V4 + (depth <= 8 ? 4 * 256 : 0),
           size = row_size(bmp, depth) * bmp->height;
    size_t needed = size - row_size(bmp, depth) + ((size_t)bmp->width * depth + 7) / 8;
    if (bmp->rows_at > bmp->file.size || (!has_runs(bmp) && bmp->file.size - bmp->rows_at < needed))
        return truncated;

    uint8_t *bytes = memset(array_grow(plain, rows_at + size, 1), 0, rows_at + size);
    write_header(bmp, depth, rows_at, bytes);
    if (has_runs(bmp))
        return expand_runs(bmp, bytes + rows_at) ? NULL : truncated;
    memcpy(bytes + rows_at, bmp->file.data + bmp->rows_at, needed);
    return NULL;
}

static const char *decode(const struct bmp *bmp, struct image *image, bool *is_transparent)
{
    struct array plain = {0};
    const char *problem = make_plain(bmp, &plain);
    int width, height;
    uint8_t *rgba =
        problem ? NULL
                : stbi_load_from_memory(plain.items, (int)plain.count, &width, &height, NULL, 4);
    array_finish(&plain);
    if (!rgba)
        return problem ? problem : "a BMP with colour masks that cannot be read";

    must(image_init(image, bmp->width, bmp->height) ? image : NULL);
    for (size_t i = 0; i < (size_t)bmp->width * bmp->height; i++) {
        const uint8_t *pixel = rgba + 4 * i;
        image->pixels[i] = (uint32_t)(pixel[0] << 16 | pixel[1] << 8 | pixel[2]);
        *is_transparent |= pixel[3] != 0xFF;
    }
    stbi_image_free(rgba);
    return NULL;
}

bool bmp_decode(struct image *image, bool *is_transparent, struct bytes file,
                struct image_error *error)
{
    struct bmp bmp = read_header(file);
    const char *problem;
    *image = (struct image){0};
    *is_transparent = false;
    if ((bmp.header_size != OS2 && bmp.header_size < V1) ||
        bmp.rows_at < HEADER + (uint64_t)bmp.header_size)
        problem = "a BMP with a damaged header";
    else if (!is_known_kind(&bmp))
        problem = "a rare kind of BMP; save it with 24 bits a pixel, or as PNG";
    else if (!image_check_size(bmp.width, bmp.height, error))
        return false;
    else
        problem = decode(&bmp, image, is_transparent);
    if (problem)
        snprintf(error->text, sizeof error->text, "%s", problem);
    return !problem;
}
