#include "encoding.h"

#include "framing.h"

enum wire_type { VARINT, FIXED_64, DELIMITED, GROUP_START, GROUP_END, FIXED_32 };

/* Protobuf's own bound on nesting, and a number that it never gives to a field. */
enum { DEEPEST_GROUP = 100, RESERVED_NUMBER = 19000 };

struct field {
    uint32_t number;
    enum wire_type wire_type;
    struct bytes whole, contents;
};

struct rewriting {
    bool was_needed, is_out_of_memory;
};

bool take_varint(struct bytes *input, uint64_t *value)
{
    int length = varint_get(input->data, input->size, value);
    if (length > 0)
        *input = bytes_after(*input, (size_t)length);
    return length > 0;
}

static bool take_bytes(struct bytes *input, uint64_t count, struct bytes *taken)
{
    if (count > input->size)
        return false;
    *taken = (struct bytes){input->data, (size_t)count};
    *input = bytes_after(*input, taken->size);
    return true;
}

/* The two ends of a group come as fields of their own. */
static bool take_tag_and_value(struct bytes *input, struct field *field)
{
    uint64_t tag, value;
    if (!take_varint(input, &tag) || tag > UINT32_MAX || tag >> 3 == 0)
        return false;
    *field = (struct field){.number = (uint32_t)tag >> 3, .wire_type = tag & 7};
    switch (field->wire_type) {
    case VARINT:
        return take_varint(input, &value);
    case FIXED_64:
        return take_bytes(input, 8, &field->contents);
    case FIXED_32:
        return take_bytes(input, 4, &field->contents);
    case DELIMITED:
        return take_varint(input, &value) && take_bytes(input, value, &field->contents);
    default:
        return field->wire_type <= GROUP_END;
    }
}

static bool take_field(struct bytes *input, struct field *field)
{
    const uint8_t *start = input->data;
    uint32_t open_groups[DEEPEST_GROUP];
    size_t depth = 0;
    do {
        if (!take_tag_and_value(input, field))
            return false;
        if (field->wire_type == GROUP_END && (depth == 0 || open_groups[--depth] != field->number))
            return false;
        if (field->wire_type == GROUP_START && depth == DEEPEST_GROUP)
            return false;
        if (field->wire_type == GROUP_START)
            open_groups[depth++] = field->number;
    } while (depth);
    field->whole = (struct bytes){start, (size_t)(input->data - start)};
    return true;
}

static enum wire_type wire_type_of(ProtobufCType type)
{
    switch (type) {
    case PROTOBUF_C_TYPE_FIXED32:
    case PROTOBUF_C_TYPE_SFIXED32:
    case PROTOBUF_C_TYPE_FLOAT:
        return FIXED_32;
    case PROTOBUF_C_TYPE_FIXED64:
    case PROTOBUF_C_TYPE_SFIXED64:
    case PROTOBUF_C_TYPE_DOUBLE:
        return FIXED_64;
    case PROTOBUF_C_TYPE_STRING:
    case PROTOBUF_C_TYPE_BYTES:
    case PROTOBUF_C_TYPE_MESSAGE:
        return DELIMITED;
    default:
        return VARINT;
    }
}

static bool is_readable(const struct field *field, const ProtobufCFieldDescriptor *known)
{
    if (!known)
        return field->wire_type != GROUP_END;
    return field->wire_type == wire_type_of(known->type) ||
           (field->wire_type == DELIMITED && known->label == PROTOBUF_C_LABEL_REPEATED);
}

static void put(struct rewriting *rewriting, struct buffer *out, struct bytes bytes)
{
    rewriting->is_out_of_memory |= !buffer_append(out, bytes);
}

static void put_delimited(struct rewriting *rewriting, struct buffer *out, uint32_t number,
                          struct bytes contents)
{
    uint8_t head[2 * VARINT_MAX_BYTES];
    size_t size = varint_put(head, number << 3 | DELIMITED);
    size += varint_put(head + size, contents.size);
    put(rewriting, out, (struct bytes){head, size});
    put(rewriting, out, contents);
}

/* The oneof's message is gathered in `parts` and comes last. The schema bounds the recursion. */
static bool rewrite(struct rewriting *rewriting, const ProtobufCMessageDescriptor *type,
                    struct bytes input, struct buffer *out)
{
    const ProtobufCFieldDescriptor *chosen = NULL;
    struct buffer parts = {0};
    struct field field;
    bool is_sound = true;
    while (is_sound && input.size && (is_sound = take_field(&input, &field))) {
        const ProtobufCFieldDescriptor *known =
            protobuf_c_message_descriptor_get_field(type, field.number);
        if (!is_readable(&field, known)) {
            rewriting->was_needed = true;
            put_delimited(rewriting, out, RESERVED_NUMBER, (struct bytes){0});
            continue;
        }
        bool is_member = known && known->flags & PROTOBUF_C_FIELD_FLAG_ONEOF;
        if (is_member) {
            rewriting->was_needed |= chosen != NULL;
            parts.size = known == chosen ? parts.size : 0;
            chosen = known;
        }
        if (is_member && known->type == PROTOBUF_C_TYPE_MESSAGE)
            is_sound = rewrite(rewriting, known->descriptor, field.contents, &parts);
        else
            put(rewriting, out, field.whole);
    }
    if (chosen && chosen->type == PROTOBUF_C_TYPE_MESSAGE)
        put_delimited(rewriting, out, chosen->id, buffer_bytes(&parts));
    buffer_finish(&parts);
    return is_sound;
}

bool encoding_simplify(const ProtobufCMessageDescriptor *type, struct bytes packed,
                       struct buffer *simple)
{
    struct rewriting rewriting = {0};
    if (!rewrite(&rewriting, type, packed, simple) || !rewriting.was_needed)
        buffer_finish(simple);
    return !rewriting.is_out_of_memory;
}
