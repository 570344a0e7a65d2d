/* Stops a display at a time, or at the first refresh that shows a picture. */
#ifndef VTFT_DAEMON_HALT_H
#define VTFT_DAEMON_HALT_H

#include "accounts.h"
#include "compare.h"
#include "display.h"

enum halt_phase {
    HALT_AHEAD,
    HALT_OVERRUN, /* the moment has been kept, and the traffic call has yet to return */
    HALT_REACHED,
};

struct halt {
    struct accounts *accounts;
    size_t held_bytes;
    uint64_t at_ns;      /* or 0 */
    uint64_t interim_ns; /* of a halt on the way there, after which the run goes on; or 0 */

    struct image goal, screen; /* both empty if there is no goal */
    enum view view;
    struct image_comparison comparison;
    uint32_t max_diff_pixels;

    enum halt_phase phase;
    void *moment;
    bool is_interim; /* the one that has come */
    bool has_failed; /* there was no memory for the moment */
    bool shows_goal, cut_a_drawing;
    char excused[SENTENCE_SIZE];

    struct image_rect masks[];
};

struct halt *halt_create(const Vtft__Referee *wanted, struct accounts *accounts,
                         struct failure *why);
void halt_destroy(struct halt *halt);

/* For the display's observer. The alarm is 0 if there is none. */
uint64_t halt_alarm_ns(const struct halt *halt);
void halt_note_alarm(struct halt *halt, struct display *display);
void halt_note_refresh(struct halt *halt, struct display *display);

/* After an overrun: puts the display back as it was. */
void halt_rewind(struct halt *halt, struct display *display);

static inline bool halt_has_come(const struct halt *halt)
{
    return halt && halt->phase != HALT_AHEAD;
}

static inline bool halt_is_interim(const struct halt *halt)
{
    return halt_has_come(halt) && halt->is_interim;
}

#endif
