/* The boards there are, by name. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "boards/ram_board.h"
#include "boards/video_board.h"

#define RAM_OPTIONS                                                                                \
    (EVERY_BOARDS_OPTIONS | WITH(OPTION_ID) | WITH(OPTION_VCI) | WITH(OPTION_VCOMR) |              \
     WITH(OPTION_FOSC) | WITH(OPTION_BUS_CLOCK) | WITH(OPTION_RAM) | WITH(OPTION_GATES) |          \
     WITH(OPTION_FILTER))
#define VIDEO_OPTIONS (EVERY_BOARDS_OPTIONS | WITH(OPTION_WIRING))
#define VIDEO_DEFAULTS "vcc=5 glass=normally-black feedthrough=0"

/* The first is the default. */
static const struct board boards[] = {
    {
        .name = "hd66773r",
        .summary = "HD66773R controller with its own gate driver and power supply",
        .class = &ram_board_class,
        .options = RAM_OPTIONS | WITH(OPTION_BUS),
        .parts = &(const struct chipset_model){.controller = &hd66773r_controller,
                                               .power = &hd66773r_power},
    },
    {
        .name = "hd667p00",
        .summary = "HD667P00 power supply, behind an HD66770 source driver and its gate driver",
        .class = &ram_board_class,
        .options = RAM_OPTIONS | WITH(OPTION_NARROW_BUS),
        .parts = &(const struct chipset_model){.controller = &hd66770_controller,
                                               .power = &hd667p00_power,
                                               .gate_registers = &hd667p00_registers},
    },
    {
        .name = "hd66774",
        .summary = "HD66774 gate driver and power supply, behind an HD66772 source driver",
        .class = &ram_board_class,
        .options = RAM_OPTIONS | WITH(OPTION_NARROW_BUS),
        .parts = &(const struct chipset_model){.controller = &hd66772_controller,
                                               .power = &hd66774_power,
                                               .gate_registers = &hd66774_registers,
                                               .has_scan_straps = true},
    },
    {
        .name = "hd66330t",
        .summary = "ten HD66330T column drivers on a VGA glass",
        .class = &vga_board_class,
        .options = VIDEO_OPTIONS | WITH(OPTION_FILTER),
        .defaults = VIDEO_DEFAULTS,
        .parts = &vga_input,
    },
    {
        .name = "hd66300t",
        .summary = "one to six HD66300T column drivers on a television glass",
        .class = &tv_board_class,
        .options = VIDEO_OPTIONS | WITH(OPTION_SIZE) | WITH(OPTION_PATTERN) | WITH(OPTION_SCAN),
        .defaults = VIDEO_DEFAULTS " size=480x240",
        .parts = &tv_input,
    },
};

/* Real display modules: a board, and how its glass is wired. */
static const struct module {
    const char *name, *summary, *board, *options;
} modules[] = {
    {"lph88", "the Siemens S65's module: an HD66773R on SPI", "hd66773r", "bus=spi id=1 flip=v"},
    {"lts180", "the Samsung E700's module, wired as in the iAudio X5 and iriver H10", "hd66773r",
     "filter=bgr crop=4,0,128,160 flip=h"},
};

size_t board_count(void)
{
    return COUNT_OF(boards) + COUNT_OF(modules);
}

const char *board_name(size_t index)
{
    return index < COUNT_OF(boards) ? boards[index].name : modules[index - COUNT_OF(boards)].name;
}

/* Returns the module's options, "" for a plain board, or NULL if there is no such name. */
static const char *look_up(struct build *build, const char *name, size_t length)
{
    const struct module *module = NULL;
    for (size_t i = 0; i < COUNT_OF(modules); i++)
        if (word_is(name, length, modules[i].name))
            module = &modules[i];

    for (const struct board *board = boards; board < boards + COUNT_OF(boards); board++) {
        if (module ? strcmp(module->board, board->name) != 0
                   : length > 0 && !word_is(name, length, board->name))
            continue;
        build->board = board;
        build->name = module ? module->name : board->name;
        build->summary = module ? module->summary : board->summary;
        return module ? module->options : "";
    }
    return NULL;
}

static bool refuse_name(const char *name, size_t length, struct refusal *why)
{
    const char *names[COUNT_OF(boards) + COUNT_OF(modules)];
    for (size_t i = 0; i < COUNT_OF(names); i++)
        names[i] = board_name(i);
    return refuse(why, "there is no board '%s'; there are %s", phrase_of_input(name, length).text,
                  phrase_of_names(names, COUNT_OF(names)).text);
}

static bool settle_crop(struct glass *glass, struct refusal *why)
{
    struct rectangle *crop = &glass->crop;
    if (crop->width == 0)
        *crop = (struct rectangle){0, 0, glass->width, glass->height};
    if (crop->x + crop->width <= glass->width && crop->y + crop->height <= glass->height)
        return true;
    return refuse(why,
                  "crop=%" PRIu32 ",%" PRIu32 ",%" PRIu32 ",%" PRIu32 " reaches past the %" PRIu32
                  "x%" PRIu32 " glass",
                  crop->x, crop->y, crop->width, crop->height, glass->width, glass->height);
}

bool build_parse(struct build *build, const char *spec, struct refusal *why)
{
    *build = (struct build){0};
    size_t length;
    const char *name = next_word(spec ? spec : "", &length);
    const char *module_options = look_up(build, name, length);
    if (!module_options)
        return refuse_name(name, length, why);

    const struct board *board = build->board;
    const char *layers[] = {board->defaults ? board->defaults : "", module_options, name + length};
    board_options_init(&build->options);
    for (size_t i = 0; i < COUNT_OF(layers); i++)
        if (!board_options_parse(&build->options, board->options, layers[i], build->name, why))
            return false;
    build->inputs.wall_clock = build->options.clock == CLOCK_WALL;
    return board->class->plan(build, why) && settle_crop(&build->options.glass, why);
}

static size_t copy_names(const char **names, struct name_list list)
{
    for (size_t i = 0; i < list.count; i++)
        names[i] = list.names[i];
    return list.count;
}

void build_describe(const struct build *build, struct board_info *info)
{
    *info = (struct board_info){
        .name = build->name,
        .hardware = build->board->name,
        .summary = build->summary,
        .memory_bytes = build->size,
        .inputs = build->inputs,
    };
    glass_picture_size(&build->options.glass, &info->width, &info->height);
    info->pin_count = copy_names(info->pins, build->pins);
    info->supply_count = copy_names(info->supplies, build->supplies);
    info->rail_count = copy_names(info->rails, build->rails);

    snprintf(info->spec, sizeof info->spec, "%s", build->name);
    for (enum option option = 0; option < OPTION_COUNT; option++) {
        if (!(build->board->options & WITH(option)))
            continue;
        struct option_info *described = &info->options[info->option_count++];
        option_describe(&build->options, option, described);
        size_t length = strlen(info->spec);
        snprintf(info->spec + length, sizeof info->spec - length, " %s=%s", described->name,
                 described->value);
    }
}

bool board_describe(const char *spec, struct board_info *info, struct refusal *why)
{
    struct build build;
    if (!build_parse(&build, spec, why))
        return false;
    build_describe(&build, info);
    return true;
}

bool board_equal(const struct board_info *a, const struct board_info *b)
{
    return strcmp(a->hardware, b->hardware) == 0 &&
           strcmp(a->spec + strlen(a->name), b->spec + strlen(b->name)) == 0;
}
