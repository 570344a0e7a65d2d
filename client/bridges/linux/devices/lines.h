/* The GPIO chip's lines, whichever interface reaches them. Flags are those of the v2 ioctls. */
#ifndef VTFT_LINUX_LINES_H
#define VTFT_LINUX_LINES_H

#include <linux/gpio.h>

#include "wires.h"

#define CHIP_LABEL "pinctrl-bcm2711"

#define FLAG(name) GPIO_V2_LINE_FLAG_##name
#define DIRECTION_FLAGS (FLAG(INPUT) | FLAG(OUTPUT))
#define EDGE_FLAGS (FLAG(EDGE_RISING) | FLAG(EDGE_FALLING))

struct line {
    /* The pin, which stays as it is when the line is released. */
    bool is_output, latch, is_pulled_up;

    bool is_claimed;
    char consumer[GPIO_MAX_NAME_SIZE];
    uint64_t flags; /* other than the direction */
    uint32_t debounce_us;
};

struct lines {
    struct wires *wires;
    unsigned count;
    struct line line[LINES_MAX];
    /* Told of each claim, release and new setting, with a GPIO_V2_LINE_CHANGED_ value. */
    void (*on_change)(void *context, unsigned offset, uint32_t change);
    void *context;
};

struct line_setting {
    uint64_t flags;
    bool value;
    uint32_t debounce_us;
};

void lines_start(struct lines *lines, struct wires *wires);

/* These return 0 or a negated errno value. */
int lines_check_flags(uint64_t flags);
int lines_check_free(const struct lines *lines, unsigned offset);

/* `consumer` is cut to 31 bytes. A setting with no direction leaves that as it is. */
void lines_claim(struct lines *lines, unsigned offset, const char *consumer,
                 struct line_setting setting);
void lines_configure(struct lines *lines, unsigned offset, struct line_setting setting);
void lines_release(struct lines *lines, unsigned offset);

/* Values are the opposite of levels on a line that is active low. */
bool lines_value(const struct lines *lines, unsigned offset);
void lines_set_value(struct lines *lines, unsigned offset, bool value);

/* The pin itself, whoever has claimed it. */
bool lines_level(const struct lines *lines, unsigned offset);
void lines_set_level(struct lines *lines, unsigned offset, bool level);
/* Takes the direction and the bias from `flags`. */
void lines_set_pin(struct lines *lines, unsigned offset, uint64_t flags, bool level);

struct gpio_v2_line_info lines_describe(const struct lines *lines, unsigned offset);

#endif
