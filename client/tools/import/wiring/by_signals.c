#include "by_signals.h"

#include "rehearsal.h"

/* These bound the search to a few seconds. */
enum { TRIAL_CHANGES = 1 << 14, MAX_TRIALS = 2000 };
/* Setting the pins up makes a few edges that are no traffic. */
enum { STRAY_EDGES = 4 };

struct search {
    struct opening opening;
    unsigned probe_count;
    const char *board;
    struct opening whole_opening;
    size_t edges[MAX_PROBES], most_edges;
    unsigned trials;
    struct candidates best;
    int merit;
};

static void count_edges(struct search *search, uint32_t taken)
{
    const struct change *changes = search->opening.changes;
    for (size_t i = 1; i < search->opening.count; i++)
        for (unsigned probe = 0; probe < search->probe_count; probe++)
            search->edges[probe] += toggles(changes[i - 1].probes, changes[i].probes) >> probe & 1;
    for (unsigned probe = 0; probe < search->probe_count; probe++)
        if (!(taken >> probe & 1) && search->edges[probe] > search->most_edges)
            search->most_edges = search->edges[probe];
}

/* Such a line rises for good, and the bus goes on without it. */
static bool is_like_a_switch(struct opening opening, const struct wiring *wiring)
{
    bool has_risen = false;
    size_t strobes_after = 0;
    for (struct walk walk = {opening, .wiring = wiring}; walk_on(&walk);) {
        has_risen |= walk_rises(&walk, WIRE_CS);
        if (has_risen && is_low(walk.now, WIRE_CS))
            return false;
        strobes_after += has_risen && walk_rises(&walk, wiring_strobe(wiring));
    }
    return strobes_after > STRAY_EDGES;
}

static void offer(struct search *search, const struct wiring *wiring, int merit)
{
    struct candidates *best = &search->best;
    if (merit > search->merit) {
        search->merit = merit;
        best->count = 0;
    }
    if (merit == search->merit && best->count < MAX_CANDIDATES)
        best->all[best->count++] = *wiring;
}

/* Each wire that is explained counts, but not if it spoils bytes. A chip select that could as well
 * be the backlight's switch counts for nothing, so that the user is asked. */
static void try_wiring(struct search *search, struct wiring wiring)
{
    struct bus bus;
    if (++search->trials > MAX_TRIALS)
        return;
    if (opening_selects_high(search->opening, &wiring))
        wiring.inverted ^= 1U << WIRE_CS;
    enum sense sense = rehearse(search->opening, &wiring, search->board, &bus);
    if (sense == NO_SENSE || !(bus.has_commands || bus.data_lines || wiring_has(&wiring, WIRE_CS)))
        return;
    int explained =
        __builtin_popcount(wiring.wires) -
        (wiring_has(&wiring, WIRE_CS) && is_like_a_switch(search->whole_opening, &wiring));
    wiring.inverted = 0;
    offer(search, &wiring, 2 * explained + 3 * (sense == CLEAN_SENSE));
}

/* A strobe is among the busiest. On SPI, chip select and D/C change at most twice in a byte. */
static bool may_be(const struct search *search, const struct wiring *wiring, enum wire wire,
                   unsigned probe)
{
    size_t edges = search->edges[probe];
    if (edges == 0 || wiring->probes >> probe & 1)
        return false;
    if (wire == WIRE_CLOCK || wire == WIRE_WR)
        return 4 * edges >= 3 * search->most_edges;
    return wire == WIRE_MOSI || !wiring_has(wiring, WIRE_CLOCK) ||
           4 * edges <= search->edges[wiring->probe[WIRE_CLOCK]];
}

static void try_rest(struct search *search, const struct wiring *wiring, const enum wire *wires);

/* The data lines are taken to be neighbours, with the lowest first. */
static void try_data(struct search *search, const struct wiring *wiring, const enum wire *wires)
{
    for (unsigned width = 8; width <= 16; width += 8) {
        for (unsigned first = 0; first + width <= search->probe_count; first++) {
            struct wiring wider = *wiring;
            if (wiring->probes >> first & ((1U << width) - 1))
                continue;
            for (unsigned line = 0; line < width; line++)
                wiring_connect(&wider, WIRE_DATA, first + line);
            try_rest(search, &wider, wires);
        }
    }
}

static bool is_settled(const struct wiring *wiring, enum wire wire)
{
    return wiring_has(wiring, wire) || (wire == WIRE_RS && wiring_has(wiring, WIRE_DC)) ||
           (wire == WIRE_WR && wiring_has(wiring, WIRE_ENABLE));
}

/* `wires` ends with WIRE_COUNT. */
static void try_rest(struct search *search, const struct wiring *wiring, const enum wire *wires)
{
    enum wire wire = *wires++;
    if (wire == WIRE_COUNT) {
        try_wiring(search, *wiring);
        return;
    }
    if (is_settled(wiring, wire) || wire == WIRE_CS || wire == WIRE_DC)
        try_rest(search, wiring, wires);
    if (is_settled(wiring, wire))
        return;
    if (wire == WIRE_DATA) {
        try_data(search, wiring, wires);
        return;
    }
    for (unsigned probe = 0; probe < search->probe_count; probe++) {
        struct wiring wider = *wiring;
        wiring_connect(&wider, wire, probe);
        if (may_be(search, wiring, wire, probe))
            try_rest(search, &wider, wires);
    }
}

static void try_buses(struct search *search, struct wiring named)
{
    static const enum wire spi[] = {WIRE_CLOCK, WIRE_MOSI, WIRE_DC, WIRE_CS, WIRE_COUNT};
    static const enum wire parallel[] = {WIRE_WR, WIRE_DATA, WIRE_RS, WIRE_CS, WIRE_COUNT};
    bool may_be_spi = !(named.wires & PARALLEL_WIRES);
    if (may_be_spi)
        try_rest(search, &named, spi);
    if (!(named.wires & SPI_WIRES))
        try_rest(search, &named, parallel);

    /* Finding a bus in mode 1 or 2 is what lets that be said. */
    named.inverted = 1U << WIRE_CLOCK;
    if (may_be_spi && search->best.count == 0)
        try_rest(search, &named, spi);
}

/* A reset line is high for all the traffic. 2 if it has a whole pulse, 1 if it only rises. */
static int likeness_to_reset(struct opening opening, const struct wiring *wiring)
{
    size_t while_low = 0, falls = 0, rises = 0;
    struct walk walk = {opening, .wiring = wiring};
    while (walk_on(&walk)) {
        while_low += walk_rises(&walk, wiring_strobe(wiring)) && is_low(walk.now, WIRE_RESET);
        falls += walk_falls(&walk, WIRE_RESET);
        rises += walk_rises(&walk, WIRE_RESET);
    }
    if (while_low > STRAY_EDGES || rises == 0 || rises > STRAY_EDGES)
        return 0;
    return falls > 0 && is_high(walk.now, WIRE_RESET) ? 2 : falls == 0;
}

static void add_reset(struct search *search, struct wiring wiring, uint32_t excluded)
{
    int merit = search->merit;
    for (unsigned probe = 0; probe < search->probe_count; probe++) {
        struct wiring wider = wiring;
        wiring_connect(&wider, WIRE_RESET, probe);
        int likeness = (wiring.probes | excluded) >> probe & 1
                           ? 0
                           : likeness_to_reset(search->whole_opening, &wider);
        if (likeness > 0)
            offer(search, &wider, merit + likeness);
    }
}

struct candidates wire_by_signals(struct opening opening, const struct channels *channels,
                                  const char *board)
{
    const struct wiring *named = &channels->wiring;
    struct search search = {opening, channels->tap_count, .board = board, .whole_opening = opening};
    if (search.opening.count > TRIAL_CHANGES)
        search.opening.count = TRIAL_CHANGES;
    count_edges(&search, named->probes);
    try_buses(&search, *named);

    if (search.trials > MAX_TRIALS)
        search.best.count = 0;
    if (search.best.count == 0 && wiring_is_whole(named))
        offer(&search, named, search.merit);
    if (search.best.count == 1 && !wiring_has(named, WIRE_RESET))
        add_reset(&search, *search.best.all, channels->long_shots);
    return search.best;
}
