/* Descriptors for requested lines, in either version of the GPIO ioctls. */
#ifndef VTFT_LINUX_HANDLES_H
#define VTFT_LINUX_HANDLES_H

#include "files.h"
#include "lines.h"

/* A file's state. Its node's device is the lines. */
struct handle {
    unsigned count;
    unsigned offsets[GPIO_V2_LINES_MAX];
};

struct line_request {
    const struct file_class *class;
    const char *consumer;
    unsigned count; /* from 1 to GPIO_V2_LINES_MAX */
    const uint32_t *offsets;
    struct line_setting settings[GPIO_V2_LINES_MAX];
};

/* Claims all the lines or none. Returns the program's descriptor, or a negated errno value. */
int handle_open(struct files *files, struct lines *lines, const struct line_request *request);
void handle_release(struct file *file);

/* Bit n is the handle's nth line. */
uint64_t handle_values(const struct file *file);
long handle_set_values(const struct file *file, uint64_t values, uint64_t mask);
/* A line whose setting has no direction is left alone. */
void handle_configure(const struct file *file, const struct line_setting *settings);

#endif
