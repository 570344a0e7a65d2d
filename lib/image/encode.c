/* libpng writes the chunks, around scanlines that libdeflate has compressed. */
#include "image.h"
#include "palette.h"
#include "rows.h"

#include <libdeflate.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

enum {
    /* A longer search costs a photograph half as much time again, and gains it next to nothing.
     * In flat colour it finds long matches, which make up for the time. */
    LEVEL_FOR_PHOTOGRAPHS = 1,
    LEVEL_FOR_GRAPHICS = 4,
    RGB_BITS = 24,
    /* The signature, IHDR, a full PLTE, IDAT's own fields and IEND. */
    CHUNKS_MAX_BYTES = 8 + 25 + (12 + 3 * PALETTE_MAX_COLORS) + 12 + 12,
};

struct png_encoder {
    struct libdeflate_compressor *for_photographs, *for_graphics;
    /* Each stage reads one and writes the other: indices, scanlines, compressed data, the file. */
    struct buffer scratch, output;
    /* Of the picture in hand. */
    struct palette palette;
    unsigned pixel_bits;
    bool is_photograph;
};

/* Empties the buffer and makes room. */
static bool buffer_prepare(struct buffer *buffer, size_t capacity)
{
    buffer->size = 0;
    if (capacity <= buffer->capacity)
        return true;
    free(buffer->data);
    buffer->data = malloc(capacity);
    buffer->capacity = buffer->data ? capacity : 0;
    return buffer->data != NULL;
}

struct png_encoder *png_encoder_create(void)
{
    struct png_encoder *encoder = calloc(1, sizeof *encoder);
    if (!encoder)
        return NULL;
    encoder->for_photographs = libdeflate_alloc_compressor(LEVEL_FOR_PHOTOGRAPHS);
    encoder->for_graphics = libdeflate_alloc_compressor(LEVEL_FOR_GRAPHICS);
    if (encoder->for_photographs && encoder->for_graphics)
        return encoder;
    png_encoder_destroy(encoder);
    return NULL;
}

void png_encoder_destroy(struct png_encoder *encoder)
{
    if (!encoder)
        return;
    libdeflate_free_compressor(encoder->for_photographs);
    libdeflate_free_compressor(encoder->for_graphics);
    free(encoder->scratch.data);
    free(encoder->output.data);
    free(encoder);
}

static unsigned index_bits(const struct palette *palette)
{
    return palette->count <= 4 ? 2 : palette->count <= 16 ? 4 : 8;
}

static bool make_scanlines(struct png_encoder *encoder, const struct image *image, bool may_index)
{
    struct buffer *scratch = &encoder->scratch, *rows = &encoder->output;
    if (!buffer_prepare(scratch,
                        MAX((size_t)image->width * image->height, rows_scratch_size(image))))
        return false;
    bool indexed = may_index && palette_index_image(&encoder->palette, image, scratch->data);
    encoder->pixel_bits = indexed ? index_bits(&encoder->palette) : RGB_BITS;

    size_t size = rows_size(image, encoder->pixel_bits), surprises = 0;
    if (!buffer_prepare(rows, size))
        return false;
    if (indexed)
        rows_put_indexed(rows->data, image, scratch->data, encoder->pixel_bits);
    else
        surprises = rows_put_rgb(rows->data, image, scratch->data);
    rows->size = size;
    encoder->is_photograph = surprises > size / 6;
    return true;
}

static bool compress_scanlines(struct png_encoder *encoder)
{
    struct buffer *rows = &encoder->output, *compressed = &encoder->scratch;
    struct libdeflate_compressor *compressor =
        encoder->is_photograph ? encoder->for_photographs : encoder->for_graphics;
    if (!buffer_prepare(compressed, libdeflate_zlib_compress_bound(compressor, rows->size)))
        return false;
    compressed->size = libdeflate_zlib_compress(compressor, rows->data, rows->size,
                                                compressed->data, compressed->capacity);
    return true;
}

/* ---- Chunks ---- */

static void on_write(png_structp png, uint8_t *bytes, size_t count)
{
    struct buffer *file = png_get_io_ptr(png);
    memcpy(file->data + file->size, bytes, count);
    file->size += count;
}

static void write_header(png_structp png, const struct image *image, unsigned pixel_bits)
{
    bool indexed = pixel_bits != RGB_BITS;
    uint8_t header[13] = {[8] = (uint8_t)(indexed ? pixel_bits : 8),
                          [9] = indexed ? PNG_COLOR_TYPE_PALETTE : PNG_COLOR_TYPE_RGB};
    png_save_uint_32(header, image->width);
    png_save_uint_32(header + 4, image->height);
    png_write_chunk(png, (const uint8_t *)"IHDR", header, sizeof header);
}

static void write_palette(png_structp png, const struct palette *palette)
{
    uint8_t bytes[3 * PALETTE_MAX_COLORS];
    for (size_t i = 0; i < 3 * palette->count; i++)
        bytes[i] = (uint8_t)(palette->colors[i / 3] >> (16 - i % 3 * 8));
    png_write_chunk(png, (const uint8_t *)"PLTE", bytes, 3 * palette->count);
}

/* Writing chunks into reserved memory cannot fail, so there is no jump to catch. */
static bool write_file(struct png_encoder *encoder, const struct image *image)
{
    struct buffer *compressed = &encoder->scratch, *file = &encoder->output;
    if (!buffer_prepare(file, compressed->size + CHUNKS_MAX_BYTES))
        return false;
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    if (!png)
        return false;
    png_set_write_fn(png, file, on_write, NULL);
    png_write_sig(png);
    write_header(png, image, encoder->pixel_bits);
    if (encoder->pixel_bits != RGB_BITS)
        write_palette(png, &encoder->palette);
    png_write_chunk(png, (const uint8_t *)"IDAT", compressed->data, compressed->size);
    png_write_chunk(png, (const uint8_t *)"IEND", NULL, 0);
    png_destroy_write_struct(&png, NULL);
    return true;
}

bool png_encode(struct png_encoder *encoder, const struct image *image, const uint8_t **png,
                size_t *size)
{
    if (!make_scanlines(encoder, image, true) || !compress_scanlines(encoder) ||
        !write_file(encoder, image))
        return false;
    *png = encoder->output.data;
    *size = encoder->output.size;
    return true;
}

bool png_compress_rgb(struct png_encoder *encoder, const struct image *image, struct bytes *data)
{
    if (!make_scanlines(encoder, image, false) || !compress_scanlines(encoder))
        return false;
    *data = buffer_bytes(&encoder->scratch);
    return true;
}
