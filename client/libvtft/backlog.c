#include "backlog.h"

#include <stdlib.h>
#include <string.h>

#include "vtft.h"

static const size_t budget_bytes[LANE_COUNT] = {
    [LANE_FRAMES] = 8 << 20,
    [LANE_RAILS] = 8 << 20,
    [LANE_LOSSLESS] = 64 << 20,
};

static struct kept_event *take_oldest(struct lane_queue *queue)
{
    struct kept_event *event = queue->oldest;
    queue->oldest = event->next;
    queue->held_bytes -= sizeof *event + event->size;
    return event;
}

static void append(struct lane_queue *queue, struct kept_event *event)
{
    if (queue->oldest)
        queue->newest->next = event;
    else
        queue->oldest = event;
    queue->newest = event;
    queue->held_bytes += sizeof *event + event->size;
}

static void drop_to_budget(struct lane_queue *queue, size_t budget)
{
    while (queue->held_bytes > budget && queue->oldest->next) {
        struct kept_event *old = take_oldest(queue);
        queue->oldest->dropped = old->dropped + old->missed + 1;
        free(old);
    }
}

int vtft_backlog_push(struct backlog *backlog, enum lane lane, uint64_t missed,
                      const uint8_t *bytes, size_t size)
{
    struct lane_queue *queue = &backlog->lanes[lane];
    if (lane == LANE_LOSSLESS &&
        queue->held_bytes + sizeof(struct kept_event) + size > budget_bytes[lane])
        return VTFT_ERROR_LIMIT;

    struct kept_event *event = malloc(sizeof *event + size);
    if (!event)
        return VTFT_ERROR_NO_MEMORY;
    *event =
        (struct kept_event){.sequence = backlog->next_sequence++, .missed = missed, .size = size};
    memcpy(event->bytes, bytes, size);
    append(queue, event);
    drop_to_budget(queue, budget_bytes[lane]);
    return VTFT_OK;
}

struct kept_event *vtft_backlog_pop(struct backlog *backlog)
{
    struct lane_queue *first = NULL;
    for (struct lane_queue *queue = backlog->lanes; queue < backlog->lanes + LANE_COUNT; queue++)
        if (queue->oldest && (!first || queue->oldest->sequence < first->oldest->sequence))
            first = queue;
    return first ? take_oldest(first) : NULL;
}

void vtft_backlog_finish(struct backlog *backlog)
{
    for (struct kept_event *event; (event = vtft_backlog_pop(backlog));)
        free(event);
}
