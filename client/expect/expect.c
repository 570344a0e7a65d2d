/* The public calls: where the screens come from, and what the caller gets back. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/param.h>
#include <time.h>

#include "trial.h"

static int fail_with_client(struct trial *trial, vtft *d, int status)
{
    return trial_say(trial, status, "%s", vtft_error(d));
}

static int judge_screenshot(struct trial *trial, vtft *d)
{
    const uint8_t *png;
    size_t size;
    int status = vtft_screenshot(d, trial->options.view, &png, &size);
    return status == VTFT_OK ? trial_judge(trial, png, size) : fail_with_client(trial, d, status);
}

/* ---- Waiting ---- */

static int64_t now_ms(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

/* Unread events go too: a frame from an earlier subscription must not pass for the screen. */
static int unsubscribe(vtft *d)
{
    int status = vtft_subscribe(d, 0, VTFT_VIEW_PANEL, 0);
    if (status == VTFT_OK)
        status = vtft_sync(d);
    const vtft_event *event = NULL;
    while (status == VTFT_OK && (status = vtft_next_event(d, 0, &event)) == VTFT_OK && event)
        continue;
    return status;
}

static int judge_frames_until(struct trial *trial, vtft *d, int64_t deadline_ms)
{
    int64_t left_ms;
    while (trial->result.outcome != VTFT_EXPECT_MATCHED && (left_ms = deadline_ms - now_ms()) > 0) {
        const vtft_event *event;
        int status = vtft_next_event(d, (int)MIN(left_ms, INT_MAX), &event);
        if (status != VTFT_OK)
            return fail_with_client(trial, d, status);
        if (event && event->type == VTFT_EVENT_GONE)
            return trial_say(trial, VTFT_ERROR_NOT_FOUND, "the display was destroyed");
        if (event && event->type == VTFT_EVENT_FRAME)
            status = trial_judge(trial, event->data, event->size);
        if (status != VTFT_OK)
            return status;
    }
    return VTFT_OK;
}

static int judge_subscription(struct trial *trial, vtft *d)
{
    int status = unsubscribe(d);
    if (status == VTFT_OK)
        status = vtft_subscribe(d, VTFT_EVENT_FRAME, trial->options.view, 0);
    if (status != VTFT_OK)
        return fail_with_client(trial, d, status);

    status = judge_frames_until(trial, d, now_ms() + trial->options.timeout_ms);
    unsubscribe(d);
    /* A very short wait can end before the first frame has come. */
    if (status == VTFT_OK && !trial->actual.png)
        status = judge_screenshot(trial, d);
    if (status == VTFT_OK && trial->result.outcome != VTFT_EXPECT_MATCHED)
        trial_say(trial, VTFT_OK, "timed out after %u ms: ", trial->options.timeout_ms);
    return status;
}

/* Nothing can come to match a missing golden. An update waits all the same, for the last frame. */
static bool should_wait(const struct trial *trial)
{
    return trial->options.timeout_ms && (trial->expected.image.pixels || trial->options.update);
}

/* ---- The result ---- */

static vtft_picture publish(struct exhibit *exhibit)
{
    vtft_picture picture = {.path = exhibit->on_disk ? exhibit->path : ""};
    if (exhibit->image.pixels && exhibit->png) {
        picture.png = exhibit->png;
        picture.size = exhibit->size;
        picture.width = exhibit->image.width;
        picture.height = exhibit->image.height;
    }
    image_finish(&exhibit->image);
    return picture;
}

/* A file's name may hold line ends and a terminal's escapes. */
static const char *as_one_line(char *text)
{
    for (char *c = text; *c; c++)
        if ((unsigned char)*c < ' ' || *c == '\x7F')
            *c = '?';
    return text;
}

static int hand_over(struct trial *trial, vtft *d, int status, vtft_expect_result **out)
{
    if (out)
        *out = trial ? &trial->result : NULL;
    if (!trial)
        return VTFT_ERROR_NO_MEMORY;
    if (status == VTFT_OK)
        status = trial_conclude(trial, d);

    vtft_expect_result *result = &trial->result;
    if (status != VTFT_OK && status != VTFT_ERROR_MISMATCH)
        result->outcome = VTFT_EXPECT_ERROR;
    result->message = as_one_line(trial->message);
    result->expected = publish(&trial->expected);
    result->actual = publish(&trial->actual);
    result->diff = publish(&trial->diff);
    if (!out) {
        if (image_png_is_transparent(result->expected.png, result->expected.size))
            fprintf(stderr, "note: the golden %s: " IMAGE_TRANSPARENCY_NOTE "\n",
                    as_one_line(trial->expected.path));
        if (result->outcome != VTFT_EXPECT_MATCHED)
            fprintf(stderr, "%s\n", result->message);
        vtft_expect_free(result);
    }
    return status;
}

void vtft_expect_free(vtft_expect_result *result)
{
    struct trial *trial = (struct trial *)result;
    if (!trial)
        return;
    free(trial->masks);
    free(trial->expected.png);
    free(trial->actual.png);
    free(trial->diff.png);
    free(trial);
}

int vtft_expect_screen_sized(vtft *d, const char *golden_path, const vtft_expect_options *options,
                             size_t options_size, vtft_expect_result **result)
{
    struct trial *trial = calloc(1, sizeof *trial);
    int status =
        trial ? trial_begin(trial, golden_path, options, options_size) : VTFT_ERROR_NO_MEMORY;
    if (status == VTFT_OK)
        status = should_wait(trial) ? judge_subscription(trial, d) : judge_screenshot(trial, d);
    return hand_over(trial, d, status, result);
}

int vtft_expect_png_sized(const uint8_t *png, size_t size, const char *golden_path,
                          const vtft_expect_options *options, size_t options_size,
                          vtft_expect_result **result)
{
    struct trial *trial = calloc(1, sizeof *trial);
    int status =
        trial ? trial_begin(trial, golden_path, options, options_size) : VTFT_ERROR_NO_MEMORY;
    if (status == VTFT_OK)
        status = trial_judge(trial, png, size);
    return hand_over(trial, NULL, status, result);
}
