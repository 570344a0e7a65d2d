/* libpng writes the chunks, around pixels that libdeflate has compressed.
 *
 * Rows are not filtered. A display's colours are 5 or 6 bits widened to 8, so few byte values occur
 * and they code well as they are; differences between them take more values, not fewer. */
#include "image.h"
#include "palette.h"

#include <libdeflate.h>
#include <png.h>
#include <stdlib.h>
#include <string.h>

enum {
    COMPRESSION_LEVEL = 1,
    /* The signature, IHDR, a full PLTE, IDAT's own fields and IEND. */
    CHUNKS_MAX_BYTES = 8 + 25 + (12 + 3 * PALETTE_MAX_COLORS) + 12 + 12,
};

struct buffer {
    uint8_t *bytes;
    size_t size, capacity;
};

struct png_encoder {
    struct libdeflate_compressor *compressor;
    struct palette palette;
    /* Each stage reads one and writes the other: indices, rows, compressed rows, the file. */
    struct buffer scratch, output;
};

/* Empties the buffer and makes room. */
static bool buffer_prepare(struct buffer *buffer, size_t capacity)
{
    buffer->size = 0;
    if (capacity <= buffer->capacity)
        return true;
    free(buffer->bytes);
    buffer->bytes = malloc(capacity);
    buffer->capacity = buffer->bytes ? capacity : 0;
    return buffer->bytes != NULL;
}

struct png_encoder *png_encoder_create(void)
{
    struct png_encoder *encoder = calloc(1, sizeof *encoder);
    if (!encoder)
        return NULL;
    encoder->compressor = libdeflate_alloc_compressor(COMPRESSION_LEVEL);
    if (encoder->compressor)
        return encoder;
    free(encoder);
    return NULL;
}

void png_encoder_destroy(struct png_encoder *encoder)
{
    if (!encoder)
        return;
    libdeflate_free_compressor(encoder->compressor);
    free(encoder->scratch.bytes);
    free(encoder->output.bytes);
    free(encoder);
}

/* ---- Rows ---- */

static uint8_t *put_rgb(uint8_t *out, const uint32_t *colors, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        *out++ = (uint8_t)(colors[i] >> 16);
        *out++ = (uint8_t)(colors[i] >> 8);
        *out++ = (uint8_t)colors[i];
    }
    return out;
}

static void put_rows(struct buffer *rows, const struct image *image, const uint8_t *indices)
{
    uint8_t *out = rows->bytes;
    for (size_t y = 0; y < image->height; y++) {
        *out++ = PNG_FILTER_VALUE_NONE;
        if (indices)
            out = mempcpy(out, indices + y * image->width, image->width);
        else
            out = put_rgb(out, image->pixels + y * image->width, image->width);
    }
    rows->size = (size_t)(out - rows->bytes);
}

/* ---- Chunks ---- */

static void on_write(png_structp png, uint8_t *bytes, size_t count)
{
    struct buffer *file = png_get_io_ptr(png);
    if (count > 0)
        memcpy(file->bytes + file->size, bytes, count);
    file->size += count;
}

static void write_chunks(png_structp png, const struct image *image, const struct palette *palette,
                         const struct buffer *compressed)
{
    uint8_t header[13] = {[8] = 8, [9] = palette ? PNG_COLOR_TYPE_PALETTE : PNG_COLOR_TYPE_RGB};
    png_save_uint_32(header, image->width);
    png_save_uint_32(header + 4, image->height);

    png_write_sig(png);
    png_write_chunk(png, (const uint8_t *)"IHDR", header, sizeof header);
    if (palette) {
        uint8_t colors[3 * PALETTE_MAX_COLORS];
        put_rgb(colors, palette->colors, palette->count);
        png_write_chunk(png, (const uint8_t *)"PLTE", colors, 3 * palette->count);
    }
    png_write_chunk(png, (const uint8_t *)"IDAT", compressed->bytes, compressed->size);
    png_write_chunk(png, (const uint8_t *)"IEND", NULL, 0);
}

/* Writing chunks into reserved memory cannot fail, so there is no jump to catch. */
static bool write_file(struct buffer *file, const struct image *image,
                       const struct palette *palette, const struct buffer *compressed)
{
    if (!buffer_prepare(file, compressed->size + CHUNKS_MAX_BYTES))
        return false;
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, NULL, NULL, NULL);
    if (!png)
        return false;
    png_set_write_fn(png, file, on_write, NULL);
    write_chunks(png, image, palette, compressed);
    png_destroy_write_struct(&png, NULL);
    return true;
}

bool png_encode(struct png_encoder *encoder, const struct image *image, const uint8_t **png,
                size_t *size)
{
    struct buffer *scratch = &encoder->scratch, *output = &encoder->output;
    if (!buffer_prepare(scratch, (size_t)image->width * image->height))
        return false;
    bool indexed = palette_index_image(&encoder->palette, image, scratch->bytes);

    if (!buffer_prepare(output, (1 + (size_t)image->width * (indexed ? 1 : 3)) * image->height))
        return false;
    put_rows(output, image, indexed ? scratch->bytes : NULL);

    if (!buffer_prepare(scratch, libdeflate_zlib_compress_bound(encoder->compressor, output->size)))
        return false;
    scratch->size = libdeflate_zlib_compress(encoder->compressor, output->bytes, output->size,
                                             scratch->bytes, scratch->capacity);

    if (!write_file(output, image, indexed ? &encoder->palette : NULL, scratch))
        return false;
    *png = output->bytes;
    *size = output->size;
    return true;
}
