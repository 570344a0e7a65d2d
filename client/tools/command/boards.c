#include <inttypes.h>
#include <strings.h>

#include "array.h"
#include "commands.h"
#include "common.h"
#include "show/page.h"
#include "spelling.h"

static void print_names(struct page *page, const char *title, int width, const char *const *names,
                        size_t count)
{
    page_put(page, INK_BOLD, "  %-*s  ", width, title);
    page_set_margin(page);
    for (size_t i = 0; i < count; i++)
        page_fold(page, INK_PLAIN, "%s", names[i]);
    if (count == 0)
        page_fold(page, INK_FAINT, "none");
    page_end_line(page);
}

static void print_board(struct page *page, const vtft_board *board)
{
    page_put(page, INK_BOLD, "%s  ", board->name);
    page_set_margin(page);
    page_fold(page, INK_PLAIN, "%" PRIu32 "x%" PRIu32 ", %s", board->width, board->height,
              board->summary);
    page_end_line(page);

    char settings[64][96];
    size_t count =
        board->option_count < COUNT_OF(settings) ? board->option_count : COUNT_OF(settings);
    int width = widen(0, "supplies");
    for (size_t i = 0; i < count; i++) {
        snprintf(settings[i], sizeof settings[i], "%s=%s", board->options[i]->name,
                 board->options[i]->value);
        width = widen(width, settings[i]);
    }
    for (size_t i = 0; i < count; i++) {
        page_put(page, INK_PLAIN, "  %-*s  ", width, settings[i]);
        page_set_margin(page);
        page_fold(page, INK_PLAIN, "%s", board->options[i]->summary);
        page_fold(page, INK_FAINT, "(%s)", board->options[i]->accepts);
        page_end_line(page);
    }
    print_names(page, "pins", width, board->pins, board->pin_count);
    print_names(page, "supplies", width, board->supplies, board->supply_count);
    print_names(page, "rails", width, board->rails, board->rail_count);
}

static int print_boards(const struct common *common, const vtft_board *const *boards, size_t count)
{
    if (common->json) {
        cJSON *list = must(cJSON_CreateArray());
        for (size_t i = 0; i < count; i++)
            cJSON_AddItemToArray(list, json_board(boards[i]));
        return print_json(list);
    }
    struct page page = page_on(stdout);
    for (size_t i = 0; i < count; i++) {
        if (i > 0)
            page_end_line(&page);
        print_board(&page, boards[i]);
    }
    return EXIT_PASSED;
}

static int print_one(const struct common *common, const vtft_board *const *boards, size_t count,
                     const char *name)
{
    struct spelling spelling = {.typed = name};
    for (size_t i = 0; i < count; i++) {
        if (strcasecmp(boards[i]->name, name) == 0)
            return print_boards(common, &boards[i], 1);
        spelling_offer(&spelling, boards[i]->name);
    }
    message_error("there is no board '%.100s'%s", name, spelling_hint(&spelling, ""));
    return EXIT_USAGE;
}

int boards_main(int argc, char **argv)
{
    struct common common = {0};
    const struct usage usage = {
        "vtft boards", "[NAME]",
        "Lists the daemon's boards, or one of them: options with their defaults, pins, supplies\n"
        "and rails. Without a running daemon, use: vtft exec -- vtft boards",
        .max_operands = 1, .groups = {COMMON_FLAG_GROUPS(&common)}};
    const char *name = flags_parse(&usage, argc, argv)[0];

    vtft *d;
    const vtft_board *const *boards;
    size_t count;
    int outcome = connection_open(&common.connection, &d);
    if (outcome == EXIT_DAEMON && !connection_address(&common.connection))
        message_note("without a running daemon, use: vtft exec -- vtft boards");
    outcome = outcome ? outcome : connection_check(d, vtft_boards(d, &boards, &count));
    if (!outcome)
        outcome =
            name ? print_one(&common, boards, count, name) : print_boards(&common, boards, count);
    vtft_close(d);
    return outcome;
}
