#include "handles.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>

static int check_offsets(const struct lines *lines, const struct line_request *request)
{
    for (unsigned i = 0; i < request->count; i++) {
        int error = lines_check_free(lines, request->offsets[i]);
        for (unsigned earlier = 0; earlier < i && !error; earlier++)
            error = request->offsets[earlier] == request->offsets[i] ? -EBUSY : 0;
        if (error)
            return error;
    }
    return 0;
}

int handle_open(struct files *files, struct lines *lines, const struct line_request *request)
{
    struct file *file;
    struct node node = {request->class, lines, .status.mode = S_IRUSR | S_IWUSR};
    int error = check_offsets(lines, request);
    if (error)
        return error;
    int fd = files_open(files, &node, O_RDONLY, &file);
    if (fd < 0)
        return fd;

    struct handle *handle = file->state = must(calloc(1, sizeof *handle));
    handle->count = request->count;
    for (unsigned i = 0; i < request->count; i++) {
        handle->offsets[i] = request->offsets[i];
        lines_claim(lines, request->offsets[i], request->consumer, request->settings[i]);
    }
    return fd;
}

void handle_release(struct file *file)
{
    const struct handle *handle = file->state;
    for (unsigned i = 0; i < handle->count; i++)
        lines_release(file->node.device, handle->offsets[i]);
}

uint64_t handle_values(const struct file *file)
{
    const struct handle *handle = file->state;
    uint64_t values = 0;
    for (unsigned i = 0; i < handle->count; i++)
        values |= (uint64_t)lines_value(file->node.device, handle->offsets[i]) << i;
    return values;
}

long handle_set_values(const struct file *file, uint64_t values, uint64_t mask)
{
    const struct handle *handle = file->state;
    struct lines *lines = file->node.device;
    for (unsigned i = 0; i < handle->count; i++)
        if (mask >> i & 1 && !lines->line[handle->offsets[i]].is_output)
            return -EPERM;
    for (unsigned i = 0; i < handle->count; i++)
        if (mask >> i & 1)
            lines_set_value(lines, handle->offsets[i], values >> i & 1);
    return 0;
}

void handle_configure(const struct file *file, const struct line_setting *settings)
{
    const struct handle *handle = file->state;
    for (unsigned i = 0; i < handle->count; i++)
        if (settings[i].flags & DIRECTION_FLAGS)
            lines_configure(file->node.device, handle->offsets[i], settings[i]);
}
