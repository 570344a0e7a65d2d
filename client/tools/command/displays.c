/* vtft create, vtft destroy and vtft list. */
#include <inttypes.h>

#include "array.h"
#include "commands.h"
#include "common.h"
#include "quantity.h"
#include "show/page.h"

static const char *take_seconds(const char *text, void *member)
{
    uint64_t ns;
    const char *problem = parse_time(text, &ns);
    uint64_t seconds = (ns + NS_PER_S - 1) / NS_PER_S;
    *(uint32_t *)member = (uint32_t)seconds;
    return !problem && seconds > UINT32_MAX ? "is too long" : problem;
}

int create_main(int argc, char **argv)
{
    static const struct flag flags[] = {
        {"idle", "TIME", "destroy it once no client has been attached this long", take_seconds, 0,
         0},
        {0},
    };
    struct common common = {0};
    uint32_t idle_seconds = 0;
    const struct usage usage = {
        "vtft create",
        "NAME",
        "Makes a named display, which outlives connections, of the --board.",
        .min_operands = 1,
        .max_operands = 1,
        .groups = {{"Options", flags, &idle_seconds}, COMMON_FLAG_GROUPS(&common)}};
    const char *name = flags_parse(&usage, argc, argv)[0];

    vtft *d;
    int outcome = connection_open(&common.connection, &d);
    if (!outcome)
        outcome = connection_check(d, vtft_create(d, name, common.connection.board, idle_seconds));
    vtft_close(d);
    return outcome ? outcome : common_acknowledge(&common, name);
}

int destroy_main(int argc, char **argv)
{
    struct common common = {0};
    const struct usage usage = {"vtft destroy",
                                "NAME",
                                "Removes a named display.",
                                .min_operands = 1,
                                .max_operands = 1,
                                .groups = {COMMON_FLAG_GROUPS(&common)}};
    const char *name = flags_parse(&usage, argc, argv)[0];

    vtft *d;
    int outcome = connection_open(&common.connection, &d);
    outcome = outcome ? outcome : connection_check(d, vtft_destroy(d, name));
    vtft_close(d);
    return outcome ? outcome : common_acknowledge(&common, name);
}

static int print_list_json(const vtft_display *const *displays, size_t count)
{
    cJSON *list = must(cJSON_CreateArray());
    for (size_t i = 0; i < count; i++)
        cJSON_AddItemToArray(list, json_display(displays[i]));
    return print_json(list);
}

static int print_list(const vtft_display *const *displays, size_t count)
{
    if (count == 0)
        return EXIT_PASSED;
    int name_width = widen(0, "NAME"), board_width = widen(0, "BOARD");
    for (size_t i = 0; i < count; i++) {
        name_width = widen(name_width, displays[i]->name);
        board_width = widen(board_width, displays[i]->board);
    }

    struct page page = page_on(stdout);
    page_put(&page, INK_BOLD, "%-*s  %-*s  %10s  CLIENTS  IDLE LIMIT", name_width, "NAME",
             board_width, "BOARD", "TIME");
    page_end_line(&page);
    for (size_t i = 0; i < count; i++) {
        const vtft_display *display = displays[i];
        char time[DURATION_TEXT_SIZE], idle[DURATION_TEXT_SIZE];
        page_put(&page, INK_PLAIN, "%-*s  %-*s  %10s  %7" PRIu32 "  %s", name_width, display->name,
                 board_width, display->board, format_duration(display->time_ns, time),
                 display->clients,
                 display->idle_seconds ? format_duration(display->idle_seconds * NS_PER_S, idle)
                                       : "none");
        page_end_line(&page);
    }
    return EXIT_PASSED;
}

int list_main(int argc, char **argv)
{
    struct common common = {0};
    const struct usage usage = {"vtft list", "", "Lists the named displays.",
                                .groups = {COMMON_FLAG_GROUPS(&common)}};
    flags_parse(&usage, argc, argv);

    vtft *d;
    const vtft_display *const *displays;
    size_t count;
    int outcome = connection_open(&common.connection, &d);
    outcome = outcome ? outcome : connection_check(d, vtft_list(d, &displays, &count));
    outcome = outcome ? outcome : (common.json ? print_list_json : print_list)(displays, count);
    vtft_close(d);
    return outcome;
}
