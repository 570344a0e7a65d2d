/* Every station, by name. */
#ifndef VTFT_DAEMON_REGISTRY_H
#define VTFT_DAEMON_REGISTRY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/queue.h>

struct station;
LIST_HEAD(station_list, station);

struct registry {
    struct station_list stations;
    struct station_list *buckets;
    size_t bucket_count;
};

bool registry_init(struct registry *registry, uint64_t expected_count);
void registry_finish(struct registry *registry);

struct station *registry_find(const struct registry *registry, const char *name);
void registry_add(struct registry *registry, struct station *station);
void registry_remove(struct station *station);

#endif
