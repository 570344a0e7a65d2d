#include "boards/tv_board.h"

#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <string.h>

#include "rules/voltages.h"

/* The video swings by up to the supply VIDEO either side of the counter electrode, VCOM. */
enum { TV_VCC, TV_VBB, TV_VBO, TV_VBSB, TV_VBSH, TV_VCOM, TV_VIDEO, TV_SUPPLY_COUNT };
enum { TV_VIDEOH = TV_VIDEO, TV_VIDEOL, TV_RAIL_COUNT };

static const char *const pins[TV_PIN_COUNT] = {"DS", "LF", "MSF1", "MSF2", "SHL", "FD"};
static const char *const supplies[TV_SUPPLY_COUNT] = {"VCC",  "VBB",  "VBO",  "VBSB",
                                                      "VBSH", "VCOM", "VIDEO"};
static const char *const rails[TV_RAIL_COUNT] = {"VCC",  "VBB",  "VBO",    "VBSB",
                                                 "VBSH", "VCOM", "VIDEOH", "VIDEOL"};

/* ---- Voltages ---- */

static struct range dynamic_range(const double *supply)
{
    return (struct range){supply[TV_VBB] + 1.5, supply[TV_VCC] - 3.5};
}

struct tv_rail {
    double volts;
    struct range operating, absolute;
};

static struct tv_rail rail_of(const double *supply, unsigned rail)
{
    double vcc = supply[TV_VCC];
    struct range analog_input = {supply[TV_VBB] - 0.3, vcc + 0.3};
    struct range unrated = {-DBL_MAX, DBL_MAX};
    switch (rail) {
    case TV_VCC:
        return (struct tv_rail){vcc, {4.5, 5.5}, unrated}; /* judged when set */
    case TV_VBB:
        return (struct tv_rail){supply[rail], {vcc - 20, vcc - 16}, {vcc - 23, vcc + 0.3}};
    case TV_VCOM:
        return (struct tv_rail){supply[rail], dynamic_range(supply), unrated};
    case TV_VIDEOH:
        return (struct tv_rail){supply[TV_VCOM] + supply[TV_VIDEO], dynamic_range(supply),
                                analog_input};
    case TV_VIDEOL:
        return (struct tv_rail){supply[TV_VCOM] - supply[TV_VIDEO], dynamic_range(supply),
                                analog_input};
    default:
        return (struct tv_rail){supply[rail], {vcc - 4, vcc - 2}, {-0.3, vcc + 0.3}};
    }
}

static void review(const struct display *display, struct findings *findings)
{
    for (unsigned index = 0; index < TV_RAIL_COUNT; index++) {
        struct tv_rail rail = rail_of(display->supplies, index);
        struct voltage voltage = {.name = rails[index], .subject = index, .volts = rail.volts};
        check_absolute_maximum(findings, &voltage, rail.absolute);
        check_operating_range(findings, &voltage, rail.operating, "Electrical Characteristics");
    }
}

/* Across a dot. The output buffer clips at the ends of its dynamic range. */
static double dot_volts(const struct display *display, double share_of_swing)
{
    const double *supply = display->supplies;
    struct range range = dynamic_range(supply);
    double output =
        fmin(fmax(supply[TV_VCOM] + supply[TV_VIDEO] * share_of_swing, range.min), range.max);
    return output - display->build.options.glass.feedthrough_volts - supply[TV_VCOM];
}

/* ---- Looking ---- */

static void render(const struct display *display, enum view view, uint32_t *pixels)
{
    struct dot_scene scene;
    video_board_scene((const struct video_board *)display, &scene);
    for (unsigned level = 0; level < DOT_LEVELS; level++) {
        double share = level / (double)(DOT_LEVELS - 1);
        scene.shades[level] =
            view == VIEW_PANEL
                ? (uint8_t)(level ^ scene.undriven_shade)
                : glass_shade(scene.glass, dot_volts(display, share), dot_volts(display, -share));
    }
    (view == VIEW_PANEL ? render_dots : render_blended_dots)(&scene, pixels);
}

/* The datasheet's table 2. */
static unsigned mode_number(const struct board_options *options, bool per_line)
{
    /* Single rate; double rate, interlaced; double rate, progressive. Each per line, then per
     * field. */
    static const uint8_t modes[][6] = {
        [PATTERN_STRIPE] = {17, 20, 3, 7, 10, 14},
        [PATTERN_MOSAIC_RIGHT] = {16, 19, 1, 5, 8, 12},
        [PATTERN_MOSAIC_LEFT] = {15, 18, 2, 6, 9, 13},
        [PATTERN_TRIANGLE_1] = {17, 20, 4, 4, 11, 11},
        [PATTERN_TRIANGLE_2] = {17, 17, 4, 4, 11, 11},
    };
    struct hd66300t_straps straps = tv_fitting_straps(options, per_line);
    enum pattern mosaic = straps.msf2 ? PATTERN_MOSAIC_RIGHT : PATTERN_MOSAIC_LEFT;
    unsigned drive = straps.ds ? 1 + (options->scan == SCAN_PROGRESSIVE) : 0;
    return modes[straps.msf1 ? options->pattern : mosaic][2 * drive + !per_line];
}

static void telemetry(const struct display *display, struct telemetry *telemetry)
{
    for (unsigned index = 0; index < TV_RAIL_COUNT; index++) {
        struct tv_rail rail = rail_of(display->supplies, index);
        video_board_add_rail(display, telemetry, rail.volts, rail.operating);
    }
    telemetry_add_measure(telemetry, "mode", "the datasheet's mode",
                          mode_number(&display->build.options, display->pins[TV_LF]));
    telemetry_add_measure(
        telemetry, "dc_bias_volts", "DC across a mid-grey dot",
        display->powered ? (dot_volts(display, 0.5) + dot_volts(display, -0.5)) / 2 : 0);
}

/* ---- Life ---- */

static bool plan(struct build *build, struct refusal *why)
{
    const struct glass *glass = &build->options.glass;
    bool interleaved = build->options.wiring == WIRING_INTERLEAVED;
    uint32_t step = HD66300T_OUTPUTS * (interleaved ? 2 : 1);
    if (glass->width == 0 || glass->width % step != 0 || glass->width > GLASS_WIDTH_MAX ||
        (glass->height != TV_FIELD_LINES && glass->height != 2 * TV_FIELD_LINES))
        return refuse(why,
                      "size=%" PRIu32 "x%" PRIu32 " is no glass for these drivers; %s is %" PRIu32
                      " to 720 dots wide, in steps of %" PRIu32 ", and 240 or 480 high",
                      glass->width, glass->height, interleaved ? "an interleaved one" : "one", step,
                      step);

    build->size = sizeof(struct tv_board) + (size_t)glass->width * glass->height;
    build->inputs.sample_max = DOT_LEVELS - 1;
    build->pins = (struct name_list){pins, TV_PIN_COUNT};
    build->supplies = (struct name_list){supplies, TV_SUPPLY_COUNT};
    build->rails = (struct name_list){rails, TV_RAIL_COUNT};
    return true;
}

static void init(struct display *display)
{
    struct tv_board *board = (struct tv_board *)display;
    board->video.levels = board->levels;
    board->video.dots_in_row = display->build.options.glass.width;

    struct hd66300t_straps straps = tv_fitting_straps(&display->build.options, true);
    display->pins[TV_DS] = straps.ds;
    display->pins[TV_MSF1] = straps.msf1;
    display->pins[TV_MSF2] = straps.msf2;
    display->pins[TV_LF] = display->pins[TV_FD] = true;

    /* The datasheet's test conditions, and an assumed video in the middle of the dynamic range. */
    double *supply = display->supplies;
    supply[TV_VCC] = display->build.options.vcc;
    supply[TV_VBB] = supply[TV_VCC] - 20;
    supply[TV_VBO] = supply[TV_VBSB] = supply[TV_VBSH] = supply[TV_VCC] - 3;
    supply[TV_VCOM] = (dynamic_range(supply).min + dynamic_range(supply).max) / 2;
    supply[TV_VIDEO] = 4;
    video_board_supply_moved(display, TV_VCC);
}

/* An interlaced frame is both fields. */
static double frame_ns(const struct display *display)
{
    return (double)(TV_FRAME_LINES * TV_LINE_NS) /
           (display->build.options.scan == SCAN_INTERLACED ? 1 : 2);
}

static void power_switched(struct display *display)
{
    struct tv_board *board = (struct tv_board *)display;
    memset(board->chips, 0, sizeof board->chips);
    board->has_line_to_show = false;
    video_board_power_switched(&board->video);
}

static void pin_moved(struct display *display, size_t pin)
{
    video_board_pin_moved(display, pin);
    if (pin == TV_FD)
        tv_follow_fd((struct tv_board *)display);
}

static void archive(struct display *display, struct archive *archive)
{
    struct tv_board *board = (struct tv_board *)display;
    video_board_archive(&board->video, archive);
    archive_section(archive, phrase_of("drivers"));
    archive_bytes(archive, "hold", board->chips, sizeof board->chips, UINT8_MAX);
    ARCHIVE_ARRAY(archive, "hold_is_negative", board->hold_is_negative, true);
    ARCHIVE_NUMBER(archive, "has_line_to_show", board->has_line_to_show, board->video.line > 0);
    ARCHIVE_NUMBER(archive, "sampled_in_second_field", board->sampled_in_second_field, true);
    if (archive_since(archive, 2)) {
        ARCHIVE_NUMBER(archive, "fd_fell_ns", board->fd_fell_ns, display->clock.now_ns);
        ARCHIVE_NUMBER(archive, "fd_has_pulsed", board->fd_has_pulsed, true);
    } else {
        /* So that FD=1 goes on meaning the first field, for the next one. */
        board->fd_has_pulsed = board->sampled_in_second_field;
    }
}

const struct board_class tv_board_class = {
    .plan = plan,
    .init = init,
    .wait = video_board_wait,
    .frame_ns = frame_ns,
    .power_switched = power_switched,
    .pin_moved = pin_moved,
    .supply_moved = video_board_supply_moved,
    .review = review,
    .render = render,
    .telemetry = telemetry,
    .status = video_board_status,
    .archive = archive,
};
