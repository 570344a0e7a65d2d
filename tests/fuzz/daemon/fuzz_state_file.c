/* Loads the input as a state file and, since no mutation gets past a checksum, also as the contents
 * of a sound envelope and as edits to a real display's state. Whatever loads must then bear
 * traffic, and save to a file that loads again. */
#include <libdeflate.h>
#include <stdlib.h>
#include <string.h>

#include "encoder.h"
#include "protobuf.h"
#include "state.h"
#include "state.pb-c.h"
#include "state_file.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

enum { UNPACK_LIMIT = 32 << 20, MS = 1000000 };

/* The input's first byte picks the board, and these follow. */
struct edit {
    uint8_t item;
    uint8_t element[2]; /* or, for an item of any kind, 0xFFFF to cut it short */
    uint8_t value[8];
};

static void require(bool condition)
{
    if (!condition)
        abort();
}

static void play_traffic(struct display *display)
{
    static const uint8_t bytes[300] = {0x72, 0x12, 0x34};
    struct refusal refusal;
    display_spi(display, bytes, NULL, 5);
    display_strobe(display, true, 1);
    display_burst(display, bytes, sizeof bytes / 2);
    display_read(display, true);
    display_scan_line(display, &(struct scan_line){.samples = bytes + 3, .length = 30}, &refusal);
    display_wait(display, display_frames_ns(display, 1));
    display_index(display, 0x03);
    display_data(display, 0x000C);
    display_wait(display, 5 * MS);
    display_index(display, 0x22);
    display_fill(display, 0x1234, 500);
}

static void ignore_sample(void *context, const struct telemetry *telemetry)
{
    (void)context, (void)telemetry;
}

static void exercise(struct display *display, enum view view)
{
    static struct status status;
    display_status(display, &status);
    snapshot_destroy(snapshot_take(display, view));
    display_note_screenshot(display, view);
    display_observe(display, &(struct display_observer){.on_telemetry = ignore_sample});
    play_traffic(display);

    struct buffer file = {0};
    struct failure why;
    require(state_file_pack(display, 0, &file));
    struct display *again = state_file_unpack(buffer_bytes(&file), UNPACK_LIMIT, NULL, &why);
    require(again);
    display_destroy(again);
    buffer_finish(&file);
}

static void load_file(struct bytes file, enum view view)
{
    struct failure why;
    struct display *display = state_file_unpack(file, UNPACK_LIMIT, NULL, &why);
    require(display || why.text[0]);
    if (display) {
        exercise(display, view);
        display_destroy(display);
    }
}

static void load_contents(struct bytes contents, enum view view)
{
    Vtft__StateFile envelope = VTFT__STATE_FILE__INIT;
    envelope.magic = "vtft-state";
    envelope.checksum = libdeflate_crc32(0, contents.data, contents.size);
    envelope.display = (ProtobufCBinaryData){contents.size, (uint8_t *)contents.data};
    for (envelope.version = 1; envelope.version <= STATE_VERSION; envelope.version++) {
        struct buffer file = {0};
        require(buffer_append_message(&file, &envelope.base));
        load_file(buffer_bytes(&file), view);
        buffer_finish(&file);
    }
}

static Vtft__SavedDisplay *real_state(size_t board)
{
    struct refusal refusal;
    struct display *display = display_create(board_name(board), &refusal);
    play_traffic(display);
    display_index(display, 0x07);
    display_data(display, 0x0037);
    struct buffer file = {0};
    require(state_file_pack(display, 0, &file));
    display_destroy(display);

    Vtft__StateFile *envelope = vtft__state_file__unpack(NULL, file.size, file.data);
    Vtft__SavedDisplay *saved =
        vtft__saved_display__unpack(NULL, envelope->display.len, envelope->display.data);
    vtft__state_file__free_unpacked(envelope, NULL);
    buffer_finish(&file);
    return saved;
}

static void edit_array(void *values, size_t *count, size_t width, const struct edit *edit)
{
    size_t element = (size_t)(edit->element[0] | edit->element[1] << 8);
    if (*count && element == 0xFFFF)
        --*count;
    else if (*count)
        memcpy((uint8_t *)values + element % *count * width, edit->value, width);
}

static void edit_item(Vtft__StateItem *item, const struct edit *edit)
{
    if (item->values_case == VTFT__STATE_ITEM__VALUES_NUMBERS)
        edit_array(item->numbers->values, &item->numbers->n_values, sizeof(uint64_t), edit);
    else if (item->values_case == VTFT__STATE_ITEM__VALUES_REALS)
        edit_array(item->reals->values, &item->reals->n_values, sizeof(double), edit);
    else
        edit_array(item->bytes.data, &item->bytes.len, 1, edit);
}

static void load_edited(size_t board, struct bytes edits, enum view view)
{
    Vtft__SavedDisplay *saved = real_state(board);
    for (; edits.size >= sizeof(struct edit); edits = bytes_after(edits, sizeof(struct edit))) {
        const struct edit *edit = (const struct edit *)edits.data;
        edit_item(saved->items[edit->item % saved->n_items], edit);
    }
    struct buffer contents = {0};
    require(buffer_append_message(&contents, &saved->base));
    vtft__saved_display__free_unpacked(saved, NULL);
    load_contents(buffer_bytes(&contents), view);
    buffer_finish(&contents);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    struct bytes input = {data, size};
    enum view view = size % VIEW_COUNT;
    load_file(input, view);
    load_contents(input, view);
    if (size && data[0] < board_count())
        load_edited(data[0], bytes_after(input, 1), view);
    return 0;
}
