#include "commands.h"
#include "session/player.h"
#include "session/scripts.h"

static int prepare(struct session *session, struct script *script, char **paths)
{
    int outcome = session_init(session, paths);
    outcome = outcome ? outcome : scripts_load(session, script, paths);
    outcome = outcome ? outcome : session_connect(session);
    outcome = outcome ? outcome : scripts_attach(session, script);
    return outcome ? outcome : session_begin(session);
}

int run_main(int argc, char **argv)
{
    struct session session = {0};
    const struct usage usage = {
        "vtft run",
        "SCRIPT...",
        "Plays the scripts, in order, on one display; '-' is standard input. Fails if an\n"
        "expectation fails or an error finding stands. Given neither an address nor a display,\n"
        "it uses a daemon of its own. See vtft-script(5).",
        .min_operands = 1,
        .max_operands = ANY_NUMBER,
        .groups = {SESSION_FLAG_GROUPS(&session)}};
    char **paths = flags_parse(&usage, argc, argv);

    struct script script = {.golden_defaults = &session.golden};
    struct player player = {.session = &session};
    int outcome = prepare(&session, &script, paths);
    if (!outcome) {
        player.d = session.d;
        player.epoch_ns = session.attachment->time_ns;
        session.reads = &player.reads;
        outcome = player_play(&player, &script);
    }
    outcome = session_end(&session, outcome);
    array_finish(&player.reads);
    script_finish(&script);
    return outcome;
}
