#include "trial.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "file.h"

int trial_say(struct trial *trial, int status, const char *format, ...)
{
    size_t length = strlen(trial->message);
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(trial->message + length, sizeof trial->message - length, format, arguments);
    va_end(arguments);
    return status;
}

/* ---- Options ---- */

/* A caller built with a newer header may pass more than is known here, as long as it is zero. */
static int copy_options(struct trial *trial, const vtft_expect_options *options, size_t size)
{
    if (options)
        memcpy(&trial->options, options, MIN(size, sizeof *options));
    for (size_t i = sizeof *options; options && i < size; i++)
        if (((const uint8_t *)options)[i])
            return trial_say(trial, VTFT_ERROR_INVALID, "an option needs a newer libvtft_expect");

    const char *update = getenv("VTFT_UPDATE_GOLDENS");
    if (update && strcmp(update, "1") == 0)
        trial->options.update = true;
    return VTFT_OK;
}

static struct image_rect to_image_rect(vtft_rect rect)
{
    return (struct image_rect){rect.x, rect.y, rect.width, rect.height};
}

static int set_comparison(struct trial *trial)
{
    const vtft_expect_options *options = &trial->options;
    if (options->color_tolerance > 255)
        return trial_say(trial, VTFT_ERROR_INVALID, "the colour tolerance is at most 255, not %u",
                         options->color_tolerance);
    if (options->mask_count && !options->masks)
        return trial_say(trial, VTFT_ERROR_INVALID, "mask_count is set, but masks is NULL");
    trial->masks = calloc(MAX(options->mask_count, 1), sizeof *trial->masks);
    if (!trial->masks)
        return trial_say(trial, VTFT_ERROR_NO_MEMORY, "out of memory");
    for (size_t i = 0; i < options->mask_count; i++)
        trial->masks[i] = to_image_rect(options->masks[i]);

    trial->comparison = (struct image_comparison){.color_tolerance = options->color_tolerance,
                                                  .region = to_image_rect(options->region),
                                                  .masks = trial->masks,
                                                  .mask_count = options->mask_count};
    return VTFT_OK;
}

/* For the golden FOLDER/NAME.png, the default is FOLDER/NAME.KIND.png. */
static int set_output_path(struct trial *trial, char path[PATH_MAX], const char *chosen,
                           const char *kind)
{
    const char *golden = trial->expected.path, *folder = trial->options.output_dir;
    bool elsewhere = folder && *folder;
    const char *name = elsewhere ? basename(golden) : golden;
    int stem = (int)strlen(name);
    if (stem > 4 && strcasecmp(name + stem - 4, ".png") == 0)
        stem -= 4;

    int length = chosen ? snprintf(path, PATH_MAX, "%s", chosen)
                        : snprintf(path, PATH_MAX, "%s%s%.*s.%s.png", elsewhere ? folder : "",
                                   elsewhere ? "/" : "", stem, name, kind);
    if (length >= PATH_MAX)
        return trial_say(trial, VTFT_ERROR_INVALID, "the %s picture's path is too long", kind);
    if (file_is_same(path, golden))
        return trial_say(trial, VTFT_ERROR_INVALID, "the %s picture would overwrite it", kind);
    return VTFT_OK;
}

/* ---- The golden ---- */

static int load_golden(struct trial *trial)
{
    struct exhibit *golden = &trial->expected;
    struct buffer file;
    int failure = file_read(golden->path, PNG_FILE_MAX_BYTES, &file);
    golden->png = file.data;
    golden->size = file.size;
    if (failure == ENOENT)
        return VTFT_OK;
    if (failure == EFBIG)
        return trial_say(trial, VTFT_ERROR_INVALID, "the file is too large: the limit is %d MiB",
                         PNG_FILE_MAX_BYTES >> 20);
    if (failure)
        return trial_say(trial, VTFT_ERROR_INVALID, "%s", strerror(failure));

    struct image_error error;
    golden->on_disk = image_decode_png(&golden->image, golden->png, golden->size, &error);
    if (golden->on_disk)
        return VTFT_OK;
    /* An update mends a broken golden, but spares a file that never was one. */
    bool was_golden = golden->size == 0 || image_has_png_signature(golden->png, golden->size);
    if (trial->options.update && was_golden)
        return VTFT_OK;
    return trial_say(trial, VTFT_ERROR_INVALID, "%s", error.text);
}

int trial_begin(struct trial *trial, const char *golden_path, const vtft_expect_options *options,
                size_t options_size)
{
    trial->result.outcome = VTFT_EXPECT_ERROR;
    if (!golden_path || !*golden_path || strlen(golden_path) >= PATH_MAX)
        return trial_say(trial, VTFT_ERROR_INVALID, "the golden's path is empty or too long");
    snprintf(trial->expected.path, PATH_MAX, "%s", golden_path);

    trial_say(trial, VTFT_OK, "%s: ", golden_path);

    int status = copy_options(trial, options, options_size);
    if (status == VTFT_OK)
        status = set_comparison(trial);
    if (status == VTFT_OK)
        status = set_output_path(trial, trial->actual.path, trial->options.actual_path, "actual");
    if (status == VTFT_OK)
        status = set_output_path(trial, trial->diff.path, trial->options.diff_path, "diff");
    return status == VTFT_OK ? load_golden(trial) : status;
}

/* ---- The screen ---- */

static int keep_screen(struct trial *trial, const uint8_t *png, size_t size)
{
    struct exhibit *screen = &trial->actual;
    struct image_error error;
    if (!png)
        return trial_say(trial, VTFT_ERROR_INVALID, "the screen's PNG is NULL");
    image_finish(&screen->image);
    if (!image_decode_png(&screen->image, png, size, &error))
        return trial_say(trial, VTFT_ERROR_INVALID, "the screen cannot be read: %s", error.text);
    if (!exhibit_keep_png(screen, png, size))
        return trial_say(trial, VTFT_ERROR_NO_MEMORY, "out of memory");
    return VTFT_OK;
}

/* A rectangle that misses the screen is a slip, and would quietly change what is checked. */
static int check_rect(struct trial *trial, const char *what, const struct image_rect *rect)
{
    const struct image *screen = &trial->actual.image;
    if (rect->width && rect->height && (uint64_t)rect->x + rect->width <= screen->width &&
        (uint64_t)rect->y + rect->height <= screen->height)
        return VTFT_OK;
    return trial_say(trial, VTFT_ERROR_INVALID,
                     "the %s %u,%u,%u,%u (x,y,width,height) is empty or leaves the %ux%u screen",
                     what, rect->x, rect->y, rect->width, rect->height, screen->width,
                     screen->height);
}

static int check_rects(struct trial *trial)
{
    const struct image_rect *region = &trial->comparison.region;
    bool has_region = region->x || region->y || region->width || region->height;
    int status = has_region ? check_rect(trial, "region", region) : VTFT_OK;
    for (size_t i = 0; status == VTFT_OK && i < trial->comparison.mask_count; i++)
        status = check_rect(trial, "mask", &trial->masks[i]);
    return status;
}

static int compare(struct trial *trial)
{
    struct image_difference found =
        image_compare(&trial->expected.image, &trial->actual.image, &trial->comparison);
    if (found.compared_pixels == 0)
        return trial_say(trial, VTFT_ERROR_INVALID, "the masks leave no pixel to compare");

    vtft_expect_result *result = &trial->result;
    result->compared_pixels = found.compared_pixels;
    result->diff_pixels = found.diff_pixels;
    result->max_color_diff = found.max_color_diff;
    result->diff_box = (vtft_rect){found.box.x, found.box.y, found.box.width, found.box.height};
    result->outcome = found.diff_pixels > trial->options.max_diff_pixels ? VTFT_EXPECT_DIFFERENT
                                                                         : VTFT_EXPECT_MATCHED;
    return VTFT_OK;
}

int trial_judge(struct trial *trial, const uint8_t *png, size_t size)
{
    trial->result = (vtft_expect_result){.outcome = VTFT_EXPECT_ERROR};
    int status = keep_screen(trial, png, size);
    if (status == VTFT_OK)
        status = check_rects(trial);
    if (status != VTFT_OK)
        return status;

    const struct image *golden = &trial->expected.image, *screen = &trial->actual.image;
    if (golden->width == screen->width && golden->height == screen->height)
        return compare(trial);
    trial->result.outcome = golden->pixels ? VTFT_EXPECT_WRONG_SIZE : VTFT_EXPECT_MISSING;
    return VTFT_OK;
}

bool exhibit_keep_png(struct exhibit *exhibit, const uint8_t *png, size_t size)
{
    free(exhibit->png);
    exhibit->png = malloc(size);
    exhibit->size = size;
    return exhibit->png && memcpy(exhibit->png, png, size);
}
