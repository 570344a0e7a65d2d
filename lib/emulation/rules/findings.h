/* The list that rules report to. A finding never changes what the chips do. */
#ifndef VTFT_LIB_RULES_FINDINGS_H
#define VTFT_LIB_RULES_FINDINGS_H

#include "base/archive.h"
#include "base/clock.h"

enum finding_kind {
    FINDING_RAIL_ABSOLUTE_MAX,
    FINDING_ACCESS_UNPOWERED,
    FINDING_ACCESS_IN_STANDBY,
    FINDING_WRITE_OUTSIDE_WINDOW,
    FINDING_HWM_WORDS_LOST,
    FINDING_HWM_MISUSE,
    FINDING_STALE_READ_LATCH,
    FINDING_HALF_WORD,
    FINDING_SPI_START_BYTE,
    FINDING_READ_UNSUPPORTED,
    FINDING_REFERENCE_ORDER,
    FINDING_WAIT_TOO_SHORT,
    FINDING_POWER_ORDER,
    FINDING_DISPLAY_ON_UNPOWERED,
    FINDING_RAIL_OUT_OF_RANGE,
    FINDING_SETTING_PROHIBITED,
    FINDING_RESERVED_BITS,
    FINDING_UNKNOWN_REGISTER,
    FINDING_WINDOW_INVALID,
    FINDING_SCREENS_INVALID,
    FINDING_SCAN_OUT_OF_RANGE,
    FINDING_UNINITIALIZED_RAM,
    FINDING_COLOR_ORDER,
    FINDING_INVERSION_MISMATCH,
    FINDING_MIRRORED,
    FINDING_OFFSET_MISMATCH,
    FINDING_PIXEL_COUNT,
    FINDING_DITHER_MISMATCH,
    FINDING_EIGHT_COLOR_DATA,
    FINDING_DC_BIAS,
    FINDING_BUS_TOO_FAST,
    FINDING_BUS_TOO_SLOW,
    FINDING_GATE_WORD_UNSENT,
    FINDING_STRAP_MISMATCH,
    FINDING_LINE_LENGTH,
    FINDING_READ_INCOMPLETE,
    FINDING_HWM_ADDRESS,
    FINDING_LINE_OVERRUN,
    FINDING_WRITE_REFUSED,
    FINDING_WIRING,
    FINDING_KIND_COUNT
};

enum cut { CUT_NONE, CUT_AT_REST, CUT_IN_DRAWING };

struct findings {
    /* What a new finding is stamped with, and who hears of it. */
    const struct clock *clock;
    const struct origin *origin;
    const struct display_observer *observer;
    bool provisional;
    enum cut cut; /* how the traffic was cut off, which holds while the time is `cut_ns` */
    uint64_t cut_ns;

    size_t count;
    struct finding list[MAX_FINDINGS];
};

static inline bool findings_are_cut(const struct findings *findings)
{
    return findings->cut != CUT_NONE && findings->cut_ns == findings->clock->now_ns;
}

/* Reports a mistake, with a printf format and its arguments. A repeat of a kind and subject is only
 * counted, and this is a macro so that a repeat does not work out those arguments either.
 * Subjects are part of a saved display, so a rule keeps the ones that it has. */
#define FINDINGS_ADD(findings, kind, subject, ...)                                                 \
    do {                                                                                           \
        if (!findings_count_repeat(findings, kind, subject))                                       \
            findings_append(findings, kind, subject, __VA_ARGS__);                                 \
    } while (0)

/* When the list is nearly full, a new subject counts as a repeat of its kind: there is always room
 * for the first of each kind. */
bool findings_count_repeat(struct findings *findings, enum finding_kind kind, uint32_t subject);
void findings_append(struct findings *findings, enum finding_kind kind, uint32_t subject,
                     const char *format, ...) PRINTF_LIKE(4);

void findings_archive(struct findings *findings, struct archive *archive);

#endif
