#include "rules/findings.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum severity { WARNING, ERROR };

/* Up to so many findings, each subject gets its own. */
enum { DISTINCT_MAX = 34 };
_Static_assert(DISTINCT_MAX + FINDING_KIND_COUNT <= MAX_FINDINGS, "each kind needs room for one");

static const struct {
    const char *id;
    enum severity severity;
} kinds[FINDING_KIND_COUNT] = {
    [FINDING_RAIL_ABSOLUTE_MAX] = {"rail-absolute-max", ERROR},
    [FINDING_ACCESS_UNPOWERED] = {"access-unpowered", ERROR},
    [FINDING_ACCESS_IN_STANDBY] = {"access-in-standby", ERROR},
    [FINDING_WRITE_OUTSIDE_WINDOW] = {"write-outside-window", ERROR},
    [FINDING_HWM_WORDS_LOST] = {"hwm-words-lost", ERROR},
    [FINDING_HWM_MISUSE] = {"hwm-misuse", ERROR},
    [FINDING_STALE_READ_LATCH] = {"stale-read-latch", ERROR},
    [FINDING_HALF_WORD] = {"half-word", ERROR},
    [FINDING_SPI_START_BYTE] = {"spi-start-byte", ERROR},
    [FINDING_READ_UNSUPPORTED] = {"read-unsupported", ERROR},
    [FINDING_REFERENCE_ORDER] = {"reference-order", ERROR},
    [FINDING_WAIT_TOO_SHORT] = {"wait-too-short", WARNING},
    [FINDING_POWER_ORDER] = {"power-order", WARNING},
    [FINDING_DISPLAY_ON_UNPOWERED] = {"display-on-unpowered", WARNING},
    [FINDING_RAIL_OUT_OF_RANGE] = {"rail-out-of-range", WARNING},
    [FINDING_SETTING_PROHIBITED] = {"setting-prohibited", WARNING},
    [FINDING_RESERVED_BITS] = {"reserved-bits", WARNING},
    [FINDING_UNKNOWN_REGISTER] = {"unknown-register", WARNING},
    [FINDING_WINDOW_INVALID] = {"window-invalid", WARNING},
    [FINDING_SCREENS_INVALID] = {"screens-invalid", WARNING},
    [FINDING_SCAN_OUT_OF_RANGE] = {"scan-out-of-range", WARNING},
    [FINDING_UNINITIALIZED_RAM] = {"uninitialized-ram", WARNING},
    [FINDING_COLOR_ORDER] = {"color-order", WARNING},
    [FINDING_INVERSION_MISMATCH] = {"inversion-mismatch", WARNING},
    [FINDING_MIRRORED] = {"mirrored", WARNING},
    [FINDING_OFFSET_MISMATCH] = {"offset-mismatch", WARNING},
    [FINDING_PIXEL_COUNT] = {"pixel-count", WARNING},
    [FINDING_DITHER_MISMATCH] = {"dither-mismatch", WARNING},
    [FINDING_EIGHT_COLOR_DATA] = {"eight-color-data", WARNING},
    [FINDING_DC_BIAS] = {"dc-bias", WARNING},
    [FINDING_BUS_TOO_FAST] = {"bus-too-fast", WARNING},
    [FINDING_BUS_TOO_SLOW] = {"bus-too-slow", WARNING},
    [FINDING_GATE_WORD_UNSENT] = {"gate-word-unsent", WARNING},
    [FINDING_STRAP_MISMATCH] = {"strap-mismatch", WARNING},
    [FINDING_LINE_LENGTH] = {"line-length", WARNING},
    [FINDING_READ_INCOMPLETE] = {"read-incomplete", WARNING},
    [FINDING_HWM_ADDRESS] = {"hwm-address", WARNING},
    [FINDING_LINE_OVERRUN] = {"line-overrun", WARNING},
    [FINDING_WRITE_REFUSED] = {"write-refused", WARNING},
    [FINDING_WIRING] = {"wiring", WARNING},
};

const char *finding_id(size_t index)
{
    return index < FINDING_KIND_COUNT ? kinds[index].id : NULL;
}

static struct finding *find_earlier(struct findings *findings, enum finding_kind kind,
                                    uint32_t subject)
{
    struct finding *of_its_kind = NULL;
    for (size_t i = 0; i < findings->count; i++) {
        struct finding *finding = &findings->list[i];
        if (finding->id != kinds[kind].id)
            continue;
        if (finding->subject == subject)
            return finding;
        of_its_kind = finding;
    }
    return findings->count >= DISTINCT_MAX ? of_its_kind : NULL;
}

static bool is_excused_by_cut(const struct findings *findings, enum finding_kind kind)
{
    if (!findings_are_cut(findings))
        return false;
    switch (kind) {
    case FINDING_HALF_WORD:
    case FINDING_HWM_WORDS_LOST:
    case FINDING_PIXEL_COUNT:
    case FINDING_READ_INCOMPLETE:
        return true;
    case FINDING_OFFSET_MISMATCH:
    case FINDING_UNINITIALIZED_RAM:
        return findings->cut == CUT_IN_DRAWING;
    default:
        return false;
    }
}

bool findings_count_repeat(struct findings *findings, enum finding_kind kind, uint32_t subject)
{
    if (is_excused_by_cut(findings, kind))
        return true;
    struct finding *earlier = find_earlier(findings, kind, subject);
    if (earlier && !findings->provisional)
        earlier->count++;
    return earlier != NULL;
}

void findings_append(struct findings *findings, enum finding_kind kind, uint32_t subject,
                     const char *format, ...)
{
    /* Only a list that was loaded full can get here. */
    if (findings->count == MAX_FINDINGS)
        return;

    struct finding *finding = &findings->list[findings->count++];
    *finding = (struct finding){
        .id = kinds[kind].id,
        .is_error = kinds[kind].severity == ERROR,
        .provisional = findings->provisional,
        .subject = subject,
        .time_ns = findings->clock->now_ns,
        .count = 1,
        .origin = *findings->origin,
    };
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(finding->message, sizeof finding->message, format, arguments);
    va_end(arguments);

    if (!findings->provisional && findings->observer->on_finding)
        findings->observer->on_finding(findings->observer->context, finding);
}

static void archive_id(struct finding *finding, struct archive *archive)
{
    struct phrase id = phrase_of("%s", archive->loading ? "" : finding->id);
    archive_text(archive, "id", id.text, sizeof id.text);
    for (enum finding_kind kind = 0; archive->loading && kind < FINDING_KIND_COUNT; kind++) {
        if (strcmp(id.text, kinds[kind].id) == 0) {
            finding->id = kinds[kind].id;
            finding->is_error = kinds[kind].severity == ERROR;
        }
    }
    archive_require(archive, "id", finding->id != NULL);
}

void findings_archive(struct findings *findings, struct archive *archive)
{
    archive_section(archive, phrase_of("findings"));
    if (archive_since(archive, 2)) {
        ARCHIVE_NUMBER(archive, "cut", findings->cut, CUT_IN_DRAWING);
        ARCHIVE_NUMBER(archive, "cut_ns", findings->cut_ns, findings->clock->now_ns);
    }
    ARCHIVE_NUMBER(archive, "count", findings->count, MAX_FINDINGS);
    for (size_t i = 0; i < findings->count; i++) {
        struct finding *finding = &findings->list[i];
        if (archive->loading)
            *finding = (struct finding){0};
        archive_section(archive, phrase_of("findings.%zu", i));
        archive_id(finding, archive);
        ARCHIVE_NUMBER(archive, "subject", finding->subject, UINT32_MAX);
        ARCHIVE_NUMBER(archive, "time_ns", finding->time_ns, findings->clock->now_ns);
        ARCHIVE_NUMBER(archive, "count", finding->count, INT64_MAX);
        archive_text(archive, "message", finding->message, sizeof finding->message);
        archive_origin(archive, &finding->origin);
    }
}
