#include "scripts.h"

#include <string.h>

static bool spares_goldens(struct session *session, const struct script *script)
{
    const struct step *steps = script->steps.items;
    for (size_t i = 0; i < script->steps.count; i++)
        if (steps[i].kind == STEP_EXPECT_SCREEN &&
            !session_spares_input(session, steps[i].golden->path))
            return false;
    return true;
}

int scripts_load(struct session *session, struct script *script, char **paths)
{
    bool loaded = true;
    for (; *paths; paths++) {
        loaded &= session_spares_input(session, *paths) && script_load(script, *paths);
        if (session->report && strcmp(*paths, "-") != 0)
            report_add_source(session->report, *paths, NULL, 0);
    }
    if (session->report && script->standard_input.data)
        report_add_source(session->report, STDIN_NAME, script->standard_input.data,
                          script->standard_input.size);
    return spares_goldens(session, script) && loaded ? EXIT_PASSED : EXIT_USAGE;
}

/* One board can be spelt in many ways, so the daemon is asked what each line amounts to. */
static int spell_out(vtft *d, const struct board_line *board, char *spec, size_t size)
{
    const vtft_attachment *attachment;
    int status = vtft_attach(d, NULL, board->spec);
    status = status ? status : vtft_get_attachment(d, &attachment);
    if (status == VTFT_OK)
        snprintf(spec, size, "%s", attachment->board->spec);
    return connection_check_at(d, status, board->file, board->line);
}

static int require_same_board(vtft *d, const struct board_line *first,
                              const struct board_line *other)
{
    char specs[2][1024];
    if (strcmp(first->spec, other->spec) == 0)
        return EXIT_PASSED;
    int outcome = spell_out(d, first, specs[0], sizeof specs[0]);
    outcome = outcome ? outcome : spell_out(d, other, specs[1], sizeof specs[1]);
    if (outcome || strcmp(specs[0], specs[1]) == 0)
        return outcome;
    message_at(other->file, other->line, SEVERITY_ERROR,
               "this board differs from the one at %s:%u, and a run has one display; --board "
               "overrides both",
               first->file, first->line);
    return EXIT_USAGE;
}

static int choose_board(const struct session *session, const struct script *script,
                        struct board_line *chosen)
{
    const struct board_line *boards = script->boards.items;
    *chosen = (struct board_line){.spec = session->common.connection.board};
    if (chosen->spec || script->boards.count == 0)
        return EXIT_PASSED;

    int outcome = EXIT_PASSED;
    for (size_t i = 1; i < script->boards.count && !outcome; i++)
        outcome = require_same_board(session->d, &boards[0], &boards[i]);
    *chosen = boards[0];
    return outcome;
}

/* Tries the `load` at step *next on a throw-away display, and checks what follows against that. */
static int check_after_load(vtft *d, const struct script *script, size_t *next)
{
    const struct step *load = (const struct step *)script->steps.items + (*next)++;
    const vtft_attachment *attachment;
    int status = vtft_attach(d, NULL, NULL);
    status = status ? status : vtft_load(d, load->list.bytes, load->list.count);
    status = status ? status : vtft_get_attachment(d, &attachment);
    if (status != VTFT_OK)
        return connection_check_at(d, status, load->file, load->line);
    return script_fits_board(script, next, attachment->board) ? EXIT_PASSED : EXIT_USAGE;
}

int scripts_attach(struct session *session, const struct script *script)
{
    struct board_line board;
    size_t next = 0;
    int outcome = choose_board(session, script, &board);
    outcome = outcome ? outcome : session_attach(session, &board);
    if (!outcome && !script_fits_board(script, &next, session->attachment->board))
        return EXIT_USAGE;
    if (next == script->steps.count)
        return outcome;

    while (!outcome && next < script->steps.count)
        outcome = check_after_load(session->d, script, &next);
    return outcome ? outcome : session_attach(session, &board);
}
