#include "image.h"

#include <png.h>
#include <stdio.h>
#include <string.h>

enum { SIGNATURE_BYTES = 8 };

bool image_has_png_signature(const uint8_t *bytes, size_t size)
{
    return size >= SIGNATURE_BYTES && png_sig_cmp(bytes, 0, SIGNATURE_BYTES) == 0;
}

bool image_png_size(const uint8_t *png, size_t size, uint32_t *width, uint32_t *height)
{
    enum { WIDTH_AT = 16, HEIGHT_AT = 20, HEADER_END = 24 };
    if (size < HEADER_END || !image_has_png_signature(png, size))
        return false;
    *width = png_get_uint_32(png + WIDTH_AT);
    *height = png_get_uint_32(png + HEIGHT_AT);
    return image_check_size(*width, *height, &(struct image_error){0});
}

/* What people find under a PNG's name. */
static const struct {
    size_t offset;
    const char *magic;
    const char *name;
} other_formats[] = {
    {0, "\xFF\xD8\xFF", "a JPEG"},
    {0, "GIF8", "a GIF"},
    {0, "BM", "a BMP"},
    {8, "WEBP", "a WebP"},
    {0, "II*", "a TIFF"},
    {0, "MM", "a TIFF"},
    {4, "ftypavif", "an AVIF"},
    {4, "ftyphei", "a HEIF"},
    {0, "P6", "a PPM"},
    {0, "%PDF", "a PDF"},
    {0, "<svg", "an SVG"},
    {0, "<?xml", "an SVG or other XML"},
    {0, "version https://git-lfs", "a Git LFS pointer (run git lfs pull)"},
    {0, "\x89PNG\n", "a file damaged by line-ending conversion"},
    {0, "\x89PNG\r\r", "a file damaged by line-ending conversion"},
    {0, "\x89PNG\r\n\x1A\r", "a file damaged by line-ending conversion"},
};

static const char *name_other_format(const uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < sizeof other_formats / sizeof *other_formats; i++) {
        size_t offset = other_formats[i].offset, length = strlen(other_formats[i].magic);
        if (size >= offset + length && memcmp(bytes + offset, other_formats[i].magic, length) == 0)
            return other_formats[i].name;
    }
    return size ? "a file of another kind" : "an empty file";
}

struct decoder {
    const uint8_t *bytes;
    size_t size, position;
    struct image_error *error;
    bool for_alpha; /* the top byte of each pixel is how transparent it is */
};

static _Noreturn void give_up(png_structp png, const char *reason)
{
    struct decoder *decoder = png_get_error_ptr(png);
    snprintf(decoder->error->text, sizeof decoder->error->text, "%s", reason);
    png_longjmp(png, 1);
}

static void on_error(png_structp png, const char *message)
{
    struct decoder *decoder = png_get_error_ptr(png);
    snprintf(decoder->error->text, sizeof decoder->error->text, "a damaged PNG (%s)", message);
    png_longjmp(png, 1);
}

static void on_warning(png_structp png, const char *message)
{
    (void)png, (void)message;
}

static void on_read(png_structp png, uint8_t *out, size_t count)
{
    struct decoder *decoder = png_get_io_ptr(png);
    if (count > decoder->size - decoder->position)
        give_up(png, "a truncated PNG: the file ends before the picture does");
    memcpy(out, decoder->bytes + decoder->position, count);
    decoder->position += count;
}

/* Has libpng deliver every kind of PNG as native 0x00RRGGBB words. */
static void ask_for_words(png_structp png, bool with_alpha)
{
    png_set_expand(png);
    png_set_strip_16(png);
    (with_alpha ? png_set_invert_alpha : png_set_strip_alpha)(png);
    png_set_gray_to_rgb(png);
#if __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__
    png_set_bgr(png);
    png_set_filler(png, 0, PNG_FILLER_AFTER);
#else
    png_set_swap_alpha(png);
    png_set_filler(png, 0, PNG_FILLER_BEFORE);
#endif
}

static void read_picture(png_structp png, png_infop info, struct decoder *decoder,
                         struct image *image)
{
    png_set_read_fn(png, decoder, on_read);
    /* image_check_size() has the limits, and says more than libpng would. */
    png_set_user_limits(png, PNG_UINT_31_MAX, PNG_UINT_31_MAX);
    /* Skips all ancillary chunks but tRNS: no profile shifts a value, and no text is inflated. */
    png_set_keep_unknown_chunks(png, PNG_HANDLE_CHUNK_NEVER, NULL, -1);
    png_set_chunk_malloc_max(png, PNG_FILE_MAX_BYTES);
    png_read_info(png, info);
    if (decoder->for_alpha && !(png_get_color_type(png, info) & PNG_COLOR_MASK_ALPHA) &&
        !png_get_valid(png, info, PNG_INFO_tRNS))
        return;

    uint32_t width = png_get_image_width(png, info), height = png_get_image_height(png, info);
    if (!image_check_size(width, height, decoder->error))
        png_longjmp(png, 1);
    if (!image_init(image, width, height))
        give_up(png, "out of memory");

    ask_for_words(png, decoder->for_alpha);
    int passes = png_set_interlace_handling(png);
    png_read_update_info(png, info);
    while (passes-- > 0)
        for (size_t y = 0; y < height; y++)
            png_read_row(png, (uint8_t *)(image->pixels + y * width), NULL);
    png_read_end(png, NULL);
}

static bool try_to_read(png_structp png, png_infop info, struct decoder *decoder,
                        struct image *image)
{
    if (setjmp(png_jmpbuf(png)))
        return false;
    read_picture(png, info, decoder, image);
    return true;
}

static bool decode(struct decoder *decoder, struct image *image)
{
    png_structp reader =
        png_create_read_struct(PNG_LIBPNG_VER_STRING, decoder, on_error, on_warning);
    png_infop info = png_create_info_struct(reader);
    if (!info)
        snprintf(decoder->error->text, sizeof decoder->error->text, "out of memory");
    bool read = info && try_to_read(reader, info, decoder, image);
    png_destroy_read_struct(&reader, &info, NULL);
    if (!read)
        image_finish(image);
    return read;
}

bool image_decode_png(struct image *image, const uint8_t *png, size_t size,
                      struct image_error *error)
{
    *image = (struct image){0};
    if (!image_has_png_signature(png, size)) {
        snprintf(error->text, sizeof error->text, "%s, not a PNG", name_other_format(png, size));
        return false;
    }
    return decode(&(struct decoder){.bytes = png, .size = size, .error = error}, image);
}

bool image_png_is_transparent(const uint8_t *png, size_t size)
{
    struct image image = {0};
    struct image_error ignored;
    uint32_t all = 0;
    decode(&(struct decoder){.bytes = png, .size = size, .error = &ignored, .for_alpha = true},
           &image);
    for (size_t i = 0; i < (size_t)image.width * image.height; i++)
        all |= image.pixels[i];
    image_finish(&image);
    return all >> 24;
}
