/* The part of dcs_watch.h that holds a burst of pixels against its window. */
#include <inttypes.h>
#include <string.h>

#include "rules/dcs_watch.h"

enum { SUBJECT_MID_PIXEL, SUBJECT_SIZES, SUBJECT_FORMAT };
enum { SUBJECT_INSIDE_OUT, SUBJECT_OVERHANG, SUBJECT_NOT_OPENED };

static uint64_t width_of(struct dcs_window window)
{
    return window.right + 1U - window.left;
}

static uint64_t height_of(struct dcs_window window)
{
    return window.bottom + 1U - window.top;
}

static struct phrase window_phrase(struct dcs_window window)
{
    return phrase_of("columns %u to %u and rows %u to %u", window.left, window.right, window.top,
                     window.bottom);
}

bool dcs_drawn_window(const struct dcs_watch *watch, struct dcs_window *drawn)
{
    const struct dcs_ram *ram = &watch->chip->ram;
    struct dcs_window before = watch->drawn, now = ram->window;
    if (watch->burst_bits == 0)
        *drawn = before;
    else if (!watch->has_drawn || memcmp(&watch->drawn_order, &ram->order, sizeof ram->order) != 0)
        *drawn = now;
    else
        *drawn = (struct dcs_window){before.left < now.left ? before.left : now.left,
                                     before.right > now.right ? before.right : now.right,
                                     before.top < now.top ? before.top : now.top,
                                     before.bottom > now.bottom ? before.bottom : now.bottom};
    return watch->has_drawn || watch->burst_bits > 0;
}

/* Ucglib draws each line so: in any direction, into a window that runs on to the screen's end. */
static bool is_steered_line(const struct dcs_watch *watch)
{
    uint64_t width = width_of(watch->chip->ram.window);
    return watch->has_own_order &&
           (width == 1 || watch->burst_bits <= width * dcs_pixel_bits(watch->chip));
}

unsigned dcs_orders_drawn_in(const struct dcs_watch *watch)
{
    unsigned orders = watch->heard & (HEARD_ODD_ORDER | HEARD_EVEN_ORDER);
    if (watch->burst_bits == 0 || is_steered_line(watch))
        return orders;
    return orders |
           (dcs_order_mirrors(watch->chip->ram.order) ? HEARD_ODD_ORDER : HEARD_EVEN_ORDER);
}

/* Drivers clear more than there is, and still work: only a window that misses the RAM altogether
 * is an error. */
void dcs_watch_lost_pixel(struct dcs_watch *watch, unsigned column, unsigned row)
{
    const struct dcs_ram *ram = &watch->chip->ram;
    unsigned width = dcs_ram_width(ram), height = dcs_ram_height(ram);
    bool misses = ram->window.left >= width || ram->window.top >= height;
    bool fits_turned = ram->window.right < height && ram->window.bottom < width;
    watch->heard |= HEARD_LOST_PIXEL;
    FINDINGS_ADD(
        watch->findings, misses ? FINDING_WRITE_OUTSIDE_WINDOW : FINDING_WINDOW_INVALID,
        SUBJECT_OVERHANG,
        "a pixel for column %u, row %u was dropped: the window is %s, and with MV=%d the "
        "RAM ends at column %u, row %u; %s (Column Address Set)",
        column, row, window_phrase(ram->window).text, ram->order.mv, width - 1, height - 1,
        !fits_turned ? "keep the window inside it"
        : ram->order.mv
            ? "exchange its width and height, or clear MV (20h) and change MX (40h) in 36h MADCTL"
            : "exchange its width and height, or set MV (20h) and change MX (40h) in 36h MADCTL");
}

void check_dcs_window_is_open(const struct dcs_watch *watch)
{
    struct dcs_window sent = dcs_window(watch->chip), open = watch->chip->ram.window;
    if (sent.left != open.left || sent.top != open.top)
        FINDINGS_ADD(watch->findings, FINDING_WINDOW_INVALID, SUBJECT_NOT_OPENED,
                     "%s came after a new window, so its pixels go to undefined addresses; start "
                     "each window with 2Ch RAMWR (Write Memory Continue)",
                     dcs_command_label(watch->chip, watch->code).text);
}

/* ---- The number of pixels ---- */

/* A host may have sent `x + width` for an end, or just `width`. */
static bool check_sizes(struct findings *findings, const struct dcs_watch *watch, uint64_t count)
{
    struct dcs_window sent = dcs_window(watch->chip), window = watch->chip->ram.window;
    uint64_t width = width_of(window) - 1, height = height_of(window) - 1;
    if (height > 0 && count == width * (height + 1)) {
        height++;
    } else if (count != width * height) {
        width = sent.right;
        height = sent.bottom;
    }
    if (count == 0 || count != width * height)
        return false;
    FINDINGS_ADD(findings, FINDING_PIXEL_COUNT, SUBJECT_SIZES,
                 "%" PRIu64 "x%" PRIu64 " pixels went into a window of %s%s; its "
                 "ends are the last column and row, not sizes: send %" PRIu64 " and %" PRIu64
                 " (Column Address Set)",
                 width, height, window_phrase(sent).text, height > 1 ? ", which shears them" : "",
                 sent.left + width - 1, sent.top + height - 1);
    return true;
}

static bool check_format(struct findings *findings, const struct dcs_watch *watch, uint64_t area)
{
    static const struct {
        unsigned bits, colour_bits, colmod;
    } formats[] = {{16, 16, 0x55}, {24, 18, 0x66}, {12, 12, 0x53}};
    const struct dcs *chip = watch->chip;
    /* A 240x240 glass's pixels would also fill the 240x320 window of a reset, at 12 bits. */
    if (watch->burst_bits == (uint64_t)watch->glass_pixels * dcs_pixel_bits(chip))
        return false;
    for (size_t i = 0; i < (chip->model->has_12_bits ? 3 : 2); i++) {
        if (formats[i].colour_bits == dcs_color_bits(chip) ||
            watch->burst_bits != (area * formats[i].bits + 7) / 8 * 8)
            continue;
        FINDINGS_ADD(findings, FINDING_PIXEL_COUNT, SUBJECT_FORMAT,
                     "%" PRIu64 " bytes would fill their window of %" PRIu64 " pixels at %u bits "
                     "each, but the chip is taking %u; send 3Ah COLMOD %02Xh first (Pixel Format)",
                     watch->burst_bits / 8, area, formats[i].colour_bits, dcs_color_bits(chip),
                     formats[i].colmod);
        return true;
    }
    return false;
}

/* Returns whether it found the reason for a wrong count. */
static bool check_count(struct findings *findings, const struct dcs_watch *watch)
{
    const struct dcs *chip = watch->chip;
    struct dcs_window sent = dcs_window(chip), window = chip->ram.window;
    if (sent.right < sent.left || sent.bottom < sent.top)
        FINDINGS_ADD(findings, FINDING_WINDOW_INVALID, SUBJECT_INSIDE_OUT,
                     "pixels went into a window of %s; an end is the last column or row, and may "
                     "not be less than its start (Column Address Set)",
                     window_phrase(sent).text);

    uint64_t area = width_of(window) * height_of(window), bits = dcs_pixel_bits(chip);
    if (watch->burst_bits - area * bits < dcs_port_pixel_width(watch->port))
        return false;
    bool runs_to_end = window.bottom + 1U == dcs_ram_height(&chip->ram);
    if (is_steered_line(watch) && runs_to_end)
        return false;
    return check_format(findings, watch, area) ||
           (watch->burst_bits / bits != area &&
            check_sizes(findings, watch, watch->burst_bits / bits));
}

void check_dcs_burst_end(struct findings *findings, const struct dcs_watch *watch, bool is_over)
{
    const struct dcs *chip = watch->chip;
    if (watch->burst_bits == 0)
        return;
    const struct origin *origin = findings->origin;
    findings->origin = &watch->places[AT_RAMWR];
    if (!(is_over && check_count(findings, watch)) &&
        chip->held_bits >= dcs_port_pixel_width(watch->port))
        FINDINGS_ADD(findings, FINDING_PIXEL_COUNT, SUBJECT_MID_PIXEL,
                     "a burst ended after %u of a pixel's %u bits, which were lost; send whole "
                     "pixels, in the format that 3Ah COLMOD sets (Pixel Format)",
                     chip->held_bits, dcs_pixel_bits(chip));
    findings->origin = origin;
}
