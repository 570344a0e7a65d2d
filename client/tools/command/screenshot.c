#include <unistd.h>

#include "commands.h"
#include "quantity.h"
#include "show/preview.h"
#include "user_file.h"
#include "verdict.h"

enum { MAX_SCALE = 64 };

struct settings {
    struct common common;
    const char *path;
    uint64_t scale;
    bool previews;
};

static const char *take_scale(const char *text, void *member)
{
    const char *problem = take_count(text, member);
    return !problem && *(uint64_t *)member > MAX_SCALE ? "is more than 64" : problem;
}

static const struct flag flags[] = {
    {"output", "FILE", "write a PNG; '-' is standard output", take_text,
     offsetof(struct settings, path), 'o'},
    {"scale", "N", "make each pixel N pixels a side", take_scale, offsetof(struct settings, scale),
     0},
    {"preview", NULL, "draw it in the terminal; the default there without -o", take_switch,
     offsetof(struct settings, previews), 0},
    {0},
};

static bool write_png(const char *path, const struct image *image)
{
    struct png_encoder *encoder = must(png_encoder_create());
    const uint8_t *png = NULL;
    size_t size;
    must(png_encode(encoder, image, &png, &size) ? encoder : NULL);
    bool written = output_write_whole(path, png, size);
    png_encoder_destroy(encoder);
    return written;
}

static int present(const struct settings *settings, const struct image *image)
{
    if (settings->path && !write_png(settings->path, image))
        return EXIT_USAGE;
    if (settings->previews)
        preview_print(image, stdout);
    if (!settings->common.json)
        return EXIT_PASSED;
    cJSON *json = cJSON_CreateObject();
    json_add_text(json, "file", settings->path);
    json_add_text(json, "view", view_name(settings->common.view));
    json_add_integer(json, "width", image->width);
    json_add_integer(json, "height", image->height);
    return print_json(json);
}

static int take_screenshot(const struct settings *settings, vtft *d)
{
    struct image screen, scaled = {0};
    struct image_error error;
    int outcome = fetch_screen(d, settings->common.view, &screen);
    if (!outcome && !image_scale(&scaled, &screen, (uint32_t)settings->scale, &error)) {
        message_error("--scale %u: %s", (unsigned)settings->scale, error.text);
        outcome = EXIT_USAGE;
    }
    outcome = outcome ? outcome : present(settings, &scaled);
    if (!outcome)
        note_if_blank(d, settings->common.view, NULL, 0, NULL);
    image_finish(&scaled);
    image_finish(&screen);
    return outcome;
}

static void choose_outputs(const struct usage *usage, struct settings *settings)
{
    bool png_on_stdout = settings->path && names_standard_output(settings->path);
    if (!settings->path && !settings->previews && !isatty(STDOUT_FILENO))
        usage_error(usage, "give -o FILE, '-o -' for standard output, or --preview");
    if (png_on_stdout && isatty(STDOUT_FILENO))
        usage_error(usage, "a PNG would garble the terminal; leave out -o for a preview");
    settings->previews |= !settings->path;
    if (png_on_stdout + settings->previews + settings->common.json > 1)
        usage_error(usage, "only one of a PNG, a preview and JSON can go to standard output");
}

int screenshot_main(int argc, char **argv)
{
    struct settings settings = {.scale = 1};
    const struct usage usage = {
        "vtft screenshot", "", "Saves what a display shows as a PNG, or draws it in the terminal.",
        .groups = {{"Options", flags, &settings}, COMMON_FLAG_GROUPS(&settings.common)}};
    flags_parse(&usage, argc, argv);
    choose_outputs(&usage, &settings);

    vtft *d;
    int outcome = common_join(&settings.common, &d);
    outcome = outcome ? outcome : take_screenshot(&settings, d);
    outcome = outcome ? outcome : judge_if_strict(&settings.common, d);
    vtft_close(d);
    return outcome;
}
