#include "review.h"

#include <inttypes.h>
#include <stdarg.h>
#include <string.h>

#include "connection.h"

/* A program may never end, so it is also judged after this many bytes: more than any driver sends
 * in commands without parameters, or to another device, before it turns to the display. */
enum { BYTES_AT_ONE_LEVEL_MAX = 64, STRAY_BYTES_MAX = 16 << 10 };

/* Fewer will do if another line moves as D/C would: these are too few to draw anything with. */
enum { BYTES_BESIDE_MOVES_MAX = 12, MOVES_LIKE_DC = 4 };

enum { MESSAGE_SIZE = 270, LINES_NAMED = 5, LIST_SIZE = 40 * LINES_NAMED };

void review_report(struct review *review, enum mistake mistake, const char *format, ...)
{
    if (review->is_reported[mistake])
        return;
    review->is_reported[mistake] = true;

    char message[MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    connection_warn_of_wiring(review->display, message);
}

/* Takes the line that moved most out of `moves`. */
static unsigned take_busiest(uint64_t moves[LINES_MAX])
{
    unsigned busiest = 0;
    for (unsigned line = 1; line < LINES_MAX; line++)
        busiest = moves[line] > moves[busiest] ? line : busiest;
    if (moves[busiest] == 0)
        return NO_LINE;
    moves[busiest] = 0;
    return busiest;
}

/* Names the lines that moved other than `suspect`, the busiest first. */
static const char *list_moves(const struct review *review, unsigned suspect, char text[LIST_SIZE])
{
    uint64_t moves[LINES_MAX + 1];
    memcpy(moves, review->moves, sizeof review->moves);
    moves[suspect] = 0;

    int length = 0;
    for (unsigned i = 0, line; i < LINES_NAMED && (line = take_busiest(moves)) != NO_LINE; i++) {
        uint64_t count = review->moves[line];
        length +=
            snprintf(text + length, (size_t)(LIST_SIZE - length), "%s %u (%" PRIu64 " time%s)",
                     i ? "," : "Lines that moved:", line, count, count == 1 ? "" : "s");
    }
    return length ? text : "No other line moved";
}

static void check_dc(struct review *review)
{
    char list[LIST_SIZE];
    unsigned dc = review->wiring->dc;
    if (dc != NO_LINE && !(review->bytes_at_dc[0] && review->bytes_at_dc[1]))
        review_report(review, MISTAKE_STILL_DC,
                      "D/C (line %u) never moved between transfers, so every byte was taken for "
                      "%s: check --dc. %s",
                      dc, review->bytes_at_dc[0] ? "a command" : "data",
                      list_moves(review, dc, list));
}

static void report_strays(struct review *review)
{
    char list[LIST_SIZE];
    const struct wiring *wiring = review->wiring;
    struct spi_address used = review->stray_address;
    if (wiring->cs != NO_LINE && used.bus == wiring->spi.bus)
        review_report(review, MISTAKE_NOTHING_ARRIVED,
                      "the display was never selected: line %u was not low during any transfer. "
                      "Check --cs, or leave it out if spidev selects the display. %s",
                      wiring->cs, list_moves(review, wiring->cs, list));
    else
        review_report(review, MISTAKE_NOTHING_ARRIVED,
                      "nothing was sent to the display on /dev/spidev%u.%u, but to another device: "
                      "try --spi /dev/spidev%u.%u",
                      wiring->spi.bus, wiring->spi.select, used.bus, used.select);
}

bool review_has_arrivals(const struct review *review)
{
    return review->bytes_at_dc[0] || review->bytes_at_dc[1];
}

static bool is_long_at_one_level(const struct review *review, uint64_t bytes)
{
    if (bytes > BYTES_AT_ONE_LEVEL_MAX)
        return true;
    for (unsigned line = 0; bytes > BYTES_BESIDE_MOVES_MAX && line < LINES_MAX; line++)
        if (review->moves[line] >= MOVES_LIKE_DC && line != review->wiring->cs)
            return true;
    return false;
}

void review_arrival(struct review *review, size_t size, bool dc, bool is_in_reset)
{
    char list[LIST_SIZE];
    unsigned reset = review->wiring->reset;
    if (is_in_reset && !review->is_reported[MISTAKE_HELD_IN_RESET])
        review_report(review, MISTAKE_HELD_IN_RESET,
                      "reset (line %u) was low during a transfer: check --reset. %s", reset,
                      list_moves(review, reset, list));

    /* A first transfer says nothing, however long it is. */
    if (!review->is_reported[MISTAKE_STILL_DC] && !review->bytes_at_dc[!dc] &&
        is_long_at_one_level(review, review->bytes_at_dc[dc]))
        check_dc(review);
    review->bytes_at_dc[dc] += size;
}

void review_stray(struct review *review, size_t size, struct spi_address address)
{
    review->stray_bytes += size;
    review->stray_address = address;
    if (review->stray_bytes > STRAY_BYTES_MAX && !review_has_arrivals(review) &&
        !review->is_reported[MISTAKE_NOTHING_ARRIVED])
        report_strays(review);
}

static void check_bit_banging(struct review *review)
{
    enum { MOVES_FOR_A_BYTE = 16 };
    char list[LIST_SIZE];
    for (unsigned line = 0; line < LINES_MAX; line++)
        if (review->moves[line] >= MOVES_FOR_A_BYTE)
            review_report(review, MISTAKE_NOTHING_ARRIVED,
                          "nothing was sent through spidev, and SPI by toggling lines does not "
                          "reach the display. %s",
                          list_moves(review, NO_LINE, list));
}

void review_finish(struct review *review, bool was_cut)
{
    if (!review_has_arrivals(review) && review->stray_bytes)
        report_strays(review);
    else if (!review_has_arrivals(review))
        check_bit_banging(review);
    else if (!was_cut)
        check_dc(review);
}
