#include "lines.h"

#include <errno.h>
#include <string.h>

#define DRIVE_FLAGS (FLAG(OPEN_DRAIN) | FLAG(OPEN_SOURCE))
#define BIAS_FLAGS (FLAG(BIAS_PULL_UP) | FLAG(BIAS_PULL_DOWN) | FLAG(BIAS_DISABLED))

/* By number, as older headers lack them. */
enum { REALTIME_CLOCK_FLAG = 1 << 11, HARDWARE_CLOCK_FLAG = 1 << 12 };

void lines_start(struct lines *lines, struct wires *wires)
{
    enum { PULLED_UP_ON_A_PI = 9 };
    *lines = (struct lines){wires, .count = wiring_line_count(wires->wiring)};
    for (unsigned offset = 0; offset < PULLED_UP_ON_A_PI; offset++)
        lines->line[offset].is_pulled_up = true;
}

static bool has_several(uint64_t flags)
{
    return (flags & (flags - 1)) != 0;
}

int lines_check_flags(uint64_t flags)
{
    if (flags & ~(uint64_t)(FLAG(ACTIVE_LOW) | DIRECTION_FLAGS | EDGE_FLAGS | DRIVE_FLAGS |
                            BIAS_FLAGS | REALTIME_CLOCK_FLAG | HARDWARE_CLOCK_FLAG))
        return -EINVAL;
    if (flags & HARDWARE_CLOCK_FLAG)
        return -EOPNOTSUPP;
    bool conflicts = has_several(flags & DIRECTION_FLAGS) || has_several(flags & DRIVE_FLAGS) ||
                     has_several(flags & BIAS_FLAGS);
    bool lacks_direction = (flags & EDGE_FLAGS && !(flags & FLAG(INPUT))) ||
                           (flags & DRIVE_FLAGS && !(flags & FLAG(OUTPUT))) ||
                           (flags & BIAS_FLAGS && !(flags & DIRECTION_FLAGS));
    return conflicts || lacks_direction ? -EINVAL : 0;
}

int lines_check_free(const struct lines *lines, unsigned offset)
{
    if (offset >= lines->count)
        return -EINVAL;
    return lines->line[offset].is_claimed ? -EBUSY : 0;
}

/* ---- The pin ---- */

static enum drive drive_of(const struct line *line)
{
    if (!line->is_output || line->flags & (line->latch ? FLAG(OPEN_DRAIN) : FLAG(OPEN_SOURCE)))
        return FLOATING;
    return line->latch ? DRIVEN_HIGH : DRIVEN_LOW;
}

bool lines_level(const struct lines *lines, unsigned offset)
{
    const struct line *line = &lines->line[offset];
    if (line->is_output)
        return line->latch;
    return line->is_pulled_up || wires_pull_up(lines->wires, offset);
}

static void drive(struct lines *lines, unsigned offset, bool level, bool is_setting_up)
{
    struct line *line = &lines->line[offset];
    lines->wires->review.moves[offset] += line->is_output && line->latch != level;
    line->latch = level;
    wires_drive(lines->wires, offset, drive_of(line), is_setting_up);
}

void lines_set_level(struct lines *lines, unsigned offset, bool level)
{
    drive(lines, offset, level, false);
}

void lines_set_pin(struct lines *lines, unsigned offset, uint64_t flags, bool level)
{
    struct line *line = &lines->line[offset];
    bool was_output = line->is_output;
    if (flags & BIAS_FLAGS)
        line->is_pulled_up = flags & FLAG(BIAS_PULL_UP);
    if (flags & DIRECTION_FLAGS)
        line->is_output = flags & FLAG(OUTPUT);
    drive(lines, offset, flags & FLAG(OUTPUT) ? level : line->latch, !was_output);
}

/* ---- The line ---- */

static bool is_active_low(const struct lines *lines, unsigned offset)
{
    return lines->line[offset].flags & FLAG(ACTIVE_LOW);
}

bool lines_value(const struct lines *lines, unsigned offset)
{
    return lines_level(lines, offset) != is_active_low(lines, offset);
}

void lines_set_value(struct lines *lines, unsigned offset, bool value)
{
    lines_set_level(lines, offset, value != is_active_low(lines, offset));
}

static void apply(struct lines *lines, unsigned offset, struct line_setting setting,
                  uint32_t change)
{
    lines->line[offset].flags = setting.flags & ~(uint64_t)DIRECTION_FLAGS;
    lines->line[offset].debounce_us = setting.debounce_us;
    lines_set_pin(lines, offset, setting.flags, setting.value != is_active_low(lines, offset));
    lines->on_change(lines->context, offset, change);
}

void lines_claim(struct lines *lines, unsigned offset, const char *consumer,
                 struct line_setting setting)
{
    struct line *line = &lines->line[offset];
    line->is_claimed = true;
    snprintf(line->consumer, sizeof line->consumer, "%.31s", consumer[0] ? consumer : "?");
    apply(lines, offset, setting, GPIO_V2_LINE_CHANGED_REQUESTED);
}

void lines_configure(struct lines *lines, unsigned offset, struct line_setting setting)
{
    apply(lines, offset, setting, GPIO_V2_LINE_CHANGED_CONFIG);
}

void lines_release(struct lines *lines, unsigned offset)
{
    struct line *line = &lines->line[offset];
    line->is_claimed = false;
    memset(line->consumer, 0, sizeof line->consumer);
    apply(lines, offset, (struct line_setting){0}, GPIO_V2_LINE_CHANGED_RELEASED);
}

struct gpio_v2_line_info lines_describe(const struct lines *lines, unsigned offset)
{
    const struct line *line = &lines->line[offset];
    struct gpio_v2_line_info info = {
        .offset = offset,
        .flags = line->flags | (line->is_output ? FLAG(OUTPUT) : FLAG(INPUT)) |
                 (line->is_claimed ? FLAG(USED) : 0),
    };
    snprintf(info.name, sizeof info.name, "GPIO%u", offset);
    memcpy(info.consumer, line->consumer, sizeof info.consumer);
    if (line->debounce_us)
        info.attrs[info.num_attrs++] = (struct gpio_v2_line_attribute){
            .id = GPIO_V2_LINE_ATTR_ID_DEBOUNCE, .debounce_period_us = line->debounce_us};
    return info;
}
