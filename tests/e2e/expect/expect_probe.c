/* expect_probe GOLDEN [KEY=VALUE...]: makes one call of libvtft_expect, as a user's test would, and
 * prints the result a member a line. It judges the file `png=`, or else the environment's display.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <vtft_expect.h>

enum { MAX_MASKS = 8, MAX_PNG_BYTES = 1 << 20 };

static vtft_expect_options options;
static vtft_rect masks[MAX_MASKS];

/* The rest of an argument that starts with `key`, or NULL. */
static const char *value_of(char **arguments, const char *key)
{
    for (; *arguments; arguments++)
        if (strncmp(*arguments, key, strlen(key)) == 0)
            return *arguments + strlen(key);
    return NULL;
}

static uint32_t number_of(char **arguments, const char *key)
{
    const char *value = value_of(arguments, key);
    return value ? (uint32_t)strtoul(value, NULL, 10) : 0;
}

/* Rectangles are numbers between commas, four each. Returns how many there were. */
static size_t read_rects(const char *text, vtft_rect *rects)
{
    size_t count = 0;
    for (int used = 0; text && *text; text += used + (text[used] == ','), count++) {
        vtft_rect *rect = &rects[count];
        if (sscanf(text, "%u,%u,%u,%u%n", &rect->x, &rect->y, &rect->width, &rect->height, &used) !=
            4)
            abort();
    }
    return count;
}

static void read_options(char **arguments)
{
    options.view = (vtft_view)number_of(arguments, "view=");
    options.color_tolerance = number_of(arguments, "color_tolerance=");
    options.max_diff_pixels = number_of(arguments, "max_diff_pixels=");
    options.timeout_ms = number_of(arguments, "timeout_ms=");
    options.update = number_of(arguments, "update=");
    options.output_dir = value_of(arguments, "output_dir=");
    options.actual_path = value_of(arguments, "actual_path=");
    options.diff_path = value_of(arguments, "diff_path=");
    read_rects(value_of(arguments, "region="), &options.region);
    options.masks = masks;
    options.mask_count = read_rects(value_of(arguments, "masks="), masks);
}

static int judge_file(const char *path, const char *golden, vtft_expect_result **result)
{
    static uint8_t png[MAX_PNG_BYTES];
    FILE *file = fopen(path, "rb");
    if (!file)
        abort();
    size_t size = fread(png, 1, sizeof png, file);
    fclose(file);
    return vtft_expect_png(png, size, golden, &options, result);
}

static int judge_display(const char *golden, vtft_expect_result **result)
{
    vtft *d;
    vtft_open(NULL, &d);
    int status = vtft_expect_screen(d, golden, &options, result);
    vtft_close(d);
    return status;
}

static void print_result(const vtft_expect_result *result)
{
    static const char *const outcomes[] = {"matched",    "updated", "different",
                                           "wrong size", "missing", "error"};
    const vtft_rect *box = &result->diff_box;
    printf("outcome=%s\nmessage=%s\n", outcomes[result->outcome], result->message);
    printf("compared_pixels=%u\ndiff_pixels=%u\nmax_color_diff=%u\n", result->compared_pixels,
           result->diff_pixels, result->max_color_diff);
    printf("diff_box=%u,%u,%u,%u\n", box->x, box->y, box->width, box->height);
    printf("actual=%s\ndiff=%s\n", result->actual.path, result->diff.path);
    printf("causes=");
    for (size_t i = 0; i < result->cause_count; i++)
        printf("%s%s", i ? " " : "", result->causes[i]);
    printf("\n");
}

int main(int argc, char **argv)
{
    if (argc < 2)
        abort();
    read_options(argv + 2);
    const char *png = value_of(argv + 2, "png=");
    vtft_expect_result *result = NULL;
    vtft_expect_result **wanted = number_of(argv + 2, "no_result=") ? NULL : &result;
    int status = png ? judge_file(png, argv[1], wanted) : judge_display(argv[1], wanted);
    if (result)
        print_result(result);
    vtft_expect_free(result);
    return status;
}
