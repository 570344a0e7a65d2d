#include "gpio_v1.h"

#include <errno.h>

static const struct {
    uint64_t v2;
    uint32_t request, info;
} flag_table[] = {
    {FLAG(USED), 0, GPIOLINE_FLAG_KERNEL},
    {FLAG(INPUT), GPIOHANDLE_REQUEST_INPUT, 0},
    {FLAG(OUTPUT), GPIOHANDLE_REQUEST_OUTPUT, GPIOLINE_FLAG_IS_OUT},
    {FLAG(ACTIVE_LOW), GPIOHANDLE_REQUEST_ACTIVE_LOW, GPIOLINE_FLAG_ACTIVE_LOW},
    {FLAG(OPEN_DRAIN), GPIOHANDLE_REQUEST_OPEN_DRAIN, GPIOLINE_FLAG_OPEN_DRAIN},
    {FLAG(OPEN_SOURCE), GPIOHANDLE_REQUEST_OPEN_SOURCE, GPIOLINE_FLAG_OPEN_SOURCE},
    {FLAG(BIAS_PULL_UP), GPIOHANDLE_REQUEST_BIAS_PULL_UP, GPIOLINE_FLAG_BIAS_PULL_UP},
    {FLAG(BIAS_PULL_DOWN), GPIOHANDLE_REQUEST_BIAS_PULL_DOWN, GPIOLINE_FLAG_BIAS_PULL_DOWN},
    {FLAG(BIAS_DISABLED), GPIOHANDLE_REQUEST_BIAS_DISABLE, GPIOLINE_FLAG_BIAS_DISABLE},
};

/* All the lines share their flags. */
static int read_settings(uint32_t request_flags, const uint8_t *values, unsigned count,
                         struct line_setting *settings)
{
    uint64_t flags = 0;
    for (size_t i = 0; i < COUNT_OF(flag_table); i++) {
        flags |= request_flags & flag_table[i].request ? flag_table[i].v2 : 0;
        request_flags &= ~flag_table[i].request;
    }
    for (unsigned i = 0; i < count; i++)
        settings[i] = (struct line_setting){flags, .value = values[i]};
    return request_flags ? -EINVAL : lines_check_flags(flags);
}

struct gpioline_info gpio_v1_describe(const struct lines *lines, unsigned offset)
{
    struct gpio_v2_line_info v2 = lines_describe(lines, offset);
    struct gpioline_info info = {.line_offset = offset};
    memcpy(info.name, v2.name, sizeof info.name);
    memcpy(info.consumer, v2.consumer, sizeof info.consumer);
    for (size_t i = 0; i < COUNT_OF(flag_table); i++)
        info.flags |= v2.flags & flag_table[i].v2 ? flag_table[i].info : 0;
    return info;
}

static long set_values(const struct file *file, const struct gpiohandle_data *data)
{
    uint64_t values = 0;
    for (unsigned i = 0; i < GPIOHANDLES_MAX; i++)
        values |= (uint64_t)(data->values[i] != 0) << i;
    return handle_set_values(file, values, UINT64_MAX);
}

static long set_config(const struct file *file, const struct gpiohandle_config *config)
{
    struct line_setting settings[GPIOHANDLES_MAX];
    int error = read_settings(config->flags, config->default_values, GPIOHANDLES_MAX, settings);
    if (!error)
        handle_configure(file, settings);
    return error;
}

static long control_events(struct file *file, struct ioctl *ioctl)
{
    if (ioctl->code != GPIOHANDLE_GET_LINE_VALUES_IOCTL)
        return -EINVAL;
    struct gpiohandle_data *data = ioctl->argument;
    uint64_t values = handle_values(file);
    for (unsigned i = 0; i < GPIOHANDLES_MAX; i++)
        data->values[i] = values >> i & 1;
    return 0;
}

static long control(struct file *file, struct ioctl *ioctl)
{
    switch (ioctl->code) {
    case GPIOHANDLE_SET_LINE_VALUES_IOCTL:
        return set_values(file, ioctl->argument);
    case GPIOHANDLE_SET_CONFIG_IOCTL:
        return set_config(file, ioctl->argument);
    default:
        return control_events(file, ioctl);
    }
}

int gpio_v1_request(struct files *files, struct lines *lines,
                    const struct gpiohandle_request *request)
{
    static const struct file_class class = {FILE_PLAIN, .ioctl = control,
                                            .release = handle_release};
    if (request->lines == 0 || request->lines > GPIOHANDLES_MAX)
        return -EINVAL;
    struct line_request wanted = {&class, request->consumer_label, request->lines,
                                  .offsets = request->lineoffsets};
    int error =
        read_settings(request->flags, request->default_values, wanted.count, wanted.settings);
    return error ? error : handle_open(files, lines, &wanted);
}

int gpio_v1_request_events(struct files *files, struct lines *lines,
                           const struct gpioevent_request *request)
{
    static const struct file_class class = {FILE_EVENTS, .ioctl = control_events,
                                            .release = handle_release};
    struct line_request wanted = {&class, request->consumer_label, 1,
                                  .offsets = &request->lineoffset};
    uint32_t edges = request->eventflags;
    if (edges & ~GPIOEVENT_REQUEST_BOTH_EDGES ||
        read_settings(request->handleflags | GPIOHANDLE_REQUEST_INPUT, &(uint8_t){0}, 1,
                      wanted.settings))
        return -EINVAL;
    wanted.settings[0].flags |= (edges & GPIOEVENT_REQUEST_RISING_EDGE ? FLAG(EDGE_RISING) : 0) |
                                (edges & GPIOEVENT_REQUEST_FALLING_EDGE ? FLAG(EDGE_FALLING) : 0);
    return handle_open(files, lines, &wanted);
}
