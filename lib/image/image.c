#include "image.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool image_check_size(uint64_t width, uint64_t height, struct image_error *error)
{
    if (width == 0 || height == 0) {
        snprintf(error->text, sizeof error->text, "the picture has no pixels");
        return false;
    }
    if (width <= IMAGE_MAX_SIDE && height <= IMAGE_MAX_SIDE && width * height <= IMAGE_MAX_PIXELS)
        return true;
    snprintf(error->text, sizeof error->text,
             "a picture of %" PRIu64 "x%" PRIu64 " is too large: the limit is %d pixels, %d a side",
             width, height, IMAGE_MAX_PIXELS, IMAGE_MAX_SIDE);
    return false;
}

bool image_init(struct image *image, uint32_t width, uint32_t height)
{
    uint32_t *pixels = reallocarray(NULL, (size_t)width * height, sizeof *pixels);
    *image = pixels ? (struct image){width, height, pixels} : (struct image){0};
    return pixels != NULL;
}

void image_finish(struct image *image)
{
    free(image->pixels);
    *image = (struct image){0};
}

bool image_crop(struct image *part, const struct image *image, struct image_rect rect)
{
    if (!image_init(part, rect.width, rect.height))
        return false;
    for (size_t y = 0; y < rect.height; y++)
        memcpy(part->pixels + y * rect.width, image->pixels + (rect.y + y) * image->width + rect.x,
               rect.width * sizeof *part->pixels);
    return true;
}

void image_from_rgb(struct image *image, const uint8_t *rgb)
{
    for (size_t i = 0; i < (size_t)image->width * image->height; i++, rgb += 3)
        image->pixels[i] = (uint32_t)(rgb[0] << 16 | rgb[1] << 8 | rgb[2]);
}

void image_to_rgb(const struct image *image, uint8_t *rgb)
{
    for (size_t i = 0; i < (size_t)3 * image->width * image->height; i++)
        rgb[i] = (uint8_t)(image->pixels[i / 3] >> (16 - i % 3 * 8));
}

bool image_scale(struct image *scaled, const struct image *image, uint32_t factor,
                 struct image_error *error)
{
    *scaled = (struct image){0};
    if (!image_check_size((uint64_t)image->width * factor, (uint64_t)image->height * factor, error))
        return false;
    if (!image_init(scaled, image->width * factor, image->height * factor)) {
        snprintf(error->text, sizeof error->text, "out of memory");
        return false;
    }
    for (size_t y = 0; y < image->height; y++) {
        uint32_t *row = scaled->pixels + y * factor * scaled->width;
        for (size_t x = 0; x < scaled->width; x++)
            row[x] = image->pixels[y * image->width + x / factor];
        for (size_t copy = 1; copy < factor; copy++)
            memcpy(row + copy * scaled->width, row, scaled->width * sizeof *row);
    }
    return true;
}
