#include "snapshot.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { ITEMS_MAX = 1024, PIXELS_MAX = 720 * 480 };

static size_t size_of(const struct state_item *item)
{
    return item->count * (item->kind == STATE_BYTES ? 1 : sizeof(uint64_t));
}

static void *copy_of(const void *bytes, size_t size)
{
    void *copy = malloc(size + 1);
    if (!copy)
        abort();
    return memcpy(copy, bytes, size);
}

static bool keep(void *context, const struct state_item *item)
{
    struct snapshot *snapshot = context;
    snapshot->items[snapshot->count++] =
        (struct state_item){copy_of(item->name, strlen(item->name) + 1), item->kind,
                            copy_of(item->values, size_of(item)), item->count};
    return snapshot->count < ITEMS_MAX;
}

struct snapshot snapshot_take(const struct display *display)
{
    struct snapshot snapshot = {.items = calloc(ITEMS_MAX, sizeof *snapshot.items)};
    if (!snapshot.items || !display_save(display, keep, &snapshot))
        abort();
    return snapshot;
}

void snapshot_free(struct snapshot *snapshot)
{
    for (size_t i = 0; i < snapshot->count; i++) {
        free((void *)snapshot->items[i].name);
        free((void *)snapshot->items[i].values);
    }
    free(snapshot->items);
}

static bool items_equal(const struct state_item *a, const struct state_item *b)
{
    return strcmp(a->name, b->name) == 0 && size_of(a) == size_of(b) &&
           memcmp(a->values, b->values, size_of(a)) == 0;
}

static bool views_equal(const struct display *a, const struct display *b, enum view view)
{
    static uint32_t first[PIXELS_MAX], second[PIXELS_MAX];
    uint32_t width, height;
    display_view_size(a, view, &width, &height);
    display_render(a, view, first);
    display_render(b, view, second);
    return memcmp(first, second, sizeof *first * width * height) == 0;
}

const char *snapshots_differ(const struct display *a, const struct display *b)
{
    static char name[128];
    struct snapshot first = snapshot_take(a), second = snapshot_take(b);
    size_t same = 0;
    while (same < first.count && same < second.count &&
           items_equal(&first.items[same], &second.items[same]))
        same++;
    bool equal = same == first.count && same == second.count;
    snprintf(name, sizeof name, "%s", same < first.count ? first.items[same].name : "the count");
    snapshot_free(&first);
    snapshot_free(&second);
    if (!equal)
        return name;
    return views_equal(a, b, VIEW_PANEL) && views_equal(a, b, VIEW_ANALOG) ? NULL : "the picture";
}

struct display *reloaded(struct display *display)
{
    struct board_info info;
    struct refusal why;
    display_describe(display, &info);
    struct snapshot snapshot = snapshot_take(display);
    display_destroy(display);
    display = display_load(info.spec, STATE_VERSION, snapshot.items, snapshot.count, &why);
    if (!display)
        fprintf(stderr, "%s\n", why.text);
    snapshot_free(&snapshot);
    return display;
}
