/* A 240x320 chip that takes commands, driven as its drivers do. */
#include "rows.h"

#define BOARD "st7789"

enum { SLPOUT = 0x11, INVON = 0x21, DISPON = 0x29, CASET = 0x2A, RASET = 0x2B, RAMWR = 0x2C };
enum { MADCTL = 0x36, MADCTL_MV = 0x20, COLMOD = 0x3A, COLMOD_16 = 0x55, COLMOD_18 = 0x66 };

/* Firmware keeps its frame in the order of the wire. */
struct module {
    vtft *d;
    struct frame frame;
    bool is_exchanged; /* MV: the wire runs down the columns */
    size_t pixel_bytes;
    uint8_t wire[3 * QVGA_PIXELS];
};

static void spell_pixel(struct module *module, size_t index)
{
    size_t x = index % QVGA_WIDTH, y = index / QVGA_WIDTH;
    uint8_t *out =
        module->wire + module->pixel_bytes * (module->is_exchanged ? x * QVGA_HEIGHT + y : index);
    uint16_t word = module->frame.words[index];
    uint32_t value = module->pixel_bytes == 2 ? word : widen_rgb565(word);
    for (size_t i = module->pixel_bytes; i-- > 0; value >>= 8)
        out[i] = (uint8_t)value;
}

static void send_range(vtft *d, uint8_t command, uint32_t first, uint32_t last)
{
    uint8_t ends[] = {(uint8_t)(first >> 8), (uint8_t)first, (uint8_t)(last >> 8), (uint8_t)last};
    vtft_command(d, command, ends, sizeof ends);
}

static void begin_frame(struct module *module)
{
    frame_advance(&module->frame);
    for (size_t i = 0; i < SERIAL_BITS; i++)
        spell_pixel(module, i);
    send_range(module->d, CASET, 0, (module->is_exchanged ? QVGA_HEIGHT : QVGA_WIDTH) - 1);
    send_range(module->d, RASET, 0, (module->is_exchanged ? QVGA_WIDTH : QVGA_HEIGHT) - 1);
}

static void draw_frame(struct module *module)
{
    begin_frame(module);
    vtft_command(module->d, RAMWR, module->wire, module->pixel_bytes * QVGA_PIXELS);
}

static void draw_frames(void *context, long count)
{
    struct module *module = context;
    for (long i = 0; i < count; i++)
        draw_frame(module);
    check(module->d, vtft_sync(module->d));
}

static void module_open(struct module *module, const struct daemon *daemon, enum scene scene,
                        uint8_t madctl, uint8_t colmod)
{
    vtft *d = module->d = daemon_open(daemon, BOARD);
    module->is_exchanged = madctl & MADCTL_MV;
    module->pixel_bytes = colmod == COLMOD_16 ? 2 : 3;
    frame_paint_sized(&module->frame, scene, QVGA_WIDTH, QVGA_HEIGHT);
    for (size_t i = 0; i < QVGA_PIXELS; i++)
        spell_pixel(module, i);

    vtft_command(d, SLPOUT, NULL, 0);
    vtft_wait_ns(d, 120000000);
    vtft_command(d, MADCTL, &madctl, 1);
    vtft_command(d, COLMOD, &colmod, 1);
    vtft_command(d, INVON, NULL, 0);
    draw_frames(module, 1);
    vtft_command(d, DISPON, NULL, 0);
}

static void module_close(struct module *module)
{
    struct image expected = frame_image(&module->frame);
    for (size_t i = 0; module->pixel_bytes == 3 && i < QVGA_PIXELS; i++)
        expected.pixels[i] = (expected.pixels[i] & 0xFCFCFC) | (expected.pixels[i] >> 6 & 0x030303);
    verify_and_close(module->d, expected);
}

void row_command_frames(const struct daemon *daemon)
{
    static struct module plain, exchanged, deep;
    static struct bare bare;
    module_open(&plain, daemon, SCENE_PHOTOGRAPH, 0, COLMOD_16);
    module_open(&exchanged, daemon, SCENE_PHOTOGRAPH, MADCTL_MV, COLMOD_16);
    module_open(&deep, daemon, SCENE_PHOTOGRAPH, 0, COLMOD_18);
    bare_start(&bare);
    bare.frame = plain.frame;

    struct workload work[] = {WORKLOAD(bare_send_frames, &bare), WORKLOAD(draw_frames, &plain),
                              WORKLOAD(draw_frames, &exchanged), WORKLOAD(draw_frames, &deep)};
    measure(work, COUNT(work));
    record(median_rate(&work[1]), NO_GOAL, "240x320 RGB565 frames a second");
    record(median_ratio(&work[1], &work[0]), AT_LEAST(0.7), "times a bare socket's rate");
    record(median_ratio(&work[2], &work[1]), AT_LEAST(0.5), "with MV, of the plain rate");
    record(median_ratio(&work[3], &work[1]), AT_LEAST(0.5), "in 18 bits, of the plain rate");

    module_close(&plain);
    module_close(&exchanged);
    module_close(&deep);
    bare_stop(&bare);
}

static void plot_pixels(void *context, long count)
{
    struct module *module = context;
    uint32_t chance = module->frame.serial++;
    for (long i = 0; i < count; i++) {
        chance = chance * 1664525 + 1013904223;
        uint32_t x = (chance >> 24) * QVGA_WIDTH >> 8,
                 y = (chance >> 12 & 0xFFF) * QVGA_HEIGHT >> 12;
        module->frame.words[y * QVGA_WIDTH + x] = (uint16_t)chance;
        send_range(module->d, CASET, x, x);
        send_range(module->d, RASET, y, y);
        vtft_command(module->d, RAMWR, (uint8_t[]){(uint8_t)(chance >> 8), (uint8_t)chance}, 2);
    }
    check(module->d, vtft_sync(module->d));
}

/* As the plainest drivers do, this sets D/C before every byte. */
static void draw_frames_bytewise(void *context, long count)
{
    struct module *module = context;
    vtft *d = module->d;
    for (long i = 0; i < count; i++) {
        uint8_t received;
        begin_frame(module);
        vtft_select(d, true);
        vtft_dc(d, false);
        vtft_spi_byte(d, RAMWR, &received);
        for (size_t byte = 0; byte < 2 * QVGA_PIXELS; byte++) {
            vtft_dc(d, true);
            vtft_spi_byte(d, module->wire[byte], &received);
        }
        vtft_select(d, false);
    }
    check(d, vtft_sync(d));
}

void row_command_writes(const struct daemon *daemon)
{
    static struct module pixels, bytes;
    module_open(&pixels, daemon, SCENE_INTERFACE, 0, COLMOD_16);
    module_open(&bytes, daemon, SCENE_PHOTOGRAPH, 0, COLMOD_16);

    struct workload work[] = {WORKLOAD(plot_pixels, &pixels),
                              WORKLOAD(draw_frames_bytewise, &bytes)};
    measure(work, COUNT(work));
    record(median_rate(&work[0]) / 1e6, AT_LEAST(3),
           "million pixels a second, each with its window");
    record(2 * QVGA_PIXELS * median_rate(&work[1]) / 1e6, AT_LEAST(100),
           "million SPI bytes a second, one a call, each with its D/C");
    module_close(&pixels);
    module_close(&bytes);
}

static void draw_and_fetch(void *context, long count)
{
    struct module *module = context;
    for (long i = 0; i < count; i++) {
        const uint8_t *png;
        size_t size;
        draw_frame(module);
        check(module->d, vtft_screenshot(module->d, VTFT_VIEW_PANEL, &png, &size));
    }
}

void row_command_screenshots(const struct daemon *daemon)
{
    static struct module module;
    static struct xvfb xvfb;
    module_open(&module, daemon, SCENE_INTERFACE, 0, COLMOD_16);
    xvfb_start(&xvfb);
    xvfb_take_frame(&xvfb, &module.frame);

    struct workload work[] = {WORKLOAD(draw_and_fetch, &module), WORKLOAD(xvfb_screenshots, &xvfb)};
    measure(work, COUNT(work));
    record(median_rate(&work[0]), NO_GOAL, "240x320 interface: drawn and fetched, a second");
    record(median_ratio(&work[0], &work[1]), AT_LEAST(8), "times Xvfb with libpng");
    module_close(&module);
    xvfb_stop(&xvfb);
}

void row_command_memory(const struct daemon *daemon)
{
    enum { DISPLAYS = 1000 };
    vtft *d = daemon_connect(daemon);
    double idle_kib = process_memory_kib(daemon->pid, "VmRSS");
    for (int i = 0; i < DISPLAYS; i++) {
        daemon_attach_new(d, i, BOARD);
        vtft_command(d, COLMOD, &(uint8_t){COLMOD_16}, 1);
        vtft_command(d, RAMWR, NULL, 0);
        vtft_fill(d, (uint16_t)i, QVGA_PIXELS);
    }
    check(d, vtft_sync(d));
    record((process_memory_kib(daemon->pid, "VmRSS") - idle_kib) / (double)DISPLAYS, AT_MOST(350),
           "KiB for each 240x320 display");
    daemon_close(d);
}
