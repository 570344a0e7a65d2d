#include "channels.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "message.h"
#include "spelling.h"

enum { MAX_CHANNELS = 1000000, LIST_SIZE = 4096 };

#define REFUSE(channels, ...) (message_at((channels)->path, 0, SEVERITY_ERROR, __VA_ARGS__), false)

bool channels_add(struct channels *channels, struct channel channel)
{
    if (channels->count == MAX_CHANNELS)
        return REFUSE(channels, "a capture may have at most %d channels", MAX_CHANNELS);
    if (channels->count == channels->capacity) {
        size_t capacity = 2 * channels->capacity + 16;
        struct channel *all = realloc(channels->all, capacity * sizeof *all);
        if (!all)
            return REFUSE(channels, "out of memory");
        channels->all = all;
        channels->capacity = capacity;
    }
    channel.name = strdup(channel.name);
    channel.code = strdup(channel.code ? channel.code : "");
    channels->all[channels->count++] = channel;
    return (channel.name && channel.code) || REFUSE(channels, "out of memory");
}

void channels_free(struct channels *channels)
{
    for (size_t i = 0; i < channels->count; i++) {
        free(channels->all[i].name);
        free(channels->all[i].code);
    }
    free(channels->all);
}

static unsigned long width_of(const struct channel *channel)
{
    return (unsigned long)labs(channel->msb - channel->lsb) + 1;
}

/* ---- Finding a channel by name ---- */

enum { NO_MATCH = INT32_MAX };

/* Lower is better: a name in its own letter case, and then the one with fewest scopes left off. */
static int distance(const struct channel *channel, const char *name)
{
    size_t length = strlen(channel->name), wanted = strlen(name);
    if (wanted > length)
        return NO_MATCH;
    const char *tail = channel->name + length - wanted;
    if ((tail > channel->name && tail[-1] != '.') || strcasecmp(tail, name) != 0)
        return NO_MATCH;

    int scopes = 0;
    for (const char *at = channel->name; at < tail; at++)
        scopes += *at == '.';
    return scopes + (strcmp(tail, name) == 0 ? 0 : CHANNEL_NAME_SIZE);
}

static bool same_signal(const struct channel *a, const struct channel *b)
{
    return a->column == b->column && strcmp(a->code, b->code) == 0;
}

static const struct channel *nearest(const struct channels *channels, const char *name)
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
        if (width_of(channel) > 1)
            length += snprintf(text + length, LIST_SIZE - length, "[%ld:%ld]", channel->msb,
                               channel->lsb);
    }
    if (left_off)
        snprintf(text + length, LIST_SIZE - length, ", and %zu more", left_off);
    return length ? text : "none";
}

static bool refuse_unknown(const struct channels *channels, enum wire wire, const char *name)
{
    char text[LIST_SIZE];
    struct spelling spelling = {.typed = name};
    for (size_t i = 0; i < channels->count; i++) {
        const char *dot = strrchr(channels->all[i].name, '.');
        spelling_offer(&spelling, dot ? dot + 1 : channels->all[i].name);
    }
    message_at(channels->path, 0, SEVERITY_ERROR, "--%s: there is no channel '%s'%s",
               wire_flag(wire), name, spelling_hint(&spelling, ""));
    message_at(channels->path, 0, SEVERITY_NOTE, "the channels are: %s",
               list(channels, NULL, text));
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

static bool add_tap(struct channels *channels, enum wire wire, const struct channel *channel,
                    unsigned long bit)
{
    if (wire == WIRE_DATA && channels->data_lines == MAX_DATA_LINES)
        return REFUSE(channels, "--data has more than %d lines", MAX_DATA_LINES);
    for (const struct tap *tap = channels->taps; tap < channels->taps + channels->tap_count; tap++)
        if (tap->bit == bit && same_signal(tap->channel, channel))
            return REFUSE(channels, "%s cannot be both --%s and --%s", channel->name,
                          wire_flag(tap->wire), wire_flag(wire));
    if (wire == WIRE_DATA)
        wire += channels->data_lines++;
    channels->taps[channels->tap_count++] = (struct tap){wire, channel, bit};
    return true;
}

static bool tap_whole(struct channels *channels, enum wire wire, const struct channel *channel)
{
    if (wire != WIRE_DATA && width_of(channel) > 1)
        return REFUSE(channels, "--%s: %s has %lu bits; name one, such as '%s[%ld]'",
                      wire_flag(wire), channel->name, width_of(channel), channel->name,
                      channel->lsb);
    for (unsigned long bit = 0; bit < width_of(channel); bit++)
        if (!add_tap(channels, wire, channel, bit))
            return false;
    return true;
}

/* A name with a number in it: "db[" 3 "]". */
struct numbered {
    int prefix_length;
    long number;
    const char *suffix;
};

static bool find_last_number(const char *name, const char *end, struct numbered *found)
{
    while (end > name && !isdigit((unsigned char)end[-1]))
        end--;
    const char *start = end;
    while (start > name && isdigit((unsigned char)start[-1]))
        start--;
    *found = (struct numbered){(int)(start - name), strtol(start, NULL, 10), end};
    return start < end;
}

static bool tap_name(struct channels *channels, enum wire wire, const char *name)
{
    const struct channel *channel = nearest(channels, name);
    if (channel)
        return check_namesakes(channels, wire, name, channel) && tap_whole(channels, wire, channel);

    struct numbered index;
    char vector[CHANNEL_NAME_SIZE];
    if (!find_last_number(name, name + strlen(name), &index) || index.prefix_length < 2 ||
        name[index.prefix_length - 1] != '[' || strcmp(index.suffix, "]") != 0)
        return refuse_unknown(channels, wire, name);
    snprintf(vector, sizeof vector, "%.*s", index.prefix_length - 1, name);
    if (!(channel = nearest(channels, vector)))
        return refuse_unknown(channels, wire, name);

    bool descending = channel->msb >= channel->lsb;
    unsigned long bit = descending ? (unsigned long)index.number - channel->lsb
                                   : channel->lsb - (unsigned long)index.number;
    if (bit >= width_of(channel))
        return REFUSE(channels, "--%s: %s has only the bits [%ld:%ld]", wire_flag(wire),
                      channel->name, channel->msb, channel->lsb);
    return check_namesakes(channels, wire, vector, channel) &&
           add_tap(channels, wire, channel, bit);
}

/* One name, or a range in either direction: D0..D7, db[7:0]. The lower number is the lower line. */
static bool tap_data_item(struct channels *channels, const char *item)
{
    const char *dots = strstr(item, ".."), *colon = strrchr(item, ':');
    const char *middle = dots ? dots : colon;
    struct numbered first, last;
    if (!middle || nearest(channels, item) || !find_last_number(item, middle, &first) ||
        !find_last_number(middle, middle + strlen(middle), &last))
        return tap_name(channels, WIRE_DATA, item);

    long lowest = first.number < last.number ? first.number : last.number;
    for (long step = 0; step <= labs(first.number - last.number); step++) {
        char name[CHANNEL_NAME_SIZE];
        snprintf(name, sizeof name, "%.*s%ld%s", first.prefix_length, item, lowest + step,
                 last.suffix);
        if (!tap_name(channels, WIRE_DATA, name))
            return false;
    }
    return true;
}

static bool tap_data(struct channels *channels, const char *items)
{
    for (size_t length; *(items += strspn(items, ", ")); items += length) {
        char item[CHANNEL_NAME_SIZE];
        length = strcspn(items, ",");
        snprintf(item, sizeof item, "%.*s", (int)length, items);
        if (!tap_data_item(channels, item))
            return false;
    }
    unsigned lines = channels->data_lines;
    return lines == 8 || lines == 9 || lines == 16 || lines == 18 ||
           REFUSE(channels, "--data needs 8, 9, 16 or 18 lines, not %u", lines);
}

bool channels_tap(struct channels *channels, const struct wire_names *names)
{
    for (enum wire wire = 0; wire < WIRE_DATA; wire++)
        if (names->of[wire] && !tap_name(channels, wire, names->of[wire]))
            return false;
    return !names->of[WIRE_DATA] || tap_data(channels, names->of[WIRE_DATA]);
}
