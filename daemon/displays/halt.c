#include "halt.h"

#include <stdlib.h>
#include <string.h>

/* ---- Life ---- */

static struct image_rect rect_of(const Vtft__Goal__Rect *rect)
{
    return rect ? (struct image_rect){rect->x, rect->y, rect->width, rect->height}
                : (struct image_rect){0};
}

static bool check_goal(const Vtft__Goal *goal, struct failure *why)
{
    enum { MASKS_MAX = 64 };
    const Vtft__Picture *picture = goal->picture;
    struct image_error error;
    if (!picture || !image_check_size(picture->width, picture->height, &error) ||
        picture->rgb.len != (size_t)3 * picture->width * picture->height)
        return FAIL(why, ERROR_INVALID, "a goal needs a picture, of three bytes a pixel");
    if ((unsigned)goal->view >= VIEW_COUNT)
        return FAIL(why, ERROR_UNSUPPORTED, "view %d is unknown to this daemon", goal->view);
    return goal->n_masks <= MASKS_MAX ||
           FAIL(why, ERROR_INVALID, "a goal may have at most %d masks", MASKS_MAX);
}

static bool take_goal(struct halt *halt, const Vtft__Goal *goal, struct failure *why)
{
    const Vtft__Picture *picture = goal->picture;
    size_t count = picture->rgb.len / 3;
    if (!accounts_try_to_hold(halt->accounts, &halt->held_bytes, 2 * count * sizeof(uint32_t), why))
        return false;
    if (!image_init(&halt->goal, picture->width, picture->height) ||
        !image_init(&halt->screen, picture->width, picture->height))
        return fail_for_memory(why);
    image_from_rgb(&halt->goal, picture->rgb.data);

    for (size_t i = 0; i < goal->n_masks; i++)
        halt->masks[i] = rect_of(goal->masks[i]);
    halt->view = (enum view)goal->view;
    halt->comparison = (struct image_comparison){goal->color_tolerance, rect_of(goal->region),
                                                 halt->masks, goal->n_masks};
    halt->max_diff_pixels = goal->max_diff_pixels;
    return true;
}

struct halt *halt_create(const Vtft__Referee *wanted, struct accounts *accounts,
                         struct failure *why)
{
    const Vtft__Goal *goal = wanted->goal;
    if (goal && !check_goal(goal, why))
        return NULL;
    struct halt *halt = calloc(1, sizeof *halt + (goal ? goal->n_masks : 0) * sizeof *halt->masks);
    if (!halt) {
        fail_for_memory(why);
        return NULL;
    }
    halt->accounts = accounts;
    halt->at_ns = wanted->halt_ns;
    if (!goal || take_goal(halt, goal, why))
        return halt;
    halt_destroy(halt);
    return NULL;
}

void halt_destroy(struct halt *halt)
{
    if (!halt)
        return;
    accounts_hold(halt->accounts, &halt->held_bytes, 0);
    image_finish(&halt->goal);
    image_finish(&halt->screen);
    free(halt->moment);
    free(halt);
}

/* ---- Halting ---- */

static void keep_moment(struct halt *halt, struct display *display)
{
    halt->phase = HALT_OVERRUN;
    halt->moment = malloc(display_size(display));
    halt->has_failed = !halt->moment;
    if (halt->moment)
        display_keep_moment(display, halt->moment);
}

uint64_t halt_alarm_ns(const struct halt *halt)
{
    bool has_interim_first = halt->interim_ns && (!halt->at_ns || halt->interim_ns < halt->at_ns);
    return has_interim_first ? halt->interim_ns : halt->at_ns;
}

void halt_note_alarm(struct halt *halt, struct display *display)
{
    halt->is_interim = halt_alarm_ns(halt) != halt->at_ns;
    keep_moment(halt, display);
}

void halt_note_refresh(struct halt *halt, struct display *display)
{
    uint32_t width, height;
    if (halt->phase != HALT_AHEAD || !halt->goal.pixels)
        return;
    if (display_view_size(display, halt->view, &width, &height) && width == halt->goal.width &&
        height == halt->goal.height) {
        display_render(display, halt->view, halt->screen.pixels);
        halt->shows_goal =
            image_compare(&halt->goal, &halt->screen, &halt->comparison).diff_pixels <=
            halt->max_diff_pixels;
        if (!halt->shows_goal)
            return;
    }
    keep_moment(halt, display);
}

/* A cut only takes findings away, so the first difference between the lists is one of those. */
static void cut(struct halt *halt, struct display *display)
{
    struct status before, after;
    display_status(display, &before);
    halt->cut_a_drawing = display_cut(display);
    display_status(display, &after);

    size_t i = 0;
    *halt->excused = '\0';
    while (i < after.finding_count && before.findings[i].id == after.findings[i].id)
        i++;
    if (i < before.finding_count)
        memcpy(halt->excused, before.findings[i].message, sizeof halt->excused);
}

void halt_rewind(struct halt *halt, struct display *display)
{
    halt->phase = HALT_REACHED;
    if (halt->moment)
        display_rewind(display, halt->moment);
    free(halt->moment);
    halt->moment = NULL;
    cut(halt, display);
}
