/* The CSV that analysers and oscilloscopes export, as written or as a spreadsheet saves it.
 *
 *     Time [s],CS,SCK    Time[s], Data[Hex]    ; Channels (2/8): CS, SCK    X,D7-D0,Increment
 *     0.000000000,1,0    0.000000000, 1        ; Samplerate: 24 MHz         Sequence,,2.5e-7
 *                                              logic,logic                  0,0x09
 *                                              1,0
 */
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "csv_table.h"
#include "formats.h"

enum { PACKED_BITS = 16 };

struct columns {
    struct csv *csv;
    size_t time;
    uint8_t radixes[MAX_COLUMNS];
    uint32_t never_read; /* a bit for each probe whose column has had no level yet */
    bool levels_repeated;
};

/* ---- Time ---- */

/* A unit under it says more than the heading does, which may be just "X". */
static const char *time_heading(const struct csv *csv, size_t column, char text[CHANNEL_NAME_SIZE])
{
    const char *unit = field_at(&csv->units.fields, column);
    if (column == csv_column(&csv->units.fields, "|sequence|counter|"))
        return "Sample";
    snprintf(text, CHANNEL_NAME_SIZE, "[%s]", unit + strspn(unit, "[("));
    return is_time_heading(text) ? text : field_at(&csv->headings.fields, column);
}

static bool find_time_column(struct columns *columns)
{
    const struct csv *csv = columns->csv;
    columns->time = NO_COLUMN;
    for (size_t column = csv->row.count; column-- > 0;) {
        char text[CHANNEL_NAME_SIZE];
        const char *heading = field_at(&csv->headings.fields, column);
        if (*heading && strcmp(heading, field_at(&csv->headings.fields, columns->time)) == 0)
            return capture_fail(csv->capture, "each channel has a time column of its own; export "
                                              "one time column for all channels");
        if (is_time_heading(time_heading(csv, column, text)))
            columns->time = column;
    }
    return true;
}

/* Rigol puts the period under a heading of its own. */
static double header_rate_hz(const struct csv *csv)
{
    double seconds;
    size_t column = csv_column(&csv->headings.fields, "|increment|");
    bool has_period = field_number(field_at(&csv->units.fields, column), &seconds) && seconds > 0;
    return has_period ? 1 / seconds : csv->stated_rate_hz;
}

static bool start_timeline(struct columns *columns)
{
    struct csv *csv = columns->csv;
    const struct capture *capture = csv->capture;
    char text[CHANNEL_NAME_SIZE];
    const char *heading =
        columns->time == NO_COLUMN ? NULL : time_heading(csv, columns->time, text);
    const char *first = field_at(&csv->row, columns->time);
    double rate_hz = capture->conversion->sample_rate_hz;
    if (rate_hz == 0)
        rate_hz = csv->sigrok_rate_hz > 0 ? csv->sigrok_rate_hz : capture->meta_rate_hz;
    if (rate_hz == 0 && (!heading || counts_samples(heading)))
        rate_hz = header_rate_hz(csv);

    /* Converting a file, sigrok 0.5 learns the rate too late, and writes 0 for every time. */
    if (capture->meta_rate_hz > 0 && csv->sigrok_rate_hz == 0 && strcmp(first, "0") == 0)
        heading = NULL;
    return timeline_start(&csv->timeline, heading, first, rate_hz) ||
           capture_fail(csv->capture, "the capture does not say how fast it was sampled; give "
                                      "--sample-rate, or head a time column like 'Time [s]'");
}

/* ---- Channels ---- */

/* "D15-D8" is those eight channels. */
static bool is_run(const char *name, struct numbered *top, struct numbered *bottom)
{
    const char *dash = strchr(name, '-');
    return dash && find_last_number(name, dash, top) && top->suffix == dash &&
           find_last_number(dash + 1, NULL, bottom) && !*bottom->suffix &&
           top->prefix_length == bottom->prefix_length && top->prefix_length > 0 &&
           strncmp(name, dash + 1, (size_t)top->prefix_length) == 0 &&
           labs(top->number - bottom->number) < MAX_PROBES;
}

static bool declare_run(struct capture *capture, struct channel channel, struct numbered top,
                        struct numbered bottom)
{
    char name[CHANNEL_NAME_SIZE];
    const char *prefix = channel.name;
    long lowest = top.number < bottom.number ? top.number : bottom.number;
    channel.name = name;
    channel.packed = true;
    for (; channel.shift <= (unsigned)labs(top.number - bottom.number); channel.shift++) {
        snprintf(name, sizeof name, "%.*s%ld", top.prefix_length, prefix,
                 lowest + (long)channel.shift);
        if (!capture_declare(capture, channel))
            return false;
    }
    return true;
}

/* Of "db[7:0]". */
static bool take_range(char *bracket, struct channel *channel)
{
    struct numbered msb, lsb;
    const char *colon = strchr(bracket, ':');
    if (!colon || !find_last_number(bracket, colon, &msb) || !find_last_number(colon, NULL, &lsb) ||
        labs(msb.number - lsb.number) >= 64 || lsb.number > INT16_MAX)
        return false;
    channel->msb = msb.number;
    channel->lsb = lsb.number;
    return true;
}

/* Read as decimal, 00011001 would give wrong levels without an error. The reverse cannot last. */
static unsigned unmarked_radix(const char *first)
{
    size_t length = strlen(first);
    bool is_binary = !first[strspn(first, "01 _")] && length >= (*first == '0' ? 4 : 6);
    return is_binary ? 2 : 10;
}

/* A column is a number if its heading has a radix or a range, or if it is the only one. */
static bool declare_column(struct columns *columns, size_t column, char *name)
{
    struct csv *csv = columns->csv;
    struct channel channel = {.name = name, .column = column};
    char *bracket = strpbrk(name, "[(");
    unsigned named_radix = bracket ? csv_radix(bracket) : 0;
    unsigned radix = named_radix ? named_radix : csv_radix(field_at(&csv->units.fields, column));
    columns->radixes[column] =
        (uint8_t)(radix ? radix : unmarked_radix(field_at(&csv->row, column)));

    struct numbered top, bottom;
    if (is_run(name, &top, &bottom))
        return declare_run(csv->capture, channel, top, bottom);
    bool has_range = bracket && take_range(bracket, &channel);
    if (bracket && (named_radix || has_range))
        bracket[bracket > name && bracket[-1] == ' ' ? -1 : 0] = '\0';
    if (!has_range && (named_radix || csv->row.count - (columns->time != NO_COLUMN) == 1))
        channel.msb = PACKED_BITS - 1;
    channel.packed = channel_width(&channel) > 1;
    channel.unsized = !has_range;
    return capture_declare(csv->capture, channel);
}

/* sigrok heads its columns "logic" or not at all, and names them in a comment. */
static bool declare_channels(struct columns *columns)
{
    const struct csv *csv = columns->csv;
    size_t position = 0;
    for (size_t column = 0; column < csv->row.count; column++) {
        char name[CHANNEL_NAME_SIZE];
        const char *heading = field_at(&csv->headings.fields, column);
        if (column == columns->time || (!*heading && csv->headings.fields.count > 0))
            continue;
        if (*heading && strcasecmp(heading, "logic") != 0)
            snprintf(name, sizeof name, "%s", heading);
        else if (position < csv->names.fields.count)
            snprintf(name, sizeof name, "%s", csv->names.fields.text[position]);
        else
            snprintf(name, sizeof name, "D%zu", position);
        position++;
        if (!declare_column(columns, column, name))
            return false;
    }
    return true;
}

/* ---- The samples ---- */

static bool is_packed(const struct tap *tap)
{
    return tap->indexed || tap->channel->packed;
}

/* Returns a VCD digit, or 0 if the field is no level. */
static char level_of(const struct tap *tap, const char *field, unsigned radix)
{
    uint64_t number;
    if (*field && !field[1] && strchr(is_packed(tap) ? "xXzZ" : "01xXzZ", *field))
        return *field;
    if (!field_integer(field, radix, &number) || (number > 1 && !is_packed(tap)))
        return '\0';
    return "01"[number >> (tap->channel->shift + tap->bit) & 1];
}

static bool refuse_level(struct capture *capture, const struct tap *tap, const char *field)
{
    const char *name = tap->channel->name;
    if (!*field)
        return capture_fail(capture, "this row has no value for %s", name);
    if (is_packed(tap))
        return capture_fail(capture,
                            "%s is '%.40s' here, which is no whole number in its radix; a heading "
                            "such as 'Data[Hex]' sets that",
                            name, field);
    return capture_fail(capture,
                        "%s is '%.40s' here, not 0 or 1; export digital channels, or name a bit "
                        "such as '%s[0]'",
                        name, field, name);
}

/* A spare probe may be on a column of text, or of volts that happen to start at 0. */
static bool set_levels(struct columns *columns)
{
    struct capture *capture = columns->csv->capture;
    const struct channels *channels = &capture->hookup.channels;
    for (unsigned probe = 0; probe < channels->tap_count; probe++) {
        const struct tap *tap = &channels->taps[probe];
        const char *field = field_at(&columns->csv->row, tap->channel->column);
        char level = level_of(tap, field, columns->radixes[tap->channel->column]);
        double volts;
        if (level)
            columns->never_read &= ~(1U << probe);
        else if (channels->wiring.probes >> probe & 1 ||
                 !((columns->never_read | channels->long_shots) >> probe & 1 ||
                   (!is_packed(tap) && field_number(field, &volts))))
            return refuse_level(capture, tap, field);
        capture_set(capture, probe, level);
    }
    return true;
}

static bool take_row(struct columns *columns)
{
    struct csv *csv = columns->csv;
    struct capture *capture = csv->capture;
    struct levels before = capture->levels;
    const char *time = field_at(&csv->row, columns->time);
    size_t headings = csv->headings.fields.count;
    double time_ns;
    /* A decimal comma among commas would shift every level by a column. */
    if (csv->row.count > headings && headings > 0)
        return capture_fail(capture, "this row has %zu fields under %zu headings", csv->row.count,
                            headings);
    if (!timeline_next(&csv->timeline, time, &time_ns))
        return capture_fail(capture, "'%.40s' is not a time", time);
    if (!set_levels(columns))
        return false;
    columns->levels_repeated |= same_levels(before, capture->levels);
    return capture_moment(capture, time_ns);
}

static void read_samples(struct csv *csv)
{
    struct capture *capture = csv->capture;
    struct columns columns = {.csv = csv, .never_read = UINT32_MAX};
    if (!find_time_column(&columns) || !declare_channels(&columns) || !start_timeline(&columns) ||
        !capture_begin(capture, &capture->conversion->names))
        return;

    while (take_row(&columns) && csv_next_row(csv))
        continue;
    if (!capture->failed && csv->timeline.kind == TIME_BY_ROW && !columns.levels_repeated)
        message_at(capture->conversion->path, 0, SEVERITY_WARNING,
                   "the rows have no times and none repeats the last; if repeats were left out "
                   "(sigrok's dedup), the timing is lost");
}

void csv_read(struct capture *capture)
{
    struct csv *csv = must(calloc(1, sizeof *csv));
    csv->capture = capture;
    if (csv_read_header(csv))
        (csv->is_decoded ? csv_read_table : read_samples)(csv);
    free(csv);
}
