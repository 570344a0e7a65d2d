/* The digital CSV exports of Saleae Logic and sigrok, as written or as a spreadsheet saves them.
 *
 *     Time [s],CS,SCK      Time[s], Data[Hex]      ; Channels (2/8): CS, SCK
 *     0.000000000,1,0      0.000000000, 1          ; Samplerate: 24 MHz
 *                                                  logic,logic
 *                                                  1,0
 */
#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "capture.h"
#include "csv_fields.h"
#include "csv_time.h"
#include "quantity.h"

enum { HEADER_SIZE = 1 << 15, MAX_TITLE_LINES = 100, NO_COLUMN = MAX_COLUMNS, PACKED_BITS = 16 };

struct csv {
    struct capture *capture;
    char delimiter;
    struct fields row;

    char heading_line[HEADER_SIZE], names_line[HEADER_SIZE];
    struct fields headings, names; /* the names are those in sigrok's comment */
    double header_rate_hz;

    size_t time_column;
    struct timeline timeline;
    bool levels_repeated;
};

/* ---- What comes before the first row of samples ---- */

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

/* The blank tells a comment from headings that start with "#" or the delimiter, and from #REF!. */
static bool is_comment(const char *text)
{
    text += *text == '"';
    return (*text == ';' || *text == '#') && (text[1] == ' ' || text[1] == '\0');
}

static void take_sample_rate(struct csv *csv, char *value)
{
    char *decimal_comma = strchr(value, ',');
    if (decimal_comma)
        *decimal_comma = '.';
    if (!parse_frequency(value, &csv->header_rate_hz))
        return;
    csv->header_rate_hz = 0;
    message_at(csv->capture->conversion->path, text_line_number(csv->capture->text),
               SEVERITY_WARNING, "'%.40s' is not a sample rate", value + strspn(value, " "));
}

/* True if the line is one of the two comments in which sigrok describes the capture. */
static bool take_description(struct csv *csv, char *line)
{
    char *text = line + strspn(line, "\" \t,;#"), *value = strchr(text, ':');
    if (value && strncasecmp(text, "Channels", strlen("Channels")) == 0) {
        unmangle(++value);
        snprintf(csv->names_line, HEADER_SIZE, "%s", value);
        fields_split(&csv->names, csv->names_line, ',');
        return true;
    }
    if (value && strncasecmp(text, "Samplerate", strlen("Samplerate")) == 0) {
        unmangle(++value);
        take_sample_rate(csv, value);
        return true;
    }
    return false;
}

static bool looks_like_a_value(const char *field)
{
    field += *field == '-' || *field == '+';
    return isdigit((unsigned char)*field) || (*field && !field[1] && strchr("xXzZ", *field));
}

/* Channels that were never renamed can be called 0, 1, 2. */
static bool repeats_names(const struct csv *csv)
{
    bool same = csv->row.count == csv->names.count && csv->row.count > 2;
    for (size_t i = 0; same && i < csv->row.count; i++)
        same = strcmp(csv->row.text[i], csv->names.text[i]) == 0;
    return same;
}

static bool holds_samples(const struct csv *csv)
{
    size_t values = 0;
    for (size_t i = 0; i < csv->row.count; i++) {
        if (is_time_heading(csv->row.text[i]))
            return false;
        values += looks_like_a_value(csv->row.text[i]);
    }
    return values >= 2 && 2 * values > csv->row.count && !repeats_names(csv);
}

static bool split_row(struct csv *csv)
{
    return fields_split(&csv->row, csv->capture->line.text, csv->delimiter) ||
           capture_fail(csv->capture, "a row may have at most %d columns", MAX_COLUMNS);
}

/* Leaves the first row of samples in `row`. The headings are the last line before it. */
static bool read_preamble(struct csv *csv)
{
    struct capture *capture = csv->capture;
    int titles = 0;
    do {
        char *text = capture->line.text, copy[HEADER_SIZE];
        if (capture_take_meta(capture, text + (*text == '"')) || take_description(csv, text) ||
            is_comment(text))
            continue;
        snprintf(copy, sizeof copy, "%s", text);
        csv->delimiter = fields_delimiter(text);
        if (!split_row(csv))
            return false;
        if (holds_samples(csv))
            return true;
        if (csv->row.count >= 2)
            memcpy(csv->heading_line, copy, strlen(copy) + 1);
        titles++;
    } while (titles <= MAX_TITLE_LINES && capture_next_line(capture));
    return capture_fail(capture, "found no samples: this is neither VCD nor a digital CSV export");
}

static const char *heading_of(const struct csv *csv, size_t column)
{
    return column < csv->headings.count ? csv->headings.text[column] : "";
}

static bool find_time_column(struct csv *csv)
{
    csv->time_column = NO_COLUMN;
    for (size_t column = csv->row.count; column-- > 0;) {
        const char *heading = heading_of(csv, column);
        if (*heading && strcmp(heading, heading_of(csv, csv->time_column)) == 0)
            return capture_fail(csv->capture, "each channel has a time column of its own; export "
                                              "one time column for all channels");
        if (is_time_heading(heading))
            csv->time_column = column;
    }
    return true;
}

static bool start_timeline(struct csv *csv)
{
    const struct capture *capture = csv->capture;
    const char *first = csv->time_column == NO_COLUMN ? NULL : csv->row.text[csv->time_column];
    double rate_hz = capture->conversion->sample_rate_hz;
    if (rate_hz == 0)
        rate_hz = csv->header_rate_hz > 0 ? csv->header_rate_hz : capture->meta_rate_hz;

    /* Converting a file, sigrok 0.5 learns the rate too late, and writes 0 for every time. */
    if (first && capture->meta_rate_hz > 0 && csv->header_rate_hz == 0 && strcmp(first, "0") == 0)
        first = NULL;
    return timeline_start(&csv->timeline, first ? heading_of(csv, csv->time_column) : NULL, first,
                          rate_hz) ||
           capture_fail(csv->capture, "the capture does not say how fast it was sampled; give "
                                      "--sample-rate, or head a time column like 'Time [s]'");
}

/* sigrok heads its columns "logic" or not at all, and names them in a comment. */
static bool declare_channels(struct csv *csv)
{
    size_t position = 0;
    for (size_t column = 0; column < csv->row.count; column++) {
        char name[CHANNEL_NAME_SIZE];
        const char *heading = heading_of(csv, column);
        if (column == csv->time_column || (!*heading && csv->headings.count > 0))
            continue;
        if (*heading && strcasecmp(heading, "logic") != 0)
            snprintf(name, sizeof name, "%s", heading);
        else if (position < csv->names.count)
            snprintf(name, sizeof name, "%s", csv->names.text[position]);
        else
            snprintf(name, sizeof name, "D%zu", position);
        position++;

        char *packed = strcasestr(name, "[Hex]");
        if (packed)
            *packed = '\0';
        struct channel channel = {
            .name = name, .column = column, .msb = packed ? PACKED_BITS - 1 : 0};
        if (!channels_add(&csv->capture->channels, channel))
            return false;
    }
    return true;
}

/* ---- The samples ---- */

/* Returns a VCD digit, or 0 if the field is no level. */
static char level_of(const struct tap *tap, const char *field)
{
    double number;
    if (tap->channel->msb > 0) {
        char *end;
        unsigned long packed = strtoul(field, &end, 16);
        return *end || end == field ? '\0' : "01"[packed >> tap->bit & 1];
    }
    if (*field && !field[1] && strchr("01xXzZ", *field))
        return *field;
    if (field_number(field, &number) && (number == 0 || number == 1))
        return number == 0 ? '0' : '1';
    return '\0';
}

static const char *field_at(const struct csv *csv, size_t column)
{
    return column < csv->row.count ? csv->row.text[column] : "";
}

static bool set_levels(struct csv *csv)
{
    const struct channels *channels = &csv->capture->channels;
    for (const struct tap *tap = channels->taps; tap < channels->taps + channels->tap_count;
         tap++) {
        const char *field = field_at(csv, tap->channel->column);
        char level = level_of(tap, field);
        if (!level && !*field)
            return capture_fail(csv->capture, "this row has no value for %s", tap->channel->name);
        if (!level)
            return capture_fail(csv->capture,
                                "%s is '%.40s' here, not 0 or 1; export digital channels",
                                tap->channel->name, field);
        capture_set(csv->capture, tap->wire, level);
    }
    return true;
}

/* An empty row, one of sigrok's frame marks, or the headings again. */
static bool is_filler(const struct csv *csv)
{
    if (csv->row.count == 0)
        return true;
    const char *first = csv->row.text[0];
    return !isdigit((unsigned char)*first) && *first &&
           (is_comment(first) || strncmp(first, "FRAME-", 6) == 0 ||
            strcmp(first, heading_of(csv, 0)) == 0);
}

static bool take_row(struct csv *csv)
{
    struct capture *capture = csv->capture;
    struct levels before = capture->levels;
    const char *time = field_at(csv, csv->time_column);
    long double time_ns;
    if (is_filler(csv))
        return true;
    /* A decimal comma among commas would shift every level by a column. */
    if (csv->row.count > csv->headings.count && csv->headings.count > 0)
        return capture_fail(capture, "this row has %zu fields under %zu headings", csv->row.count,
                            csv->headings.count);
    if (!timeline_next(&csv->timeline, time, &time_ns))
        return capture_fail(capture, "'%.40s' is not a time", time);
    if (!set_levels(csv))
        return false;
    csv->levels_repeated |=
        before.high == capture->levels.high && before.low == capture->levels.low;
    return capture_moment(capture, time_ns);
}

static bool read_csv(struct csv *csv)
{
    struct capture *capture = csv->capture;
    if (!read_preamble(csv))
        return false;
    fields_split(&csv->headings, csv->heading_line, csv->delimiter);
    if (!find_time_column(csv) || !declare_channels(csv) || !start_timeline(csv) ||
        !capture_begin(capture))
        return false;

    while (take_row(csv) && capture_next_line(capture) && split_row(csv))
        continue;
    if (!capture->failed && csv->timeline.kind == TIME_BY_ROW && !csv->levels_repeated)
        message_at(capture->conversion->path, 0, SEVERITY_WARNING,
                   "the rows have no times and none repeats the last; if repeats were left out "
                   "(sigrok's dedup), the timing is lost");
    return !capture->failed;
}

bool csv_read(struct capture *capture)
{
    struct csv *csv = calloc(1, sizeof *csv);
    if (!csv)
        return capture_fail(capture, "out of memory");
    csv->capture = capture;
    bool done = read_csv(csv);
    free(csv);
    return done;
}
