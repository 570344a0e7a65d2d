#include "csv_header.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "quantity.h"

enum { MAX_TITLE_LINES = 100, WORD_SIZE = 40 };

/* ---- Words in headings ---- */

static bool is_one_of(const char *word, const char *words)
{
    char barred[WORD_SIZE];
    return snprintf(barred, sizeof barred, "|%s|", word) < WORD_SIZE && strcasestr(words, barred);
}

size_t csv_column(const struct fields *headings, const char *words)
{
    for (size_t column = 0; column < headings->count; column++)
        if (is_one_of(headings->text[column], words))
            return column;
    return NO_COLUMN;
}

static const char *bare_word(const char *text, char word[WORD_SIZE])
{
    if (strncasecmp(text, "Radix", strlen("Radix")) == 0)
        text += strlen("Radix");
    text += strspn(text, " -:[(");
    snprintf(word, WORD_SIZE, "%.*s", (int)strcspn(text, "])"), text);
    return word;
}

unsigned csv_radix(const char *text)
{
    static const char *const names[] = {[2] = "|bin|binary|",
                                        [8] = "|oct|octal|",
                                        [10] = "|dec|decimal|signed|unsigned|",
                                        [16] = "|hex|hexadecimal|"};
    char word[WORD_SIZE];
    for (unsigned radix = 0; radix < COUNT_OF(names); radix++)
        if (names[radix] && is_one_of(bare_word(text, word), names[radix]))
            return radix;
    return 0;
}

static bool is_unit(const char *text)
{
    char word[WORD_SIZE], heading[WORD_SIZE + 2];
    snprintf(heading, sizeof heading, "[%s]", bare_word(text, word));
    return csv_radix(text) || is_time_heading(heading) ||
           is_one_of(word, "|v|mv|volt|volts|logic|digital|level|bit|bits|bool|sequence|counter|");
}

/* ---- Comments ---- */

/* A spreadsheet takes a comment for a row: it may quote parts, pad it, or change its commas. */
static void unmangle(char *comment)
{
    char *to = comment;
    for (const char *from = comment; *from; from++)
        if (*from != '"')
            *to++ = strchr(";\t|", *from) ? ',' : *from;
    while (to > comment && strchr(", ", to[-1]))
        to--;
    *to = '\0';
}

/* The blank tells a comment from headings that start with "#" or the delimiter, and from #REF!.
 * WaveForms leaves it out. */
static bool is_comment(const char *text)
{
    text += *text == '"';
    if (*text == '#' && isalpha((unsigned char)text[1]))
        return strstr(text, ": ") || strstr(text, "WaveForms");
    return (*text == ';' || *text == '#') && (text[1] == ' ' || text[1] == '\0');
}

static void take_sample_rate(struct csv *csv, char *value)
{
    char *decimal_comma = strchr(value, ',');
    if (decimal_comma)
        *decimal_comma = '.';
    if (!parse_frequency(value, &csv->sigrok_rate_hz))
        return;
    csv->sigrok_rate_hz = 0;
    message_at(csv->capture->conversion->path, text_line_number(csv->capture->text),
               SEVERITY_WARNING, "'%.40s' is not a sample rate", value + strspn(value, " "));
}

/* True if the line is one of the two comments in which sigrok describes the capture. */
static bool take_description(struct csv *csv, char *line)
{
    char *text = line + strspn(line, "\" \t,;#"), *value = strchr(text, ':');
    if (value && strncasecmp(text, "Channels", strlen("Channels")) == 0) {
        unmangle(++value);
        snprintf(csv->names.line, HEADER_SIZE, "%s", value);
        fields_split(&csv->names.fields, csv->names.line, ',');
        return true;
    }
    if (value && strncasecmp(text, "Samplerate", strlen("Samplerate")) == 0) {
        unmangle(++value);
        take_sample_rate(csv, value);
        return true;
    }
    return false;
}

/* True if that is all that the line is for. */
static bool take_stated_rate(struct csv *csv, const char *line)
{
    const char *where;
    double hz = stated_rate_hz(line, &where);
    if (hz > 0)
        csv->stated_rate_hz = hz;
    return hz > 0 && where == line + strspn(line, "\" \t,;#");
}

/* ---- Rows ---- */

static bool looks_like_a_value(const char *field)
{
    field += *field == '-' || *field == '+';
    return isdigit((unsigned char)*field) || (*field && !field[1] && strchr("xXzZ", *field));
}

/* Channels that were never renamed can be called 0, 1, 2. */
static bool repeats_names(const struct csv *csv)
{
    bool same = csv->row.count == csv->names.fields.count && csv->row.count > 2;
    for (size_t i = 0; same && i < csv->row.count; i++)
        same = strcmp(csv->row.text[i], csv->names.fields.text[i]) == 0;
    return same;
}

/* Under these, a number starts the samples, whatever else its row holds: "0.25, F". */
static bool heads_numbers(const struct fields *headings)
{
    const char *first = field_at(headings, 0), *bracket = strpbrk(first, "[(");
    return is_time_heading(first) || is_one_of(first, "|data|d7-d0|") ||
           (bracket && csv_radix(bracket));
}

static bool holds_samples(const struct csv *csv)
{
    const struct fields *row = &csv->row, *headings = &csv->headings.fields;
    size_t values = 0, fields = row->count;
    for (size_t i = 0; i < row->count; i++) {
        if (is_time_heading(row->text[i]))
            return false;
        values += looks_like_a_value(row->text[i]);
        /* Rigol has headings with nothing under them. */
        fields -= !*row->text[i] && i < headings->count;
    }
    if (heads_numbers(headings) && row->count == headings->count && looks_like_a_value(*row->text))
        return true;
    return values >= 2 && 2 * values > fields && !repeats_names(csv);
}

/* sigrok's own row of units is all the headings that it has. */
static bool holds_units(const struct csv *csv)
{
    size_t units = 0, others = 0;
    for (size_t i = 0; i < csv->row.count; i++) {
        const char *field = csv->row.text[i];
        units += is_unit(field) || strcmp(field, "-") == 0;
        others += *field && !is_unit(field) && *field != '-' && !looks_like_a_value(field);
    }
    return units > 0 && units >= others && 2 * others < csv->row.count &&
           csv->row.count <= csv->headings.fields.count && csv->names.fields.count == 0;
}

/* As Saleae and Kingst head them; as DSView, PulseView and sigrok-cli label them; or MOSI and
 * MISO with no clock. */
static bool is_decoded(const struct fields *row, const char *line)
{
    size_t others = 0;
    for (size_t i = 0; i < row->count; i++)
        others += !is_time_heading(row->text[i]) && !is_one_of(row->text[i], "|id|mosi|miso|");
    return csv_column(row, "|packet id|packetid|") != NO_COLUMN ||
           (csv_column(row, "|type|") != NO_COLUMN &&
            csv_column(row, "|start_time|start time|duration|") != NO_COLUMN) ||
           strcasestr(line, ": MOSI data") || strcasestr(line, ": MISO data") ||
           strcasestr(line, ": MOSI transfer") || strstr(line, "spi-1: ") ||
           (others == 0 && row->count > 1 && csv_column(row, "|mosi|") != NO_COLUMN);
}

static bool split_row(struct csv *csv)
{
    return fields_split(&csv->row, csv->capture->line.text, csv->delimiter) ||
           capture_fail(csv->capture, "a row may have at most %d columns", MAX_COLUMNS);
}

static void keep_row(struct header_row *kept, const char *line, char delimiter)
{
    snprintf(kept->line, HEADER_SIZE, "%s", line);
    fields_split(&kept->fields, kept->line, delimiter);
}

/* The headings are the last line before the samples, other than their units. */
bool csv_read_header(struct csv *csv)
{
    struct capture *capture = csv->capture;
    char line[HEADER_SIZE], headings[HEADER_SIZE] = "";
    int titles = 0;
    do {
        char *text = capture->line.text;
        if (capture_take_meta(capture, text + (*text == '"')) || take_description(csv, text) ||
            take_stated_rate(csv, text) || is_comment(text))
            continue;
        snprintf(line, sizeof line, "%s", text);
        csv->delimiter = fields_delimiter(text);
        if (!split_row(csv))
            return false;
        if (holds_units(csv)) {
            keep_row(&csv->units, line, csv->delimiter);
        } else if (holds_samples(csv)) {
            keep_row(&csv->headings, headings, csv->delimiter);
            return true;
        } else if (csv->row.count >= 2 || heads_numbers(&csv->row)) {
            keep_row(&csv->headings, memcpy(headings, line, sizeof line), csv->delimiter);
            csv->units.fields.count = 0;
            csv->is_decoded = is_decoded(&csv->row, line);
        }
        titles++;
    } while (!csv->is_decoded && titles <= MAX_TITLE_LINES && capture_next_line(capture));
    return csv->is_decoded ||
           capture_fail(capture, "found no samples: this is neither VCD nor a digital CSV export");
}

/* An empty row, one of sigrok's frame marks, or the headings again. */
static bool is_filler(const struct csv *csv)
{
    if (csv->row.count == 0)
        return true;
    const char *first = csv->row.text[0];
    return !isdigit((unsigned char)*first) && *first &&
           (is_comment(first) || strncmp(first, "FRAME-", 6) == 0 ||
            strcmp(first, field_at(&csv->headings.fields, 0)) == 0);
}

bool csv_next_row(struct csv *csv)
{
    while (capture_next_line(csv->capture) && split_row(csv))
        if (!is_filler(csv))
            return true;
    return false;
}
