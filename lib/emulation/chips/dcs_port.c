#include "chips/dcs_port.h"

enum { PEEK_ON = 0x10, PEEK_INDEX = 0x0F };

static uint8_t dummy_bits(const struct dcs_port *port, const struct dcs *chip)
{
    if (!dcs_reads_ram(chip->command))
        return port->width ? 8 : chip->command->dummy_clocks;
    return port->width ? (uint8_t)port->width : chip->model->ram_dummy_clocks[port->three_wire];
}

void dcs_port_prepare_answer(struct dcs_port *port, struct dcs *chip)
{
    const struct dcs_command *command = chip->command;
    port->answer = (struct dcs_answer){
        .is_open = !port->width && dcs_is_read(command),
        .dummy_bits = dummy_bits(port, chip),
        .length_bits = 8 * command->length,
    };
    /* Parameters count from 1, and 0 gives the first as well. */
    if (port->peek & PEEK_ON && !port->width && command->length > 0) {
        port->answer = (struct dcs_answer){.is_open = true, .length_bits = 8};
        for (unsigned index = 1; index < (port->peek & PEEK_INDEX); index++)
            dcs_read(chip);
    }
    port->peek = 0;
}

void dcs_port_abandon(struct dcs_port *port)
{
    port->bits = port->bit_count = 0;
    port->answer.is_open = false;
}

bool dcs_port_clock_in(struct dcs_port *port, bool mosi, uint16_t *word)
{
    *word = (uint16_t)(port->bits << 1 | mosi);
    bool is_whole = ++port->bit_count == 8 + port->three_wire;
    port->bits = is_whole ? 0 : *word;
    port->bit_count = is_whole ? 0 : port->bit_count;
    return is_whole;
}

/* The datasheets end a read with chip select. Assumed, for modules that have it tied low: on four
 * wires it also ends with the byte in which the answer does. */
bool dcs_port_clock_out(struct dcs_port *port, struct dcs *chip)
{
    struct dcs_answer *answer = &port->answer;
    uint64_t clock = answer->clocked_bits++;
    if (clock < answer->dummy_bits)
        return false;
    uint64_t bit = clock - answer->dummy_bits;
    if (bit % 8 == 0)
        answer->byte = dcs_read(chip);
    if (!port->three_wire && answer->length_bits && bit + 1 >= answer->length_bits &&
        clock % 8 == 7)
        answer->is_open = false;
    return answer->byte >> (7 - bit % 8) & 1;
}

uint16_t dcs_port_read_strobe(struct dcs_port *port, struct dcs *chip)
{
    unsigned bits = dcs_reads_ram(chip->command) ? port->width : 8;
    port->answer.clocked_bits += bits;
    if (port->answer.clocked_bits <= port->answer.dummy_bits)
        return 0;
    uint8_t first = dcs_read(chip);
    return (uint16_t)(bits == 16 ? first << 8 | dcs_read(chip) : first);
}

void dcs_port_archive(struct dcs_port *port, struct archive *archive)
{
    archive_section(archive, phrase_of("port"));
    ARCHIVE_NUMBER(archive, "selected", port->selected, true);
    ARCHIVE_NUMBER(archive, "bit_count", port->bit_count, port->width ? 0 : 7 + port->three_wire);
    ARCHIVE_NUMBER(archive, "bits", port->bits, (1U << port->bit_count) - 1);
    ARCHIVE_NUMBER(archive, "peek", port->peek, UINT8_MAX);

    archive_section(archive, phrase_of("answer"));
    ARCHIVE_NUMBER(archive, "is_open", port->answer.is_open, !port->width);
    ARCHIVE_NUMBER(archive, "dummy_bits", port->answer.dummy_bits, 16);
    ARCHIVE_NUMBER(archive, "length_bits", port->answer.length_bits, 8 * UINT8_MAX);
    ARCHIVE_NUMBER(archive, "clocked_bits", port->answer.clocked_bits, INT64_MAX);
    ARCHIVE_NUMBER(archive, "byte", port->answer.byte, UINT8_MAX);
}
