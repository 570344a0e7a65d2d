#include "recorder.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base64.h"
#include "connection.h"
#include "framing.h"
#include "image.h"
#include "quantity.h"
#include "script/script.h"
#include "transcript.h"

enum { SAMPLES_PER_DOT = 3, SHORTEST_REPEAT = 3 };

struct recorder {
    const char *path;
    struct transcript transcript;
    struct png_encoder *encoder;
    Vtft__ScanLine timing; /* as the last `timing` line left it */
    bool is_incomplete;
};

enum { REAL_TEXT_SIZE = 32 };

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

static void write_inline(struct recorder *recorder, const char *command, const uint8_t *bytes,
                         size_t size)
{
    FILE *out = recorder->transcript.out;
    transcript_settle(&recorder->transcript);
    fprintf(out, "%s " INLINE_PREFIX, command);
    base64_put(bytes, size, out);
    fputc('\n', out);
}

static bool write_frame(struct recorder *recorder, const Vtft__Picture *picture)
{
    struct image image;
    struct image_error error;
    size_t count = (size_t)picture->width * picture->height, size;
    if (!image_check_size(picture->width, picture->height, &error) ||
        picture->rgb.len != 3 * count || !image_init(&image, picture->width, picture->height))
        return false;
    for (size_t i = 0; i < count; i++) {
        const uint8_t *rgb = picture->rgb.data + 3 * i;
        image.pixels[i] = (uint32_t)(rgb[0] << 16 | rgb[1] << 8 | rgb[2]);
    }

    const uint8_t *png;
    if (!recorder->encoder)
        recorder->encoder = must(png_encoder_create());
    bool encoded = png_encode(recorder->encoder, &image, &png, &size);
    if (encoded)
        write_inline(recorder, "frame", png, size);
    image_finish(&image);
    return encoded;
}

static void write_timing(struct recorder *recorder, const Vtft__ScanLine *line)
{
    Vtft__ScanLine *last = &recorder->timing;
    if (line->clock_ns == last->clock_ns && line->period_ns == last->period_ns &&
        line->pulse_ns == last->pulse_ns)
        return;
    *last = *line;
    char clock[REAL_TEXT_SIZE];
    transcript_line(&recorder->transcript,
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

static bool write_scan_line(struct recorder *recorder, const Vtft__ScanLine *line)
{
    if (line->samples.len % SAMPLES_PER_DOT != 0)
        return false;
    FILE *out = recorder->transcript.out;
    write_timing(recorder, line);
    transcript_settle(&recorder->transcript);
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
    fputc('\n', out);
    return true;
}

static bool write_wait(struct transcript *transcript, const Vtft__Wait *wait)
{
    char frames[REAL_TEXT_SIZE];
    if (wait->length_case == VTFT__WAIT__LENGTH_FRAMES)
        transcript_line(transcript, "wait %sframes", format_real(wait->frames, frames));
    else if (wait->length_case == VTFT__WAIT__LENGTH_UNTIL_NS)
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

/* False for traffic that scripts cannot express. */
static bool write_request(struct recorder *recorder, const Vtft__Request *request)
{
    struct transcript *transcript = &recorder->transcript;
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
        return write_frame(recorder, request->frame);
    case VTFT__REQUEST__BODY_SCAN_LINE:
        return write_scan_line(recorder, request->scan_line);
    case VTFT__REQUEST__BODY_VSYNC:
        transcript_line(transcript, "vsync");
        return true;
    case VTFT__REQUEST__BODY_SCREENSHOT:
        transcript_line(transcript, "look %s", view_name((vtft_view)request->screenshot->view));
        return true;
    case VTFT__REQUEST__BODY_LOAD:
        write_inline(recorder, "load", request->load.data, request->load.len);
        return true;
    case VTFT__REQUEST__BODY_CLEAR_FINDINGS:
        transcript_line(transcript, "clear-findings");
        return true;
    default:
        return false;
    }
}

void recorder_add(struct recorder *recorder, const vtft_event *event)
{
    Vtft__Request *request = vtft__request__unpack(NULL, event->size, event->data);
    if (!request || !write_request(recorder, request)) {
        transcript_line(&recorder->transcript,
                        "# Traffic that could not be recorded is missing here.");
        recorder->is_incomplete = true;
    }
    vtft__request__free_unpacked(request, NULL);
}

/* Real time reaches a recording as waits, and must not pass a second time in the replay. */
static void write_heading(FILE *out, const vtft_board *board)
{
    static const char wall[] = " clock=wall";
    char spec[1024];
    const char *option = strstr(board->spec, wall);
    if (option)
        snprintf(spec, sizeof spec, "%.*s%s", (int)(option - board->spec), board->spec,
                 option + strlen(wall));
    fputs("# Recorded by vtft " VTFT_RELEASE ". Replay it with: vtft run FILE\nboard ", out);
    put_safely(option ? spec : board->spec, out);
    fputs("\n\n", out);
}

int recorder_open(struct recorder **recorder, const char *path, vtft *d)
{
    const vtft_attachment *attachment;
    const vtft_status *status;
    int outcome = connection_check(d, vtft_get_attachment(d, &attachment));
    outcome = outcome ? outcome : connection_check(d, vtft_get_status(d, &status));
    if (outcome)
        return outcome;
    FILE *out = names_standard_output(path) ? stdout : fopen(path, "we");
    if (!out) {
        message_error("cannot write %s: %s", path, strerror(errno));
        return EXIT_USAGE;
    }

    *recorder = must(calloc(1, sizeof **recorder));
    (*recorder)->path = path;
    (*recorder)->transcript.out = out;
    annotator_init(&(*recorder)->transcript.annotator, status->chip_count ? status->chips[0] : NULL,
                   attachment->board->bus_width);
    write_heading(out, attachment->board);
    return EXIT_PASSED;
}

void recorder_flush(struct recorder *recorder)
{
    fflush(recorder->transcript.out);
}

bool recorder_close(struct recorder *recorder)
{
    if (!recorder)
        return true;
    transcript_settle(&recorder->transcript);
    FILE *out = recorder->transcript.out;
    bool whole = fflush(out) == 0 && !ferror(out);
    if (out != stdout && fclose(out) != 0)
        whole = false;
    if (!whole)
        message_error("cannot write %s: %s", recorder->path, strerror(errno));
    if (recorder->is_incomplete)
        message_error("%s lacks traffic that this release cannot record", recorder->path);
    whole &= !recorder->is_incomplete;

    annotator_finish(&recorder->transcript.annotator);
    if (recorder->encoder)
        png_encoder_destroy(recorder->encoder);
    free(recorder);
    return whole;
}
