#include "registry.h"

#include <libdeflate.h>
#include <stdlib.h>
#include <string.h>

#include "hosted_display.h"

enum { MOST_BUCKETS = 1 << 20 };

/* The table never grows: it is as large as the limit, and untouched pages cost nothing. */
bool registry_init(struct registry *registry, uint64_t expected_count)
{
    registry->bucket_count = expected_count < MOST_BUCKETS ? expected_count : MOST_BUCKETS;
    registry->buckets = calloc(registry->bucket_count, sizeof *registry->buckets);
    return registry->buckets != NULL;
}

void registry_finish(struct registry *registry)
{
    free(registry->buckets);
}

static struct station_list *bucket_of(const struct registry *registry, const char *name)
{
    return &registry->buckets[libdeflate_crc32(0, name, strlen(name)) % registry->bucket_count];
}

struct station *registry_find(const struct registry *registry, const char *name)
{
    struct station *station;
    LIST_FOREACH (station, bucket_of(registry, name), in_bucket)
        if (strcmp(station->name, name) == 0)
            break;
    return station;
}

void registry_add(struct registry *registry, struct station *station)
{
    struct station_list *bucket = bucket_of(registry, station->name);
    LIST_INSERT_HEAD(bucket, station, in_bucket);
    LIST_INSERT_HEAD(&registry->stations, station, in_registry);
}

void registry_remove(struct station *station)
{
    LIST_REMOVE(station, in_bucket);
    LIST_REMOVE(station, in_registry);
}
