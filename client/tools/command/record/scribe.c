#include "scribe.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base64.h"
#include "connection.h"
#include "image.h"
#include "quantity.h"
#include "script/script.h"

enum { SAMPLES_PER_DOT = 3, SHORTEST_REPEAT = 3, REAL_TEXT_SIZE = 32 };

/* The fewest digits that read back as the same value. */
static const char *format_real(double value, char text[REAL_TEXT_SIZE])
{
    double read_back = 0;
    for (int digits = 15; digits <= 17 && (digits == 15 || read_back != value); digits++) {
        snprintf(text, REAL_TEXT_SIZE, "%.*g", digits, value);
        parse_real(text, &read_back);
    }
    return text;
}

static void write_inline(struct scribe *scribe, const char *command, const uint8_t *bytes,
                         size_t size)
{
    FILE *out = scribe->transcript.out;
    transcript_settle(&scribe->transcript);
    fprintf(out, "%s " INLINE_PREFIX, command);
    base64_put(bytes, size, out);
    transcript_newline(&scribe->transcript);
}

static bool write_frame(struct scribe *scribe, const Vtft__Picture *picture)
{
    struct image image;
    struct image_error error;
    size_t count = (size_t)picture->width * picture->height, size;
    if (!image_check_size(picture->width, picture->height, &error) ||
        picture->rgb.len != 3 * count || !image_init(&image, picture->width, picture->height))
        return false;
    image_from_rgb(&image, picture->rgb.data);

    const uint8_t *png;
    if (!scribe->encoder)
        scribe->encoder = must(png_encoder_create());
    bool encoded = png_encode(scribe->encoder, &image, &png, &size);
    if (encoded)
        write_inline(scribe, "frame", png, size);
    image_finish(&image);
    return encoded;
}

static void write_timing(struct scribe *scribe, const Vtft__ScanLine *line)
{
    Vtft__ScanLine *last = &scribe->timing;
    if (line->clock_ns == last->clock_ns && line->period_ns == last->period_ns &&
        line->pulse_ns == last->pulse_ns)
        return;
    *last = *line;
    char clock[REAL_TEXT_SIZE];
    transcript_line(&scribe->transcript,
                    "timing clock=%sns period=%" PRIu32 "ns pulse=%" PRIu32 "ns",
                    format_real(line->clock_ns, clock), line->period_ns, line->pulse_ns);
}

static size_t count_repeats(const uint8_t *dot, const uint8_t *end)
{
    size_t count = 1;
    while (dot + (count + 1) * SAMPLES_PER_DOT <= end &&
           memcmp(dot, dot + count * SAMPLES_PER_DOT, SAMPLES_PER_DOT) == 0)
        count++;
    return count;
}

static bool write_scan_line(struct scribe *scribe, const Vtft__ScanLine *line)
{
    if (line->samples.len % SAMPLES_PER_DOT != 0)
        return false;
    FILE *out = scribe->transcript.out;
    write_timing(scribe, line);
    transcript_settle(&scribe->transcript);
    fputs("line", out);

    bool in_group = false;
    for (size_t at = 0; at < line->samples.len;) {
        const uint8_t *dot = line->samples.data + at;
        size_t count = count_repeats(dot, line->samples.data + line->samples.len);
        bool repeats = count >= SHORTEST_REPEAT;
        fprintf(out, "%s %u %u %u", repeats && in_group ? " x1" : "", dot[0], dot[1], dot[2]);
        if (repeats)
            fprintf(out, " x%zu", count);
        in_group = !repeats;
        at += (repeats ? count : 1) * SAMPLES_PER_DOT;
    }
    transcript_newline(&scribe->transcript);
    return true;
}

static bool write_wait(struct transcript *transcript, const Vtft__Wait *wait)
{
    char frames[REAL_TEXT_SIZE];
    if (wait->length_case == VTFT__WAIT__LENGTH_FRAMES)
        transcript_line(transcript, "wait %sframes", format_real(wait->frames, frames));
    else if (wait->length_case == VTFT__WAIT__LENGTH_UNTIL_NS && wait->until_ns > 0)
        transcript_duration(transcript, "at", wait->until_ns);
    else if (wait->length_case == VTFT__WAIT__LENGTH_NS)
        transcript_duration(transcript, "wait", wait->ns);
    return true;
}

static bool write_cycles(struct transcript *transcript, const Vtft__Bus *bus)
{
    bool known = true;
    for (size_t i = 0; i < bus->n_cycles; i++)
        known &= transcript_cycle(transcript, bus->cycles[i]);
    return known;
}

static void write_fill(struct transcript *transcript, const Vtft__Fill *fill)
{
    for (uint64_t left = fill->count, count; left > 0; left -= count) {
        count = left < SCRIPT_MAX_FILL ? left : SCRIPT_MAX_FILL;
        transcript_line(transcript, "fill 0x%04" PRIX32 " %" PRIu64, fill->word, count);
    }
}

static void write_pixels(struct transcript *transcript, const ProtobufCBinaryData *bytes)
{
    for (size_t i = 0; i + 1 < bytes->len; i += 2)
        transcript_data(transcript, (uint16_t)(bytes->data[i] | bytes->data[i + 1] << 8));
}

static void write_spi(struct transcript *transcript, const ProtobufCBinaryData *bytes, bool whole)
{
    if (whole)
        transcript_select(transcript, true);
    for (size_t i = 0; i < bytes->len; i++)
        transcript_spi(transcript, bytes->data[i]);
    if (whole)
        transcript_select(transcript, false);
}

static void write_spi_clock(struct transcript *transcript, double hz)
{
    char text[REAL_TEXT_SIZE];
    transcript_line(transcript, "spi-clock %s", hz > 0 ? format_real(hz, text) : "board");
}

/* A name that the daemon accepted is one word; any other must not become a line of the script. */
static bool write_named(struct transcript *transcript, const char *command, const char *name,
                        double value)
{
    char text[REAL_TEXT_SIZE];
    if (!*name || strpbrk(name, " \t\r\n#,\"'"))
        return false;
    transcript_line(transcript, "%s %s %s", command, name, format_real(value, text));
    return true;
}

/* Nothing escapes inside a script's quotes, so a message with both kinds keeps only one. */
static bool write_remark(struct transcript *transcript, const Vtft__Remark *remark)
{
    char *message = must(strdup(remark->message));
    char quote = strchr(message, '"') && !strchr(message, '\'') ? '\'' : '"';
    for (char *c = message; *c; c++)
        if (*c == quote || (unsigned char)*c < ' ')
            *c = *c == quote ? '\'' : '?';
    transcript_line(transcript, "raise %s %c%s%c",
                    remark->kind == VTFT__REMARK__KIND__WIRING ? "wiring" : "write-refused", quote,
                    message, quote);
    free(message);
    return remark->kind <= VTFT__REMARK__KIND__WRITE_REFUSED;
}

bool scribe_write(struct scribe *scribe, const Vtft__Request *request)
{
    struct transcript *transcript = &scribe->transcript;
    switch (request->body_case) {
    case VTFT__REQUEST__BODY_BUS:
        return write_cycles(transcript, request->bus);
    case VTFT__REQUEST__BODY_PIXELS:
        write_pixels(transcript, &request->pixels);
        return true;
    case VTFT__REQUEST__BODY_SPI:
        write_spi(transcript, &request->spi, true);
        return true;
    case VTFT__REQUEST__BODY_SPI_STREAM:
        write_spi(transcript, &request->spi_stream, false);
        return true;
    case VTFT__REQUEST__BODY_DATA_BYTES:
        transcript_bytes(transcript, request->data_bytes.data, request->data_bytes.len);
        return true;
    case VTFT__REQUEST__BODY_QUERY:
        transcript_query(transcript, (uint8_t)request->query->code, request->query->count);
        return true;
    case VTFT__REQUEST__BODY_SPI_CLOCK_HZ:
        write_spi_clock(transcript, request->spi_clock_hz);
        return true;
    case VTFT__REQUEST__BODY_FILL:
        write_fill(transcript, request->fill);
        return true;
    case VTFT__REQUEST__BODY_WAIT:
        return write_wait(transcript, request->wait);
    case VTFT__REQUEST__BODY_POWER:
        transcript_line(transcript, "power %s", request->power ? "on" : "off");
        return true;
    case VTFT__REQUEST__BODY_RESET_NS:
        transcript_duration(transcript, "reset", request->reset_ns);
        return true;
    case VTFT__REQUEST__BODY_PIN:
        return write_named(transcript, "pin", request->pin->name, request->pin->level ? 1 : 0);
    case VTFT__REQUEST__BODY_SUPPLY:
        return write_named(transcript, "supply", request->supply->name, request->supply->volts);
    case VTFT__REQUEST__BODY_FRAME:
        return write_frame(scribe, request->frame);
    case VTFT__REQUEST__BODY_SCAN_LINE:
        return write_scan_line(scribe, request->scan_line);
    case VTFT__REQUEST__BODY_VSYNC:
        transcript_line(transcript, "vsync");
        return true;
    case VTFT__REQUEST__BODY_SCREENSHOT:
        transcript_line(transcript, "look %s", view_name((vtft_view)request->screenshot->view));
        return true;
    case VTFT__REQUEST__BODY_LOAD:
        write_inline(scribe, "load", request->load.data, request->load.len);
        return true;
    case VTFT__REQUEST__BODY_REFEREE:
        transcript_duration(transcript, "halt", request->referee->halt_ns);
        return true;
    case VTFT__REQUEST__BODY_REMARK:
        return write_remark(transcript, request->remark);
    case VTFT__REQUEST__BODY_CLEAR_FINDINGS:
        transcript_line(transcript, "clear-findings");
        return true;
    default:
        return false;
    }
}

void scribe_finish(struct scribe *scribe)
{
    transcript_settle(&scribe->transcript);
    annotator_finish(&scribe->transcript.annotator);
    if (scribe->encoder)
        png_encoder_destroy(scribe->encoder);
}
