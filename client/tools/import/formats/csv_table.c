/*     Logic 1 and Kingst               Logic 2
 *     Time [s],Packet ID,MOSI,MISO     name,type,start_time,duration,mosi,miso
 *     0.000008,0,0x70,0xFF             SPI,enable,0.000001,0.0000002,,
 *                                      SPI,result,0.000008,0.0000075,0x70,0xFF
 */
#include "csv_table.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* By then it is plain whether a table holds enough. */
enum { WORDS_TO_JUDGE_BY = 4096, ID_SIZE = 64 };

struct table {
    struct csv *csv;
    size_t time, packet, type, name, mosi, miso; /* columns */
    bool has_dc, is_text;
    char id[ID_SIZE]; /* of the packet; or the analyser's name, where there are types */
    double time_ns;
    uint64_t words, transactions, start_bytes, nine_bit_words;
    bool selected, is_first_word;
};

static bool refuse(const struct table *table, const char *lack)
{
    struct capture *capture = table->csv->capture;
    message_at(capture->conversion->path, 0, SEVERITY_ERROR,
               "this is a decoded table, and %s; export the raw digital channels as CSV or VCD, or "
               "save the session as .sr or .dsl",
               lack);
    capture->failed = true;
    return false;
}

static bool holds_enough(const struct table *table)
{
    if (table->has_dc || table->nine_bit_words > 0)
        return true;
    if (table->transactions < (table->words > 3 ? 2 : 1))
        return refuse(table, "it shows neither chip select nor D/C");
    /* Another chip's pixels look like a start byte now and then. */
    return 2 * table->start_bytes >= table->transactions ||
           refuse(table, "it has neither Hitachi's start bytes nor the D/C of other chips");
}

/* The wires are tapped in their own order, so each is its own probe. */
static bool drive(struct table *table, enum wire wire, bool level)
{
    capture_set(table->csv->capture, wire, level ? '1' : '0');
    return capture_moment(table->csv->capture, table->time_ns);
}

static bool select_chip(struct table *table, bool selected)
{
    bool was_idle = !selected || drive(table, WIRE_CS, true);
    table->transactions += selected;
    table->is_first_word = table->selected = selected;
    return was_idle && drive(table, WIRE_CS, !selected);
}

/* Saleae's ASCII, which is its default: p, COMMA, \r, \x0C, or a number in quotes. */
static bool parse_character(const char *text, uint64_t *value)
{
    static const char *const names[][2] = {{"COMMA", ","}, {"' '", " "},  {"\\t", "\t"},
                                           {"\\n", "\n"},  {"\\r", "\r"}, {"\\0", ""}};
    char *end;
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        *value = (uint8_t)*names[i][1];
        if (strcmp(text, names[i][0]) == 0)
            return true;
    }
    *value = (uint8_t)*text;
    if (strlen(text) < 3)
        return strlen(text) == 1;
    if (strncmp(text, "\\x", 2) == 0)
        return field_integer(text + 2, 16, value);
    *value = strtoul(text + 1, &end, 10);
    return *text == '\'' && strcmp(end, "'") == 0;
}

/* Returns its bits, or 0 if it is no word. Only hex and binary show a width. */
static unsigned parse_word(struct table *table, const char *text, uint64_t *value)
{
    const char *board = table->csv->capture->conversion->board, *hex = strstr(text, "0x");
    unsigned bits = 0;
    if (hex) {
        size_t digits = strspn(hex + 2, "0123456789abcdefABCDEF");
        *value = strtoull(hex, NULL, 16);
        bits = digits == 3 ? 9 : digits <= 8 ? 4 * (unsigned)(digits + digits % 2) : 0;
    } else if (strncmp(text, "0b", 2) == 0 && field_integer(text, 2, value)) {
        for (const char *digit = text + 2; *digit; digit++)
            bits += *digit != ' ';
    } else if (!table->is_text && field_integer(text, 10, value)) {
        bits = 8;
    } else if (parse_character(text, value)) {
        table->is_text = true;
        bits = 8;
    }
    if (bits > 0 && board && strcasestr(board, "spi-9"))
        bits = 9;
    return bits > 0 && bits <= 32 && *value >> bits == 0 ? bits : 0;
}

static unsigned read_word(struct table *table, size_t column, uint64_t *value)
{
    const char *text = field_at(&table->csv->row, column);
    unsigned bits = parse_word(table, text, value);
    if (bits == 0)
        capture_fail(table->csv->capture, "'%.40s' is not a word of SPI; export the table in hex",
                     text);
    return bits;
}

static bool take_word(struct table *table)
{
    uint64_t word, dc;
    unsigned bits = read_word(table, table->mosi, &word);
    if (bits == 0 ||
        (table->has_dc && !(read_word(table, table->miso, &dc) && drive(table, WIRE_DC, dc & 1))))
        return false;
    table->start_bytes += table->is_first_word && bits >= 8 && word >> (bits - 5) == 0x70 >> 3;
    table->nine_bit_words += bits == 9;
    table->is_first_word = false;
    while (bits-- > 0)
        if (!drive(table, WIRE_MOSI, word >> bits & 1) || !drive(table, WIRE_CLOCK, true) ||
            !drive(table, WIRE_CLOCK, false))
            return false;
    return ++table->words != WORDS_TO_JUDGE_BY || holds_enough(table);
}

/* Only the first row tells how times are written. */
static bool take_time(struct table *table)
{
    struct csv *csv = table->csv;
    const char *heading = field_at(&csv->headings.fields, table->time);
    const char *time = field_at(&csv->row, table->time);
    if (csv->timeline.rows == 0)
        timeline_start(&csv->timeline, strpbrk(heading, "[(") ? heading : "[s]", time, 0);
    return timeline_next(&csv->timeline, time, &table->time_ns) ||
           capture_fail(csv->capture, "'%.40s' is not a time", time);
}

/* Whether the row belongs with the one before it. */
static bool keeps_id(struct table *table, size_t column)
{
    const char *id = field_at(&table->csv->row, column);
    bool same = strncasecmp(id, table->id, ID_SIZE - 1) == 0;
    snprintf(table->id, ID_SIZE, "%s", id);
    return same;
}

static bool take_typed_row(struct table *table)
{
    const char *type = field_at(&table->csv->row, table->type);
    bool enables = strcasecmp(type, "enable") == 0, is_word = strcasecmp(type, "result") == 0;
    if (!enables && !is_word && strcasecmp(type, "disable") != 0)
        return true;
    if (!keeps_id(table, table->name) && table->csv->timeline.rows > 0)
        return capture_fail(table->csv->capture,
                            "this decoded table has two SPI analysers; export the display's alone");
    return take_time(table) && (is_word ? take_word(table) : select_chip(table, enables));
}

static bool take_packet_row(struct table *table)
{
    bool begins =
        table->packet != NO_COLUMN && (!keeps_id(table, table->packet) || !table->selected);
    if (begins && table->selected && !select_chip(table, false))
        return false;
    return take_time(table) && (!begins || select_chip(table, true)) && take_word(table);
}

/* A table has no channels to choose from, but some people decode D/C as MISO. */
static bool begin(struct table *table)
{
    static char names[][8] = {"CS", "SCK", "MOSI", "MISO"};
    struct capture *capture = table->csv->capture;
    struct wire_names asked = capture->conversion->names;
    table->has_dc = asked.of[WIRE_DC];
    if (table->time == NO_COLUMN || table->mosi == NO_COLUMN)
        return refuse(table, "it does not hold SPI's words, their times and chip select");
    if (table->has_dc && (strcasecmp(asked.of[WIRE_DC], "MISO") != 0 || table->miso == NO_COLUMN))
        return refuse(table, "it does not show D/C");
    if (asked.of[WIRE_CLOCK] && !table->has_dc)
        message_at(capture->conversion->path, 0, SEVERITY_NOTE,
                   "this is a decoded table, which needs no channel flags");

    struct wire_names wires = {{names[0], names[1], names[2], table->has_dc ? names[3] : NULL}};
    for (unsigned wire = 0; wire < COUNT_OF(names); wire++) {
        capture_declare(capture, (struct channel){.name = names[wire], .column = wire});
        capture_set(capture, wire, '0');
    }
    return capture_begin(capture, &wires);
}

void csv_read_table(struct csv *csv)
{
    const struct fields *headings = &csv->headings.fields;
    struct table table = {csv,
                          .time = csv_column(headings, "|start_time|start time|start|"),
                          .packet = csv_column(headings, "|packet id|packetid|"),
                          .type = csv_column(headings, "|type|"),
                          .name = csv_column(headings, "|name|"),
                          .mosi = csv_column(headings, "|mosi|"),
                          .miso = csv_column(headings, "|miso|")};
    for (size_t column = 0; column < headings->count && table.time == NO_COLUMN; column++)
        if (is_time_heading(headings->text[column]))
            table.time = column;
    if (!begin(&table))
        return;

    while (csv_next_row(csv) &&
           (table.type == NO_COLUMN ? take_packet_row : take_typed_row)(&table))
        continue;
    if (!csv->capture->failed && holds_enough(&table) && table.type == NO_COLUMN)
        select_chip(&table, false);
}
