/* HD66300Ts on a television glass. tv_video.c is the path from a video line to the dots, and
 * tv_board.c the rest. */
#ifndef VTFT_LIB_BOARDS_TV_BOARD_H
#define VTFT_LIB_BOARDS_TV_BOARD_H

#include "boards/video_board.h"
#include "chips/hd66300t.h"

enum { TV_CHIPS_MAX = GLASS_WIDTH_MAX / HD66300T_OUTPUTS, TV_FIELD_LINES = 240 };

/* NTSC. */
enum { TV_FRAME_LINES = 525, TV_LINE_NS = 63556 };

/* FD is high in the first field; in modes 1 to 3 it is high in both, and low between them. */
enum { TV_DS, TV_LF, TV_MSF1, TV_MSF2, TV_SHL, TV_FD, TV_PIN_COUNT };

struct tv_board {
    struct video_board video;
    struct hd66300t chips[TV_CHIPS_MAX]; /* interleaved: those above the glass, then those below */
    bool hold_is_negative[HOLD_COUNT];
    bool has_line_to_show;
    bool sampled_in_second_field;
    uint64_t fd_fell_ns;
    bool fd_has_pulsed; /* since the last field began */
    uint8_t levels[];
};

static inline bool tv_is_double_rate(const struct board_options *options)
{
    return options->glass.height > TV_FIELD_LINES;
}

void tv_follow_fd(struct tv_board *board);

/* The straps that this glass needs, by the datasheet's table 1, with L/F as given. */
struct hd66300t_straps tv_fitting_straps(const struct board_options *options, bool lf);

#endif
