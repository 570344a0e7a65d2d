#include "annotator.h"

#include <stdio.h>
#include <string.h>

/* The start byte of an SPI transaction ends in RS, then R/W. */
enum { START_BYTE_RS = 2, START_BYTE_READ = 1 };

struct field_layout {
    uint8_t index, lsb, width;
    char name[16];
};

void annotator_init(struct annotator *annotator, const vtft_chip *chip, uint32_t bus_width)
{
    *annotator = (struct annotator){.bus_width = bus_width};
    for (size_t i = 0; chip && i < chip->register_count; i++) {
        const vtft_register *reg = chip->registers[i];
        for (size_t j = 0; j < reg->field_count; j++) {
            const vtft_field *field = reg->fields[j];
            if (reg->index > UINT8_MAX || field->lsb > 15 || field->width > 16)
                continue;
            struct field_layout *layout = &ARRAY_ADD(&annotator->fields, struct field_layout);
            *layout = (struct field_layout){(uint8_t)reg->index, (uint8_t)field->lsb,
                                            (uint8_t)field->width, ""};
            snprintf(layout->name, sizeof layout->name, "%s", field->name);
            annotator->has_fields[reg->index] = true;
        }
    }
}

void annotator_finish(struct annotator *annotator)
{
    array_finish(&annotator->fields);
}

static const char *describe(struct annotator *annotator, uint16_t word)
{
    char *text = annotator->comment;
    snprintf(text, COMMENT_SIZE, "R%02Xh:", annotator->index);
    const struct field_layout *field = annotator->fields.items;
    for (size_t i = 0; i < annotator->fields.count; i++, field++) {
        if (field->index != annotator->index)
            continue;
        size_t used = strlen(text);
        snprintf(text + used, COMMENT_SIZE - used, field->width > 8 ? " %s=0x%04X" : " %s=%u",
                 field->name, word >> field->lsb & ((1U << field->width) - 1));
    }
    return text;
}

const char *annotate_word(struct annotator *annotator, bool rs, uint16_t word)
{
    if (!rs)
        annotator->index = (uint8_t)word;
    return rs && annotator->has_fields[annotator->index] ? describe(annotator, word) : NULL;
}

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
    if (annotator->bus_width <= 9)
        return annotate_half(annotator, rs,
                             (uint8_t)(annotator->bus_width == 9 ? lines >> 1 : lines));
    if (annotator->bus_width == 18)
        lines = (lines >> 2 & 0xFF00) | (lines >> 1 & 0x00FF);
    return annotate_word(annotator, rs, (uint16_t)lines);
}

const char *annotate_spi(struct annotator *annotator, uint8_t byte)
{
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
}
