/* The timing controller and the video front end, which are built for the glass, and between them
 * the chips, which only know their straps. */
#include <math.h>
#include <string.h>

#include "boards/tv_board.h"
#include "rules/video.h"

enum { OE_PULSE_NS = 7000 };
#define CLOCK_RANGE_NS ((struct range){210, 1000})
#define OE_RANGE_NS ((struct range){30e3, 80e3})

static const struct board_options *options_of(const struct tv_board *board)
{
    return &board->video.display.build.options;
}

static unsigned chain_count(const struct board_options *options)
{
    return options->wiring == WIRING_INTERLEAVED ? 2 : 1;
}

/* Only then does the second field pair the rows differently. */
static bool fields_interleave(const struct board_options *options)
{
    return tv_is_double_rate(options) && options->scan == SCAN_INTERLACED;
}

struct hd66300t_straps tv_fitting_straps(const struct board_options *options, bool lf)
{
    struct hd66300t_straps straps = {.ds = tv_is_double_rate(options), .lf = lf, .msf1 = true};
    if (options->pattern == PATTERN_MOSAIC_RIGHT || options->pattern == PATTERN_MOSAIC_LEFT) {
        /* A chip on every other dot sees the diagonals run the other way. */
        straps.msf1 = false;
        straps.msf2 =
            (options->pattern == PATTERN_MOSAIC_RIGHT) == (options->wiring == WIRING_SINGLE);
    } else {
        straps.msf2 = options->pattern == PATTERN_STRIPE ||
                      (options->pattern == PATTERN_TRIANGLE_1 && !straps.ds);
    }
    return straps;
}

static struct hd66300t_straps straps_of(const struct tv_board *board)
{
    const bool *pins = board->video.display.pins;
    return (struct hd66300t_straps){pins[TV_DS], pins[TV_LF], pins[TV_MSF1], pins[TV_MSF2]};
}

/* The first of the rows that a line of the field goes to. */
static unsigned first_row(const struct board_options *options, bool second_field, unsigned line)
{
    return tv_is_double_rate(options) ? 2 * line + (second_field && fields_interleave(options))
                                      : line;
}

/* ---- Fields ---- */

/* Modes 1 to 3. The second field's lines start a row lower, which inverts each row already. */
static bool fd_stays_high(const struct tv_board *board)
{
    struct hd66300t_straps fitting = tv_fitting_straps(options_of(board), true);
    return fields_interleave(options_of(board)) && board->video.display.pins[TV_LF] &&
           !hd66300t_takes_turns(fitting);
}

/* The chips see FD only as OE rises, so a pulse counts from OE's shortest period on. */
void tv_follow_fd(struct tv_board *board)
{
    const struct display *display = &board->video.display;
    if (!display->pins[TV_FD])
        board->fd_fell_ns = display->clock.now_ns;
    else if ((double)(display->clock.now_ns - board->fd_fell_ns) >= OE_RANGE_NS.min)
        board->fd_has_pulsed = true;
}

struct field_timing {
    bool is_second;          /* as the gate driver pairs the rows */
    bool is_second_to_chips; /* as they choose polarities */
};

/* Where FD's level cannot tell the fields apart, each of its pulses begins the other one. */
static struct field_timing field_by_fd(const struct tv_board *board)
{
    bool fd = board->video.display.pins[TV_FD];
    if (!fd_stays_high(board))
        return (struct field_timing){!fd, !fd};
    if (!fd)
        return (struct field_timing){.is_second = true, .is_second_to_chips = false};

    bool is_second = board->sampled_in_second_field;
    if (board->video.row_drive[1] == ROW_UNDRIVEN && board->video.line == 0)
        is_second = false;
    else if (board->video.line == 0 && board->fd_has_pulsed)
        is_second = !is_second;
    return (struct field_timing){is_second, is_second};
}

static const char *polarity_remedy(const struct tv_board *board)
{
    return fd_stays_high(board)
               ? "in modes 1 to 3 hold the pin FD high in both fields, and low for a line of the "
                 "retrace between them; and check the straps (FD Signal)"
               : "give the pin FD the other level in each field, and check the straps (FD Signal)";
}

/* ---- The front end ---- */

/* What it puts on Vx or on Vy. */
struct feed {
    unsigned like_row; /* 0 or 1: the colours and position of the odd rows, or the even ones */
    bool negative;
};

/* Usually Vx is the video and Vy its inverse. Where the chips take them in turns, each carries the
 * kind of row on which a rightly strapped chip would take it. */
static struct feed feed_on(const struct tv_board *board, bool vy, bool second_field, unsigned row)
{
    const struct board_options *options = options_of(board);
    struct hd66300t_straps fitting = tv_fitting_straps(options, board->video.display.pins[TV_LF]);
    if (!hd66300t_takes_turns(fitting)) {
        /* Unicolor triangles at single rate get their shift from the clock's phase instead. */
        return (struct feed){options->pattern == PATTERN_TRIANGLE_1 ? row % 2 : 0, vy};
    }
    unsigned like_row =
        hd66300t_select(fitting, second_field, fields_interleave(options), 0).vy != vy;
    return (struct feed){like_row, (fitting.lf && like_row) != second_field};
}

static const uint8_t *sample_at(const struct scan_line *line, size_t dot, size_t away, bool earlier)
{
    return line->samples +
           3 * (earlier ? dot - smaller(dot, away) : smaller(dot + away, line->length / 3 - 1));
}

/* A line's video as it is an odd number of half dots later, or earlier. */
static const uint8_t *shifted(const struct scan_line *line, size_t dots, unsigned half_dots,
                              bool earlier, uint8_t *scratch)
{
    if (half_dots == 0)
        return line->samples;
    for (size_t dot = 0; dot < dots; dot++) {
        const uint8_t *before = sample_at(line, dot, half_dots / 2, earlier);
        const uint8_t *after = sample_at(line, dot, half_dots / 2 + 1, earlier);
        for (size_t colour = 0; colour < 3; colour++)
            scratch[3 * dot + colour] = (uint8_t)((before[colour] + after[colour] + 1) / 2);
    }
    return scratch;
}

/* ---- The chips ---- */

static void sample_into(struct tv_board *board, enum hold_circuit circuit,
                        struct video_selection selection, struct feed feed,
                        const struct scan_line *line)
{
    const struct board_options *options = options_of(board);
    size_t chains = chain_count(options);
    size_t chips_in_chain = options->glass.width / HD66300T_OUTPUTS / chains;
    size_t dots = fewer(line->length / 3, options->glass.width);
    bool shl = board->video.display.pins[TV_SHL];
    uint8_t scratch[3 * GLASS_WIDTH_MAX];
    const uint8_t *video =
        shifted(line, dots, pattern_shift(options->pattern, feed.like_row), shl, scratch);

    for (size_t chain = 0; chain < chains; chain++) {
        size_t first_dot = shl ? chains - 1 - chain : chain;
        struct video_inputs inputs = {.stride = 3 * chains,
                                      .clock_count = (dots + chains - 1 - first_dot) / chains};
        /* A chain's inputs are wired to the colours of its first three dots. */
        for (size_t i = 0; i < HD66300T_PHASES; i++)
            inputs.at[i] =
                video + 3 * first_dot +
                pattern_colour(options->pattern, (unsigned)(i * chains + chain), feed.like_row);
        hd66300t_sample(board->chips + chain * chips_in_chain, chips_in_chain, shl, circuit,
                        selection.rotation, inputs);
    }
    board->hold_is_negative[circuit] = feed.negative;
}

static void sample_line(struct tv_board *board, const struct scan_line *line,
                        struct field_timing field)
{
    const struct board_options *options = options_of(board);
    struct hd66300t_straps straps = straps_of(board);
    unsigned number = board->video.line;
    unsigned row = first_row(options, field.is_second, number);

    /* The sequencer steps as often as D/S says, even if the gate driver does not. */
    unsigned step = straps.ds == tv_is_double_rate(options) ? row : number * (straps.ds ? 2 : 1);
    for (unsigned half = 0; half <= straps.ds; half++) {
        struct video_selection selection = hd66300t_select(straps, field.is_second_to_chips,
                                                           fields_interleave(options), step + half);
        sample_into(board, hd66300t_circuit(straps, number % 2, half), selection,
                    feed_on(board, selection.vy, field.is_second_to_chips, row + half), line);
    }
    board->has_line_to_show = true;
    board->sampled_in_second_field = field.is_second;
    if (number == 0)
        board->fd_has_pulsed = false;
    video_board_count_line(&board->video);
}

static void show_circuit(struct tv_board *board, enum hold_circuit circuit, unsigned row)
{
    uint8_t *levels = video_board_drive_row(&board->video, row, board->hold_is_negative[circuit],
                                            polarity_remedy(board));
    size_t chains = chain_count(options_of(board));
    size_t chips_in_chain = board->video.dots_in_row / HD66300T_OUTPUTS / chains;
    for (size_t chip = 0; levels && chip < chains * chips_in_chain; chip++) {
        const uint8_t *hold = board->chips[chip].hold[circuit];
        uint8_t *first =
            levels + chip % chips_in_chain * HD66300T_OUTPUTS * chains + chip / chips_in_chain;
        for (size_t output = 0; output < HD66300T_OUTPUTS; output++)
            first[output * chains] = hold[output];
    }
}

/* What one line sampled is shown during the next. */
static void show_last_line(struct tv_board *board)
{
    const struct board_options *options = options_of(board);
    unsigned number = board->video.line - 1U;
    unsigned row = first_row(options, board->sampled_in_second_field, number);
    for (unsigned half = 0; half <= tv_is_double_rate(options); half++)
        show_circuit(board, hd66300t_circuit(straps_of(board), number % 2, half), row + half);
    board->has_line_to_show = false;

    /* The second field gives the top row half a line that we do not have. Assumed: it keeps its
     * levels, and changes polarity with the rest. */
    uint8_t *top = &board->video.row_drive[0];
    if (number == 0 && row == 1 && *top != ROW_UNDRIVEN)
        *top = *top == ROW_POSITIVE ? ROW_NEGATIVE : ROW_POSITIVE;
}

/* ---- The timing controller ---- */

/* The datasheet's formula, for 95% of a line's 52.7 us, kept within the rated periods. */
static double nominal_clock_ns(const struct board_options *options)
{
    double ns =
        52700 * 0.95 / options->glass.width * (double)HD66300T_PHASES * chain_count(options);
    return fmin(fmax(ns, CLOCK_RANGE_NS.min), CLOCK_RANGE_NS.max);
}

static void check_line(struct tv_board *board, const struct scan_line *line, uint32_t period_ns)
{
    const struct board_options *options = options_of(board);
    struct findings *findings = &board->video.display.findings;
    struct hd66300t_straps straps = straps_of(board), fitting = tv_fitting_straps(options, false);
    double clock_ns = line->clock_ns != 0 ? line->clock_ns : nominal_clock_ns(options);
    size_t dots = line->length / 3;

    check_strap(findings, TV_DS, "DS", straps.ds, fitting.ds, "is for the other rate");
    check_strap(findings, TV_MSF1, "MSF1", straps.msf1, fitting.msf1,
                "is for another filter pattern");
    check_strap(findings, TV_MSF2, "MSF2", straps.msf2, fitting.msf2,
                "is for another filter pattern");
    video_board_check_direction(&board->video);
    check_line_length(findings, first_row(options, false, board->video.line), dots,
                      options->glass.width);
    check_period(findings, 0, "the period of the three-phase clock", clock_ns, CLOCK_RANGE_NS);
    check_period(findings, 1, "the period of OE", period_ns / (fitting.ds ? 2.0 : 1.0),
                 OE_RANGE_NS);
    check_period(findings, 2, "the pulse on OE", line->pulse_ns ? line->pulse_ns : OE_PULSE_NS,
                 (struct range){3e3, 15e3});
    check_line_fits(findings, (double)dots / (double)HD66300T_PHASES / chain_count(options),
                    clock_ns, period_ns);
}

static void send_line(struct tv_board *board, const struct scan_line *line,
                      struct field_timing field)
{
    uint32_t period_ns = line->period_ns ? line->period_ns : TV_LINE_NS;
    video_board_wait(&board->video.display, period_ns);
    if (board->has_line_to_show)
        show_last_line(board);
    if (line->length == 0)
        return;
    check_line(board, line, period_ns);
    sample_line(board, line, field);
}

static void scan_line(struct video_board *video, const struct scan_line *line)
{
    send_line((struct tv_board *)video, line, field_by_fd((struct tv_board *)video));
}

/* The gate driver starts again, so a line that is still held is never shown. */
static void vsync(struct video_board *video)
{
    ((struct tv_board *)video)->has_line_to_show = false;
}

/* Which of `count` samples is under the middle of part `index` out of `parts`. */
static size_t nearest(size_t index, size_t parts, size_t count)
{
    return (2 * index + 1) * count / (2 * parts);
}

/* The controller drives FD itself. */
static void frame(struct video_board *video, const uint8_t *rgb, uint32_t width, uint32_t height)
{
    struct tv_board *board = (struct tv_board *)video;
    size_t dots = video->dots_in_row;
    uint32_t offsets[GLASS_WIDTH_MAX];
    for (size_t dot = 0; dot < dots; dot++)
        offsets[dot] = (uint32_t)(3 * nearest(dot, dots, width));

    for (unsigned field = 0; field < 2; field++) {
        struct field_timing timing = {field, field};
        display_vsync(&video->display);
        for (size_t line = 0; line < TV_FIELD_LINES; line++) {
            size_t y = options_of(board)->scan == SCAN_INTERLACED
                           ? nearest(2 * line + field, 2 * TV_FIELD_LINES, height)
                           : nearest(line, TV_FIELD_LINES, height);
            const uint8_t *source = rgb + 3 * y * width;
            uint8_t resampled[3 * GLASS_WIDTH_MAX];
            for (size_t dot = 0; width != dots && dot < dots; dot++)
                memcpy(resampled + 3 * dot, source + offsets[dot], 3);
            send_line(board,
                      &(struct scan_line){.samples = width != dots ? resampled : source,
                                          .length = 3 * dots},
                      timing);
        }
        send_line(board, &(struct scan_line){0}, timing);
        video_board_wait(&video->display,
                         (uint64_t)(TV_FRAME_LINES - 2 * (TV_FIELD_LINES + 1)) * TV_LINE_NS / 2);
    }
    board->fd_has_pulsed = true;
}

const struct video_input tv_input = {
    .vsync = vsync,
    .direction_pin = TV_SHL,
    .scan_line = scan_line,
    .frame = frame,
};
