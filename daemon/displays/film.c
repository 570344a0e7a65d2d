#include "film.h"

#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

/* The opening is this part of either bound. */
enum { OPENING_PART = 4 };

struct still {
    uint64_t start_ns; /* in the film, whose time never jumps as a loaded display's does */
    uint64_t time_ns;  /* the display's */
    struct buffer png;
};

struct film {
    struct encoder *encoder;
    enum view view;
    uint64_t origin_ns; /* the display's time less the film's, modulo 2^64 */
    bool is_spoilt;
    struct failure why; /* it is, which is for want of memory */
    size_t held_bytes;

    /* The latest picture, which is not encoded until it is known to be kept. */
    struct snapshot *latest;
    uint64_t latest_start_ns;

    struct still stills[FILM_MAX_PICTURES + 1];
    size_t count, bytes;
    uint64_t step_ns; /* 1 until the film is thinned */
    uint64_t left_out;

    Vtft__Film message;
    Vtft__Film__Picture pictures[FILM_MAX_PICTURES], *picture_list[FILM_MAX_PICTURES];
};

/* ---- Keeping within bounds ---- */

static bool are_in_one_step(const struct film *film, uint64_t a_ns, uint64_t b_ns)
{
    return a_ns / film->step_ns == b_ns / film->step_ns;
}

static bool repeats_last(const struct film *film, const struct still *still)
{
    const struct buffer *last = film->count ? &film->stills[film->count - 1].png : NULL;
    return last && last->size == still->png.size &&
           memcmp(last->data, still->png.data, last->size) == 0;
}

static void leave_out(struct film *film, struct still *still)
{
    buffer_finish(&still->png);
    film->left_out++;
}

/* What stood between two equal pictures may have been left out. */
static void append(struct film *film, struct still still)
{
    if (repeats_last(film, &still)) {
        buffer_finish(&still.png);
        film->left_out += film->step_ns > 1;
        return;
    }
    film->stills[film->count++] = still;
    film->bytes += still.png.size;
}

static void double_step(struct film *film)
{
    size_t count = film->count, i = 0;
    film->step_ns *= 2;
    film->count = film->bytes = 0;
    for (; i < FILM_MAX_PICTURES / OPENING_PART && i < count &&
           film->bytes + film->stills[i].png.size <= FILM_MAX_BYTES / OPENING_PART;
         i++)
        append(film, film->stills[i]);
    for (struct still *still = &film->stills[i]; i < count; i++, still++) {
        if (i + 1 < count && are_in_one_step(film, still[0].start_ns, still[1].start_ns))
            leave_out(film, still);
        else
            append(film, *still);
    }
}

static void account_for(struct film *film)
{
    const struct image *image = &film->latest->image;
    size_t bytes =
        sizeof *film + film->bytes + (size_t)image->width * image->height * sizeof *image->pixels;
    film->is_spoilt |=
        !accounts_try_to_hold(film->encoder->accounts, &film->held_bytes, bytes, &film->why);
}

static void keep_latest(struct film *film)
{
    struct snapshot *latest = film->latest;
    encoder_encode(film->encoder, latest);
    film->is_spoilt |= latest->png.size == 0;
    if (film->is_spoilt)
        return;
    append(film, (struct still){film->latest_start_ns, latest->time_ns, latest->png});
    latest->png = (struct buffer){0};
    while (film->count > FILM_MAX_PICTURES || film->bytes > FILM_MAX_BYTES)
        double_step(film);
}

/* ---- Filming ---- */

static uint64_t film_time_ns(const struct film *film, const struct display *display)
{
    return display_time_ns(display) - film->origin_ns;
}

static void look(struct film *film, const struct display *display, uint64_t start_ns)
{
    struct snapshot *snapshot = film->is_spoilt ? NULL : snapshot_take(display, film->view);
    film->is_spoilt = !snapshot;
    if (!snapshot || (film->latest && snapshot_looks_like(snapshot, film->latest))) {
        snapshot_destroy(snapshot);
        return;
    }
    if (film->latest && !are_in_one_step(film, film->latest_start_ns, start_ns))
        keep_latest(film);
    else if (film->latest)
        film->left_out += film->step_ns > 1;
    snapshot_destroy(film->latest);
    film->latest = snapshot;
    film->latest_start_ns = start_ns;
    account_for(film);
}

void film_note_refresh(struct film *film, const struct display *display)
{
    look(film, display, film_time_ns(film, display));
}

static void discard_pictures(struct film *film)
{
    while (film->count > 0)
        buffer_finish(&film->stills[--film->count].png);
    snapshot_destroy(film->latest);
    film->latest = NULL;
}

static void start(struct film *film, const struct display *display)
{
    discard_pictures(film);
    film->bytes = 0;
    film->left_out = 0;
    film->step_ns = 1;
    film->origin_ns = display_time_ns(display);
    film_note_refresh(film, display);
}

struct film *film_create(struct encoder *encoder, const struct display *display, enum view view)
{
    struct film *film = calloc(1, sizeof *film);
    if (!film)
        return NULL;
    film->encoder = encoder;
    film->view = view;
    fail_for_memory(&film->why);
    start(film, display);
    return film;
}

void film_destroy(struct film *film)
{
    if (!film)
        return;
    discard_pictures(film);
    accounts_hold(film->encoder->accounts, &film->held_bytes, 0);
    free(film);
}

void film_change_display(struct film *film, const struct display *last, const struct display *next)
{
    uint32_t width, height;
    if (!display_view_size(next, film->view, &width, &height))
        film->view = VIEW_PANEL; /* the board has no RAM */
    const struct snapshot *latest = film->latest;
    if (!latest || latest->view != film->view || latest->image.width != width ||
        latest->image.height != height) {
        start(film, next);
        return;
    }
    film->origin_ns = display_time_ns(next) - film_time_ns(film, last);
    film_note_refresh(film, next);
}

/* ---- The end ---- */

static Vtft__Film *build_message(struct film *film, uint64_t end_ns)
{
    Vtft__Film *message = &film->message;
    vtft__film__init(message);
    message->width = film->latest->image.width;
    message->height = film->latest->image.height;
    message->left_out = film->left_out;
    message->step_ns = film->left_out ? film->step_ns : 0;
    message->n_pictures = film->count;
    message->pictures = film->picture_list;
    for (size_t i = 0; i < film->count; i++) {
        const struct still *still = &film->stills[i];
        Vtft__Film__Picture *picture = message->pictures[i] = &film->pictures[i];
        vtft__film__picture__init(picture);
        picture->png = (ProtobufCBinaryData){still->png.size, still->png.data};
        picture->time_ns = still->time_ns;
        picture->duration_ns = (i + 1 < film->count ? still[1].start_ns : end_ns) - still->start_ns;
    }
    return message;
}

Vtft__Film *film_conclude(struct film *film, const struct display *display, struct failure *why)
{
    uint64_t now_ns = film_time_ns(film, display), frame_ns = display_frames_ns(display, 1);
    look(film, display, MAX(now_ns, film->latest_start_ns + frame_ns));
    if (!film->is_spoilt)
        keep_latest(film);
    *why = film->why;
    return film->is_spoilt ? NULL
                           : build_message(film, MAX(now_ns, film->latest_start_ns + frame_ns));
}
