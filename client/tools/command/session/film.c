#include "film.h"

#include <inttypes.h>

#include "animation.h"
#include "connection.h"
#include "quantity.h"
#include "user_file.h"

/* Returns NULL, or what went wrong. */
static const char *add_still(struct animation *animation, const vtft_film *film,
                             const vtft_still *still, struct image_error *error)
{
    struct image picture;
    if (!image_decode_png(&picture, still->png, still->size, error))
        return error->text;
    if (picture.width == film->width && picture.height == film->height)
        return animation_add(animation, picture, still->duration_ns) ? NULL : "out of memory";
    image_finish(&picture);
    return "the daemon's pictures differ in size";
}

static bool write_animation(const char *path, const vtft_film *film)
{
    struct output output;
    if (!output_open(&output, path))
        return false;
    struct animation animation = {.out = output.draft.stream,
                                  .picture_count = (uint32_t)film->picture_count};
    struct image_error error;
    const char *problem = NULL;
    for (size_t i = 0; i < film->picture_count && !problem; i++)
        problem = add_still(&animation, film, film->pictures[i], &error);
    animation_finish(&animation);
    if (!problem)
        return output_commit(&output);
    message_error("cannot write %s: %s", path, problem);
    draft_abandon(&output.draft);
    return false;
}

int film_collect(vtft *d, const char *path, struct report *report)
{
    const vtft_film *film;
    int status = vtft_end_film(d, &film);
    /* A report can do without, as it must with a daemon of release 1.0. */
    if (status != VTFT_OK && !path) {
        message_note("the report has no film: %s", vtft_error(d));
        return EXIT_PASSED;
    }
    if (status != VTFT_OK) {
        message_error("cannot make the film %s: %s", path, vtft_error(d));
        return EXIT_DAEMON;
    }
    if (report)
        report_set_film(report, film);
    char step[DURATION_TEXT_SIZE];
    if (path && film->left_out)
        message_note("%s was thinned to keep it small: after its opening it has at most one "
                     "picture in %s, which leaves out %" PRIu64 " of %" PRIu64,
                     path, format_duration(film->step_ns, step), film->left_out,
                     film->left_out + film->picture_count);
    return !path || write_animation(path, film) ? EXIT_PASSED : EXIT_USAGE;
}
