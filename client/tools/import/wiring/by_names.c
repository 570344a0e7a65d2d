#include "by_names.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "message.h"

enum { NO_CLAIM = INT32_MAX, WORDS_SIZE = 128, LIST_SIZE = 1024 };
/* More than this is a simulation, with many signals that only resemble the display's. */
enum { ANALYSER_CHANNELS = 16 };

/* Each between spaces. The likelier come first: a test bench has a `clk` beside its `sck`. */
static const char *const spi_words[WIRE_DATA + 1] = {
    [WIRE_CS] = " cs chipselect ss ssel ce sel enable ",
    [WIRE_CLOCK] = " sck sclk clk clock scl ",
    [WIRE_MOSI] = " mosi copi sdi sda din si data ",
    [WIRE_DC] = " dc cd a0 rs ",
    [WIRE_RESET] = " reset rst res ",
};
static const char *const parallel_words[WIRE_DATA + 1] = {
    [WIRE_CS] = " cs chipselect ce ",
    [WIRE_DC] = " dc cd ",
    [WIRE_RS] = " rs a0 ",
    [WIRE_WR] = " wr we write ",
    [WIRE_RD] = " rd oe read ",
    [WIRE_ENABLE] = " e en enable ",
    [WIRE_RW] = " rw ",
    [WIRE_RESET] = " reset rst res ",
    [WIRE_DATA] = " db d data dq ",
};
static const char clocks_of_sda[] = " sck sclk scl clk clock ";
static const char display_words[] = " lcd tft disp display ";
static const char other_devices[] = " sd t tp ts touch flash bl ";

/* Where a word stands in a list, with or without a mark for active low: nCS, XRES, CSX, resetn. */
static int place_in(const char *list, const char *word, size_t length)
{
    for (unsigned cut = 0; cut < 3 && length > 0; cut++) {
        char spaced[WORDS_SIZE + 2];
        if (cut > 0 &&
            (length < 3 || !(cut == 1 ? strchr("nx", *word) : strchr("nxb", word[length - 1]))))
            continue;
        snprintf(spaced, sizeof spaced, " %.*s ", (int)length - (cut > 0), word + (cut == 1));
        const char *found = strstr(list, spaced);
        if (found)
            return (int)(found - list);
    }
    return NO_CLAIM;
}

static bool is_glued_prefix(const char *words, size_t length)
{
    return length == 3 && (memcmp(words, "lcd", 3) == 0 || memcmp(words, "tft", 3) == 0);
}

/* "LCD_D/C" and "lcdDC" become "lcd dc". With `joined`, "Chip Select" becomes "chipselect". */
static void spell_words(const char *name, bool joined, char words[WORDS_SIZE])
{
    size_t length = 0;
    for (; *name && length < WORDS_SIZE - 2; name++) {
        if (!joined && is_glued_prefix(words, length))
            words[length++] = ' ';
        if (isalnum((unsigned char)*name))
            words[length++] = (char)tolower((unsigned char)*name);
        else if (!joined && *name != '/')
            words[length++] = ' ';
    }
    words[length] = '\0';
}

/* The best place that any word of the name has in the list. CS0 is a CS, but A0 is no A. */
static int best_place(const char *list, const char *name)
{
    int best = NO_CLAIM;
    for (int joined = 0; joined < 2; joined++) {
        char words[WORDS_SIZE];
        spell_words(name, joined, words);
        for (const char *word = words; *(word += strspn(word, " ")); word += strcspn(word, " ")) {
            int place = place_in(list, word, strcspn(word, " "));
            if (place == NO_CLAIM)
                place = place_in(list, word, strcspn(word, " 0123456789"));
            best = place < best ? place : best;
        }
    }
    return best;
}

/* Lower is better: a name that says it is the display's, a likelier word, and then fewer scopes. */
static int claim(const struct channel *channel, const char *list)
{
    const char *name = channel_own_name(channel);
    int place = best_place(list, name), scopes = 0;
    if (place == NO_CLAIM || best_place(other_devices, name) != NO_CLAIM)
        return NO_CLAIM;
    for (const char *at = channel->name; at < name; at++)
        scopes += *at == '.' || *at == '/';
    bool is_displays = best_place(display_words, name) != NO_CLAIM;
    return (!is_displays << 24) + (place << 16) + scopes;
}

/* How many channels count up from this one, if it is number 0, and their range in `range`. */
static unsigned long count_numbered(const struct channels *channels, const struct channel *channel,
                                    char range[CHANNEL_NAME_SIZE])
{
    struct numbered first;
    unsigned long count = 0;
    if (!find_last_number(channel->name, NULL, &first) || first.number != 0)
        return 0;
    do
        snprintf(range, CHANNEL_NAME_SIZE, "%.*s%lu%s", first.prefix_length, channel->name, ++count,
                 first.suffix);
    while (count <= MAX_DATA_LINES && channels_find(channels, range));
    snprintf(range, CHANNEL_NAME_SIZE, "%.*s0..%lu%s", first.prefix_length, channel->name,
             count - 1, first.suffix);
    return count;
}

struct search {
    struct channels *channels;
    const char *const *words;
    bool has_sda; /* for MOSI; otherwise an SCL is more likely to be I2C's */
};

static bool is_taken(const struct channels *channels, const struct channel *channel)
{
    for (unsigned probe = 0; probe < channels->tap_count; probe++)
        if (same_signal(channels->taps[probe].channel, channel))
            return true;
    return false;
}

static int claim_to(const struct search *search, const struct channel *channel, enum wire wire)
{
    struct numbered first;
    unsigned long width = channel_width(channel);
    bool is_line_0 = find_last_number(channel_own_name(channel), NULL, &first) && first.number == 0;
    bool fits = wire == WIRE_DATA ? is_bus_width(width) || (width == 1 && is_line_0) : width == 1;
    const char *words = wire == WIRE_CLOCK && search->has_sda ? clocks_of_sda : search->words[wire];
    return fits && words && !is_taken(search->channels, channel) ? claim(channel, words) : NO_CLAIM;
}

static const struct channel *best_for(const struct search *search, enum wire wire)
{
    const struct channel *best = NULL, *all = search->channels->all;
    int least = NO_CLAIM;
    for (size_t i = 0; i < search->channels->count; i++) {
        int strength = claim_to(search, &all[i], wire);
        best = strength < least ? &all[i] : best;
        least = strength < least ? strength : least;
    }
    return best;
}

static bool is_unrivalled(const struct search *search, enum wire wire, const struct channel *best)
{
    const struct channels *channels = search->channels;
    int strength = claim_to(search, best, wire);
    char rivals[LIST_SIZE] = "";
    for (const struct channel *other = best; other < channels->all + channels->count; other++)
        if (!same_signal(other, best) && claim_to(search, other, wire) == strength)
            snprintf(rivals + strlen(rivals), sizeof rivals - strlen(rivals), ", %s", other->name);
    if (*rivals)
        message_at(channels->path, 0, SEVERITY_ERROR,
                   "name the channels, since --%s could be any of: %s%s", wire_flag(wire),
                   best->name, rivals);
    return !*rivals;
}

static bool name_wire(const struct search *search, enum wire wire)
{
    const struct channel *best = best_for(search, wire);
    struct wire_names names = {0};
    char range[CHANNEL_NAME_SIZE];
    if (!best)
        return true;
    if (wire != WIRE_DATA || channel_width(best) > 1)
        names.of[wire] = best->name;
    else if (is_bus_width(count_numbered(search->channels, best, range)))
        names.of[wire] = range;
    return is_unrivalled(search, wire, best) && channels_tap(search->channels, &names);
}

/* Whether a wire has a place beside those that are settled. */
static bool is_open(const struct wiring *wiring, enum wire wire)
{
    switch (wire) {
    case WIRE_DC:
    case WIRE_RS:
        return !wiring_has(wiring, WIRE_DC) && !wiring_has(wiring, WIRE_RS);
    case WIRE_WR:
    case WIRE_ENABLE:
        return wiring_strobe(wiring) == WIRE_CLOCK;
    case WIRE_RD:
    case WIRE_RW:
        return !wiring_has(wiring, wire) &&
               wiring_has(wiring, wire == WIRE_RD ? WIRE_WR : WIRE_ENABLE);
    default:
        return !wiring_has(wiring, wire);
    }
}

static bool is_parallel(struct channels *channels)
{
    const struct wiring *given = &channels->wiring;
    if (given->wires & (SPI_WIRES | PARALLEL_WIRES))
        return given->wires & PARALLEL_WIRES;
    struct search parallel = {channels, .words = parallel_words};
    struct search spi = {channels, .words = spi_words};
    bool selects =
        wiring_has(given, WIRE_DC) || best_for(&parallel, WIRE_RS) || best_for(&parallel, WIRE_DC);
    bool is_spi = best_for(&spi, WIRE_CLOCK) && best_for(&spi, WIRE_MOSI);
    if (best_for(&parallel, WIRE_WR))
        return selects || !is_spi;
    return best_for(&parallel, WIRE_ENABLE) && selects && !is_spi;
}

/* Once the names make a bus, only a channel with a mere number for a name may be any wire. */
static void tap_spares(struct channels *channels)
{
    bool is_whole = wiring_is_whole(&channels->wiring);
    for (int vectors = 0; vectors <= !is_whole; vectors++) {
        for (size_t i = 0; i < channels->count; i++) {
            const struct channel *channel = &channels->all[i];
            unsigned long width = channel_width(channel);
            struct numbered number;
            if (width > MAX_DATA_LINES || (width > 1) != vectors ||
                (is_whole && (!find_last_number(channel->name, NULL, &number) || *number.suffix)))
                continue;
            for (unsigned long bit = 0; bit < width; bit++)
                channels_tap_spare(channels, channel, bit);
        }
    }
}

/* D/C and chip select go by more names than can be listed, and their signals are telling. */
static void tap_long_shots(struct channels *channels)
{
    const struct wiring *wiring = &channels->wiring;
    if (channels->count > ANALYSER_CHANNELS ||
        !(is_open(wiring, WIRE_CS) || is_open(wiring, WIRE_DC)))
        return;
    for (size_t i = 0; i < channels->count && channels->tap_count < MAX_PROBES; i++) {
        const struct channel *channel = &channels->all[i];
        const char *name = channel_own_name(channel);
        if (channel_width(channel) > 1 || is_taken(channels, channel) ||
            best_place(other_devices, name) != NO_CLAIM ||
            best_place(clocks_of_sda, name) != NO_CLAIM)
            continue;
        channels->long_shots |= 1U << channels->tap_count;
        channels_tap_spare(channels, channel, 0);
    }
}

bool wire_by_names(struct channels *channels)
{
    struct search search = {channels, .words = is_parallel(channels) ? parallel_words : spi_words};
    const struct channel *mosi = best_for(&search, WIRE_MOSI);
    search.has_sda = mosi && claim(mosi, " sda ") != NO_CLAIM;
    bool is_clear = true;
    for (enum wire wire = 0; wire <= WIRE_DATA; wire++)
        if (is_open(&channels->wiring, wire))
            is_clear &= name_wire(&search, wire);
    tap_spares(channels);
    if (wiring_is_whole(&channels->wiring))
        tap_long_shots(channels);
    return is_clear;
}
