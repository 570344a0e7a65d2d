/* One golden picture, held against one screen after another until there is a verdict.
 * Calls that return an int give a VTFT_ status, and have put a failure into the message. */
#ifndef VTFT_CLIENT_EXPECT_TRIAL_H
#define VTFT_CLIENT_EXPECT_TRIAL_H

#include <limits.h>

#include "cause.h"
#include "compare.h"
#include "vtft_expect.h"

struct exhibit {
    struct image image; /* empty if there is none */
    uint8_t *png;
    size_t size;
    char path[PATH_MAX];
    bool on_disk;
};

/* False when out of memory. */
bool exhibit_keep_png(struct exhibit *exhibit, const uint8_t *png, size_t size);

struct trial {
    vtft_expect_result result; /* first, since the caller frees the trial through it */
    vtft_expect_options options;
    struct image_comparison comparison;
    struct image_rect *masks;
    struct exhibit expected, actual, diff;
    const char *causes[CAUSE_COUNT];
    char message[3 * PATH_MAX];
};

/* Appends to the message, and returns `status`. */
__attribute__((format(printf, 3, 4))) int trial_say(struct trial *trial, int status,
                                                    const char *format, ...);

/* Checks the options and reads the golden. */
int trial_begin(struct trial *trial, const char *golden_path, const vtft_expect_options *options,
                size_t options_size);

/* Compares a screen, which takes the place of the last, and sets the outcome. */
int trial_judge(struct trial *trial, const uint8_t *png, size_t size);

/* Finds the causes of a mismatch, and tells them. `status` is the display's, or NULL. */
void trial_explain(struct trial *trial, const vtft_status *status);

/* Explains the outcome, and writes the files that it calls for. `d` may be NULL. */
int trial_conclude(struct trial *trial, vtft *d);

#endif
