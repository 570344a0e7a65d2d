#include "channels.h"

#include <ctype.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "array.h"
#include "message.h"
#include "spelling.h"

enum { MAX_CHANNELS = 1000000, LIST_SIZE = 4096 };

#define REFUSE(channels, ...) (message_at((channels)->path, 0, SEVERITY_ERROR, __VA_ARGS__), false)

bool channels_add(struct channels *channels, struct channel channel)
{
    if (channels->count == MAX_CHANNELS)
        return REFUSE(channels, "a capture may have at most %d channels", MAX_CHANNELS);
    if (channels->count == channels->capacity) {
        channels->capacity = 2 * channels->capacity + 16;
        channels->all = must(reallocarray(channels->all, channels->capacity, sizeof channel));
    }
    channel.name = must(strdup(channel.name));
    channel.code = must(strdup(channel.code ? channel.code : ""));
    channels->all[channels->count++] = channel;
    return true;
}

void channels_free(struct channels *channels)
{
    for (size_t i = 0; i < channels->count; i++) {
        free(channels->all[i].name);
        free(channels->all[i].code);
    }
    free(channels->all);
}

unsigned long channel_width(const struct channel *channel)
{
    return (unsigned long)labs(channel->msb - channel->lsb) + 1;
}

bool is_bus_width(unsigned long lines)
{
    return lines == 8 || lines == 9 || lines == 16 || lines == 18;
}

/* ---- Finding a channel by name ---- */

/* Vivado parts its scopes with slashes, but D/C and R/W are names. */
static bool ends_scope(const char *name, const char *at)
{
    return *at == '.' || (*at == '/' && at > name + 1 && isalnum((unsigned char)at[-2]));
}

const char *channel_own_name(const struct channel *channel)
{
    const char *own = channel->name + strlen(channel->name);
    while (own > channel->name && !ends_scope(channel->name, own - 1))
        own--;
    return own;
}

enum { NO_MATCH = INT32_MAX };

/* Lower is better: a name in its own letter case, and then the one with fewest scopes left off. */
static int distance(const struct channel *channel, const char *name)
{
    size_t length = strlen(channel->name), wanted = strlen(name);
    if (wanted > length)
        return NO_MATCH;
    const char *tail = channel->name + length - wanted;
    if ((tail > channel->name && !ends_scope(channel->name, tail - 1)) ||
        strcasecmp(tail, name) != 0)
        return NO_MATCH;

    int scopes = 0;
    for (const char *at = channel->name; at < tail; at++)
        scopes += ends_scope(channel->name, at);
    return scopes + (strcmp(tail, name) == 0 ? 0 : CHANNEL_NAME_SIZE);
}

bool same_signal(const struct channel *a, const struct channel *b)
{
    return a->column == b->column && a->shift == b->shift && strcmp(a->code, b->code) == 0;
}

const struct channel *channels_find(const struct channels *channels, const char *name)
{
    const struct channel *best = NULL;
    int least = NO_MATCH;
    for (size_t i = 0; i < channels->count; i++) {
        int apart = distance(&channels->all[i], name);
        if (apart < least) {
            least = apart;
            best = &channels->all[i];
        }
    }
    return best;
}

/* Lists the channels that match `name`, or all of them for NULL. */
static const char *list(const struct channels *channels, const char *name, char text[LIST_SIZE])
{
    size_t length = 0, left_off = 0;
    *text = '\0';
    for (size_t i = 0; i < channels->count; i++) {
        const struct channel *channel = &channels->all[i];
        if (name && distance(channel, name) == NO_MATCH)
            continue;
        if (length > LIST_SIZE - 400) {
            left_off++;
            continue;
        }
        length += snprintf(text + length, LIST_SIZE - length, "%s%.256s", length ? ", " : "",
                           channel->name);
        if (channel_width(channel) > 1)
            length += snprintf(text + length, LIST_SIZE - length, "[%ld:%ld]", channel->msb,
                               channel->lsb);
    }
    if (left_off)
        snprintf(text + length, LIST_SIZE - length, ", and %zu more", left_off);
    return length ? text : "none";
}

void channels_list(const struct channels *channels)
{
    char text[LIST_SIZE];
    message_at(channels->path, 0, SEVERITY_NOTE, "the channels are: %s",
               list(channels, NULL, text));
}

static bool refuse_unknown(const struct channels *channels, enum wire wire, const char *name)
{
    struct spelling spelling = {.typed = name};
    for (size_t i = 0; i < channels->count; i++)
        spelling_offer(&spelling, channel_own_name(&channels->all[i]));
    message_at(channels->path, 0, SEVERITY_ERROR, "--%s: there is no channel '%s'%s",
               wire_flag(wire), name, spelling_hint(&spelling, ""));
    channels_list(channels);
    return false;
}

/* A test bench's signal has namesakes in the modules that it is wired to; the outermost is taken.
 */
static bool check_namesakes(const struct channels *channels, enum wire wire, const char *name,
                            const struct channel *chosen)
{
    char text[LIST_SIZE];
    bool passed_over = false;
    for (size_t i = 0; i < channels->count; i++) {
        int apart = distance(&channels->all[i], name);
        if (apart == NO_MATCH || same_signal(&channels->all[i], chosen))
            continue;
        if (apart == distance(chosen, name))
            return REFUSE(channels, "--%s: '%s' could be any of: %s", wire_flag(wire), name,
                          list(channels, name, text));
        passed_over = true;
    }
    if (passed_over && strcmp(name, chosen->name) != 0)
        message_at(channels->path, 0, SEVERITY_NOTE, "--%s: taking %s, out of: %s", wire_flag(wire),
                   chosen->name, list(channels, name, text));
    return true;
}

/* ---- From names to taps ---- */

static unsigned find_probe(const struct channels *channels, const struct tap *tap)
{
    unsigned probe = 0;
    while (probe < channels->tap_count &&
           !(channels->taps[probe].bit == tap->bit &&
             same_signal(channels->taps[probe].channel, tap->channel)))
        probe++;
    return probe;
}

void channels_tap_spare(struct channels *channels, const struct channel *channel, unsigned long bit)
{
    struct tap tap = {channel, bit, channel_width(channel) > 1};
    if (channels->tap_count < MAX_PROBES && find_probe(channels, &tap) == channels->tap_count)
        channels->taps[channels->tap_count++] = tap;
}

static bool add_tap(struct channels *channels, enum wire wire, struct tap tap)
{
    struct wiring *wiring = &channels->wiring;
    unsigned probe = find_probe(channels, &tap);
    if (wire == WIRE_DATA && wiring->data_lines == MAX_DATA_LINES)
        return REFUSE(channels, "--data has more than %d lines", MAX_DATA_LINES);
    for (enum wire other = 0; other < WIRE_COUNT; other++)
        if (wiring_has(wiring, other) && wiring->probe[other] == probe)
            return REFUSE(channels, "%s cannot be both --%s and --%s", tap.channel->name,
                          wire_flag(other), wire_flag(wire));
    channels->taps[channels->tap_count++] = tap;
    wiring_connect(wiring, wire, probe);
    return true;
}

const char *tap_name(const struct tap *tap, char name[CHANNEL_NAME_SIZE])
{
    const struct channel *channel = tap->channel;
    long bit = (long)tap->bit;
    if (tap->indexed)
        snprintf(name, CHANNEL_NAME_SIZE, "%s[%ld]", channel->name,
                 channel->msb >= channel->lsb ? channel->lsb + bit : channel->lsb - bit);
    else
        snprintf(name, CHANNEL_NAME_SIZE, "%s", channel->name);
    return name;
}

static bool tap_whole(struct channels *channels, enum wire wire, const struct channel *channel)
{
    if (wire != WIRE_DATA && channel_width(channel) > 1)
        return REFUSE(channels, "--%s: %s has %lu bits; name one, such as '%s[%ld]'",
                      wire_flag(wire), channel->name, channel_width(channel), channel->name,
                      channel->lsb);
    for (unsigned long bit = 0; bit < channel_width(channel); bit++)
        if (!add_tap(channels, wire, (struct tap){channel, bit, channel_width(channel) > 1}))
            return false;
    return true;
}

bool find_last_number(const char *name, const char *end, struct numbered *found)
{
    end = end ? end : name + strlen(name);
    while (end > name && !isdigit((unsigned char)end[-1]))
        end--;
    const char *start = end;
    while (start > name && isdigit((unsigned char)start[-1]))
        start--;
    *found = (struct numbered){(int)(start - name), strtol(start, NULL, 10), end};
    return start < end;
}

static bool tap_bit(struct channels *channels, enum wire wire, const struct channel *channel,
                    long index)
{
    unsigned long bit = channel->msb >= channel->lsb ? (unsigned long)index - channel->lsb
                                                     : channel->lsb - (unsigned long)index;
    if (bit >= (channel->unsized ? MAX_PROBES : channel_width(channel)))
        return REFUSE(channels, "--%s: %s has only the bits [%ld:%ld]", wire_flag(wire),
                      channel->name, channel->unsized ? MAX_PROBES - 1 : channel->msb,
                      channel->lsb);
    return add_tap(channels, wire, (struct tap){channel, bit, true});
}

static bool tap_named(struct channels *channels, enum wire wire, const char *name)
{
    const struct channel *channel = channels_find(channels, name);
    if (channel)
        return check_namesakes(channels, wire, name, channel) && tap_whole(channels, wire, channel);

    struct numbered index;
    char vector[CHANNEL_NAME_SIZE];
    if (!find_last_number(name, NULL, &index))
        return refuse_unknown(channels, wire, name);
    /* Where one column holds all the channels, D3 and 'DIO 3' can only be a bit of it. */
    if (channels->all && channels->count == 1 && channels->all->packed && !*index.suffix)
        return tap_bit(channels, wire, channels->all, index.number);
    if (index.prefix_length < 2 || name[index.prefix_length - 1] != '[' ||
        strcmp(index.suffix, "]") != 0)
        return refuse_unknown(channels, wire, name);
    snprintf(vector, sizeof vector, "%.*s", index.prefix_length - 1, name);
    if (!(channel = channels_find(channels, vector)))
        return refuse_unknown(channels, wire, name);
    return check_namesakes(channels, wire, vector, channel) &&
           tap_bit(channels, wire, channel, index.number);
}

/* Some simulators dump a vector as a signal for each bit. */
static bool tap_split_vector(struct channels *channels, const char *vector)
{
    unsigned lines_before = channels->wiring.data_lines;
    for (int index = 0; index < MAX_PROBES; index++) {
        char name[CHANNEL_NAME_SIZE + 16];
        snprintf(name, sizeof name, "%s[%d]", vector, index);
        if (channels_find(channels, name) && !tap_named(channels, WIRE_DATA, name))
            return false;
    }
    return channels->wiring.data_lines > lines_before || tap_named(channels, WIRE_DATA, vector);
}

/* One name, or a range in either direction: D0..D7, D7-D0, db[7:0]. The lower number is the lower
 * line. */
static bool tap_data_item(struct channels *channels, const char *item)
{
    const char *middle = strstr(item, "..");
    middle = middle ? middle : strrchr(item, ':');
    middle = middle ? middle : strrchr(item, '-');
    struct numbered first, last;
    if (channels_find(channels, item))
        return tap_named(channels, WIRE_DATA, item);
    if (!middle || !find_last_number(item, middle, &first) ||
        !find_last_number(middle, NULL, &last))
        return tap_split_vector(channels, item);

    long lowest = first.number < last.number ? first.number : last.number;
    for (long step = 0; step <= labs(first.number - last.number); step++) {
        char name[CHANNEL_NAME_SIZE];
        snprintf(name, sizeof name, "%.*s%ld%s", first.prefix_length, item, lowest + step,
                 last.suffix);
        if (!tap_named(channels, WIRE_DATA, name))
            return false;
    }
    return true;
}

/* People write a bus from its top line down, but a list goes from the lowest up. */
static bool counts_down(const char *items)
{
    long previous = LONG_MAX;
    unsigned count = 0;
    for (size_t length; *(items += strspn(items, ", ")); items += length, count++) {
        struct numbered item;
        length = strcspn(items, ",");
        if (!find_last_number(items, items + length, &item) || item.number >= previous)
            return false;
        previous = item.number;
    }
    return count > 1;
}

static bool tap_data(struct channels *channels, const char *items)
{
    if (counts_down(items))
        message_at(channels->path, 0, SEVERITY_WARNING,
                   "--data lists the lowest line first, so this list, which counts down, reverses "
                   "the bits; if that is not meant, write a range such as D0..D7");
    for (size_t length; *(items += strspn(items, ", ")); items += length) {
        char item[CHANNEL_NAME_SIZE];
        length = strcspn(items, ",");
        snprintf(item, sizeof item, "%.*s", (int)length, items);
        if (!tap_data_item(channels, item))
            return false;
    }
    return is_bus_width(channels->wiring.data_lines) ||
           REFUSE(channels, "--data needs 8, 9, 16 or 18 lines, not %u",
                  channels->wiring.data_lines);
}

bool channels_tap(struct channels *channels, const struct wire_names *names)
{
    for (enum wire wire = 0; wire < WIRE_DATA; wire++)
        if (names->of[wire] && !tap_named(channels, wire, names->of[wire]))
            return false;
    return !names->of[WIRE_DATA] || tap_data(channels, names->of[WIRE_DATA]);
}
