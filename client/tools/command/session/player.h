/* Plays a script on a session's display. */
#ifndef VTFT_CLI_SESSION_PLAYER_H
#define VTFT_CLI_SESSION_PLAYER_H

#include "progress.h"
#include "session.h"
#include "spi_follower.h"

struct player {
    struct session *session;
    vtft *d;
    uint64_t epoch_ns;  /* the display's time that `at` counts from */
    struct array reads; /* of uint32_t */
    struct spi_follower spi;
    struct progress progress;
    uint64_t work_done;
    unsigned shape_notes;
};

/* Returns an exit status. Expectations that fail go to the verdict, and do not stop it. */
int player_play(struct player *player, const struct script *script);

static inline void player_note_read(struct player *player, uint32_t value)
{
    if (player->session->common.json)
        ARRAY_ADD(&player->reads, uint32_t) = value;
}

/* ---- expectations.c: the steps that look at the display. It returns an exit status. ---- */

int player_look(struct player *player, const struct step *step);

#endif
