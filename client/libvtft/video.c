/* Frames and scan lines, for boards without RAM. */
#include <math.h>

#include "writes.h"

enum { FIELD_PICTURE_RGB = 3, FIELD_SCAN_LINE_SAMPLES = 1, BYTES_PER_PIXEL = 3 };

int vtft_frame(vtft *d, const uint8_t *rgb, uint32_t width, uint32_t height)
{
    int status = vtft_check_write(d, INPUT_VIDEO);
    if (status == VTFT_OK)
        status = REQUIRE_TO_WRITE(d, rgb);
    if (status != VTFT_OK)
        return status;

    const vtft_board *board = d->attachment.board;
    if (board->frame_width && (width != board->frame_width || height != board->frame_height))
        return vtft_fail_write(d, VTFT_ERROR_INVALID, "the picture is %ux%u, but %s takes %ux%u",
                               width, height, board->name, board->frame_width, board->frame_height);
    uint64_t pixels = (uint64_t)width * height;
    if (pixels > d->outbox->message_max_bytes / BYTES_PER_PIXEL)
        return vtft_fail_write(d, VTFT_ERROR_LIMIT,
                               "a picture of %ux%u is over vtftd's limit of %u bytes a message",
                               width, height, d->outbox->message_max_bytes);

    Vtft__Picture size = VTFT__PICTURE__INIT;
    size.width = width;
    size.height = height;
    const struct bulk bulk = {
        .field = VTFT__REQUEST__BODY_FRAME,
        .others = &size.base,
        .inner_field = FIELD_PICTURE_RGB,
        .payload = rgb,
        .size = (size_t)pixels * BYTES_PER_PIXEL,
    };
    return vtft_write_bulk(d, &bulk);
}

int vtft_vsync(vtft *d)
{
    return vtft_write_request(d, INPUT_VIDEO, &REQUEST(VSYNC, .vsync = EMPTY));
}

int vtft_scan_line(vtft *d, const uint8_t *samples, size_t length)
{
    int status = vtft_check_write(d, INPUT_VIDEO);
    if (status == VTFT_OK && length > 0)
        status = REQUIRE_TO_WRITE(d, samples);
    if (status != VTFT_OK)
        return status;

    const struct bulk bulk = {
        .field = VTFT__REQUEST__BODY_SCAN_LINE,
        .others = &d->scan_timing.base,
        .inner_field = FIELD_SCAN_LINE_SAMPLES,
        .payload = samples,
        .size = length,
    };
    return vtft_write_bulk(d, &bulk);
}

int vtft_scan_timing(vtft *d, double clock_ns, uint32_t period_ns, uint32_t pulse_ns)
{
    int status = vtft_check_write(d, INPUT_VIDEO);
    if (status != VTFT_OK)
        return status;
    if (!isfinite(clock_ns) || clock_ns < 0)
        return vtft_fail_write(d, VTFT_ERROR_INVALID, "a clock period cannot be %g ns", clock_ns);
    d->scan_timing.clock_ns = clock_ns;
    d->scan_timing.period_ns = period_ns;
    d->scan_timing.pulse_ns = pulse_ns;
    return VTFT_OK;
}
