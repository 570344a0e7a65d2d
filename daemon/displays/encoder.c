#include "encoder.h"

#include <stdlib.h>
#include <string.h>

#include "scheduling.h"

/* Four bytes for a pixel, and at worst three more in the PNG. */
enum { SMALL_PIXELS = 256 * 256, BYTES_A_PIXEL = 7 };

struct snapshot *snapshot_take(const struct display *display, enum view view)
{
    uint32_t width, height;
    if (!display_view_size(display, view, &width, &height))
        return NULL;
    struct snapshot *snapshot = calloc(1, sizeof *snapshot);
    if (!snapshot || !image_init(&snapshot->image, width, height)) {
        free(snapshot);
        return NULL;
    }
    snapshot->view = view;
    snapshot->time_ns = display_time_ns(display);
    display_render(display, view, snapshot->image.pixels);
    return snapshot;
}

void snapshot_destroy(struct snapshot *snapshot)
{
    if (!snapshot)
        return;
    image_finish(&snapshot->image);
    buffer_finish(&snapshot->png);
    free(snapshot);
}

static size_t pixel_count(const struct image *image)
{
    return (size_t)image->width * image->height;
}

size_t snapshot_size(const struct display *display, enum view view)
{
    uint32_t width, height;
    return display_view_size(display, view, &width, &height)
               ? (size_t)width * height * BYTES_A_PIXEL
               : 0;
}

bool snapshot_is_small(const struct snapshot *snapshot)
{
    return pixel_count(&snapshot->image) <= SMALL_PIXELS;
}

bool snapshot_looks_like(const struct snapshot *snapshot, const struct snapshot *other)
{
    const struct image *a = &snapshot->image, *b = &other->image;
    return a->width == b->width && a->height == b->height &&
           memcmp(a->pixels, b->pixels, pixel_count(a) * sizeof *a->pixels) == 0;
}

void snapshot_describe(const struct snapshot *snapshot, Vtft__Frame *frame)
{
    vtft__frame__init(frame);
    frame->png = (ProtobufCBinaryData){snapshot->png.size, snapshot->png.data};
    frame->width = snapshot->image.width;
    frame->height = snapshot->image.height;
    frame->view = (Vtft__View)snapshot->view;
    frame->time_ns = snapshot->time_ns;
}

void encoder_init(struct encoder *encoder, uv_loop_t *loop, struct accounts *accounts)
{
    *encoder = (struct encoder){.loop = loop, .accounts = accounts};
    uv_mutex_init(&encoder->lock);
}

void encoder_finish(struct encoder *encoder)
{
    while (encoder->spare_count)
        png_encoder_destroy(encoder->spares[--encoder->spare_count]);
    uv_mutex_destroy(&encoder->lock);
}

bool encoder_is_full(const struct encoder *encoder)
{
    const struct accounts *accounts = encoder->accounts;
    uint64_t pending = accounts->counts[COUNT_PENDING_ENCODES];
    return pending >= accounts->limits.encodes ||
           (pending && accounts->counts[COUNT_HELD_BYTES] >= accounts->limits.memory_bytes);
}

static struct png_encoder *borrow_compressor(struct encoder *encoder)
{
    uv_mutex_lock(&encoder->lock);
    struct png_encoder *spare =
        encoder->spare_count ? encoder->spares[--encoder->spare_count] : NULL;
    uv_mutex_unlock(&encoder->lock);
    return spare ? spare : png_encoder_create();
}

static void return_compressor(struct encoder *encoder, struct png_encoder *compressor)
{
    uv_mutex_lock(&encoder->lock);
    bool has_room = encoder->spare_count < MAX_SPARE_COMPRESSORS;
    if (has_room)
        encoder->spares[encoder->spare_count++] = compressor;
    uv_mutex_unlock(&encoder->lock);
    if (!has_room)
        png_encoder_destroy(compressor);
}

void encoder_encode(struct encoder *encoder, struct snapshot *snapshot)
{
    struct png_encoder *compressor = borrow_compressor(encoder);
    if (!compressor)
        return;
    struct bytes png;
    if (png_encode(compressor, &snapshot->image, &png.data, &png.size))
        buffer_append(&snapshot->png, png);
    return_compressor(encoder, compressor);
}

static void encode_on_pool(uv_work_t *work)
{
    give_way_to_waking_threads();
    struct snapshot *snapshot = work->data;
    encoder_encode(snapshot->encoder, snapshot);
}

static void after_encoding(uv_work_t *work, int status)
{
    (void)status;
    struct snapshot *snapshot = work->data;
    snapshot->encoder->accounts->counts[COUNT_PENDING_ENCODES]--;
    accounts_hold(snapshot->encoder->accounts, &snapshot->held_bytes, 0);
    if (snapshot->on_encoded)
        snapshot->on_encoded(snapshot->context, snapshot);
    else
        snapshot_destroy(snapshot);
}

void encoder_submit(struct encoder *encoder, struct snapshot *snapshot,
                    snapshot_callback *on_encoded, void *context)
{
    snapshot->work.data = snapshot;
    snapshot->encoder = encoder;
    snapshot->on_encoded = on_encoded;
    snapshot->context = context;
    encoder->accounts->counts[COUNT_PENDING_ENCODES]++;
    accounts_hold(encoder->accounts, &snapshot->held_bytes,
                  pixel_count(&snapshot->image) * BYTES_A_PIXEL);
    uv_queue_work(encoder->loop, &snapshot->work, encode_on_pool, after_encoding);
}

void encoder_abandon(struct snapshot *snapshot)
{
    snapshot->on_encoded = NULL;
    /* This fails for work that has begun, which then runs to its end. */
    uv_cancel((uv_req_t *)&snapshot->work);
}
