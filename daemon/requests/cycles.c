#include "cycles.h"

#include "framing.h"

enum { KIND_COUNT = 1 << (32 - CYCLE_KIND_SHIFT), BYTE = 0xFF, WORD = 0xFFFF };

static const struct cycle_rule {
    unsigned input; /* a set of them; none for an unknown kind */
    uint32_t operand_bits;
    bool reads;
} cycle_rules[KIND_COUNT] = {
    [VTFT__BUS__KIND__REG] = {INPUT_REGISTERS, BYTE << 16 | WORD, false},
    [VTFT__BUS__KIND__INDEX] = {INPUT_REGISTERS, WORD, false},
    [VTFT__BUS__KIND__DATA] = {INPUT_REGISTERS, WORD, false},
    [VTFT__BUS__KIND__READ] = {INPUT_REGISTERS, CYCLE_RS, true},
    [VTFT__BUS__KIND__STROBE] = {INPUT_PARALLEL, CYCLE_RS /* and the bus's lines */, false},
    [VTFT__BUS__KIND__READ_STROBE] = {INPUT_PARALLEL, CYCLE_RS, true},
    [VTFT__BUS__KIND__SELECT] = {INPUT_REGISTERS, 1, false},
    [VTFT__BUS__KIND__SPI] = {INPUT_SPI, BYTE, false},
    [VTFT__BUS__KIND__SPI_READ] = {INPUT_SPI, BYTE, true},
    [VTFT__BUS__KIND__GATE] = {INPUT_GATE, WORD, false},
    [VTFT__BUS__KIND__WAIT] = {INPUT_ANY, CYCLE_OPERAND_MAX, false},
    [VTFT__BUS__KIND__LINE] = {INPUT_ANY, CYCLE_OPERAND_MAX, false},
    [VTFT__BUS__KIND__BYTE] = {INPUT_COMMANDS, BYTE, false},
    [VTFT__BUS__KIND__DC] = {INPUT_COMMANDS, 1, false},
    [VTFT__BUS__KIND__SPI_BITS] = {INPUT_COMMANDS | INPUT_SPI, 7 << SPI_BITS_COUNT_SHIFT | BYTE,
                                   true},
};

/* Returns NULL, or what the board lacks. */
static const char *missing_input(unsigned input, const struct board_inputs *inputs)
{
    if (input != INPUT_ANY && !inputs->has_registers)
        return "this board has no registers or RAM; it takes frames and scan lines";
    if ((input & INPUT_PARALLEL) && !inputs->bus_width)
        return "this board has no parallel bus; its option `bus` chooses one";
    if ((input & INPUT_SPI) && !inputs->has_spi)
        return "this board has no SPI; see its option `bus`";
    if ((input & INPUT_GATE) && !inputs->has_gate_serial)
        return "this board has no gate serial interface";
    if ((input & INPUT_COMMANDS) && !inputs->has_commands)
        return "this board takes no commands, and has no D/C line";
    return NULL;
}

bool require_input(unsigned input, const struct board_inputs *inputs, struct failure *why)
{
    const char *missing = missing_input(input, inputs);
    return !missing || FAIL(why, ERROR_INVALID, "%s", missing);
}

static bool check_cycle(uint32_t cycle, const struct board_inputs *inputs, struct failure *why)
{
    const struct cycle_rule *rule = &cycle_rules[cycle_kind(cycle)];
    if (!rule->input)
        return FAIL(why, ERROR_UNSUPPORTED, "bus cycle 0x%08X is of an unknown kind", cycle);
    if (!require_input(rule->input, inputs, why))
        return false;

    uint32_t stray = cycle_operand(cycle) & ~rule->operand_bits;
    if (cycle_kind(cycle) == VTFT__BUS__KIND__STROBE)
        return stray >> inputs->bus_width == 0 ||
               FAIL(why, ERROR_INVALID, "a value is too wide for the %u-bit bus",
                    inputs->bus_width);
    return !stray || FAIL(why, ERROR_INVALID, "a bus cycle of kind %d has the unused bits 0x%X set",
                          cycle_kind(cycle), stray);
}

/* The rules only forbid bits, so all cycles of a kind pass if their union does. */
bool cycles_check(struct bytes cycles, const struct board_inputs *inputs, bool *has_reads,
                  struct failure *why)
{
    uint32_t unions[KIND_COUNT] = {0};
    for (size_t i = 0; i < cycles.size / sizeof(uint32_t); i++) {
        uint32_t cycle = cycle_at(cycles.data, i);
        uint32_t *seen = &unions[cycle_kind(cycle)];
        if (cycle & ~*seen)
            *seen |= cycle;
    }
    /* The only cycle that leaves no trace is a REG of zeros. */
    for (size_t i = 0; !inputs->has_registers && i < cycles.size / sizeof(uint32_t); i++)
        if (cycle_at(cycles.data, i) == 0)
            return require_input(INPUT_REGISTERS, inputs, why);

    for (int kind = 0; kind < KIND_COUNT; kind++) {
        if (unions[kind] && !check_cycle(unions[kind], inputs, why))
            return false;
        *has_reads |= unions[kind] && cycle_rules[kind].reads;
    }
    return true;
}

static void keep_value(struct buffer *values, uint32_t value)
{
    if (values->data)
        buffer_append(values, (struct bytes){(const uint8_t *)&value, sizeof value});
}

static void play_cycle(uint32_t cycle, struct display *display, struct buffer *values)
{
    uint32_t operand = cycle_operand(cycle);
    bool rs = cycle & CYCLE_RS;
    uint8_t mosi = (uint8_t)operand, miso = 0;
    switch (cycle_kind(cycle)) {
    case VTFT__BUS__KIND__REG:
        display_index(display, (uint16_t)(operand >> 16));
        display_data(display, (uint16_t)operand);
        break;
    case VTFT__BUS__KIND__INDEX:
        display_index(display, (uint16_t)operand);
        break;
    case VTFT__BUS__KIND__DATA:
        display_data(display, (uint16_t)operand);
        break;
    case VTFT__BUS__KIND__READ:
        keep_value(values, display_read(display, rs));
        break;
    case VTFT__BUS__KIND__STROBE:
        display_strobe(display, rs, operand & ~CYCLE_RS);
        break;
    case VTFT__BUS__KIND__READ_STROBE:
        keep_value(values, display_read_strobe(display, rs));
        break;
    case VTFT__BUS__KIND__SELECT:
        display_select(display, operand);
        break;
    case VTFT__BUS__KIND__SPI:
        display_spi(display, &mosi, NULL, 1);
        break;
    case VTFT__BUS__KIND__SPI_READ:
        display_spi(display, &mosi, &miso, 1);
        keep_value(values, miso);
        break;
    case VTFT__BUS__KIND__BYTE:
        display_bytes(display, &mosi, 1);
        break;
    case VTFT__BUS__KIND__DC:
        display_dc(display, operand);
        break;
    case VTFT__BUS__KIND__SPI_BITS:
        keep_value(values, display_spi_bits(display, mosi, cycle_bit_count(cycle)));
        break;
    case VTFT__BUS__KIND__GATE:
        display_gate_word(display, (uint16_t)operand);
        break;
    case VTFT__BUS__KIND__WAIT:
        display_wait(display, operand);
        break;
    default:
        display_set_line(display, operand);
    }
}

void cycles_play(const uint8_t *cycles, size_t count, struct display *display,
                 struct buffer *values)
{
    for (size_t i = 0; i < count; i++)
        play_cycle(cycle_at(cycles, i), display, values);
}
