#include "gpio_v2.h"

#include <errno.h>

bool is_all_zero(const void *bytes, size_t size)
{
    while (size > 0 && ((const uint8_t *)bytes)[size - 1] == 0)
        size--;
    return size == 0;
}

/* Of several for one line, the first counts. */
static const struct gpio_v2_line_attribute *find_attribute(const struct gpio_v2_line_config *config,
                                                           unsigned line, uint32_t id)
{
    for (unsigned i = 0; i < config->num_attrs; i++)
        if (config->attrs[i].attr.id == id && config->attrs[i].mask >> line & 1)
            return &config->attrs[i].attr;
    return NULL;
}

static int read_setting(const struct gpio_v2_line_config *config, unsigned line,
                        struct line_setting *setting)
{
    const struct gpio_v2_line_attribute *flags, *values, *debounce;
    flags = find_attribute(config, line, GPIO_V2_LINE_ATTR_ID_FLAGS);
    values = find_attribute(config, line, GPIO_V2_LINE_ATTR_ID_OUTPUT_VALUES);
    debounce = find_attribute(config, line, GPIO_V2_LINE_ATTR_ID_DEBOUNCE);
    *setting = (struct line_setting){flags ? flags->flags : config->flags,
                                     values && values->values >> line & 1,
                                     debounce ? debounce->debounce_period_us : 0};
    return debounce && !(setting->flags & FLAG(INPUT)) ? -EINVAL
                                                       : lines_check_flags(setting->flags);
}

static int read_settings(const struct gpio_v2_line_config *config, unsigned count,
                         struct line_setting *settings)
{
    if (config->num_attrs > GPIO_V2_LINE_NUM_ATTRS_MAX ||
        !is_all_zero(config->padding, sizeof config->padding))
        return -EINVAL;
    int error = 0;
    for (unsigned i = 0; i < count && !error; i++)
        error = read_setting(config, i, &settings[i]);
    return error;
}

static long set_config(const struct file *file, const struct gpio_v2_line_config *config)
{
    struct line_setting settings[GPIO_V2_LINES_MAX];
    int error = read_settings(config, ((const struct handle *)file->state)->count, settings);
    if (!error)
        handle_configure(file, settings);
    return error;
}

static long control(struct file *file, struct ioctl *ioctl)
{
    if (ioctl->code == GPIO_V2_LINE_SET_CONFIG_IOCTL)
        return set_config(file, ioctl->argument);
    if (ioctl->code != GPIO_V2_LINE_GET_VALUES_IOCTL &&
        ioctl->code != GPIO_V2_LINE_SET_VALUES_IOCTL)
        return -EINVAL;

    struct gpio_v2_line_values *values = ioctl->argument;
    unsigned count = ((const struct handle *)file->state)->count;
    if (!(values->mask & UINT64_MAX >> (GPIO_V2_LINES_MAX - count)))
        return -EINVAL;
    if (ioctl->code == GPIO_V2_LINE_SET_VALUES_IOCTL)
        return handle_set_values(file, values->bits, values->mask);
    values->bits = handle_values(file) & values->mask;
    return 0;
}

int gpio_v2_request(struct files *files, struct lines *lines,
                    const struct gpio_v2_line_request *request)
{
    static const struct file_class class = {FILE_EVENTS, .ioctl = control,
                                            .release = handle_release};
    if (request->num_lines == 0 || request->num_lines > GPIO_V2_LINES_MAX ||
        !is_all_zero(request->padding, sizeof request->padding))
        return -EINVAL;
    struct line_request wanted = {&class, request->consumer, request->num_lines,
                                  .offsets = request->offsets};
    int error = read_settings(&request->config, wanted.count, wanted.settings);
    return error ? error : handle_open(files, lines, &wanted);
}
