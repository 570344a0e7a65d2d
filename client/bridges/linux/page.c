#include "page.h"

#include <string.h>

static uint32_t room_for(struct ring_write write)
{
    return (uint32_t)sizeof write + write.size;
}

bool page_put_write(struct shared_page *page, uint32_t file, const void *bytes, size_t size)
{
    if (!bytes || size == 0 || size > page->sure_write_max ||
        atomic_flag_test_and_set(&page->has_writer))
        return false;
    struct ring_write write = {file, (uint32_t)size};
    bool fits = page->put - page->taken + room_for(write) <= RING_SIZE;
    if (fits) {
        uint8_t *place = page->ring + page->put % RING_SIZE;
        memcpy(place, &write, sizeof write);
        memcpy(place + sizeof write, bytes, size);
        page->put += room_for(write);
    }
    atomic_flag_clear(&page->has_writer);
    return fits;
}

bool page_has_writes(const struct shared_page *page)
{
    return page->put != page->taken;
}

bool page_take_writes(struct shared_page *page,
                      void (*take)(void *context, struct ring_write write, const uint8_t *bytes),
                      void *context)
{
    uint32_t end = page->put;
    bool has_any = page->taken != end;
    while (page->taken != end) {
        struct ring_write write;
        const uint8_t *place = page->ring + page->taken % RING_SIZE;
        memcpy(&write, place, sizeof write);
        /* A program with a stray pointer may have written anything here. */
        bool is_sound = write.size <= TRANSFER_SIZE_MAX && room_for(write) <= end - page->taken;
        if (is_sound)
            take(context, write, place + sizeof write);
        page->taken = is_sound ? page->taken + room_for(write) : end;
    }
    return has_any;
}
