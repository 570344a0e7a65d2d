/* Bulk traffic in its usual encoding is read in place, since protobuf-c would copy it, and each
 * copy costs a sixth of the socket's rate. Everything else is left to protobuf-c. */
#include "request.h"

#include <endian.h>
#include <string.h>

#include "encoding.h"
#include "framing.h"

#define NUMBER_TAG(field) ((field) << 3 | PROTOBUF_C_WIRE_TYPE_VARINT)
#define BYTES_TAG(field) ((field) << 3 | PROTOBUF_C_WIRE_TYPE_LENGTH_PREFIXED)

enum {
    TAG_ID = NUMBER_TAG(1),
    TAG_LINE = NUMBER_TAG(2),
    TAG_CYCLES = BYTES_TAG(1),
    TAG_WIDTH = NUMBER_TAG(1),
    TAG_HEIGHT = NUMBER_TAG(2),
    TAG_RGB = BYTES_TAG(3),
};

/* Takes a varint if this tag is next, or else gives 0, as protobuf does for a missing field. */
static uint64_t take_number(struct bytes *input, uint64_t tag)
{
    struct bytes rest = *input;
    uint64_t found, value;
    if (!take_varint(&rest, &found) || found != tag || !take_varint(&rest, &value))
        return 0;
    *input = rest;
    return value;
}

/* Succeeds if the input is one field with this tag, and leaves only that field's contents. */
static bool enter_last_field(struct bytes *input, uint64_t tag)
{
    size_t size_before = input->size;
    uint64_t length = take_number(input, tag);
    return input->size < size_before && length == input->size;
}

static ProtobufCBinaryData as_field(struct bytes bytes)
{
    return (ProtobufCBinaryData){bytes.size, (uint8_t *)bytes.data};
}

static bool read_bus(struct request *request, struct bytes body)
{
    if (!enter_last_field(&body, TAG_CYCLES) || body.size % sizeof(uint32_t) != 0)
        return false;
    request->cycles = body;
    return true;
}

static bool read_picture(struct request *request, struct bytes body)
{
    Vtft__Picture *picture = &request->picture;
    vtft__picture__init(picture);
    picture->width = (uint32_t)take_number(&body, TAG_WIDTH);
    picture->height = (uint32_t)take_number(&body, TAG_HEIGHT);
    if (!enter_last_field(&body, TAG_RGB))
        return false;
    picture->rgb = as_field(body);
    request->message.frame = picture;
    return true;
}

static bool read_in_place(struct request *request, struct bytes input)
{
    Vtft__Request *message = &request->message;
    message->id = take_number(&input, TAG_ID);
    message->line = (uint32_t)take_number(&input, TAG_LINE);
    uint64_t tag;
    if (varint_get(input.data, input.size, &tag) <= 0)
        return false;
    message->body_case = (uint8_t)(tag >> 3);
    if (!enter_last_field(&input, BYTES_TAG(message->body_case)))
        return false;

    switch (message->body_case) {
    case VTFT__REQUEST__BODY_PIXELS:
        message->pixels = as_field(input);
        return true;
    case VTFT__REQUEST__BODY_SPI:
        message->spi = as_field(input);
        return true;
    case VTFT__REQUEST__BODY_SPI_STREAM:
        message->spi_stream = as_field(input);
        return true;
    case VTFT__REQUEST__BODY_DATA_BYTES:
        message->data_bytes = as_field(input);
        return true;
    case VTFT__REQUEST__BODY_BUS:
        return read_bus(request, input);
    case VTFT__REQUEST__BODY_FRAME:
        return read_picture(request, input);
    default:
        return false;
    }
}

static struct bytes as_on_the_wire(Vtft__Bus *bus)
{
    for (size_t i = 0; i < bus->n_cycles; i++)
        bus->cycles[i] = htole32(bus->cycles[i]);
    return (struct bytes){(const uint8_t *)bus->cycles, bus->n_cycles * sizeof *bus->cycles};
}

bool request_decode(struct request *request, struct bytes packed, size_t unpack_limit,
                    struct failure *why)
{
    request->packed = packed;
    request->message = (Vtft__Request)VTFT__REQUEST__INIT;
    request->simplified = (struct buffer){0};
    request->arena = (struct arena){.limit = unpack_limit};
    if (read_in_place(request, packed))
        return true;

    if (!encoding_simplify(&vtft__request__descriptor, packed, &request->simplified))
        return fail_for_memory(why);
    if (request->simplified.size)
        request->packed = buffer_bytes(&request->simplified);
    Vtft__Request *unpacked =
        unpack_or_fail(&request->arena, &vtft__request__descriptor, request->packed, why);
    if (!unpacked)
        return false;
    request->message = *unpacked;
    if (unpacked->body_case == VTFT__REQUEST__BODY_BUS)
        request->cycles = as_on_the_wire(unpacked->bus);
    return true;
}

void request_finish(struct request *request)
{
    buffer_finish(&request->simplified);
    arena_finish(&request->arena);
}

static bool has_string_with_nul(const Vtft__Request *message)
{
    switch (message->body_case) {
    case VTFT__REQUEST__BODY_PIN:
        return unpacked_string_has_nul(message->pin->name);
    case VTFT__REQUEST__BODY_SUPPLY:
        return unpacked_string_has_nul(message->supply->name);
    case VTFT__REQUEST__BODY_SOURCE_FILE:
        return unpacked_string_has_nul(message->source_file);
    case VTFT__REQUEST__BODY_REMARK:
        return unpacked_string_has_nul(message->remark->message);
    case VTFT__REQUEST__BODY_HELLO:
        return unpacked_string_has_nul(message->hello->token);
    case VTFT__REQUEST__BODY_ATTACH:
        return unpacked_string_has_nul(message->attach->display) ||
               unpacked_string_has_nul(message->attach->board);
    case VTFT__REQUEST__BODY_CREATE:
        return unpacked_string_has_nul(message->create->display) ||
               unpacked_string_has_nul(message->create->board);
    case VTFT__REQUEST__BODY_DESTROY:
        return unpacked_string_has_nul(message->destroy);
    default:
        return false;
    }
}

bool request_check_strings(const struct request *request, struct failure *why)
{
    return !has_string_with_nul(&request->message) ||
           FAIL(why, ERROR_INVALID, "a string in the request holds a NUL character");
}
