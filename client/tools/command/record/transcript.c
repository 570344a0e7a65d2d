#include "transcript.h"

#include <inttypes.h>
#include <stdarg.h>

#include "framing.h"
#include "quantity.h"
#include "script/script.h"

enum { COMMENT_COLUMN = 20, SHORTEST_FILL = 8 };

struct list_form {
    const char *command;
    const char *prefix;
    size_t values_per_line;
};

static const struct list_form data_form = {"data", "0x", 12}, gate_form = {"gate", "0x", 1},
                              spi_form = {"spi", "", TRANSCRIPT_HELD_BYTES},
                              shift_form = {"shift", "", TRANSCRIPT_HELD_BYTES},
                              index_form = {"index", "0x", 1}, reg_form = {"reg", "0x", 2},
                              bus_forms[] = {{"bus 0", "0x", 12}, {"bus 1", "0x", 12}};
static const struct list_form command_form = {"cmd", "", 1 + PARAMETERS_MAX},
                              bytes_form = {"bytes", "", 24}, bits_form = {"bits", "", 18},
                              query_form = {"query", "", 1};

void transcript_newline(struct transcript *transcript)
{
    putc_unlocked('\n', transcript->out);
    transcript->line_count++;
}

static void end_line(struct transcript *transcript, const char *comment)
{
    if (!transcript->list)
        return;
    if (transcript->list == &command_form)
        comment = annotate_command(&transcript->annotator);
    if (comment) {
        int padding = COMMENT_COLUMN - (int)transcript->column;
        fprintf(transcript->out, "%*s# ", padding > 1 ? padding : 1, "");
        put_safely(comment, transcript->out);
    }
    transcript_newline(transcript);
    transcript->list = NULL;
}

/* By hand, since fprintf() here would be most of the cost of a recording. */
static size_t put_hex(uint32_t value, unsigned digits, FILE *out)
{
    while (digits < 8 && value >> 4 * digits)
        digits++;
    for (unsigned i = digits; i-- > 0;)
        putc_unlocked("0123456789ABCDEF"[value >> 4 * i & 15], out);
    return digits;
}

static size_t put_text(const char *text, FILE *out)
{
    size_t length = 0;
    while (text[length])
        putc_unlocked(text[length++], out);
    return length;
}

static void put_value(struct transcript *transcript, const struct list_form *form, uint32_t value,
                      unsigned digits)
{
    if (transcript->list != form || transcript->value_count == form->values_per_line) {
        end_line(transcript, NULL);
        transcript->list = form;
        transcript->value_count = 0;
        transcript->column = put_text(form->command, transcript->out);
    }
    transcript->value_count++;
    transcript->column += put_text(" ", transcript->out);
    transcript->column += put_text(form->prefix, transcript->out);
    transcript->column += put_hex(value, digits, transcript->out);
}

static void put_comment(struct transcript *transcript, const char *comment)
{
    if (comment)
        end_line(transcript, comment);
}

/* ---- What is held back ---- */

static void release_run(struct transcript *transcript)
{
    uint64_t count = transcript->run.count;
    uint32_t value = transcript->run.value;
    transcript->run.count = 0;
    if (count == 0 || (transcript->run.kind == RUN_DATA && count < SHORTEST_FILL)) {
        while (count-- > 0)
            put_value(transcript, &data_form, value, 4);
        return;
    }
    end_line(transcript, NULL);
    if (transcript->run.kind == RUN_DATA)
        fprintf(transcript->out, "fill 0x%04" PRIX32 " %" PRIu64, value, count);
    else if (transcript->run.kind == RUN_READ)
        fprintf(transcript->out, "read %" PRIu64, count);
    else
        fprintf(transcript->out, "bus-read %" PRIu32 " %" PRIu64, value, count);
    transcript_newline(transcript);
}

static void shift_out(struct transcript *transcript, uint8_t byte)
{
    put_value(transcript, &shift_form, byte, 2);
    put_comment(transcript, annotate_spi(&transcript->annotator, byte));
}

/* The transaction goes on past what one `spi` line can say. */
static void release_transaction(struct transcript *transcript)
{
    if (!transcript->transaction.open)
        return;
    transcript->transaction.open = false;
    end_line(transcript, NULL);
    fputs("select 1", transcript->out);
    transcript_newline(transcript);
    for (size_t i = 0; i < transcript->transaction.count; i++)
        shift_out(transcript, transcript->transaction.bytes[i]);
}

static void close_transaction(struct transcript *transcript)
{
    const char *comment = NULL;
    transcript->transaction.open = false;
    for (size_t i = 0; i < transcript->transaction.count; i++) {
        uint8_t byte = transcript->transaction.bytes[i];
        put_value(transcript, &spi_form, byte, 2);
        const char *latest = annotate_spi(&transcript->annotator, byte);
        comment = latest ? latest : comment;
    }
    end_line(transcript, comment);
}

static void release(struct transcript *transcript)
{
    release_run(transcript);
    release_transaction(transcript);
}

void transcript_settle(struct transcript *transcript)
{
    release(transcript);
    end_line(transcript, NULL);
}

void transcript_line(struct transcript *transcript, const char *format, ...)
{
    transcript_settle(transcript);
    va_list arguments;
    va_start(arguments, format);
    vfprintf(transcript->out, format, arguments);
    va_end(arguments);
    transcript_newline(transcript);
}

void transcript_duration(struct transcript *transcript, const char *command, uint64_t ns)
{
    /* A display's time stops there, and so do a script's durations. */
    char text[DURATION_TEXT_SIZE];
    transcript_line(transcript, "%s %s", command,
                    format_exact_duration(ns < INT64_MAX ? ns : INT64_MAX, text));
}

static void extend_run(struct transcript *transcript, enum run_kind kind, uint32_t value)
{
    if (transcript->run.count == 0 || transcript->run.kind != kind ||
        transcript->run.value != value || transcript->run.count == SCRIPT_MAX_READS)
        release(transcript);
    transcript->run.kind = kind;
    transcript->run.value = value;
    transcript->run.count++;
}

/* ---- Traffic ---- */

static void write_byte(struct transcript *transcript, uint8_t byte)
{
    release(transcript);
    bool joins_command =
        transcript->list == &command_form && transcript->value_count < command_form.values_per_line;
    put_value(transcript, joins_command ? &command_form : &bytes_form, byte, 2);
    const char *comment = annotate_byte(&transcript->annotator, true, byte);
    put_comment(transcript, joins_command ? NULL : comment);
}

/* Pixels go as words, whose runs become fills. */
void transcript_bytes(struct transcript *transcript, const uint8_t *bytes, size_t count)
{
    for (; count >= 2; count -= 2, bytes += 2)
        transcript_data(transcript, (uint16_t)(bytes[0] << 8 | bytes[1]));
    if (count > 0)
        write_byte(transcript, bytes[0]);
}

void transcript_query(struct transcript *transcript, uint8_t code, uint64_t count)
{
    transcript_settle(transcript);
    put_value(transcript, &query_form, code, 2);
    transcript->column += (size_t)fprintf(transcript->out, " %" PRIu64, count);
    end_line(transcript, annotate_byte(&transcript->annotator, false, code));
}

void transcript_data(struct transcript *transcript, uint16_t word)
{
    if (annotator_awaits_parameter(&transcript->annotator)) {
        write_byte(transcript, (uint8_t)(word >> 8));
        write_byte(transcript, (uint8_t)word);
        return;
    }
    if (!transcript->annotator.has_fields[transcript->annotator.index]) {
        extend_run(transcript, RUN_DATA, word);
        return;
    }
    release(transcript);
    put_value(transcript, &data_form, word, 4);
    put_comment(transcript, annotate_word(&transcript->annotator, true, word));
}

void transcript_select(struct transcript *transcript, bool selected)
{
    if (!selected && transcript->transaction.open && transcript->transaction.count > 0) {
        close_transaction(transcript);
    } else if (selected) {
        release(transcript);
        transcript->transaction.open = true;
        transcript->transaction.count = 0;
    } else {
        transcript_line(transcript, "select 0");
    }
    annotate_select(&transcript->annotator, selected);
}

void transcript_spi(struct transcript *transcript, uint8_t byte)
{
    if (transcript->transaction.open && transcript->transaction.count < TRANSCRIPT_HELD_BYTES) {
        transcript->transaction.bytes[transcript->transaction.count++] = byte;
        return;
    }
    release(transcript);
    shift_out(transcript, byte);
}

static void write_index(struct transcript *transcript, const struct list_form *form, uint16_t index)
{
    transcript_settle(transcript);
    put_value(transcript, form, index, 2);
    annotate_word(&transcript->annotator, false, index);
}

static void write_bits(struct transcript *transcript, unsigned bits, unsigned count)
{
    release(transcript);
    for (unsigned i = count; i-- > 0;) {
        put_value(transcript, &bits_form, bits >> i & 1, 1);
        put_comment(transcript, annotate_bits(&transcript->annotator, bits >> i & 1, 1));
    }
}

static void write_register(struct transcript *transcript, uint16_t index, uint16_t word)
{
    write_index(transcript, &reg_form, index);
    put_value(transcript, &reg_form, word, 4);
    end_line(transcript, annotate_word(&transcript->annotator, true, word));
}

static void write_strobe(struct transcript *transcript, bool rs, uint32_t lines)
{
    release(transcript);
    put_value(transcript, &bus_forms[rs], lines, (transcript->annotator.bus_width + 3) / 4);
    put_comment(transcript, annotate_strobe(&transcript->annotator, rs, lines));
}

bool transcript_cycle(struct transcript *transcript, uint32_t cycle)
{
    uint32_t operand = cycle_operand(cycle);
    bool rs = operand & CYCLE_RS;
    bool is_command = transcript->annotator.has_commands && operand <= UINT8_MAX;
    switch (cycle_kind(cycle)) {
    case VTFT__BUS__KIND__REG:
        write_register(transcript, (uint16_t)(operand >> 16), (uint16_t)operand);
        return true;
    case VTFT__BUS__KIND__INDEX:
        write_index(transcript, is_command ? &command_form : &index_form, (uint16_t)operand);
        return true;
    case VTFT__BUS__KIND__BYTE:
        write_byte(transcript, (uint8_t)operand);
        return true;
    case VTFT__BUS__KIND__DC:
        transcript_line(transcript, "pin DC %" PRIu32, operand);
        transcript->annotator.rs = operand;
        return true;
    case VTFT__BUS__KIND__SPI_BITS:
        write_bits(transcript, operand & UINT8_MAX, cycle_bit_count(cycle));
        return true;
    case VTFT__BUS__KIND__DATA:
        transcript_data(transcript, (uint16_t)operand);
        return true;
    case VTFT__BUS__KIND__READ:
        if (rs)
            extend_run(transcript, RUN_READ, 0);
        else
            transcript_line(transcript, "status");
        return true;
    case VTFT__BUS__KIND__STROBE:
        write_strobe(transcript, rs, operand & (CYCLE_RS - 1));
        return true;
    case VTFT__BUS__KIND__READ_STROBE:
        extend_run(transcript, RUN_BUS_READ, rs);
        return true;
    case VTFT__BUS__KIND__SELECT:
        transcript_select(transcript, operand);
        return true;
    case VTFT__BUS__KIND__SPI:
    case VTFT__BUS__KIND__SPI_READ:
        transcript_spi(transcript, (uint8_t)operand);
        return true;
    case VTFT__BUS__KIND__GATE:
        release(transcript);
        put_value(transcript, &gate_form, operand, 4);
        return true;
    case VTFT__BUS__KIND__WAIT:
        transcript_duration(transcript, "wait", operand);
        return true;
    default:
        return cycle_kind(cycle) == VTFT__BUS__KIND__LINE;
    }
}
