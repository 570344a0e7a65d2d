#include "golden.h"

#include <string.h>

#include "array.h"
#include "image.h"
#include "quantity.h"

static const char *take_up_to(const char *text, uint32_t *member, uint32_t most, const char *excess)
{
    uint64_t number;
    const char *problem = parse_number(text, &number);
    *member = (uint32_t)number;
    return !problem && number > most ? excess : problem;
}

const char *take_color_tolerance(const char *text, void *member)
{
    return take_up_to(text, member, 255, "is more than 255");
}

static const char *take_pixel_count(const char *text, void *member)
{
    return take_up_to(text, member, UINT32_MAX, "is too large");
}

static const char *take_rect(const char *text, void *member)
{
    static const char malformed[] = "is not a rectangle: give X,Y,W,H";
    uint32_t numbers[4];
    for (size_t i = 0; i < 4; i++) {
        char word[24];
        text += strspn(text, " ");
        size_t length = strcspn(text, ",");
        snprintf(word, sizeof word, "%.*s", (int)length, text);
        if (length >= sizeof word || text[length] != (i < 3 ? ',' : '\0') ||
            take_up_to(word, &numbers[i], IMAGE_MAX_SIDE, malformed))
            return malformed;
        text += length + 1;
    }
    *(vtft_rect *)member = (vtft_rect){numbers[0], numbers[1], numbers[2], numbers[3]};
    return numbers[2] > 0 && numbers[3] > 0 ? NULL : "has no area";
}

static const char *take_mask(const char *text, void *member)
{
    struct masks *masks = member;
    if (masks->count == MAX_MASKS)
        return "is one more than the 32 masks allowed";
    return take_rect(text, &masks->rects[masks->count++]);
}

const struct flag golden_match_flags[] = {
    {"color-tolerance", "N", "how far red, green or blue may be off, of 255", take_color_tolerance,
     offsetof(struct golden, options.color_tolerance), 0},
    {"max-diff-pixels", "N", "how many pixels may differ by more than that", take_pixel_count,
     offsetof(struct golden, options.max_diff_pixels), 0},
    {"region", "X,Y,W,H", "compare only this part", take_rect,
     offsetof(struct golden, options.region), 0},
    {"mask", "X,Y,W,H", "do not compare this part; may be repeated", take_mask,
     offsetof(struct golden, masks), 0},
    {0},
};

const struct flag golden_file_flags[] = {
    {"update", NULL, "write the golden if it is missing or differs", take_switch,
     offsetof(struct golden, options.update), 0},
    {"diff", "FILE", "where a failure's diff goes", take_text,
     offsetof(struct golden, options.diff_path), 0},
    {"actual", "FILE", "where a failure's actual picture goes", take_text,
     offsetof(struct golden, options.actual_path), 0},
    {"output-dir", "DIR", "a folder for both, instead of the golden's", take_text,
     offsetof(struct golden, options.output_dir), 0},
    {0},
};

int golden_compare(vtft *d, const struct golden *golden, vtft_expect_result **result)
{
    vtft_expect_options options = golden->options;
    options.masks = golden->masks.rects;
    options.mask_count = golden->masks.count;
    int status = vtft_expect_screen(d, golden->path, &options, result);
    *result = must(*result);
    if (image_png_is_transparent((*result)->expected.png, (*result)->expected.size))
        message_note("%s: " IMAGE_TRANSPARENCY_NOTE, golden->path);
    return status;
}
