#include "common.h"

#include <string.h>

/* Takes several too, with commas between them. */
static const char *take_allowed(const char *text, void *member)
{
    struct allowed *allowed = member;
    do {
        text += strspn(text, " ");
        size_t length = strcspn(text, ", ");
        if (length == 0 || length >= FINDING_ID_SIZE)
            return "is not the id of a finding";
        if (allowed->count == MAX_ALLOWED)
            return "is past the limit of 64 ids";
        snprintf(allowed->ids[allowed->count++], FINDING_ID_SIZE, "%.*s", (int)length, text);
        text += length;
    } while (*text++);
    return NULL;
}

const struct flag common_flags[] = {
    {"view", "VIEW", "panel (the default), analog or ram", take_view, offsetof(struct common, view),
     0},
    {"allow", "ID", "waive the findings with this id; may be repeated", take_allowed,
     offsetof(struct common, allowed), 0},
    {"strict", NULL, "fail on warnings too", take_switch, offsetof(struct common, strict), 0},
    {"json", NULL, "print the result as JSON", take_switch, offsetof(struct common, json), 0},
    {0},
};

static int words_taken(const struct flag *flag, const char *name)
{
    size_t length = strcspn(name, "=");
    for (; flag->name; flag++)
        if (strlen(flag->name) == length && strncmp(flag->name, name, length) == 0)
            return flag->argument && !name[length] ? 2 : 1;
    return 0;
}

int common_flag_words(const char *word)
{
    if (strncmp(word, "--", 2) != 0)
        return 0;
    return words_taken(connection_flags, word + 2) + words_taken(common_flags, word + 2);
}

int common_join(const struct common *common, vtft **d)
{
    int outcome = connection_open(&common->connection, d);
    if (outcome)
        return outcome;
    const char *display = connection_display(&common->connection);
    if (!display) {
        message_error("name a display with --display or VTFT_DISPLAY; 'vtft list' shows them");
        return EXIT_USAGE;
    }
    return connection_check(*d, vtft_attach(*d, display, common->connection.board));
}

int fetch_screen(vtft *d, vtft_view view, struct image *screen)
{
    *screen = (struct image){0};
    const uint8_t *png;
    size_t size;
    struct image_error error;
    int status = vtft_screenshot(d, view, &png, &size);
    if (status != VTFT_OK || image_decode_png(screen, png, size, &error))
        return connection_check(d, status);
    message_error("the daemon's screenshot: %s", error.text);
    return EXIT_DAEMON;
}

/* A failure to ask is left for the next call to report. */
void note_if_blank(vtft *d, vtft_view view, const char *file, uint32_t line, uint64_t *noted)
{
    const vtft_status *status;
    if (view == VTFT_VIEW_RAM || vtft_get_status(d, &status) != VTFT_OK)
        return;
    uint64_t digest = 0;
    for (size_t i = 0; i < status->blank_reason_count; i++)
        for (const char *c = status->blank_reasons[i]; *c; c++)
            digest = digest * 31 + (uint8_t)*c;
    for (size_t i = 0; i < status->blank_reason_count && !(noted && *noted == digest); i++)
        message_at(file, line, SEVERITY_NOTE, "the screen is blank: %s", status->blank_reasons[i]);
    if (noted)
        *noted = digest;
}

int common_acknowledge(const struct common *common, const char *display)
{
    if (!common->json)
        return EXIT_PASSED;
    cJSON *json = cJSON_CreateObject();
    json_add_text(json, "name", display);
    return print_json(json);
}

int print_json(cJSON *json)
{
    return json_print_line(json, stdout) ? EXIT_PASSED : EXIT_USAGE;
}

int graver(int a, int b)
{
    return a > b ? a : b;
}
