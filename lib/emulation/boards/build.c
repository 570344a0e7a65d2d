/* A board with its options applied. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "boards/board.h"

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

bool build_module(struct build *build, const struct module *module, const char *options,
                  struct refusal *why)
{
    const struct board *board = module->board;
    *build = (struct build){.board = board, .name = module->name, .summary = module->summary};
    const char *layers[] = {board->defaults ? board->defaults : "", module->options, options};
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
        .inputs = build->inputs,
    };
    glass_picture_size(&build->options.glass, &info->width, &info->height);
    info->pin_count = copy_names(info->pins, build->pins);
    info->supply_count = copy_names(info->supplies, build->supplies);
    info->rail_count = copy_names(info->rails, build->rails);
    if (build->board->class->describe)
        build->board->class->describe(build, info);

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
