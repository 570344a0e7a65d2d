/* Pipelined writes: whole frames, small writes and video. */
#include "rows.h"

enum { SPI_INDEX = 0x70, SPI_DATA = 0x72 };
enum { MODE_PLAIN = 0x0030, MODE_BGR = 0x1030, MODE_VERTICAL = 0x0038 };

void row_frames(const struct daemon *daemon)
{
    static struct canvas canvas;
    static struct bare bare;
    static struct xvfb xvfb;
    static struct redis redis;
    canvas_open(&canvas, daemon, NULL, SCENE_PHOTOGRAPH);
    bare_start(&bare);
    xvfb_start(&xvfb);
    redis_start(&redis);
    bare.frame = redis.frame = canvas.frame;
    xvfb_take_frame(&xvfb, &canvas.frame);

    struct workload work[] = {WORKLOAD(bare_send_frames, &bare),
                              WORKLOAD(canvas_draw_frames, &canvas),
                              WORKLOAD(xvfb_put_frames, &xvfb), WORKLOAD(redis_set_frames, &redis)};
    measure(work, COUNT(work));
    record(median_rate(&work[1]), NO_GOAL, "132x176 frames a second");
    record(median_ratio(&work[1], &work[0]), AT_LEAST(0.8), "times a bare socket's rate");
    record(median_ratio(&work[1], &work[2]), AT_LEAST(1.5), "times Xvfb's XPutImage");
    record(median_ratio(&work[1], &work[3]), NO_GOAL, "times Redis's SET");

    canvas_close(&canvas);
    bare_stop(&bare);
    xvfb_stop(&xvfb);
    redis_stop(&redis);
}

/* ---- SPI ---- */

/* Firmware keeps its frame in the order of the wire, high byte first. */
struct spi_canvas {
    struct canvas canvas;
    uint8_t wire[1 + 2 * PIXELS];
};

static void spell_words(struct spi_canvas *spi, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        spi->wire[1 + 2 * i] = (uint8_t)(spi->canvas.frame.words[i] >> 8);
        spi->wire[2 + 2 * i] = (uint8_t)spi->canvas.frame.words[i];
    }
}

static void open_spi(struct spi_canvas *spi, const struct daemon *daemon)
{
    canvas_open(&spi->canvas, daemon, "hd66773r bus=spi", SCENE_PHOTOGRAPH);
    spi->wire[0] = SPI_DATA;
    spell_words(spi, PIXELS);
}

static void begin_spi_frame(struct spi_canvas *spi)
{
    static const uint8_t home[][3] = {
        {SPI_INDEX, 0, R_ADDRESS}, {SPI_DATA, 0, 0}, {SPI_INDEX, 0, R_RAM}};
    frame_advance(&spi->canvas.frame);
    spell_words(spi, SERIAL_BITS);
    for (size_t i = 0; i < COUNT(home); i++)
        vtft_spi(spi->canvas.d, home[i], NULL, sizeof home[i]);
}

static void draw_spi_frames(void *context, long count)
{
    struct spi_canvas *spi = context;
    for (long i = 0; i < count; i++) {
        begin_spi_frame(spi);
        vtft_spi(spi->canvas.d, spi->wire, NULL, sizeof spi->wire);
    }
    check(spi->canvas.d, vtft_sync(spi->canvas.d));
}

static void draw_spi_frames_bytewise(void *context, long count)
{
    struct spi_canvas *spi = context;
    vtft *d = spi->canvas.d;
    for (long i = 0; i < count; i++) {
        begin_spi_frame(spi);
        vtft_select(d, true);
        uint8_t received;
        for (size_t byte = 0; byte < sizeof spi->wire; byte++)
            vtft_spi_byte(d, spi->wire[byte], &received);
        vtft_select(d, false);
    }
    check(d, vtft_sync(d));
}

/* ---- Other ways to send a frame ---- */

static void close_bgr(struct canvas *canvas)
{
    for (uint16_t *word = canvas->frame.words; word < canvas->frame.words + PIXELS; word++)
        *word = (uint16_t)(*word << 11 | (*word & 0x07E0) | *word >> 11);
    canvas_close(canvas);
}

static void close_vertical(struct canvas *canvas)
{
    const struct frame sent = canvas->frame;
    for (size_t i = 0; i < PIXELS; i++)
        canvas->frame.words[i % HEIGHT * WIDTH + i / HEIGHT] = sent.words[i];
    canvas_close(canvas);
}

void row_variants(const struct daemon *daemon)
{
    static struct canvas plain, bgr, vertical;
    static struct spi_canvas spi;
    canvas_open(&plain, daemon, NULL, SCENE_PHOTOGRAPH);
    canvas_open(&bgr, daemon, NULL, SCENE_PHOTOGRAPH);
    canvas_open(&vertical, daemon, NULL, SCENE_PHOTOGRAPH);
    open_spi(&spi, daemon);
    vtft_reg(bgr.d, R_ENTRY_MODE, MODE_BGR);
    vtft_reg(vertical.d, R_ENTRY_MODE, MODE_VERTICAL);

    struct workload work[] = {WORKLOAD(draw_spi_frames, &spi), WORKLOAD(canvas_draw_frames, &plain),
                              WORKLOAD(canvas_draw_frames, &bgr),
                              WORKLOAD(canvas_draw_frames, &vertical)};
    measure(work, COUNT(work));
    record(median_ratio(&work[0], &work[1]), AT_LEAST(0.5), "over SPI, of the plain rate");
    record(median_ratio(&work[2], &work[1]), AT_LEAST(0.5), "with BGR, of the plain rate");
    record(median_ratio(&work[3], &work[1]), AT_LEAST(0.5), "with AM=1, of the plain rate");

    canvas_close(&plain);
    canvas_close(&spi.canvas);
    close_bgr(&bgr);
    close_vertical(&vertical);
}

/* ---- Small writes ---- */

/* What a driver sets for each rectangle that it draws: the mode, a window and an address. */
static void write_rectangle_registers(void *context, long count)
{
    vtft *d = ((struct canvas *)context)->d;
    for (long i = 0; i < count; i++) {
        uint16_t corner = i & 0x7F;
        vtft_reg(d, R_ENTRY_MODE, MODE_PLAIN);
        vtft_reg(d, R_WINDOW_X, (WIDTH - 1) << 8 | corner);
        vtft_reg(d, R_WINDOW_Y, (HEIGHT - 1) << 8 | corner);
        vtft_reg(d, R_ADDRESS, (uint16_t)(corner << 8 | corner));
    }
    check(d, vtft_sync(d));
}

static void plot_pixels(void *context, long count)
{
    struct canvas *canvas = context;
    uint32_t chance = canvas->frame.serial++;
    for (long i = 0; i < count; i++) {
        chance = chance * 1664525 + 1013904223;
        uint32_t x = (chance >> 24) * WIDTH >> 8, y = (chance >> 16 & 0xFF) * HEIGHT >> 8;
        canvas->frame.words[y * WIDTH + x] = (uint16_t)chance;
        vtft_reg(canvas->d, R_ADDRESS, (uint16_t)(y << 8 | x));
        vtft_reg(canvas->d, R_RAM, (uint16_t)chance);
    }
    check(canvas->d, vtft_sync(canvas->d));
}

void row_small_writes(const struct daemon *daemon)
{
    static struct canvas registers, pixels;
    static struct spi_canvas spi;
    canvas_open(&registers, daemon, NULL, SCENE_INTERFACE);
    canvas_open(&pixels, daemon, NULL, SCENE_INTERFACE);
    open_spi(&spi, daemon);

    struct workload work[] = {WORKLOAD(write_rectangle_registers, &registers),
                              WORKLOAD(plot_pixels, &pixels),
                              WORKLOAD(draw_spi_frames_bytewise, &spi)};
    measure(work, COUNT(work));
    record(4 * median_rate(&work[0]) / 1e6, AT_LEAST(20), "million register writes a second");
    record(median_rate(&work[1]) / 1e6, AT_LEAST(5),
           "million pixels a second, each with its address");
    record(sizeof spi.wire * median_rate(&work[2]) / 1e6, AT_LEAST(100),
           "million SPI bytes a second, one a call");

    canvas_close(&registers);
    canvas_close(&pixels);
    canvas_close(&spi.canvas);
}

/* ---- Video ---- */

struct video {
    vtft *d;
    struct vga_frame frame;
};

static void send_video(void *context, long count)
{
    struct video *video = context;
    for (long i = 0; i < count; i++) {
        vga_frame_advance(&video->frame);
        vtft_frame(video->d, video->frame.rgb, VGA_WIDTH, VGA_HEIGHT);
    }
    check(video->d, vtft_sync(video->d));
}

/* The television glass resamples, so its reference is a new display that sees only this frame. */
static struct image seen_alone(const struct daemon *daemon, const char *board,
                               const struct vga_frame *frame)
{
    vtft *d = daemon_open(daemon, board);
    vtft_frame(d, frame->rgb, VGA_WIDTH, VGA_HEIGHT);
    struct image screen = screen_of(d);
    daemon_close(d);
    return screen;
}

void row_video(const struct daemon *daemon)
{
    static struct video vga, television;
    vga.d = daemon_open(daemon, "hd66330t");
    television.d = daemon_open(daemon, "hd66300t");
    vga_frame_paint(&vga.frame);
    vga_frame_paint(&television.frame);

    struct workload work[] = {WORKLOAD(send_video, &vga), WORKLOAD(send_video, &television)};
    measure(work, COUNT(work));
    record(median_rate(&work[0]), AT_LEAST(600), "VGA frames a second to hd66330t");
    record(median_rate(&work[1]), AT_LEAST(600), "VGA frames a second to hd66300t");

    verify_and_close(vga.d, vga_frame_image(&vga.frame));
    verify_and_close(television.d, seen_alone(daemon, "hd66300t", &television.frame));
}
