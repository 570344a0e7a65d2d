/* Operands that are files. They are read with the script, so a bad one stops it from starting. */
#include <search.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "base64.h"
#include "bmp.h"
#include "parser.h"

struct known_file {
    const char *path;
    bool is_output, is_png;
    struct picture pictures[PIXEL_FORMAT_COUNT];
};

static int by_path(const void *a, const void *b)
{
    return strcmp(((const struct known_file *)a)->path, ((const struct known_file *)b)->path);
}

static bool join_path(const struct parser *parser, const char *word, char path[PATH_MAX])
{
    int folder_length = *word == '/' ? 0 : (int)parser->folder_length;
    return snprintf(path, PATH_MAX, "%.*s%s", folder_length, parser->file, word) < PATH_MAX;
}

static bool exists(const struct parser *parser, const char *word)
{
    char path[PATH_MAX];
    return word && join_path(parser, word, path) && access(path, F_OK) == 0;
}

/* A bare path may hold what would be C's punctuation elsewhere: shot(1).png, a//b. It is taken as
 * punctuation only in a call, around quotes, or if that is what finds an input. */
static void choose_reading(struct parser *parser, bool is_output)
{
    const struct parser as_c = *parser;
    if (parser->failed || *parser->before_next == '(' || (parser->next && parser->next_is_quoted))
        return;
    scan_literally(parser);
    if (!parser->next || (!is_output && !exists(parser, parser->next) && exists(parser, as_c.next)))
        *parser = as_c;
    else if (parser->next[strlen(parser->next) - 1] == ';')
        parser_note(parser, "the ';' is taken as part of this path; put the path in quotes");
}

static const char *next_path(struct parser *parser, bool is_output)
{
    char path[PATH_MAX];
    choose_reading(parser, is_output);
    const char *word = next_word(parser);
    if (!*word)
        judge_word(parser, word, "is not a path");
    else if (!join_path(parser, word, path))
        judge_word(parser, word, "is too long for a path");
    if (parser->failed)
        return "";
    /* To a script, "-" is a file like any other. */
    return parser_keep_text(parser, strcmp(path, "-") == 0 ? "./-" : path);
}

const char *next_input_path(struct parser *parser)
{
    return next_path(parser, false);
}

static struct known_file *next_file(struct parser *parser, bool is_output)
{
    struct known_file key = {.path = next_path(parser, is_output)};
    void **tree = &parser->script->known_files;
    struct known_file **node = tfind(&key, tree, by_path);
    if (!node)
        node = must(tsearch(parser_keep(parser, &key, sizeof key), tree, by_path));
    return *node;
}

/* Without its quotes, a path with spaces would be blamed for not existing. */
static void refuse_more_words(struct parser *parser)
{
    if (parser->next && !parser->next_follows_end && !strchr(parser->next, '='))
        judge_word(parser, parser->next, "is unexpected; put a path with spaces in quotes");
}

static bool next_is_inline(const struct parser *parser)
{
    return parser->next && strncasecmp(parser->next, INLINE_PREFIX, strlen(INLINE_PREFIX)) == 0;
}

static struct buffer next_inline(struct parser *parser)
{
    const char *text = next_word(parser) + strlen(INLINE_PREFIX);
    struct buffer bytes = {.data = must(malloc(strlen(text) + 1))};
    if (!base64_decode(text, bytes.data, &bytes.size))
        judge_word(parser, text, "is not base64");
    return bytes;
}

static struct buffer read_input(struct parser *parser, const struct known_file *file, size_t limit)
{
    struct buffer bytes = {0};
    refuse_more_words(parser);
    const char *problem =
        parser->failed ? NULL : parser->script->read_file(file->path, limit, &bytes);
    if (problem)
        parser_fail(parser, "cannot read %s: %s", file->path, problem);
    return bytes;
}

/* Frees `file`. The image is empty after a failure. */
static struct image decode(struct parser *parser, const char *name, struct buffer file)
{
    struct image image = {0};
    struct image_error error;
    bool is_transparent = false, decoded = parser->failed;
    if (!decoded && is_bmp(buffer_bytes(&file))) {
        decoded = bmp_decode(&image, &is_transparent, buffer_bytes(&file), &error);
    } else if (!decoded) {
        decoded = image_decode_png(&image, file.data, file.size, &error);
        is_transparent = decoded && image_png_is_transparent(file.data, file.size);
    }
    if (!decoded)
        parser_fail(parser, "%s: %s", name, error.text);
    if (is_transparent)
        parser_note(parser, "%s: " IMAGE_TRANSPARENCY_NOTE, name);
    free(file.data);
    return image;
}

static void add_rgb565(struct array *bytes, const uint32_t *pixels, size_t count)
{
    uint16_t *words = array_grow(bytes, count * sizeof *words, 1);
    for (size_t i = 0; i < count; i++)
        words[i] = to_rgb565(pixels[i]);
}

static void add_rgb888(struct array *bytes, const uint32_t *pixels, size_t count)
{
    uint8_t *rgb = array_grow(bytes, count * 3, 1);
    for (size_t i = 0; i < count * 3; i++)
        rgb[i] = (uint8_t)(pixels[i / 3] >> (16 - i % 3 * 8));
}

/* Finishes `image`. */
static struct picture convert(struct parser *parser, struct image image, enum pixel_format format)
{
    struct picture picture = {image.width, image.height, NULL};
    if (image.pixels) {
        (format == PIXELS_RGB565 ? add_rgb565 : add_rgb888)(&parser->scratch, image.pixels,
                                                            (size_t)image.width * image.height);
        picture.pixels = parser_keep(parser, parser->scratch.items, parser->scratch.count);
    }
    image_finish(&image);
    return picture;
}

struct picture next_picture(struct parser *parser, enum pixel_format format)
{
    if (next_is_inline(parser))
        return convert(parser, decode(parser, "the inline picture", next_inline(parser)), format);

    struct known_file *file = next_file(parser, false);
    if (file->is_output)
        parser_fail(parser,
                    "%s is this run's own screenshot, but pictures are read before it starts",
                    file->path);
    if (!file->pictures[format].pixels) {
        struct buffer png = read_input(parser, file, PNG_FILE_MAX_BYTES);
        file->pictures[format] = convert(parser, decode(parser, file->path, png), format);
    }
    return file->pictures[format];
}

struct bytes next_state(struct parser *parser)
{
    struct buffer state = next_is_inline(parser)
                              ? next_inline(parser)
                              : read_input(parser, next_file(parser, false), STATE_MAX_BYTES);
    struct bytes kept = {parser_keep(parser, state.data, state.size), state.size};
    free(state.data);
    return kept;
}

const char *next_golden_path(struct parser *parser)
{
    struct known_file *file = next_file(parser, false);
    refuse_more_words(parser);
    if (!file->is_output && !file->is_png && access(file->path, F_OK) == 0) {
        struct buffer png = read_input(parser, file, PNG_FILE_MAX_BYTES);
        struct image image = {0};
        struct image_error error;
        file->is_png = !parser->failed && image_decode_png(&image, png.data, png.size, &error);
        if (!file->is_png && !parser->failed)
            parser_fail(parser, "%s: %s", file->path, error.text);
        free(png.data);
        image_finish(&image);
    }
    return file->path;
}

const char *next_output_path(struct parser *parser)
{
    struct known_file *file = next_file(parser, true);
    file->is_output = !parser->failed;
    const char *problem = parser->failed ? NULL : output_obstacle(file->path);
    if (problem)
        parser_fail(parser, "cannot write %s: %s", file->path, problem);
    return file->path;
}
