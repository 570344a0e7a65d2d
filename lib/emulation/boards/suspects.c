#include "boards/suspects.h"

#include <stdio.h>

static struct suspect *add(struct status *status, unsigned causes, const char *text)
{
    struct suspect *suspect = &status->suspects[status->suspect_count++];
    suspect->causes = causes;
    snprintf(suspect->text, sizeof suspect->text, "%s", text);
    return suspect;
}

void status_add_suspect(struct status *status, const struct display *display, unsigned causes,
                        const struct origin *origin, struct phrase setting)
{
    bool is_one_mirror = !(causes & CAUSE_MIRRORED_H) != !(causes & CAUSE_MIRRORED_V);
    if (is_one_mirror && display->build.options.glass.quarter_turns % 2)
        causes ^= CAUSE_MIRRORED_H | CAUSE_MIRRORED_V;
    struct suspect *suspect = add(status, causes, setting.text);
    if (origin)
        suspect->origin = *origin;
}

/* ---- The glass ---- */

/* Any way of mounting a glass: mirrored left to right or not, and then turned clockwise. */
struct mounting {
    bool mirrored;
    unsigned quarter_turns;
};

/* Pairs come first: a client takes the first that fits. */
static const struct {
    unsigned causes;
    struct mounting cure;
} cures[] = {
    {CAUSE_TURNED_90 | CAUSE_MIRRORED_H, {true, 3}},
    {CAUSE_TURNED_90 | CAUSE_MIRRORED_V, {true, 1}},
    {CAUSE_MIRRORED_H, {true, 0}},
    {CAUSE_MIRRORED_V, {true, 2}},
    {CAUSE_TURNED_90, {false, 3}},
    {CAUSE_TURNED_180, {false, 2}},
    {CAUSE_TURNED_270, {false, 1}},
};

/* Flipping top to bottom is mirroring and half a turn. Spelling it so may spare `rotate`. */
static struct glass remount(struct glass glass, struct mounting cure)
{
    unsigned turns = glass.quarter_turns + (glass.flip == FLIP_VERTICAL ? 2 : 0);
    turns = (cure.quarter_turns + (cure.mirrored ? 8 - turns : turns)) % 4;
    if ((glass.flip != FLIP_NONE) == cure.mirrored)
        glass.flip = FLIP_NONE;
    else
        glass.flip = turns == (glass.quarter_turns + 2) % 4 ? FLIP_VERTICAL : FLIP_HORIZONTAL;
    if (glass.flip != FLIP_VERTICAL)
        glass.quarter_turns = turns;
    return glass;
}

/* Spells out the options in which this glass differs from the display's. */
static void add_glass(struct status *status, const struct display *display, unsigned causes,
                      struct glass glass)
{
    uint32_t wiring =
        WITH(OPTION_GLASS) | WITH(OPTION_FILTER) | WITH(OPTION_FLIP) | WITH(OPTION_ROTATE);
    struct board_options other = display->build.options;
    other.glass = glass;
    struct phrase changes = board_options_changes(&display->build.options, &other,
                                                  display->build.board->options & wiring);
    if (changes.text[0])
        add(status, causes, changes.text)->is_option = true;
}

void status_suspect_glass(struct status *status, const struct display *display)
{
    const struct glass *glass = &display->build.options.glass;
    for (size_t i = 0; i < COUNT_OF(cures); i++)
        add_glass(status, display, cures[i].causes, remount(*glass, cures[i].cure));

    struct glass refiltered = *glass, reversed = *glass;
    refiltered.filter = glass->filter == FILTER_RGB ? FILTER_BGR : FILTER_RGB;
    add_glass(status, display, CAUSE_RED_BLUE_SWAPPED, refiltered);
    reversed.kind =
        glass->kind == GLASS_NORMALLY_WHITE ? GLASS_NORMALLY_BLACK : GLASS_NORMALLY_WHITE;
    add_glass(status, display, CAUSE_NEGATIVE, reversed);
}
