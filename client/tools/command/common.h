/* The flags that every subcommand takes, so that one set of them can be passed to all. */
#ifndef VTFT_CLI_COMMON_H
#define VTFT_CLI_COMMON_H

#include "connection.h"
#include "image.h"
#include "json.h"

enum { MAX_ALLOWED = 64, FINDING_ID_SIZE = 65 };

struct allowed {
    size_t count;
    char ids[MAX_ALLOWED][FINDING_ID_SIZE];
};

struct common {
    struct connection connection;
    vtft_view view;
    struct allowed allowed;
    bool strict;
    bool json;
};

extern const struct flag common_flags[];

/* For the end of a usage's groups. */
/* clang-format off */
#define COMMON_FLAG_GROUPS(common) \
    {"Common options", connection_flags, &(common)->connection}, {NULL, common_flags, common}
/* clang-format on */

/* How many words of a command line a common flag takes up, or 0 if `word` is none. */
int common_flag_words(const char *word);

/* Connects and attaches to the display, which must be named. Close *d whatever this returns. */
int common_join(const struct common *common, vtft **d);

/* Requests a screenshot and decodes it. Finish the image whatever this returns. */
int fetch_screen(vtft *d, vtft_view view, struct image *screen);

/* For a screen that was saved or compared: prints its blank reasons, if it has any. `noted` may be
 * NULL; otherwise it starts at 0, and spares the reader the same reasons twice running. */
void note_if_blank(vtft *d, vtft_view view, const char *file, uint32_t line, uint64_t *noted);

/* For a command with nothing else to say: under --json, prints which display it acted on. */
int common_acknowledge(const struct common *common, const char *display);

/* Prints and deletes a command's result, and returns an exit status. */
int print_json(cJSON *json);

/* Of two exit statuses, the one to report. */
int graver(int a, int b);

#endif
