/* Why a screen differs, as causes and as a sentence. Which settings govern each cause is for the
 * board to say. */
#include <stdlib.h>
#include <string.h>

#include "causes.h"
#include "trial.h"

/* ---- What happened ---- */

/* Says what goes between the last item of a list and the next. */
static void separate(struct trial *trial, const char **separator, const char *next)
{
    trial_say(trial, VTFT_OK, "%s", *separator);
    *separator = next;
}

static void describe_move(struct trial *trial, const char **separator, int32_t distance,
                          const char *unit, const char *forwards, const char *backwards)
{
    if (distance == 0)
        return;
    separate(trial, separator, " and ");
    trial_say(trial, VTFT_OK, "%d %s%s %s", abs(distance), unit, abs(distance) == 1 ? "" : "s",
              distance > 0 ? forwards : backwards);
}

static void describe_causes(struct trial *trial, const struct image_explanation *found)
{
    static const struct {
        enum cause cause;
        const char *text;
    } phrases[] = {
        {CAUSE_TURNED_90, "turned 90 degrees clockwise"},
        {CAUSE_TURNED_180, "turned 180 degrees"},
        {CAUSE_TURNED_270, "turned 90 degrees anticlockwise"},
        {CAUSE_MIRRORED_H, "mirrored left to right"},
        {CAUSE_MIRRORED_V, "mirrored top to bottom"},
        {CAUSE_SHIFTED, "shifted"},
        {CAUSE_NEGATIVE, "as a negative"},
        {CAUSE_RED_BLUE_SWAPPED, "with red and blue swapped"},
        {CAUSE_BYTES_SWAPPED, "with the two bytes of each pixel swapped"},
        {CAUSE_ROUNDING, "off by at most"},
    };
    const char *separator = "the screen is the golden ";
    for (size_t i = 0; i < sizeof phrases / sizeof *phrases; i++) {
        if (!(found->distortion.causes & phrases[i].cause))
            continue;
        separate(trial, &separator, ", ");
        trial_say(trial, VTFT_OK, "%s", phrases[i].text);
        if (phrases[i].cause == CAUSE_SHIFTED) {
            struct point shift = found->distortion.shift;
            const char *joint = " ";
            describe_move(trial, &joint, shift.y, "row", "lower", "higher");
            describe_move(trial, &joint, shift.x, "column", "to the right", "to the left");
        }
    }
    if (found->distortion.causes & CAUSE_ROUNDING)
        trial_say(trial, VTFT_OK, " %u, as %s rounds", found->rounding,
                  found->rounding <= RGB666_ROUNDING   ? "RGB565 or RGB666"
                  : found->rounding <= RGB565_ROUNDING ? "RGB565"
                                                       : "RGB444");
    if (found->other_pixels)
        trial_say(trial, VTFT_OK, ", apart from %u pixel%s", found->other_pixels,
                  found->other_pixels == 1 ? "" : "s");
}

/* ---- What to change ---- */

static unsigned causes_of(const vtft_suspect *suspect)
{
    const char *names[CAUSE_COUNT];
    unsigned causes = 0;
    for (size_t bit = 0, count = cause_names(~0U, names); bit < count; bit++)
        for (size_t i = 0; i < suspect->cause_count; i++)
            causes |= strcmp(suspect->causes[i], names[bit]) == 0 ? 1U << bit : 0;
    return causes;
}

static void name_settings(struct trial *trial, const char **separator, const vtft_status *status,
                          unsigned causes)
{
    for (size_t i = 0; i < status->suspect_count; i++) {
        const vtft_suspect *suspect = status->suspects[i];
        if (suspect->is_option || !(causes_of(suspect) & causes))
            continue;
        separate(trial, separator, "; ");
        trial_say(trial, VTFT_OK, "%s", suspect->text);
        if (suspect->line)
            trial_say(trial, VTFT_OK, ", set at %s%s%u", suspect->file,
                      *suspect->file ? ":" : "line ", suspect->line);
    }
}

/* Returns whether there were any. */
static bool offer_options(struct trial *trial, const char *opening, const vtft_status *status,
                          unsigned causes)
{
    unsigned uncured = causes;
    for (size_t i = 0; i < status->suspect_count; i++) {
        const vtft_suspect *suspect = status->suspects[i];
        unsigned cured = causes_of(suspect);
        if (!suspect->is_option || !cured || cured & ~uncured)
            continue;
        separate(trial, &opening, " ");
        trial_say(trial, VTFT_OK, "%s", suspect->text);
        uncured &= ~cured;
    }
    return uncured != causes;
}

static void advise(struct trial *trial, const struct image_explanation *found,
                   const vtft_status *status)
{
    unsigned causes = found->distortion.causes;
    const char *separator = ": ";
    if (causes & CAUSE_ROUNDING) {
        separate(trial, &separator, "; ");
        trial_say(trial, VTFT_OK, "allow `color-tolerance=%u`", found->rounding);
    }
    if (causes & CAUSE_BYTES_SWAPPED) {
        separate(trial, &separator, "; ");
        trial_say(trial, VTFT_OK, "the bus takes the high byte first");
    }
    name_settings(trial, &separator, status, causes);
    const char *opening = *separator == ':' ? ": is the glass `" : "; or is the glass `";
    trial_say(trial, VTFT_OK, "%s", offer_options(trial, opening, status, causes) ? "`? " : ". ");
}

/* ---- Both ---- */

static void set_causes(struct trial *trial, unsigned causes)
{
    trial->result.cause_count = cause_names(causes, trial->causes);
    trial->result.causes = trial->causes;
}

void trial_explain(struct trial *trial, const vtft_status *status)
{
    if (status && !status->visible && trial->result.outcome == VTFT_EXPECT_DIFFERENT) {
        set_causes(trial, CAUSE_BLANK);
        trial_say(trial, VTFT_OK, "the screen is blank. ");
        if (status->blank_reason_count > 0)
            trial_say(trial, VTFT_OK, "%s ", status->blank_reasons[0]);
        return;
    }
    /* Without the memory to search, the failure is only told less well. */
    struct image_explanation found;
    if (!image_explain(&found, &trial->expected.image, &trial->actual.image, &trial->comparison) ||
        !found.distortion.causes)
        return;
    set_causes(trial, found.distortion.causes);
    describe_causes(trial, &found);
    advise(trial, &found, status ? status : &(vtft_status){0});
}
