/* libvtft_expect: golden pictures for tests that use libvtft. For C99 and later, and for C++.
 *
 *     assert(vtft_expect_screen(d, "golden/menu.png", NULL, NULL) == VTFT_OK);
 *
 * A comparison is exact unless options loosen it. A failure leaves the actual picture and a diff
 * beside the golden. A missing golden fails: only an update writes one. */
#ifndef VTFT_EXPECT_H
#define VTFT_EXPECT_H

#include "vtft.h"

#ifdef __cplusplus
extern "C" {
#endif

/* In the screen's pixels, from the top left. */
typedef struct vtft_rect {
    uint32_t x, y, width, height;
} vtft_rect;

/* Zero in any member is its default. */
typedef struct vtft_expect_options {
    vtft_view view;
    /* A pixel differs when its red, green or blue is further off than this, of 255. */
    uint32_t color_tolerance;
    /* This many pixels may differ, by any amount. */
    uint32_t max_diff_pixels;
    /* Keeps watching, for this much real time, until the screen matches. The wait takes the
     * handle's subscription and its unread events, and leaves it with neither. */
    uint32_t timeout_ms;
    /* Only this part is compared. */
    vtft_rect region;
    /* These parts are not compared. */
    const vtft_rect *masks;
    size_t mask_count;
    /* Writes the screen as the golden if that is missing or differs. So does VTFT_UPDATE_GOLDENS=1
     * in the environment. */
    bool update;
    /* A failure of NAME.png writes NAME.actual.png and NAME.diff.png, into this folder or else the
     * golden's. Each path below takes the place of one of them; "" writes no file. */
    const char *output_dir;
    const char *actual_path;
    const char *diff_path;
} vtft_expect_options;

typedef enum vtft_expect_outcome {
    VTFT_EXPECT_MATCHED,    /* the call returned VTFT_OK */
    VTFT_EXPECT_UPDATED,    /* VTFT_OK */
    VTFT_EXPECT_DIFFERENT,  /* VTFT_ERROR_MISMATCH */
    VTFT_EXPECT_WRONG_SIZE, /* VTFT_ERROR_MISMATCH */
    VTFT_EXPECT_MISSING,    /* VTFT_ERROR_MISMATCH */
    VTFT_EXPECT_ERROR       /* another status: a bad option, an unreadable golden, a lost daemon */
} vtft_expect_outcome;

/* `png` is NULL when there is no such picture. */
typedef struct vtft_picture {
    const uint8_t *png;
    size_t size;
    uint32_t width, height;
    const char *path; /* where it is on disk, or "" */
} vtft_picture;

/* Only ever grows at the end. Its strings are never NULL. */
typedef struct vtft_expect_result {
    vtft_expect_outcome outcome;
    const char *message; /* one line, which names the golden and the files written */
    uint32_t compared_pixels, diff_pixels;
    uint32_t max_color_diff; /* the least color_tolerance that no pixel would exceed */
    vtft_rect diff_box;      /* around the pixels that differ */
    vtft_picture expected, actual, diff;
    /* The smallest set of these that turns the golden into the screen, or none: "mirrored-h",
     * "mirrored-v", "turned-90", "turned-180", "turned-270", "shifted", "red-blue-swapped",
     * "negative", "bytes-swapped", "rounding", "blank". The message then begins by saying so. */
    const char *const *causes;
    size_t cause_count;
} vtft_expect_result;

/* Takes NULL too. */
VTFT_API void vtft_expect_free(vtft_expect_result *result);

/* The two calls below, with the size of the caller's options, so that these can grow. */
VTFT_API int vtft_expect_screen_sized(vtft *d, const char *golden_path,
                                      const vtft_expect_options *options, size_t options_size,
                                      vtft_expect_result **result);
VTFT_API int vtft_expect_png_sized(const uint8_t *png, size_t size, const char *golden_path,
                                   const vtft_expect_options *options, size_t options_size,
                                   vtft_expect_result **result);

/* Compares the screen with a PNG file. `options` may be NULL. *result is yours to free, whatever
 * the status; it is NULL only when memory ran out. If you pass no `result`, the message of a
 * failure or an update goes to standard error. */
static inline int vtft_expect_screen(vtft *d, const char *golden_path,
                                     const vtft_expect_options *options,
                                     vtft_expect_result **result)
{
    return vtft_expect_screen_sized(d, golden_path, options, sizeof *options, result);
}

/* The same for a picture that you already hold. `view` and `timeout_ms` play no part, and
 * with no display to ask, no cause is "blank" and no register is named. */
static inline int vtft_expect_png(const uint8_t *png, size_t size, const char *golden_path,
                                  const vtft_expect_options *options, vtft_expect_result **result)
{
    return vtft_expect_png_sized(png, size, golden_path, options, sizeof *options, result);
}

#ifdef __cplusplus
}
#endif

#endif
