/* The sessions that sigrok and DSView save. Each is a ZIP archive with a description in INI form.
 *
 * .sr is described in `metadata`, with probes from 1. Its samples are in logic-1, or in logic-1-1,
 * logic-1-2 and on. Each has `unitsize` bytes, and a probe's bit is at its number.
 *
 * .dsl is described in `header`, with probes from 0. Its samples are in L-CHANNEL/0, L-CHANNEL/1
 * and on. Each is a bit, the lowest first.
 *
 * From libsigrok's session_file.c and session_driver.c, and DSView's storesession.cpp. */
#include <stdlib.h>
#include <string.h>

#include "archive.h"
#include "formats.h"
#include "quantity.h"

enum { MAX_CHANNELS = 1024, MAX_UNIT_SIZE = MAX_CHANNELS / 8, MAX_DESCRIPTION_KIB = 256 };
enum { BLOCK_SIZE = 1 << 16, NAME_SIZE = 128 };

struct session {
    struct capture *capture;
    struct archive *archive;
    bool is_dsview;

    char samples_name[NAME_SIZE / 2];
    double rate_hz;
    unsigned long unit_size, next_folder;
    uint64_t sample_count; /* DSView's */

    uint64_t position; /* in samples */
    uint8_t block[MAX_UNIT_SIZE + BLOCK_SIZE];
};

/* ---- The description ---- */

/* DSView has not always numbered its probes as their folders are, but both are in one order. */
static bool find_folder(struct session *session, size_t *folder)
{
    while (session->next_folder < MAX_CHANNELS) {
        char name[NAME_SIZE];
        *folder = session->next_folder++;
        snprintf(name, sizeof name, "L-%zu/0", *folder);
        if (archive_has(session->archive, name))
            return true;
    }
    return false;
}

/* A channel's column is its folder, or its bit in a sample. */
static void take_probe(struct session *session, unsigned long number, char *name)
{
    struct channel channel = {.name = name, .column = number - 1};
    if (session->is_dsview ? find_folder(session, &channel.column) : channel.column < MAX_CHANNELS)
        capture_declare(session->capture, channel);
}

static void take_setting(struct session *session, const char *key, char *value)
{
    if (strncmp(key, "probe", strlen("probe")) == 0)
        take_probe(session, strtoul(key + strlen("probe"), NULL, 10), value);
    else if (strcmp(key, "samplerate") == 0 && parse_frequency(value, &session->rate_hz))
        session->rate_hz = 0;
    else if (strcmp(key, "unitsize") == 0)
        session->unit_size = strtoul(value, NULL, 10);
    else if (strcmp(key, "total samples") == 0)
        session->sample_count = strtoull(value, NULL, 10);
    else if (strcmp(key, "capturefile") == 0)
        snprintf(session->samples_name, sizeof session->samples_name, "%s", value);
}

static char *trim(char *text)
{
    text += strspn(text, " \t");
    for (char *end = text + strlen(text); end > text && strchr(" \t", *--end);)
        *end = '\0';
    return text;
}

/* Of several devices, the first is taken. */
static void parse_description(struct session *session, const char *bytes, size_t size)
{
    struct text_reader *text = text_open_memory(bytes, size);
    for (struct text_line line;
         text_next_line(text, &line) && strcmp(trim(line.text), "[device 2]") != 0;) {
        char *equals = strchr(line.text, '=');
        if (!equals)
            continue;
        *equals = '\0';
        take_setting(session, trim(line.text), trim(equals + 1));
    }
    text_close(text);
}

static bool read_description(struct session *session)
{
    size_t limit = MAX_DESCRIPTION_KIB << 10;
    char *bytes = must(malloc(limit + 1));
    struct member *member =
        member_open(session->archive, session->is_dsview ? "header" : "metadata");
    size_t size = member ? member_read(member, bytes, limit + 1) : 0;
    if (size > limit)
        capture_fail(session->capture, "a session's description may have at most %d KiB",
                     MAX_DESCRIPTION_KIB);
    else if (size > 0)
        parse_description(session, bytes, size);
    member_close(member);
    free(bytes);
    return !session->capture->failed;
}

static bool check_description(struct session *session)
{
    struct capture *capture = session->capture;
    if (capture->conversion->sample_rate_hz > 0)
        session->rate_hz = capture->conversion->sample_rate_hz;
    if (capture->hookup.channels.count == 0)
        return capture_fail(capture, "this session has no logic channels%s",
                            session->is_dsview ? ", or is an early DSView's; export VCD" : "");
    if (!session->is_dsview && (session->unit_size < 1 || session->unit_size > MAX_UNIT_SIZE))
        return capture_fail(capture, "a sample must have 1 to %d bytes, not %lu", MAX_UNIT_SIZE,
                            session->unit_size);
    return session->rate_hz > 0 ||
           capture_fail(capture, "the session does not say how fast it was sampled; give "
                                 "--sample-rate");
}

/* ---- The samples ---- */

static bool report_sample(struct session *session, uint64_t position, uint32_t probes)
{
    session->capture->levels = (struct levels){probes, ~probes};
    return capture_moment(session->capture, (double)position * 1e9 / session->rate_hz);
}

/* Some files name more probes than their samples hold. Those are low. */
static uint32_t probes_in(const struct session *session, const uint8_t *sample)
{
    const struct channels *channels = &session->capture->hookup.channels;
    uint32_t probes = 0;
    for (unsigned probe = 0; probe < channels->tap_count; probe++) {
        size_t bit = channels->taps[probe].channel->column;
        if (bit / 8 < session->unit_size)
            probes |= (uint32_t)(sample[bit / 8] >> bit % 8 & 1) << probe;
    }
    return probes;
}

/* Most of a capture is idle, so it is passed over a long stretch at a time. */
static bool take_samples(struct session *session, size_t count)
{
    enum { STRETCH = 64 };
    size_t unit = session->unit_size;
    for (size_t i = 0; i < count; i++) {
        const uint8_t *sample = session->block + i * unit;
        if (i % STRETCH == 1 && i + STRETCH <= count &&
            memcmp(sample - unit, sample, STRETCH * unit) == 0)
            i += STRETCH - 1;
        else if ((i == 0 || memcmp(sample - unit, sample, unit) != 0) &&
                 !report_sample(session, session->position + i, probes_in(session, sample)))
            return false;
    }
    session->position += count;
    return true;
}

/* `*kept` bytes, of a sample that two members share, wait at the start of the block. */
static bool read_sigrok_member(struct session *session, const char *name, size_t *kept)
{
    struct member *member = member_open(session->archive, name);
    for (size_t size; member && (size = member_read(member, session->block + *kept, BLOCK_SIZE));) {
        size += *kept;
        if (!take_samples(session, size / session->unit_size))
            break;
        *kept = size % session->unit_size;
        memmove(session->block, session->block + size - *kept, *kept);
    }
    member_close(member);
    return !session->capture->failed;
}

static void read_sigrok(struct session *session)
{
    char name[NAME_SIZE];
    size_t kept = 0;
    snprintf(name, sizeof name, "%s-", session->samples_name);
    size_t count = archive_count(session->archive, name);
    if (count == 0)
        read_sigrok_member(session, session->samples_name, &kept);
    for (size_t number = 1; number <= count; number++) {
        snprintf(name, sizeof name, "%s-%zu", session->samples_name, number);
        if (!read_sigrok_member(session, name, &kept))
            return;
    }
}

enum { PLANE_SIZE = BLOCK_SIZE / MAX_PROBES };

/* The block holds `size` bytes of each probe, PLANE_SIZE apart. */
static bool take_planes(struct session *session, unsigned probe_count, size_t size)
{
    uint64_t left = session->sample_count - session->position,
             count = left < 8 * size ? left : 8 * size;
    for (size_t i = 0; i < count; i++) {
        uint32_t probes = 0;
        bool is_steady = i % 8 == 0;
        for (unsigned probe = 0; probe < probe_count; probe++) {
            uint8_t byte = session->block[probe * PLANE_SIZE + i / 8];
            probes |= (uint32_t)(byte >> i % 8 & 1) << probe;
            is_steady &= byte == 0 || byte == 0xFF;
        }
        if ((i == 0 || probes != session->capture->levels.high) &&
            !report_sample(session, session->position + i, probes))
            return false;
        i += is_steady ? 7 : 0;
    }
    session->position += count;
    return true;
}

/* Returns how many bytes of each were read. */
static size_t read_planes(struct session *session, struct member *const *members, unsigned count)
{
    size_t size = 0;
    for (unsigned probe = 0; probe < count && !session->capture->failed; probe++) {
        size_t got = member_read(members[probe], session->block + probe * PLANE_SIZE, PLANE_SIZE);
        if (probe > 0 && got != size)
            capture_fail(session->capture, "the archive is damaged: its channels differ in length");
        size = got;
    }
    return session->capture->failed ? 0 : size;
}

static void read_dsview_block(struct session *session, size_t number)
{
    const struct channels *channels = &session->capture->hookup.channels;
    struct member *members[MAX_PROBES] = {0};
    unsigned count = channels->tap_count;
    for (unsigned probe = 0; probe < count; probe++) {
        char name[NAME_SIZE];
        snprintf(name, sizeof name, "L-%zu/%zu", channels->taps[probe].channel->column, number);
        members[probe] = member_open(session->archive, name);
    }
    for (size_t size;
         (size = read_planes(session, members, count)) && take_planes(session, count, size);)
        continue;
    for (unsigned probe = 0; probe < count; probe++)
        member_close(members[probe]);
}

static void read_dsview(struct session *session)
{
    char folder[NAME_SIZE];
    snprintf(folder, sizeof folder, "L-%zu/", session->capture->hookup.channels.all->column);
    size_t count = archive_count(session->archive, folder) - archive_has(session->archive, folder);
    for (size_t number = 0; number < count && !session->capture->failed; number++)
        read_dsview_block(session, number);
}

static bool recognise(struct session *session)
{
    session->is_dsview = archive_has(session->archive, "header");
    if (session->is_dsview || archive_has(session->archive, "metadata"))
        return true;
    if (archive_has(session->archive, "meta.json"))
        return capture_fail(session->capture,
                            "this is a session of Saleae Logic, whose layout is not published; "
                            "there, choose File, Export Raw Data, the digital channels, and CSV");
    return capture_fail(session->capture,
                        "this is a ZIP archive, but no session of sigrok or DSView; unpack it, or "
                        "save a spreadsheet as CSV");
}

void session_read(struct capture *capture, FILE *in)
{
    struct archive *archive = archive_open(capture, in);
    if (!archive)
        return;
    struct session *session = must(malloc(sizeof *session));
    *session =
        (struct session){capture, archive, .samples_name = "logic-1", .sample_count = UINT64_MAX};
    if (recognise(session) && read_description(session) && check_description(session) &&
        capture_begin(capture, &capture->conversion->names)) {
        (session->is_dsview ? read_dsview : read_sigrok)(session);
        if (!capture->failed)
            report_sample(session, session->position, capture->levels.high);
    }
    free(session);
    archive_close(archive);
}
