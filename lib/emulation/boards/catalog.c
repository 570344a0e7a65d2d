/* The boards there are, by name. */
#include <stdio.h>
#include <string.h>

#include "boards/dcs_board.h"
#include "boards/ram_board.h"
#include "boards/video_board.h"

#define RAM_OPTIONS                                                                                \
    (EVERY_BOARDS_OPTIONS | WITH(OPTION_ID) | WITH(OPTION_VCI) | WITH(OPTION_VCOMR) |              \
     WITH(OPTION_FOSC) | WITH(OPTION_BUS_CLOCK) | WITH(OPTION_RAM) | WITH(OPTION_GATES) |          \
     WITH(OPTION_FILTER))
#define DCS_OPTIONS                                                                                \
    (EVERY_BOARDS_OPTIONS | WITH(OPTION_DCS_BUS) | WITH(OPTION_VCI) | WITH(OPTION_FOSC) |          \
     WITH(OPTION_BUS_CLOCK) | WITH(OPTION_RAM) | WITH(OPTION_FILTER))
#define VIDEO_OPTIONS (EVERY_BOARDS_OPTIONS | WITH(OPTION_WIRING))
#define VIDEO_DEFAULTS "vcc=5 glass=normally-black feedthrough=0"

static const struct board hd66773r_board = {
    .name = "hd66773r",
    .class = &ram_board_class,
    .options = RAM_OPTIONS | WITH(OPTION_BUS),
    .parts = &(const struct chipset_model){.controller = &hd66773r_controller,
                                           .power = &hd66773r_power,
                                           .module_with_id_1 = "lph88"},
};

static const struct board hd667p00_board = {
    .name = "hd667p00",
    .class = &ram_board_class,
    .options = RAM_OPTIONS | WITH(OPTION_NARROW_BUS),
    .parts = &(const struct chipset_model){.controller = &hd66770_controller,
                                           .power = &hd667p00_power,
                                           .gate_registers = &hd667p00_registers},
};

static const struct board hd66774_board = {
    .name = "hd66774",
    .class = &ram_board_class,
    .options = RAM_OPTIONS | WITH(OPTION_NARROW_BUS),
    .parts = &(const struct chipset_model){.controller = &hd66772_controller,
                                           .power = &hd66774_power,
                                           .gate_registers = &hd66774_registers,
                                           .has_scan_straps = true,
                                           .line_ns = {10e3, 100e3}},
};

static const struct board hd66330t_board = {
    .name = "hd66330t",
    .class = &vga_board_class,
    .options = VIDEO_OPTIONS | WITH(OPTION_FILTER),
    .defaults = VIDEO_DEFAULTS,
    .parts = &vga_input,
};

static const struct board hd66300t_board = {
    .name = "hd66300t",
    .class = &tv_board_class,
    .options = VIDEO_OPTIONS | WITH(OPTION_SIZE) | WITH(OPTION_PATTERN) | WITH(OPTION_SCAN),
    .defaults = VIDEO_DEFAULTS " size=480x240",
    .parts = &tv_input,
};

static const struct board ili9341_board = {
    .name = "ili9341",
    .class = &dcs_board_class,
    .options = DCS_OPTIONS,
    .defaults = "fosc=615k",
    .parts = &ili9341,
};

static const struct board st7789_board = {
    .name = "st7789",
    .class = &dcs_board_class,
    .options = DCS_OPTIONS,
    .defaults = "fosc=10M glass=normally-black",
    .parts = &st7789v,
};

static const struct board st7735_board = {
    .name = "st7735",
    .class = &dcs_board_class,
    .options = DCS_OPTIONS | WITH(OPTION_RAM_SIZE),
    .defaults = "fosc=850k size=128x160",
    .parts = &st7735s,
};

/* The first is the default. */
static const struct module modules[] = {
    {"hd66773r", "HD66773R controller with its own gate driver and power supply", &hd66773r_board,
     ""},
    {"hd667p00", "HD667P00 power supply, behind an HD66770 source driver and its gate driver",
     &hd667p00_board, ""},
    {"hd66774", "HD66774 gate driver and power supply, behind an HD66772 source driver",
     &hd66774_board, ""},
    {"hd66330t", "ten HD66330T column drivers on a VGA glass", &hd66330t_board, ""},
    {"hd66300t", "one to six HD66300T column drivers on a television glass", &hd66300t_board, ""},
    {"lph88", "the Siemens S65's module: an HD66773R on SPI", &hd66773r_board,
     "bus=spi id=1 flip=v"},
    {"lts180", "the Samsung E700's module, wired as in the iAudio X5 and iriver H10",
     &hd66773r_board, "filter=bgr crop=4,0,128,160 flip=h"},
    {"ili9341", "ILI9341, as on the 2.2 to 3.2 inch modules", &ili9341_board, "flip=h filter=bgr"},
    {"st7789", "ST7789V, as on the 2.0 inch IPS module", &st7789_board, ""},
    {"st7789-240x240", "ST7789V on a 1.3 or 1.54 inch IPS glass", &st7789_board,
     "crop=0,0,240,240"},
    {"st7789-135x240", "ST7789V on a 1.14 inch IPS glass", &st7789_board, "crop=52,40,135,240"},
    {"st7789-170x320", "ST7789V on a 1.9 inch IPS glass", &st7789_board, "crop=35,0,170,320"},
    {"st7789-240x280", "ST7789V on a 1.69 inch IPS glass", &st7789_board, "crop=0,20,240,280"},
    {"st7735", "ST7735S, as on the 1.8 inch module with a black tab", &st7735_board, ""},
    {"st7735-red", "ST7735S on a 1.8 inch glass with a red tab", &st7735_board, "filter=bgr"},
    {"st7735-green", "ST7735S on a 1.8 inch glass with a green tab", &st7735_board,
     "size=132x162 crop=2,1,128,160 filter=bgr"},
    {"st7735-128x128", "ST7735S on a 1.44 inch glass", &st7735_board,
     "size=132x132 crop=2,1,128,128 filter=bgr"},
    {"st7735-80x160", "ST7735S on a 0.96 inch glass", &st7735_board, "crop=24,0,80,160"},
    {"st7735-80x160-ips", "ST7735S on a 0.96 inch IPS glass", &st7735_board,
     "size=132x162 crop=26,1,80,160 filter=bgr glass=normally-black"},
    {0},
};

size_t board_count(void)
{
    return COUNT_OF(modules) - 1;
}

const char *board_name(size_t index)
{
    return modules[index].name;
}

static bool refuse_name(const char *name, size_t length, struct refusal *why)
{
    refuse(why, "there is no board '%s'; there are", phrase_of_input(name, length).text);
    for (const struct module *module = modules; module->name; module++) {
        size_t used = strlen(why->text);
        snprintf(why->text + used, sizeof why->text - used, " %s%s", module->name,
                 module[1].name ? "," : "");
    }
    return false;
}

bool build_parse(struct build *build, const char *spec, struct refusal *why)
{
    size_t length;
    const char *name = next_word(spec ? spec : "", &length);
    const struct module *module = modules;
    while (length > 0 && module->name && !word_is(name, length, module->name))
        module++;
    if (!module->name)
        return refuse_name(name, length, why);
    if (!build_module(build, module, name + length, why))
        return false;
    build->catalog = modules;
    return true;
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
