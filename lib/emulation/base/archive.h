/* Saves and loads through one description: each part lists its members once, with the values that
 * they may hold, and the archive either writes them out or checks and reads them in.
 * After the first failure every call does nothing.
 *
 * A load fills in a new display, so a member that an older version lacks keeps the value that a new
 * display has, unless the part works out a better one. */
#ifndef VTFT_LIB_BASE_ARCHIVE_H
#define VTFT_LIB_BASE_ARCHIVE_H

#include "base/phrase.h"

struct archive {
    bool loading;
    bool failed;
    unsigned version;
    struct phrase section;

    bool (*put)(void *context, const struct state_item *item);
    void *context;

    const struct state_item *items;
    size_t item_count;
    struct refusal *why;
};

/* Guards the items that came with a version. Always true when saving. */
static inline bool archive_since(const struct archive *archive, unsigned version)
{
    return archive->version >= version;
}

/* The count for an array that grew at its end in `version`, and has `count` members now. */
size_t archive_grown(const struct archive *archive, const char *name, unsigned version,
                     size_t count);

/* The items that follow are named "SECTION.NAME". */
void archive_section(struct archive *archive, struct phrase section);

/* Unsigned integers, enums or bools of `size` bytes each; at most WORD_LOG_LENGTH of them. */
void archive_numbers(struct archive *archive, const char *name, void *values, size_t size,
                     size_t count, uint64_t max);
#define ARCHIVE_NUMBER(archive, name, member, max)                                                 \
    archive_numbers(archive, name, &(member), sizeof(member), 1, max)
#define ARCHIVE_ARRAY(archive, name, array, max)                                                   \
    archive_numbers(archive, name, array, sizeof(array)[0], COUNT_OF(array), max)

void archive_reals(struct archive *archive, const char *name, double *values, size_t count,
                   double magnitude_max);
void archive_bytes(struct archive *archive, const char *name, void *bytes, size_t size,
                   uint8_t max);
void archive_text(struct archive *archive, const char *name, char *text, size_t size);
void archive_origin(struct archive *archive, struct origin *origin);

/* Fails a load whose members, each possible alone, do not fit together. */
void archive_require(struct archive *archive, const char *name, bool possible);

#endif
