#include "annotator.h"

#include <stdio.h>
#include <string.h>

/* The start byte of an SPI transaction ends in RS, then R/W. */
enum { START_BYTE_RS = 2, START_BYTE_READ = 1 };

struct field_layout {
    uint8_t index, lsb, width;
    char name[NAME_SIZE];
};

static void learn_register(struct annotator *annotator, const vtft_register *reg)
{
    size_t bits = annotator->has_commands ? 8 * reg->parameter_count : 16;
    if (reg->index > UINT8_MAX || reg->parameter_count > PARAMETERS_MAX)
        return;
    annotator->commands[reg->index].parameter_count = (uint8_t)reg->parameter_count;
    for (size_t i = 0; i < reg->field_count; i++) {
        const vtft_field *field = reg->fields[i];
        if (field->width > 16 || field->width == 0 || (uint64_t)field->lsb + field->width > bits)
            continue;
        struct field_layout *layout = &ARRAY_ADD(&annotator->fields, struct field_layout);
        *layout = (struct field_layout){(uint8_t)reg->index, (uint8_t)field->lsb,
                                        (uint8_t)field->width, ""};
        snprintf(layout->name, sizeof layout->name, "%s", field->name);
        annotator->has_fields[reg->index] = true;
    }
}

void annotator_init(struct annotator *annotator, const vtft_board *board)
{
    *annotator = (struct annotator){.bus_width = board->bus_width,
                                    .rs = board->has_commands,
                                    .has_commands = board->has_commands,
                                    .three_wire = board->three_wire};
    for (size_t i = 0; i < board->command_count; i++)
        snprintf(annotator->commands[(uint8_t)board->commands[i]->code].name, NAME_SIZE, "%s",
                 board->commands[i]->name);
}

void annotator_learn_fields(struct annotator *annotator, const vtft_status *status)
{
    for (size_t i = 0; status->chip_count > 0 && i < status->chips[0]->register_count; i++)
        learn_register(annotator, status->chips[0]->registers[i]);
}

void annotator_finish(struct annotator *annotator)
{
    array_finish(&annotator->fields);
}

/* Adds the fields of a big-endian number of `size` bytes, of which the first `known` have come. */
static const char *add_fields(struct annotator *annotator, const uint8_t *bytes, size_t size,
                              size_t known)
{
    char *text = annotator->comment;
    const struct field_layout *field = annotator->fields.items;
    for (size_t i = 0; i < annotator->fields.count; i++, field++) {
        if (field->index != annotator->index || size - field->lsb / 8U > known)
            continue;
        unsigned value = 0;
        for (unsigned bit = field->lsb + field->width; bit-- > field->lsb;)
            value = value << 1 | (bytes[size - 1 - bit / 8] >> bit % 8 & 1U);
        size_t used = strlen(text);
        bool in_hex = field->width > 8 && !annotator->has_commands;
        snprintf(text + used, COMMENT_SIZE - used, in_hex ? " %s=0x%04X" : " %s=%u", field->name,
                 value);
    }
    return text;
}

/* ---- Commands ---- */

const char *annotate_command(struct annotator *annotator)
{
    const char *name = annotator->commands[annotator->index].name;
    snprintf(annotator->comment, COMMENT_SIZE, "%s", *name ? name : "not in the datasheet");
    return add_fields(annotator, annotator->parameters,
                      annotator->commands[annotator->index].parameter_count,
                      annotator->parameter_count);
}

bool annotator_awaits_parameter(const struct annotator *annotator)
{
    return annotator->parameter_count < annotator->commands[annotator->index].parameter_count;
}

const char *annotate_byte(struct annotator *annotator, bool dc, uint8_t byte)
{
    if (!dc) {
        annotator->index = byte;
        annotator->parameter_count = 0;
        return annotate_command(annotator);
    }
    if (!annotator_awaits_parameter(annotator))
        return NULL;
    annotator->parameters[annotator->parameter_count++] = byte;
    return annotator_awaits_parameter(annotator) ? NULL : annotate_command(annotator);
}

const char *annotate_bits(struct annotator *annotator, unsigned bits, unsigned count)
{
    unsigned width = annotator->three_wire ? 9 : 8;
    annotator->bits = annotator->bits << count | bits;
    annotator->bit_count += count;
    if (annotator->bit_count < width)
        return NULL;
    annotator->bit_count -= width;
    unsigned word = annotator->bits >> annotator->bit_count;
    return annotate_byte(annotator, annotator->three_wire ? word >> 8 & 1 : annotator->rs,
                         (uint8_t)word);
}

/* ---- Registers ---- */

const char *annotate_word(struct annotator *annotator, bool rs, uint16_t word)
{
    if (annotator->has_commands) {
        const char *first = rs ? annotate_byte(annotator, rs, (uint8_t)(word >> 8)) : NULL;
        const char *second = annotate_byte(annotator, rs, (uint8_t)word);
        return second ? second : first;
    }
    if (!rs)
        annotator->index = (uint8_t)word;
    if (!rs || !annotator->has_fields[annotator->index])
        return NULL;
    snprintf(annotator->comment, COMMENT_SIZE, "R%02Xh:", annotator->index);
    return add_fields(annotator, (uint8_t[]){(uint8_t)(word >> 8), (uint8_t)word}, 2, 2);
}

/* ---- Wires ---- */

static const char *annotate_half(struct annotator *annotator, bool rs, uint8_t half)
{
    bool completes = annotator->has_upper_half && annotator->rs == rs;
    uint16_t word = (uint16_t)(annotator->upper_half << 8 | half);
    annotator->rs = rs;
    annotator->has_upper_half = !completes;
    annotator->upper_half = half;
    return completes ? annotate_word(annotator, rs, word) : NULL;
}

/* On the 9- and 18-bit buses, a register takes the upper eight of each nine lines. */
const char *annotate_strobe(struct annotator *annotator, bool rs, uint32_t lines)
{
    if (annotator->has_commands)
        return annotate_byte(annotator, rs, (uint8_t)lines);
    if (annotator->bus_width <= 9)
        return annotate_half(annotator, rs,
                             (uint8_t)(annotator->bus_width == 9 ? lines >> 1 : lines));
    if (annotator->bus_width == 18)
        lines = (lines >> 2 & 0xFF00) | (lines >> 1 & 0x00FF);
    return annotate_word(annotator, rs, (uint16_t)lines);
}

const char *annotate_spi(struct annotator *annotator, uint8_t byte)
{
    if (annotator->has_commands)
        return annotate_bits(annotator, byte, 8);
    if (annotator->transaction == TRANSACTION_WRITING)
        return annotate_half(annotator, annotator->rs, byte);
    if (annotator->transaction == TRANSACTION_AT_START) {
        annotator->rs = byte & START_BYTE_RS;
        annotator->transaction = byte & START_BYTE_READ ? TRANSACTION_NONE : TRANSACTION_WRITING;
    }
    return NULL;
}

void annotate_select(struct annotator *annotator, bool selected)
{
    annotator->transaction = selected ? TRANSACTION_AT_START : TRANSACTION_NONE;
    if (annotator->bus_width == 0)
        annotator->has_upper_half = false;
    if (!selected)
        annotator->bit_count = 0;
}
