/* Ten HD66330Ts on a 640x480 glass, with the reference-voltage selector of the datasheet's
 * example. The pin M is that selector's input: at 1, each reference, and the counter electrode, is
 * Vcc minus its supply. */
#include <string.h>

#include "boards/video_board.h"
#include "rules/video.h"
#include "rules/voltages.h"

enum { WIDTH = 640, HEIGHT = 480, DOTS = 3 * WIDTH, CHIP_COUNT = DOTS / HD66330T_OUTPUTS };

/* Assumed: the timing of standard VGA. */
enum { LINES_IN_FRAME = 525, LINE_NS = 31778, CL1_PULSE_NS = 1000 };
#define DOT_CLOCK_NS (SECOND_NS / 25.175e6)

enum { VGA_SHL, VGA_CL4, VGA_M, VGA_PIN_COUNT };
/* VCOM is the counter electrode. */
enum { VGA_VCC, VGA_V0, VGA_VCOM = VGA_V0 + HD66330T_REFERENCES, VGA_SUPPLY_COUNT };

static const char *const pins[VGA_PIN_COUNT] = {"SHL", "CL4", "M"};
static const char *const rails[VGA_SUPPLY_COUNT] = {"VCC", "V0", "V1", "V2", "V3",  "V4",
                                                    "V5",  "V6", "V7", "V8", "VCOM"};

struct vga_board {
    struct video_board video;
    struct hd66330t chips[CHIP_COUNT]; /* interleaved: those above the glass, then those below */
    /* The row whose gate is open, if CL4 has been high since its CL1; or else HEIGHT. */
    uint16_t first_phase_row;
    uint8_t levels[HEIGHT * DOTS];
};

static bool is_interleaved(const struct vga_board *board)
{
    return board->video.display.build.options.wiring == WIRING_INTERLEAVED;
}

/* ---- One line ---- */

VECTORISED static void deal_dots(const uint8_t *restrict codes, size_t count,
                                 uint8_t *restrict upper, uint8_t *restrict lower)
{
    for (size_t i = 0; i < count / 2; i++) {
        upper[i] = codes[2 * i];
        lower[i] = codes[2 * i + 1];
    }
}

static void shift_in(struct vga_board *board, const uint8_t *codes, size_t count)
{
    bool shl = board->video.display.pins[VGA_SHL];
    count = fewer(count, DOTS);
    if (!is_interleaved(board)) {
        hd66330t_shift(board->chips, CHIP_COUNT, shl, codes, count);
        return;
    }
    /* Each chain's clock comes once in two pixels, so an odd last pixel is never latched. */
    count -= count % 6;
    uint8_t upper[DOTS / 2], lower[DOTS / 2];
    /* Backwards, the first dot is the lower chain's. */
    deal_dots(codes, count, shl ? lower : upper, shl ? upper : lower);
    hd66330t_shift(board->chips, CHIP_COUNT / 2, shl, upper, count / 2);
    hd66330t_shift(board->chips + CHIP_COUNT / 2, CHIP_COUNT / 2, shl, lower, count / 2);
}

VECTORISED static void charge_row(const struct vga_board *restrict board, uint8_t *restrict levels)
{
    bool cl4 = board->video.display.pins[VGA_CL4];
    if (!is_interleaved(board)) {
        for (size_t chip = 0; chip < CHIP_COUNT; chip++)
            for (size_t y = 0; y < HD66330T_OUTPUTS; y++)
                *levels++ = hd66330t_output(&board->chips[chip], y, cl4);
        return;
    }
    for (size_t chip = 0; chip < CHIP_COUNT / 2; chip++) {
        for (size_t y = 0; y < HD66330T_OUTPUTS; y++) {
            *levels++ = hd66330t_output(&board->chips[chip], y, cl4);
            *levels++ = hd66330t_output(&board->chips[CHIP_COUNT / 2 + chip], y, cl4);
        }
    }
}

static void check_line(struct vga_board *board, const struct scan_line *line, uint32_t period_ns)
{
    struct display *display = &board->video.display;
    size_t clocks = line->length / 3 / (1U + is_interleaved(board));
    double cl2_ns =
        line->clock_ns != 0 ? line->clock_ns : DOT_CLOCK_NS * (1 + is_interleaved(board));
    video_board_check_direction(&board->video);
    check_line_length(&display->findings, board->video.line, line->length / 3, WIDTH);
    check_period(&display->findings, 0, "the period of CL2", cl2_ns,
                 (struct range){SECOND_NS / 35e6, 0});
    check_period(&display->findings, 1, "the pulse on CL1",
                 line->pulse_ns ? line->pulse_ns : CL1_PULSE_NS, (struct range){56, 0});
    check_line_fits(&display->findings, (double)clocks, cl2_ns, period_ns);
}

static void check_phase(const struct vga_board *board, struct findings *findings)
{
    if (board->first_phase_row < HEIGHT)
        report_first_phase_kept(findings, VGA_CL4, board->first_phase_row);
}

/* The next line or sync closes the open row's gate. */
static void close_row(struct video_board *video)
{
    struct vga_board *board = (struct vga_board *)video;
    check_phase(board, &video->display.findings);
    board->first_phase_row = HEIGHT;
}

static void begin_second_phase(struct vga_board *board)
{
    if (board->first_phase_row < HEIGHT)
        charge_row(board, board->levels + (size_t)DOTS * board->first_phase_row);
    board->first_phase_row = HEIGHT;
}

static void send_line(struct vga_board *board, const struct scan_line *line, bool negative)
{
    uint32_t period_ns = line->period_ns ? line->period_ns : LINE_NS;
    video_board_wait(&board->video.display, period_ns);
    close_row(&board->video);
    if (line->length == 0)
        return;
    check_line(board, line, period_ns);
    shift_in(board, line->samples, line->length);
    for (size_t chip = 0; chip < CHIP_COUNT; chip++)
        hd66330t_latch(&board->chips[chip]);

    uint8_t *levels = video_board_drive_row(
        &board->video, board->video.line, negative,
        "give the pin M the other level in each frame (Power Supply Circuit Example)");
    if (levels)
        charge_row(board, levels);
    if (levels && board->video.display.pins[VGA_CL4])
        board->first_phase_row = board->video.line;
    video_board_count_line(&board->video);
}

static void scan_line(struct video_board *video, const struct scan_line *line)
{
    send_line((struct vga_board *)video, line, video->display.pins[VGA_M]);
}

VECTORISED static void keep_top_bits(const uint8_t *restrict rgb, uint8_t *restrict codes)
{
    for (size_t dot = 0; dot < DOTS; dot++)
        codes[dot] = rgb[dot] >> 2;
}

/* The controller drives M itself, so that each row alternates, and neighbours differ. */
static void frame(struct video_board *video, const uint8_t *rgb, uint32_t width, uint32_t height)
{
    uint8_t codes[DOTS];
    video->line = 0;
    for (uint32_t row = 0; row < height; row++) {
        uint8_t drive = video->row_drive[row];
        keep_top_bits(rgb + (size_t)3 * width * row, codes);
        send_line((struct vga_board *)video, &(struct scan_line){.samples = codes, .length = DOTS},
                  drive == ROW_UNDRIVEN ? row % 2 : drive == ROW_POSITIVE);
    }
    video_board_wait(&video->display, (uint64_t)(LINES_IN_FRAME - HEIGHT) * LINE_NS);
}

const struct video_input vga_input = {
    .vsync = close_row,
    .scan_line = scan_line,
    .frame = frame,
    .direction_pin = VGA_SHL,
};

/* ---- Looking ---- */

static void render(const struct display *display, enum view view, uint32_t *pixels)
{
    const struct glass *glass = &display->build.options.glass;
    struct dot_scene scene;
    video_board_scene((const struct video_board *)display, &scene);
    if (view == VIEW_PANEL) {
        render_ideal_triads(&scene, pixels);
        return;
    }
    for (unsigned code = 0; code < HD66330T_CODES; code++) {
        double volts =
            hd66330t_volts(&display->supplies[VGA_V0], code) - display->supplies[VGA_VCOM];
        scene.shades[code] =
            glass_shade(glass, volts - glass->feedthrough_volts, -volts - glass->feedthrough_volts);
    }
    render_triads(&scene, pixels);
}

#define VCC_RANGE ((struct range){4.5, 5.5})

static void telemetry(const struct display *display, struct telemetry *telemetry)
{
    const double *references = &display->supplies[VGA_V0];
    double vcc = display->supplies[VGA_VCC];
    bool negative = display->pins[VGA_M];

    video_board_add_rail(display, telemetry, vcc, VCC_RANGE);
    for (int n = 0; n < HD66330T_REFERENCES; n++)
        video_board_add_rail(display, telemetry, negative ? vcc - references[n] : references[n],
                             (struct range){0, vcc});
    double vcom = display->supplies[VGA_VCOM];
    video_board_add_rail(display, telemetry, negative ? vcc - vcom : vcom, (struct range){0});

    telemetry->gamma_count = HD66330T_CODES;
    for (unsigned code = 0; display->powered && code < HD66330T_CODES; code++) {
        telemetry->gamma_positive[code] = hd66330t_volts(references, code);
        telemetry->gamma_negative[code] = vcc - telemetry->gamma_positive[code];
    }
}

static void review(const struct display *display, struct findings *findings)
{
    struct voltage vcc = {.name = "VCC", .volts = display->supplies[VGA_VCC]};
    check_operating_range(findings, &vcc, VCC_RANGE, "Electrical Characteristics");
    check_references(findings, &display->supplies[VGA_V0], vcc.volts);
}

static void status(const struct display *display, struct status *status, struct findings *findings)
{
    video_board_status(display, status, findings);
    if (!findings_are_cut(findings))
        check_phase((const struct vga_board *)display, findings);
}

/* ---- Life ---- */

static bool plan(struct build *build, struct refusal *why)
{
    (void)why;
    build->options.glass.width = build->inputs.frame_width = WIDTH;
    build->options.glass.height = build->inputs.frame_height = HEIGHT;
    build->size = sizeof(struct vga_board);
    build->inputs.sample_max = HD66330T_CODES - 1;
    build->pins = (struct name_list){pins, VGA_PIN_COUNT};
    build->supplies = (struct name_list){rails, VGA_SUPPLY_COUNT};
    build->rails = (struct name_list){rails, VGA_SUPPLY_COUNT};
    return true;
}

static void init(struct display *display)
{
    /* The datasheet's example, which is for a Vcc of 5 V. */
    static const double example[HD66330T_REFERENCES] = {0, 1, 1.5, 2, 2.5, 3, 3.5, 4, 5};
    struct vga_board *board = (struct vga_board *)display;
    board->video.levels = board->levels;
    board->video.dots_in_row = DOTS;
    board->first_phase_row = HEIGHT;
    display->supplies[VGA_VCC] = display->build.options.vcc;
    memcpy(&display->supplies[VGA_V0], example, sizeof example);
    video_board_supply_moved(display, VGA_VCC);
}

static double frame_ns(const struct display *display)
{
    (void)display;
    return LINES_IN_FRAME * LINE_NS;
}

static void power_switched(struct display *display)
{
    struct vga_board *board = (struct vga_board *)display;
    memset(board->chips, 0, sizeof board->chips);
    board->first_phase_row = HEIGHT;
    video_board_power_switched(&board->video);
}

static void pin_moved(struct display *display, size_t pin)
{
    video_board_pin_moved(display, pin);
    if (pin == VGA_CL4 && !display->pins[pin])
        begin_second_phase((struct vga_board *)display);
    if (pin == VGA_M)
        board_sample(display, display->pins[pin] ? "pin M 1" : "pin M 0");
}

static void archive(struct display *display, struct archive *archive)
{
    struct vga_board *board = (struct vga_board *)display;
    video_board_archive(&board->video, archive);
    if (archive_since(archive, 2)) {
        archive_section(archive, phrase_of("drivers"));
        ARCHIVE_NUMBER(archive, "first_phase_row", board->first_phase_row, HEIGHT);
    }
    for (size_t chip = 0; chip < CHIP_COUNT; chip++) {
        archive_section(archive, phrase_of("driver.%zu", chip));
        hd66330t_archive(&board->chips[chip], archive);
    }
}

const struct board_class vga_board_class = {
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
    .status = status,
    .archive = archive,
};
