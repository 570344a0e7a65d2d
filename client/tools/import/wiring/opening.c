#include "opening.h"

#include <math.h>

#include "quantity.h"

#define USUAL_CLOCK_HZ 10e6

bool walk_on(struct walk *walk)
{
    if (walk->taken == walk->opening.count)
        return false;
    const struct change *change = &walk->opening.changes[walk->taken++];
    walk->time_ns = change->time_ns;
    walk->before = walk->now;
    walk->now = wiring_levels(walk->wiring, change->probes);
    return true;
}

static bool clocks_in(const struct walk *walk)
{
    return walk_rises(walk, WIRE_CLOCK) && is_low(walk->now, WIRE_CS);
}

bool opening_selects_high(struct opening opening, const struct wiring *wiring)
{
    enum wire strobe = wiring_strobe(wiring);
    size_t while_low = 0, while_high = 0, in_whole_pulses = 0;
    for (struct walk walk = {opening, .wiring = wiring}; walk_on(&walk);) {
        bool is_selected = is_low(walk.before, WIRE_CS);
        while_low += walk_rises(&walk, strobe) && is_selected;
        while_high += walk_rises(&walk, strobe) && !is_selected;
        if (walk_falls(&walk, WIRE_CS))
            in_whole_pulses = while_high;
    }
    size_t word = strobe == WIRE_CLOCK ? 8 : 2;
    return while_low < word && in_whole_pulses >= word;
}

/* Where the clock stays longest, once it has started. */
static bool idles_high(struct opening opening, const struct wiring *wiring)
{
    uint64_t since_ns = UINT64_MAX, longest_ns = 0;
    bool high = false;
    for (struct walk walk = {opening, .wiring = wiring}; walk_on(&walk);) {
        if (walk.time_ns > since_ns && walk.time_ns - since_ns > longest_ns) {
            longest_ns = walk.time_ns - since_ns;
            high = is_high(walk.before, WIRE_CLOCK);
        }
        if (toggles(walk.before, walk.now) >> WIRE_CLOCK & 1)
            since_ns = walk.time_ns;
    }
    return high;
}

/* A bit-banged mode 3 may also set its data while the clock is high, but just before it falls. */
unsigned opening_wrong_mode(struct opening opening, const struct wiring *wiring)
{
    unsigned mode = idles_high(opening, wiring) ? 2 : 1;
    size_t changes = 0, on_rise = 0;
    uint64_t rose_ns = 0, changed_ns = 0;
    bool changed = false;
    for (struct walk walk = {opening, .wiring = wiring}; walk_on(&walk);) {
        if (walk_rises(&walk, WIRE_CLOCK))
            rose_ns = walk.time_ns;
        if (walk_falls(&walk, WIRE_CLOCK) && changed)
            on_rise += mode == 1 || changed_ns - rose_ns <= walk.time_ns - changed_ns;
        changed &= is_high(walk.now, WIRE_CLOCK);
        if (toggles(walk.before, walk.now) >> WIRE_MOSI & 1 && is_low(walk.now, WIRE_CS)) {
            changes++;
            changed = is_high(walk.now, WIRE_CLOCK);
            changed_ns = walk.time_ns;
        }
    }
    return on_rise >= 4 && 3 * on_rise > 2 * changes ? mode : 0;
}

/* D/C, chip select and reset change between bytes, so the bits are counted back from there. */
unsigned opening_stray_bits(struct opening opening, const struct wiring *wiring)
{
    unsigned frame_bits = wiring_has(wiring, WIRE_DC) ? 8 : 9;
    size_t bits = 0;
    for (struct walk walk = {opening, .wiring = wiring}; walk_on(&walk);) {
        uint32_t changed = toggles(walk.before, walk.now);
        bits += walk_rises(&walk, WIRE_CLOCK);
        if (!is_low(walk.now, WIRE_CS) || changed >> WIRE_RESET & 1 ||
            (changed >> WIRE_DC & 1 && bits >= frame_bits))
            return (unsigned)(bits % frame_bits);
    }
    return 0;
}

/* Of the spans of eight edges that take at most `limit_ns`. 0 if there are none. */
static double mean_span_ns(struct opening opening, const struct wiring *wiring, double limit_ns,
                           double *shortest_ns)
{
    uint64_t edges_ns[8] = {0}, count = 0;
    double total_ns = 0, spans = 0;
    for (struct walk walk = {opening, .wiring = wiring}; walk_on(&walk);) {
        if (!clocks_in(&walk))
            continue;
        edges_ns[count++ % 8] = walk.time_ns;
        double span_ns = (double)(walk.time_ns - edges_ns[count % 8]);
        if (count < 8 || span_ns > limit_ns)
            continue;
        *shortest_ns = fmin(*shortest_ns, span_ns);
        total_ns += span_ns;
        spans++;
    }
    return spans > 0 ? total_ns / spans : 0;
}

/* The shortest span alone would be out by as much as a sample. */
double opening_clock_hz(struct opening opening, const struct wiring *wiring)
{
    double shortest_ns = NS_PER_S;
    mean_span_ns(opening, wiring, shortest_ns, &shortest_ns);
    double span_ns = mean_span_ns(opening, wiring, shortest_ns * 8 / 7, &shortest_ns);
    if (span_ns == 0)
        return USUAL_CLOCK_HZ;
    double hz = 7e9 / span_ns, step = pow(10, floor(log10(hz)) - 2);
    return round(hz / step) * step;
}
