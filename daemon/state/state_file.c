#include "state_file.h"

#include <libdeflate.h>
#include <string.h>

#include "protobuf.h"
#include "spec.h"
#include "state.h"
#include "state.pb-c.h"

#define MAGIC "vtft-state"

enum { MAX_ITEMS = 4096 };

/* Protobuf merges messages that follow one another, so each item can be packed as it comes. */
static bool append_item(void *buffer, const struct state_item *item)
{
    Vtft__StateItem__Numbers numbers = VTFT__STATE_ITEM__NUMBERS__INIT;
    Vtft__StateItem__Reals reals = VTFT__STATE_ITEM__REALS__INIT;
    Vtft__StateItem message = VTFT__STATE_ITEM__INIT;
    message.name = (char *)item->name;
    if (item->kind == STATE_NUMBERS) {
        numbers.n_values = item->count;
        numbers.values = (uint64_t *)item->values;
        message.values_case = VTFT__STATE_ITEM__VALUES_NUMBERS;
        message.numbers = &numbers;
    } else if (item->kind == STATE_REALS) {
        reals.n_values = item->count;
        reals.values = (double *)item->values;
        message.values_case = VTFT__STATE_ITEM__VALUES_REALS;
        message.reals = &reals;
    } else {
        message.values_case = VTFT__STATE_ITEM__VALUES_BYTES;
        message.bytes = (ProtobufCBinaryData){item->count, (uint8_t *)item->values};
    }

    Vtft__SavedDisplay saved = VTFT__SAVED_DISPLAY__INIT;
    saved.n_items = 1;
    saved.items = (Vtft__StateItem *[]){&message};
    return buffer_append_message(buffer, &saved.base);
}

static bool append_envelope(struct buffer *file, const struct buffer *contents)
{
    Vtft__StateFile envelope = VTFT__STATE_FILE__INIT;
    envelope.magic = MAGIC;
    envelope.version = STATE_VERSION;
    envelope.checksum = libdeflate_crc32(0, contents->data, contents->size);
    envelope.display = (ProtobufCBinaryData){contents->size, contents->data};
    return buffer_append_message(file, &envelope.base);
}

static bool pack(const struct display *display, char *spec, uint32_t idle_seconds,
                 struct buffer *file)
{
    Vtft__SavedDisplay head = VTFT__SAVED_DISPLAY__INIT;
    head.board = spec;
    head.idle_seconds = idle_seconds;

    struct buffer contents = {0};
    bool is_packed = buffer_append_message(&contents, &head.base) &&
                     display_save(display, append_item, &contents) &&
                     append_envelope(file, &contents);
    buffer_finish(&contents);
    return is_packed;
}

bool state_file_pack(const struct display *display, uint32_t idle_seconds, struct buffer *file)
{
    struct board_info board;
    display_describe(display, &board);
    return pack(display, board.spec, idle_seconds, file);
}

bool state_file_pack_for_replay(const struct display *display, struct buffer *file)
{
    struct board_info board;
    display_describe(display, &board);
    spec_remove_clock(board.spec);
    return pack(display, board.spec, 0, file);
}

static bool fail_as_damaged(struct failure *why, const char *how)
{
    return FAIL(why, ERROR_INVALID, "the saved state is damaged: %s", how);
}

static bool check_envelope(const Vtft__StateFile *envelope, struct failure *why)
{
    if (strcmp(envelope->magic, MAGIC) != 0 || unpacked_string_has_nul(envelope->magic))
        return FAIL(why, ERROR_INVALID, "this is not a vtft state file");
    if (envelope->version > STATE_VERSION)
        return FAIL(why, ERROR_UNSUPPORTED,
                    "the saved state has version %u, and this release reads up to version %d",
                    envelope->version, STATE_VERSION);
    if (envelope->version == 0 || envelope->display.len == 0)
        return fail_as_damaged(why, "it is cut short");
    if (envelope->base.n_unknown_fields)
        return fail_as_damaged(why, "it has stray bytes");
    if (envelope->checksum != libdeflate_crc32(0, envelope->display.data, envelope->display.len))
        return fail_as_damaged(why, "its checksum is wrong");
    return true;
}

static Vtft__SavedDisplay *open_envelope(struct arena *arena, struct bytes file, unsigned *version,
                                         struct failure *why)
{
    Vtft__StateFile *envelope = unpack_or_fail(arena, &vtft__state_file__descriptor, file, why);
    if (!envelope && why->code == ERROR_MALFORMED) {
        if (memmem(file.data, file.size, MAGIC, strlen(MAGIC)))
            fail_as_damaged(why, "it is cut short or garbled");
        else
            failure_set(why, ERROR_INVALID, "this is not a vtft state file");
    }
    if (!envelope || !check_envelope(envelope, why))
        return NULL;

    *version = envelope->version;
    struct bytes contents = {envelope->display.data, envelope->display.len};
    Vtft__SavedDisplay *saved =
        unpack_or_fail(arena, &vtft__saved_display__descriptor, contents, why);
    if (!saved && why->code == ERROR_MALFORMED)
        fail_as_damaged(why, "it holds no display");
    return saved;
}

static struct state_item item_of(const Vtft__StateItem *item)
{
    switch (item->values_case) {
    case VTFT__STATE_ITEM__VALUES_NUMBERS:
        return (struct state_item){item->name, STATE_NUMBERS, item->numbers->values,
                                   item->numbers->n_values};
    case VTFT__STATE_ITEM__VALUES_REALS:
        return (struct state_item){item->name, STATE_REALS, item->reals->values,
                                   item->reals->n_values};
    case VTFT__STATE_ITEM__VALUES_BYTES:
        return (struct state_item){item->name, STATE_BYTES, item->bytes.data, item->bytes.len};
    default:
        return (struct state_item){item->name, STATE_BYTES, NULL, 0};
    }
}

static struct display *build_display(struct arena *arena, const Vtft__SavedDisplay *saved,
                                     unsigned version, struct failure *why)
{
    if (saved->n_items > MAX_ITEMS) {
        fail_as_damaged(why, "it has too many items");
        return NULL;
    }
    struct state_item *items = arena_take(arena, saved->n_items * sizeof *items);
    if (!items) {
        fail_for_memory(why);
        return NULL;
    }
    for (size_t i = 0; i < saved->n_items; i++)
        items[i] = item_of(saved->items[i]);

    struct refusal refusal = {0};
    struct display *display = display_load(saved->board, version, items, saved->n_items, &refusal);
    if (!display)
        fail_as_refused(why, &refusal);
    return display;
}

struct display *state_file_unpack(struct bytes file, size_t unpack_limit, uint32_t *idle_seconds,
                                  struct failure *why)
{
    struct arena arena = {.limit = unpack_limit};
    unsigned version;
    Vtft__SavedDisplay *saved = open_envelope(&arena, file, &version, why);
    struct display *display = saved ? build_display(&arena, saved, version, why) : NULL;
    if (display && idle_seconds)
        *idle_seconds = saved->idle_seconds;
    arena_finish(&arena);
    return display;
}
