#include "serial.h"

static unsigned word_size(const struct serial *serial)
{
    return serial->link->board->three_wire ? 9 : 8;
}

/* ---- Following the display's side ---- */

static bool is_answered(const vtft_board *board, unsigned code)
{
    for (size_t i = 0; i < board->command_count; i++)
        if (board->commands[i]->code == code)
            return board->commands[i]->reads;
    return false;
}

/* A read begins with a command, or with a start byte. On three wires, D/C is a word's top bit. */
static void follow_bits(struct serial *serial, const struct spi_bits *bits)
{
    const vtft_board *board = serial->link->board;
    serial->frame.value = serial->frame.value << bits->count | bits->mosi;
    serial->frame.bits += bits->count;
    if (serial->frame.bits < word_size(serial))
        return;
    serial->frame.bits -= word_size(serial);
    unsigned word = serial->frame.value >> serial->frame.bits & ((1U << word_size(serial)) - 1);

    if (board->has_commands && !bits->dc && word <= UINT8_MAX)
        serial->frame.answering = is_answered(board, word);
    else if (!board->has_commands && !serial->frame.started)
        serial->frame.answering = word & board->spi_read_mask;
    serial->frame.started = true;
}

/* Returns true, with `miso`, if the display drove that line. */
static bool send_bits(struct serial *serial, struct spi_bits *bits, uint8_t *miso)
{
    bool answers = serial->frame.answering;
    bits->dc = serial->dc;
    if (!answers) {
        follow_bits(serial, bits);
        answers = serial->frame.answering && serial->frame.bits > 0;
    }
    link_spi(serial->link, bits, answers ? miso : NULL);
    return answers;
}

/* ---- By hand ---- */

/* A chip with commands has dummy clocks in its answers, so those go bit by bit. */
static unsigned batch_size(const struct serial *serial)
{
    if (serial->frame.answering)
        return serial->link->board->has_commands ? 1 : 8;
    unsigned rest_of_word = word_size(serial) - serial->frame.bits;
    return rest_of_word > 8 ? 1 : rest_of_word;
}

static void drop_batch(struct serial *serial)
{
    serial->batch = (struct spi_bits){0};
    serial->asked_count = 0;
}

static void send_batch(struct serial *serial)
{
    if (!serial->asked_count && serial->batch.count > 0)
        send_bits(serial, &serial->batch, &serial->answer);
    drop_batch(serial);
}

/* The display must answer a bit before the bit has been clocked. It is asked as late as can be,
 * since in mode 0 the edge that starts a bit is also the one that ends the transaction. */
static bool miso_level(struct serial *serial)
{
    if (!serial->clock_low)
        return serial->miso;
    if (!serial->asked_count) {
        serial->asked_count = batch_size(serial);
        send_bits(serial,
                  &(struct spi_bits){serial->link->avr->cycle, .count = serial->asked_count},
                  &serial->answer);
    }
    return serial->answer >> (serial->asked_count - 1 - serial->batch.count) & 1;
}

static void shift_bit(struct serial *serial)
{
    struct spi_bits *batch = &serial->batch;
    if (batch->count == 0)
        batch->began = serial->link->avr->cycle;
    serial->miso = serial->frame.answering && miso_level(serial);
    batch->mosi = (uint8_t)(batch->mosi << 1 | pin_is_high(serial->wiring->wires[WIRE_MOSI]));
    if (++batch->count == batch_size(serial))
        send_batch(serial);
}

/* One stray edge is what setting the pins up one by one makes. */
static bool is_within_word(const struct serial *serial)
{
    return serial->batch.count > (serial->link->transfers == 0 ? 1U : 0U);
}

uint8_t serial_read_port(struct serial *serial, const struct port *port, uint8_t levels)
{
    struct pin miso = serial->wiring->wires[WIRE_MISO];
    if (miso.port != port || !serial->selected || !serial->frame.answering ||
        (serial->wiring->master && serial->wiring->master->enabled))
        return levels;
    return overlay(levels, miso.mask, miso_level(serial) ? 0xFF : 0);
}

/* ---- From a master ---- */

void serial_begin_byte(struct serial *serial, struct shifter *master)
{
    const struct pin *wires = serial->wiring->wires;
    bool listens = serial->frame.answering && pin_equals(wires[WIRE_MISO], master->mosi);
    if (!serial->selected)
        return;
    if (!pin_is_output(master->sck) ||
        !(pin_is_output(master->mosi) || master->is_usart || listens)) {
        link_report(serial->link, MISTAKE_SPI_PINS_ARE_INPUTS);
        return;
    }
    if (master->format.idles_high != master->format.samples_late)
        link_report(serial->link, MISTAKE_SPI_MODE);
    if (serial->link->board->has_commands && is_within_word(serial))
        send_batch(serial);
    drop_batch(serial);
    serial->in_flight = master;
}

void serial_end_byte(struct serial *serial)
{
    struct shifter *master = serial->in_flight;
    if (!master)
        return;
    struct spi_bits bits = {master->began, master->format.cycles_per_bit, 8, .mosi = master->sent};
    uint8_t miso = 0;
    if (send_bits(serial, &bits, &miso) &&
        pin_equals(serial->wiring->wires[WIRE_MISO], master->miso))
        master->received = miso;
    serial->in_flight = NULL;
}

/* The display samples in the middle of the last bit, and SBI or CBI moves a pin a cycle later than
 * OUT does. Drivers that count cycles rely on both. */
static bool is_within_masters_byte(const struct serial *serial)
{
    const struct shifter *master = serial->wiring->master;
    return master && master->busy &&
           serial->link->avr->cycle + 1 < master->began + master->format.cycles_per_bit * 15 / 2;
}

/* ---- The other lines ---- */

static void follow_dc(struct serial *serial, bool level)
{
    if (serial->selected && (is_within_masters_byte(serial) || is_within_word(serial)))
        link_report(serial->link, MISTAKE_DC_IN_BYTE);
    else
        serial_end_byte(serial);
    serial->dc = level;
    if (!level && serial->frame.answering)
        serial_reset(serial);
}

static void follow_select(struct serial *serial, bool selected)
{
    if (is_within_masters_byte(serial) || is_within_word(serial))
        link_report(serial->link, MISTAKE_BYTE_CUT);
    else
        serial_end_byte(serial);
    serial_reset(serial);
    serial->in_flight = NULL;
    serial->selected = selected;
}

void serial_reset(struct serial *serial)
{
    drop_batch(serial);
    serial->frame.bits = 0;
    serial->frame.started = serial->frame.answering = serial->miso = false;
}

void serial_follow(struct serial *serial, bool selected)
{
    const struct wiring *wiring = serial->wiring;
    struct pin clock = wiring->wires[WIRE_SCK];
    if (pin_is_high(wiring->wires[WIRE_DC]) != serial->dc)
        follow_dc(serial, !serial->dc);

    /* A clock that returns to idle as chip select rises starts no byte. */
    bool listening = serial->selected && (selected || serial->batch.count == 7);
    if (serial->clock_low && pin_is_high(clock) && listening &&
        !(wiring->master && wiring->master->enabled))
        shift_bit(serial);
    serial->clock_low = pin_is_low(clock);

    if (selected != serial->selected)
        follow_select(serial, selected);
}
