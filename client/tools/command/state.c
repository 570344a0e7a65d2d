/* vtft save and vtft load. */
#include <stdlib.h>
#include <unistd.h>

#include "commands.h"
#include "common.h"
#include "script/script.h"

int save_main(int argc, char **argv)
{
    struct common common = {0};
    const struct usage usage = {"vtft save",
                                "FILE",
                                "Writes a display's whole state to a file; '-' is standard output.",
                                .min_operands = 1,
                                .max_operands = 1,
                                .groups = {COMMON_FLAG_GROUPS(&common)}};
    const char *path = flags_parse(&usage, argc, argv)[0];
    if (names_standard_output(path) && (common.json || isatty(STDOUT_FILENO)))
        usage_error(&usage, "a state is binary, so it cannot go to a terminal or beside JSON");

    vtft *d;
    const uint8_t *state;
    size_t size;
    int outcome = common_join(&common, &d);
    outcome = outcome ? outcome : connection_check(d, vtft_save(d, &state, &size));
    if (!outcome && !output_write_whole(path, state, size))
        outcome = EXIT_USAGE;
    vtft_close(d);
    return outcome ? outcome : common_acknowledge(&common, connection_display(&common.connection));
}

int load_main(int argc, char **argv)
{
    struct common common = {0};
    const struct usage usage = {
        "vtft load",
        "FILE",
        "Puts a saved state in the place of a display's; '-' is standard input.\n"
        "A damaged file is refused, and changes nothing.",
        .min_operands = 1,
        .max_operands = 1,
        .groups = {COMMON_FLAG_GROUPS(&common)}};
    const char *path = flags_parse(&usage, argc, argv)[0];

    struct buffer state;
    const char *problem = input_read(path, STATE_MAX_BYTES, &state);
    if (problem) {
        message_error("cannot read %s: %s", path, problem);
        return EXIT_USAGE;
    }
    vtft *d;
    int outcome = common_join(&common, &d);
    outcome =
        outcome ? outcome : connection_check_at(d, vtft_load(d, state.data, state.size), path, 0);
    vtft_close(d);
    free(state.data);
    return outcome ? outcome : common_acknowledge(&common, connection_display(&common.connection));
}
