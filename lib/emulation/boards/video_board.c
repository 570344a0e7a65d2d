#include "boards/video_board.h"

#include <inttypes.h>
#include <string.h>

#include "boards/suspects.h"
#include "rules/access.h"
#include "rules/blank.h"
#include "rules/video.h"
#include "rules/voltages.h"

enum { LINE_CLOCKS_MAX = 4096, FRAME_SIDE_MAX = 16384 };

/* Both boards have Vcc as their first supply, and both chips this rating for it. */
#define VCC_RATING ((struct range){-0.3, 7.0})

static const struct video_input *input_of(const struct display *display)
{
    return display->build.board->parts;
}

/* ---- The glass ---- */

uint8_t *video_board_drive_row(struct video_board *board, unsigned row, bool negative,
                               const char *remedy)
{
    if (row >= board->display.build.options.glass.height)
        return NULL;
    enum row_drive drive = negative ? ROW_NEGATIVE : ROW_POSITIVE;
    if (board->row_drive[row] == drive)
        report_repeated_polarity(&board->display.findings, row, remedy);
    board->row_drive[row] = (uint8_t)drive;
    return board->levels + row * board->dots_in_row;
}

void video_board_check_direction(struct video_board *board)
{
    struct display *display = &board->display;
    unsigned pin = (unsigned)input_of(display)->direction_pin;
    check_strap(&display->findings, pin, "SHL", display->pins[pin],
                display->build.options.glass.flip == FLIP_HORIZONTAL, "mirrors the picture");
}

void video_board_count_line(struct video_board *board)
{
    if (board->line < UINT16_MAX)
        board->line++;
}

static size_t dot_count(const struct video_board *board)
{
    return board->dots_in_row * board->display.build.options.glass.height;
}

void video_board_scene(const struct video_board *board, struct dot_scene *scene)
{
    const struct board_options *options = &board->display.build.options;
    *scene = (struct dot_scene){
        .glass = &options->glass,
        .levels = board->levels,
        .row_is_driven = board->row_drive,
        .undriven_shade = glass_shade(&options->glass, 0, 0),
        .pattern = options->pattern,
    };
}

/* ---- Traffic ---- */

/* Returns NULL, and says why, if the board is not there to take traffic. */
static struct video_board *powered_board(struct display *display)
{
    if (display->powered)
        return (struct video_board *)display;
    report_unpowered(&display->findings);
    return NULL;
}

bool display_takes_video(const struct display *display, struct refusal *why)
{
    return !display->build.inputs.has_registers ||
           refuse(why, "the board %s has RAM, and takes pixels as data words, not as video",
                  display->build.name);
}

/* The video is what refreshes the glass, so no refresh falls within a frame of it: only at its
 * end, or once the lines have stopped coming. */
static void end_frame(struct display *display)
{
    if (display->refresh_ns != NEVER)
        board_refresh(display, display->clock.now_ns);
}

void display_vsync(struct display *display)
{
    struct video_board *board = display->build.inputs.has_registers ? NULL : powered_board(display);
    if (!board)
        return;
    end_frame(display);
    board->line = 0;
    if (input_of(display)->vsync)
        input_of(display)->vsync(board);
}

bool display_scan_line(struct display *display, const struct scan_line *line, struct refusal *why)
{
    if (!display_takes_video(display, why))
        return false;
    if (line->length % 3 != 0 || line->length / 3 > LINE_CLOCKS_MAX)
        return refuse(why,
                      "a line has three samples for each of up to %d dot clocks, not %zu samples",
                      LINE_CLOCKS_MAX, line->length);
    if (!(line->clock_ns >= 0 && line->clock_ns <= SECOND_NS))
        return refuse(why, "a shift clock's period must be from 0 to 1 s, not %g ns",
                      line->clock_ns);
    uint8_t highest = 0;
    for (size_t i = 0; i < line->length; i++)
        highest = line->samples[i] > highest ? line->samples[i] : highest;
    if (highest > display->build.inputs.sample_max)
        return refuse(why, "the board %s takes samples up to %u, not %u", display->build.name,
                      display->build.inputs.sample_max, highest);

    struct video_board *board = powered_board(display);
    if (!board)
        return true;
    display->refresh_ns = NEVER;
    input_of(display)->scan_line(board, line);
    board_plan_refresh(display, display->clock.now_ns +
                                    (uint64_t)display->build.board->class->frame_ns(display));
    return true;
}

bool display_frame(struct display *display, const uint8_t *rgb, uint32_t width, uint32_t height,
                   struct refusal *why)
{
    const struct board_inputs *inputs = &display->build.inputs;
    if (!display_takes_video(display, why))
        return false;
    if (inputs->frame_width && (width != inputs->frame_width || height != inputs->frame_height))
        return refuse(
            why,
            "the picture is %" PRIu32 "x%" PRIu32 ", but the board %s takes %" PRIu32 "x%" PRIu32,
            width, height, display->build.name, inputs->frame_width, inputs->frame_height);
    if (width < 1 || height < 1 || width > FRAME_SIDE_MAX || height > FRAME_SIDE_MAX)
        return refuse(why,
                      "the picture is %" PRIu32 "x%" PRIu32 ", but each side must be from 1 to %d",
                      width, height, FRAME_SIDE_MAX);

    struct video_board *board = powered_board(display);
    if (!board)
        return true;
    display->refresh_ns = NEVER;
    input_of(display)->frame(board, rgb, width, height);
    board_plan_refresh(display, display->clock.now_ns);
    end_frame(display);
    return true;
}

/* ---- Time and supplies ---- */

void video_board_wait(struct display *display, uint64_t ns)
{
    if (ns > 0)
        board_review(display);
    display->refresh_ns = smaller(display->refresh_ns, board_alarm_ns(display));
    clock_add_ns(&display->clock, ns);
    uint64_t end_ns = display->clock.now_ns;
    while (display->refresh_ns <= end_ns) {
        display->clock.now_ns = display->refresh_ns;
        board_refresh(display, end_ns);
    }
    display->clock.now_ns = end_ns;
}

/* Supplies are set one by one, and most limits are on their differences: those wait for a review.
 */
static void follow_supplies(struct display *display, bool vcc_moved, const char *cause)
{
    struct voltage vcc = {.name = "VCC", .volts = display->supplies[0]};
    if (display->powered && vcc_moved)
        check_absolute_maximum(&display->findings, &vcc, VCC_RATING);
    board_plan_review(display, display->powered ? display->clock.now_ns : NEVER);
    board_sample(display, cause);
}

void video_board_supply_moved(struct display *display, size_t supply)
{
    const char *name = display->build.supplies.names[supply];
    follow_supplies(display, supply == 0,
                    phrase_of("supply %s %g", name, display->supplies[supply]).text);
}

void video_board_pin_moved(struct display *display, size_t pin)
{
    struct video_board *board = (struct video_board *)display;
    if (pin == input_of(display)->direction_pin)
        board->direction_set_at = display->origin;
}

void video_board_power_switched(struct video_board *board)
{
    memset(board->levels, 0, dot_count(board));
    memset(board->row_drive, ROW_UNDRIVEN, sizeof board->row_drive);
    board->line = 0;
    follow_supplies(&board->display, true, board->display.powered ? "power on" : "power off");
}

/* ---- Reports ---- */

void video_board_add_rail(const struct display *display, struct telemetry *telemetry, double volts,
                          struct range range)
{
    size_t rail = telemetry->rail_count++;
    telemetry->rails[rail] = (struct rail_reading){
        .name = display->build.rails.names[rail],
        .running = display->powered,
        .volts = display->powered ? volts : 0,
        .target = display->powered ? volts : 0,
        .min = range.min,
        .max = range.max,
    };
}

void video_board_status(const struct display *display, struct status *status,
                        struct findings *findings)
{
    (void)findings;
    const struct video_board *board = (const struct video_board *)display;
    size_t pin = input_of(display)->direction_pin;
    status_add_suspect(
        status, display, COLUMN_ORDER_CAUSES, &board->direction_set_at,
        phrase_of("pin %s is %d", display->build.pins.names[pin], display->pins[pin]));

    const struct rectangle *crop = &display->build.options.glass.crop;
    for (uint32_t row = crop->y; row < crop->y + crop->height; row++)
        if (board->row_drive[row] != ROW_UNDRIVEN)
            return;
    if (display->powered)
        add_blank_reason(status,
                         "No line has reached the glass; send a frame, or a vsync and lines.");
}

void video_board_archive(struct video_board *board, struct archive *archive)
{
    archive_section(archive, phrase_of("glass"));
    archive_bytes(archive, "levels", board->levels, dot_count(board),
                  board->display.build.inputs.sample_max);
    archive_bytes(archive, "row_drive", board->row_drive, board->display.build.options.glass.height,
                  ROW_NEGATIVE);
    ARCHIVE_NUMBER(archive, "line", board->line, UINT16_MAX);
    if (archive_since(archive, 2)) {
        archive_section(archive, phrase_of("set_at.direction"));
        archive_origin(archive, &board->direction_set_at);
    }
}
