/* What the two boards without RAM share: a gate driver that steps down the rows, and a glass that
 * holds the picture. */
#ifndef VTFT_LIB_BOARDS_VIDEO_BOARD_H
#define VTFT_LIB_BOARDS_VIDEO_BOARD_H

#include "boards/board.h"

enum { VIDEO_ROWS_MAX = 480 };

/* How a row was last driven. */
enum row_drive { ROW_UNDRIVEN, ROW_POSITIVE, ROW_NEGATIVE };

/* Each video board is a struct that begins with this one. */
struct video_board {
    struct display display;
    uint8_t *levels;
    size_t dots_in_row;
    uint8_t row_drive[VIDEO_ROWS_MAX];
    uint16_t line; /* since the vertical sync; stops at UINT16_MAX */
    struct origin direction_set_at;
};

/* A video board's `parts`. The callers have checked the arguments and the power. */
struct video_input {
    void (*vsync)(struct video_board *board); /* may be NULL */
    void (*scan_line)(struct video_board *board, const struct scan_line *line);
    void (*frame)(struct video_board *board, const uint8_t *rgb, uint32_t width, uint32_t height);
    size_t direction_pin; /* from which end the drivers take a line */
};

extern const struct board_class vga_board_class, tv_board_class;
extern const struct video_input vga_input, tv_input;

/* Opens a row's gate. Returns where its levels go, or NULL below the last row. `remedy` is for a
 * row that keeps its polarity. */
uint8_t *video_board_drive_row(struct video_board *board, unsigned row, bool negative,
                               const char *remedy);
/* SHL, against the way in which the glass is mounted. */
void video_board_check_direction(struct video_board *board);
void video_board_count_line(struct video_board *board);
/* The glass loses its picture. */
void video_board_power_switched(struct video_board *board);

/* The caller fills in the shades. */
void video_board_scene(const struct video_board *board, struct dot_scene *scene);

/* A rail that is only ever a supply. */
void video_board_add_rail(const struct display *display, struct telemetry *telemetry, double volts,
                          struct range range);

/* Members of the classes. */
void video_board_wait(struct display *display, uint64_t ns);
void video_board_pin_moved(struct display *display, size_t pin);
void video_board_supply_moved(struct display *display, size_t supply);
void video_board_status(const struct display *display, struct status *status,
                        struct findings *findings);

void video_board_archive(struct video_board *board, struct archive *archive);

#endif
