/* Value change dumps, as in IEEE 1364: words between white space, whatever the lines are. */
#include <ctype.h>
#include <search.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "formats.h"
#include "quantity.h"

#define BLANKS " \t\f\v"
#define DIGITS "01xXzZuUwWlLhH-"

enum { MAX_CODES = 2000000, MAX_DEPTH = 256, MAX_WIDTH = 1 << 24 };

struct vcd {
    struct capture *capture;
    char *cursor;

    char scope[CHANNEL_NAME_SIZE]; /* "bench.lcd." */
    size_t scope_lengths[MAX_DEPTH], depth;
    double tick_fs;
    void *codes; /* a tsearch() tree of all that are declared, whether or not as channels */
    size_t code_count;

    bool in_moment; /* a time or a value has been read */
    struct decimal ticks;
    bool has_first;
    uint64_t first_ticks; /* taken off first: a double cannot tell large times apart */
};

/* The word lasts until the next is taken. NULL at the end. */
static char *next_word(struct vcd *vcd)
{
    while (!vcd->cursor || !*(vcd->cursor += strspn(vcd->cursor, BLANKS))) {
        vcd->cursor = NULL;
        if (!capture_next_line(vcd->capture))
            return NULL;
        vcd->cursor = vcd->capture->line.text;
    }
    char *word = vcd->cursor;
    vcd->cursor += strcspn(word, BLANKS);
    if (*vcd->cursor)
        *vcd->cursor++ = '\0';
    return word;
}

static bool is(const char *word, const char *keyword)
{
    return strcasecmp(word, keyword) == 0;
}

/* $dumpvars and its kin. */
static bool brackets_values(const char *word)
{
    return strncasecmp(word, "$dump", strlen("$dump")) == 0;
}

/* Joins the words before the next $end with spaces, as far as they fit. */
static void read_section(struct vcd *vcd, char text[CHANNEL_NAME_SIZE])
{
    size_t length = 0;
    *text = '\0';
    for (const char *word; (word = next_word(vcd)) && !is(word, "$end");)
        if (length < CHANNEL_NAME_SIZE)
            length += snprintf(text + length, CHANNEL_NAME_SIZE - length, "%s%s", length ? " " : "",
                               word);
}

/* Ends the first word of `text`, and returns the rest. */
static char *cut_word(char *text)
{
    char *space = strchrnul(text, ' ');
    if (*space)
        *space++ = '\0';
    return space;
}

/* ---- The declarations ---- */

static bool set_timescale(struct vcd *vcd, const char *text)
{
    static const char *const units[] = {"fs", "ps", "ns", "us", "ms", "s"};
    char *unit;
    double tick_fs = strtod(text, &unit);
    for (size_t i = 0; i < sizeof units / sizeof *units && tick_fs > 0; i++, tick_fs *= 1000) {
        if (is(unit + (*unit == ' '), units[i])) {
            vcd->tick_fs = tick_fs;
            return true;
        }
    }
    return capture_fail(vcd->capture, "'%.40s' is not a timescale such as 10 ns", text);
}

static bool enter_scope(struct vcd *vcd, char *text)
{
    const char *name = cut_word(text);
    size_t length = strlen(vcd->scope);
    if (vcd->depth == MAX_DEPTH || length + strlen(name) + 1 >= sizeof vcd->scope)
        return capture_fail(vcd->capture, "scopes may be at most %d deep and %d bytes long",
                            MAX_DEPTH, CHANNEL_NAME_SIZE);
    vcd->scope_lengths[vcd->depth++] = length;
    if (*name)
        snprintf(vcd->scope + length, sizeof vcd->scope - length, "%s.", name);
    return true;
}

/* "db [7:0]" becomes db with that range. "db [3]" is a wire of its own, db[3]. */
static void take_range(char *name, struct channel *channel)
{
    char *bracket = strrchr(name, '['), *end;
    if (!bracket || bracket == name)
        return;
    if (bracket[-1] == ' ') {
        memmove(bracket - 1, bracket, strlen(bracket) + 1);
        bracket--;
    }
    long msb = strtol(bracket + 1, &end, 10);
    if (*end != ':' || msb < -MAX_WIDTH || msb > MAX_WIDTH)
        return;
    long lsb = strtol(end + 1, NULL, 10);
    if (lsb == msb - channel->msb || lsb == msb + channel->msb) {
        channel->msb = msb;
        channel->lsb = lsb;
    }
    *bracket = '\0';
}

static int by_text(const void *a, const void *b)
{
    return strcmp(a, b);
}

static bool is_declared(const struct vcd *vcd, const char *code)
{
    return tfind(code, &vcd->codes, by_text);
}

/* TYPE WIDTH CODE NAME. sigrok and Saleae write names with spaces in them. */
static bool declare(struct vcd *vcd, char *type)
{
    char *width = cut_word(type), *code = cut_word(width), *name = cut_word(code);
    long bits = strtol(width, NULL, 10);
    if (!*code)
        return capture_fail(vcd->capture, "a $var needs a type, a width, a code and a name");
    if (++vcd->code_count > MAX_CODES)
        return capture_fail(vcd->capture, "a VCD file may have at most %d variables", MAX_CODES);
    if (!is_declared(vcd, code))
        must(tsearch(must(strdup(code)), &vcd->codes, by_text));
    if (is(type, "real") || is(type, "realtime") || is(type, "string") || !*name || bits < 1 ||
        bits > MAX_WIDTH)
        return true;

    char full_name[2 * CHANNEL_NAME_SIZE];
    struct channel channel = {.name = full_name, .code = code, .msb = bits - 1};
    take_range(name, &channel);
    snprintf(full_name, sizeof full_name, "%s%s", vcd->scope, name + (*name == '\\'));
    return capture_declare(vcd->capture, channel);
}

static bool take_declaration(struct vcd *vcd, const char *keyword, char *text)
{
    if (is(keyword, "$timescale"))
        return set_timescale(vcd, text);
    if (is(keyword, "$scope"))
        return enter_scope(vcd, text);
    if (is(keyword, "$var"))
        return declare(vcd, text);
    if (is(keyword, "$upscope") && vcd->depth > 0)
        vcd->scope[vcd->scope_lengths[--vcd->depth]] = '\0';
    return true;
}

/* Returns the word that ends them: $enddefinitions, or without it the first time or value. */
static const char *read_declarations(struct vcd *vcd)
{
    for (const char *word; (word = next_word(vcd));) {
        char keyword[32], text[CHANNEL_NAME_SIZE];
        if (*word != '$' && vcd->code_count == 0) {
            capture_fail(vcd->capture, "'%.40s' is no VCD declaration", word);
            return NULL;
        }
        if (*word != '$' || is(word, "$enddefinitions") || brackets_values(word))
            return word;
        snprintf(keyword, sizeof keyword, "%s", word);
        read_section(vcd, text);
        if (vcd->cursor && !take_declaration(vcd, keyword, text))
            return NULL;
    }
    capture_fail(vcd->capture, "the file is cut off before $enddefinitions, so it has no values");
    return NULL;
}

/* ---- The values ---- */

/* A value that is shorter than its vector is padded with 0, or with its own leading x or z. */
static char digit_at(const char *digits, size_t length, unsigned long bit)
{
    if (bit < length)
        return digits[length - 1 - bit];
    return digits[0] == '1' ? '0' : digits[0];
}

static bool is_for(const struct tap *tap, const char *code)
{
    return *tap->channel->code == *code && strcmp(tap->channel->code, code) == 0;
}

static bool is_unused(const struct vcd *vcd, const char *code)
{
    const struct channels *channels = &vcd->capture->hookup.channels;
    for (unsigned probe = 0; probe < channels->tap_count; probe++)
        if (channels->wiring.probes >> probe & 1 && is_for(&channels->taps[probe], code))
            return false;
    return is_declared(vcd, code);
}

/* Passes over a value, which may have spaces in it, and returns its code: "" if it has none. */
static const char *skip_to_code(struct vcd *vcd)
{
    const char *word = next_word(vcd);
    while (word && !is_declared(vcd, word) && vcd->cursor[strspn(vcd->cursor, BLANKS)])
        word = next_word(vcd);
    return word ? word : "";
}

/* What a simulator writes for a signal that is not used is its own affair. */
static bool take_odd_value(struct vcd *vcd, const char *word)
{
    char value[41];
    snprintf(value, sizeof value, "%s", word);
    bool line_goes_on = vcd->cursor[strspn(vcd->cursor, BLANKS)];
    for (size_t start = 0; start < sizeof value && word[start]; start++)
        if (is_unused(vcd, word + start) && (start == 1 || !line_goes_on))
            return true;
    return (line_goes_on && is_unused(vcd, skip_to_code(vcd))) ||
           capture_fail(vcd->capture, "'%s' is not a VCD time or a binary value", value);
}

static bool take_scalar(struct vcd *vcd, const char *word)
{
    const struct channels *channels = &vcd->capture->hookup.channels;
    if (!word[1] || !strchr(DIGITS, *word))
        return take_odd_value(vcd, word);
    for (unsigned probe = 0; probe < channels->tap_count; probe++)
        if (is_for(&channels->taps[probe], word + 1))
            capture_set(vcd->capture, probe, digit_at(word, 1, channels->taps[probe].bit));
    return true;
}

static bool take_vector(struct vcd *vcd, const char *word)
{
    const struct channels *channels = &vcd->capture->hookup.channels;
    const char *digits = word + 1;
    size_t length = strlen(digits);
    if (length == 0 || digits[strspn(digits, DIGITS)])
        return take_odd_value(vcd, word);

    /* The code may be on the next line, which takes this one's place. */
    char picked[MAX_PROBES];
    unsigned count = channels->tap_count;
    for (unsigned probe = 0; probe < count; probe++)
        picked[probe] = digit_at(digits, length, channels->taps[probe].bit);
    const char *code = next_word(vcd);
    for (unsigned probe = 0; code && probe < count; probe++)
        if (is_for(&channels->taps[probe], code))
            capture_set(vcd->capture, probe, picked[probe]);
    return true;
}

static bool end_moment(struct vcd *vcd)
{
    if (!vcd->in_moment)
        return true;
    if (!vcd->has_first)
        vcd->first_ticks = vcd->ticks.whole;
    vcd->has_first = true;
    double ticks = (double)(vcd->ticks.whole - vcd->first_ticks) + vcd->ticks.fraction;
    return capture_moment(vcd->capture, ticks * vcd->tick_fs / 1e6);
}

static bool take_time(struct vcd *vcd, const char *digits)
{
    struct decimal ticks, before = vcd->ticks;
    if (!isdigit((unsigned char)*digits) || strpbrk(digits, "bBhHxX") ||
        parse_decimal(digits, &ticks))
        return capture_fail(vcd->capture, "'#%.40s' is not a time", digits);
    bool is_same_tick = ticks.whole == before.whole;
    if (is_same_tick ? ticks.fraction < before.fraction : ticks.whole < before.whole)
        return capture_fail(vcd->capture, "the time runs backwards here");
    if ((!is_same_tick || ticks.fraction > before.fraction) && !end_moment(vcd))
        return false;
    vcd->ticks = ticks;
    return true;
}

static bool take_word(struct vcd *vcd, const char *word)
{
    char ignored[CHANNEL_NAME_SIZE];
    switch (*word) {
    case '#':
        return take_time(vcd, word + 1);
    case 'b':
    case 'B':
        return take_vector(vcd, word);
    case 'r': /* a real number or a string, and then its code */
    case 'R':
    case 's':
    case 'S':
        skip_to_code(vcd);
        return true;
    case '$':
        if (!brackets_values(word) && !is(word, "$end") && !is(word, "$enddefinitions"))
            read_section(vcd, ignored);
        return true;
    default:
        return take_scalar(vcd, word);
    }
}

static void read_values(struct vcd *vcd, const char *word)
{
    if (vcd->tick_fs == 0) {
        message_at(vcd->capture->conversion->path, 0, SEVERITY_WARNING,
                   "there is no $timescale; taking it to be 1 ns");
        vcd->tick_fs = 1e6;
    }
    for (; word; word = next_word(vcd)) {
        bool is_keyword = *word == '$';
        if (!take_word(vcd, word))
            break;
        vcd->in_moment |= !is_keyword;
    }
    if (!vcd->capture->failed)
        end_moment(vcd);
}

void vcd_read(struct capture *capture)
{
    struct vcd vcd = {.capture = capture, .cursor = capture->line.text};
    const char *word = read_declarations(&vcd);
    if (word && capture_begin(capture, &capture->conversion->names))
        read_values(&vcd, word);
    tdestroy(vcd.codes, free);
}
