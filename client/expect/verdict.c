/* The end of a trial: its sentence, and the files that it leaves. */
#include <string.h>

#include "file.h"
#include "trial.h"

static void describe_difference(struct trial *trial)
{
    const vtft_expect_result *result = &trial->result;
    const vtft_rect *box = &result->diff_box;
    trial_say(trial, VTFT_OK, "%u pixel%s of %u", result->diff_pixels,
              result->diff_pixels == 1 ? " differs out" : "s differ out", result->compared_pixels);
    if (trial->options.max_diff_pixels)
        trial_say(trial, VTFT_OK, " (%u may)", trial->options.max_diff_pixels);
    trial_say(trial, VTFT_OK, ", by up to %u in one colour", result->max_color_diff);
    if (trial->options.color_tolerance)
        trial_say(trial, VTFT_OK, " (tolerance %u)", trial->options.color_tolerance);
    trial_say(trial, VTFT_OK, "; bounding box %u,%u,%u,%u (x,y,width,height)", box->x, box->y,
              box->width, box->height);
}

static void describe_sizes(struct trial *trial)
{
    const struct image *golden = &trial->expected.image, *screen = &trial->actual.image;
    trial_say(trial, VTFT_OK, "the sizes differ: the golden is %ux%u, the screen %ux%u",
              golden->width, golden->height, screen->width, screen->height);
    uint32_t scale = golden->width / screen->width;
    if (golden->width == scale * screen->width && golden->height == scale * screen->height)
        trial_say(trial, VTFT_OK, " (was it saved with --scale %u?)", scale);
}

static bool draw_diff(struct trial *trial)
{
    const uint8_t *png;
    size_t size;
    struct png_encoder *encoder = png_encoder_create();
    bool drawn = encoder &&
                 image_draw_diff(&trial->diff.image, &trial->expected.image, &trial->actual.image,
                                 &trial->comparison) &&
                 png_encode(encoder, &trial->diff.image, &png, &size) &&
                 exhibit_keep_png(&trial->diff, png, size);
    png_encoder_destroy(encoder);
    return drawn;
}

/* Returns 0 or an errno value. */
static int store(const struct exhibit *exhibit, const char *path)
{
    struct draft draft;
    file_make_folders(path); /* a failure shows when the file is opened */
    int error = draft_open(&draft, path);
    if (error)
        return error;
    draft_write(&draft, (struct bytes){exhibit->png, exhibit->size});
    return draft_commit(&draft, false);
}

/* A file that cannot be written must not hide the mismatch, so it only adds to the message. */
static void leave_evidence(struct trial *trial, struct exhibit *exhibit)
{
    if (!exhibit->png || !*exhibit->path)
        return;
    int failure = store(exhibit, exhibit->path);
    exhibit->on_disk = !failure;
    if (failure)
        trial_say(trial, VTFT_OK, "; cannot write %s: %s", exhibit->path, strerror(failure));
    else if (exhibit != &trial->actual && trial->actual.on_disk)
        trial_say(trial, VTFT_OK, " and %s", exhibit->path);
    else
        trial_say(trial, VTFT_OK, "; wrote %s", exhibit->path);
}

/* NULL if there is none to be had. No setting stands between RAM and its view. */
static const vtft_status *status_behind(const struct trial *trial, vtft *d)
{
    const vtft_status *status = NULL;
    if (d && trial->options.view != VTFT_VIEW_RAM)
        vtft_get_status(d, &status);
    return status;
}

static int conclude_mismatch(struct trial *trial, vtft *d)
{
    vtft_expect_outcome outcome = trial->result.outcome;
    if (outcome != VTFT_EXPECT_MISSING)
        trial_explain(trial, status_behind(trial, d));
    if (outcome == VTFT_EXPECT_MISSING)
        trial_say(trial, VTFT_OK,
                  "the golden picture is missing (--update or VTFT_UPDATE_GOLDENS=1 writes it)");
    else if (outcome == VTFT_EXPECT_WRONG_SIZE)
        describe_sizes(trial);
    else if (draw_diff(trial))
        describe_difference(trial);
    else
        return trial_say(trial, VTFT_ERROR_NO_MEMORY, "out of memory");

    leave_evidence(trial, &trial->actual);
    leave_evidence(trial, &trial->diff);
    return VTFT_ERROR_MISMATCH;
}

static int update_golden(struct trial *trial)
{
    int failure = store(&trial->actual, trial->expected.path);
    if (failure)
        return trial_say(trial, VTFT_ERROR_INVALID, "cannot write the golden: %s",
                         strerror(failure));
    bool is_new = trial->result.outcome == VTFT_EXPECT_MISSING;
    trial->result.outcome = VTFT_EXPECT_UPDATED;
    trial->expected.on_disk = false;
    return trial_say(trial, VTFT_OK, "%s the golden picture", is_new ? "wrote" : "updated");
}

int trial_conclude(struct trial *trial, vtft *d)
{
    if (trial->result.outcome != VTFT_EXPECT_MATCHED)
        return trial->options.update ? update_golden(trial) : conclude_mismatch(trial, d);
    trial_say(trial, VTFT_OK, "the screen matches");
    if (trial->result.diff_pixels)
        trial_say(trial, VTFT_OK, " (%u pixels differ; %u may)", trial->result.diff_pixels,
                  trial->options.max_diff_pixels);
    return VTFT_OK;
}
