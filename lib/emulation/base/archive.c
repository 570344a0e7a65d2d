#include "base/archive.h"

#include <math.h>
#include <string.h>

void archive_section(struct archive *archive, struct phrase section)
{
    archive->section = section;
}

static struct phrase full_name(const struct archive *archive, const char *name)
{
    return phrase_of("%s.%s", archive->section.text, name);
}

void archive_require(struct archive *archive, const char *name, bool possible)
{
    if (possible || archive->failed || !archive->loading)
        return;
    archive->failed = true;
    refuse(archive->why, "the saved display's %s is missing or holds an impossible value",
           full_name(archive, name).text);
}

static void put(struct archive *archive, const char *name, enum state_kind kind, const void *values,
                size_t count)
{
    struct phrase full = full_name(archive, name);
    struct state_item item = {.name = full.text, .kind = kind, .values = values, .count = count};
    archive->failed = archive->failed || !archive->put(archive->context, &item);
}

static const struct state_item *find(const struct archive *archive, const char *name)
{
    struct phrase full = full_name(archive, name);
    for (size_t i = 0; i < archive->item_count; i++)
        if (strcmp(archive->items[i].name, full.text) == 0)
            return &archive->items[i];
    return NULL;
}

static const struct state_item *get(struct archive *archive, const char *name, enum state_kind kind,
                                    size_t count_min, size_t count_max)
{
    const struct state_item *item = archive->failed ? NULL : find(archive, name);
    if (item && item->kind == kind && item->count >= count_min && item->count <= count_max)
        return item;
    archive_require(archive, name, false);
    return NULL;
}

size_t archive_grown(const struct archive *archive, const char *name, unsigned version,
                     size_t count)
{
    const struct state_item *item = archive_since(archive, version) ? NULL : find(archive, name);
    return item ? (size_t)smaller(item->count, count) : count;
}

void archive_numbers(struct archive *archive, const char *name, void *values, size_t size,
                     size_t count, uint64_t max)
{
    uint8_t *members = values;
    if (!archive->loading) {
        uint64_t numbers[WORD_LOG_LENGTH] = {0};
        for (size_t i = 0; i < count; i++)
            memcpy(&numbers[i], members + i * size, size);
        put(archive, name, STATE_NUMBERS, numbers, count);
        return;
    }
    const struct state_item *item = get(archive, name, STATE_NUMBERS, count, count);
    for (size_t i = 0; item && i < count; i++) {
        const uint64_t *number = (const uint64_t *)item->values + i;
        archive_require(archive, name, *number <= max);
        if (!archive->failed)
            memcpy(members + i * size, number, size);
    }
}

void archive_reals(struct archive *archive, const char *name, double *values, size_t count,
                   double magnitude_max)
{
    if (!archive->loading) {
        put(archive, name, STATE_REALS, values, count);
        return;
    }
    const struct state_item *item = get(archive, name, STATE_REALS, count, count);
    for (size_t i = 0; item && i < count; i++) {
        double real = ((const double *)item->values)[i];
        archive_require(archive, name, fabs(real) <= magnitude_max);
        if (!archive->failed)
            values[i] = real;
    }
}

void archive_bytes(struct archive *archive, const char *name, void *bytes, size_t size, uint8_t max)
{
    if (!archive->loading) {
        put(archive, name, STATE_BYTES, bytes, size);
        return;
    }
    const struct state_item *item = get(archive, name, STATE_BYTES, size, size);
    if (!item)
        return;
    bool possible = true;
    for (size_t i = 0; i < size; i++)
        possible &= ((const uint8_t *)item->values)[i] <= max;
    archive_require(archive, name, possible);
    if (possible)
        memcpy(bytes, item->values, size);
}

void archive_text(struct archive *archive, const char *name, char *text, size_t size)
{
    if (!archive->loading) {
        put(archive, name, STATE_BYTES, text, strlen(text));
        return;
    }
    const struct state_item *item = get(archive, name, STATE_BYTES, 0, size - 1);
    if (!item)
        return;
    if (item->count > 0)
        memcpy(text, item->values, item->count);
    text[item->count] = '\0';
    archive_require(archive, name, strlen(text) == item->count);
}

void archive_origin(struct archive *archive, struct origin *origin)
{
    archive_text(archive, "file", origin->file, sizeof origin->file);
    ARCHIVE_NUMBER(archive, "line", origin->line, UINT32_MAX);
}
