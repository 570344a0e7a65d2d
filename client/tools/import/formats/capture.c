#include "capture.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

/* About 146 years, which leaves room to add to a time. */
#define LONGEST_NS ((double)(INT64_MAX / 2))

bool capture_next_line(struct capture *capture)
{
    if (capture->failed)
        return false;
    if (!text_next_line(capture->text, &capture->line)) {
        capture->line = (struct text_line){.terminated = true};
        return text_error(capture->text) && capture_fail(capture, "%s", text_error(capture->text));
    }
    if (text_position(capture->text) == capture->progress_position)
        return true;
    capture->progress_position = text_position(capture->text);
    return capture_progress(capture, capture->progress_position);
}

bool capture_progress(struct capture *capture, uint64_t done)
{
    progress_update(&capture->progress, done);
    /* Whoever closes the output says why. */
    capture->failed |= ferror(capture->out) != 0;
    return !capture->failed;
}

bool capture_take_meta(struct capture *capture, const char *text)
{
    static const char label[] = "META samplerate:";
    if (strncmp(text, label, strlen(label)) != 0)
        return false;
    capture->meta_rate_hz = (double)strtoull(text + strlen(label), NULL, 10);
    return true;
}

bool capture_fail(struct capture *capture, const char *format, ...)
{
    if (capture->failed)
        return false;
    char reason[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(reason, sizeof reason, format, arguments);
    va_end(arguments);

    const char *path = capture->conversion->path;
    uint64_t line = text_line_number(capture->text);
    capture->failed = !capture->begun || !capture->text || capture->line.terminated;
    if (capture->failed)
        message_at(path, line, SEVERITY_ERROR, "%s", reason);
    else
        message_at(path, line, SEVERITY_WARNING,
                   "the file is cut off in this line; dropped the rest of it");
    return false;
}

bool capture_declare(struct capture *capture, struct channel channel)
{
    capture->failed |= !channels_add(&capture->hookup.channels, channel);
    return !capture->failed;
}

bool capture_begin(struct capture *capture, const struct wire_names *names)
{
    capture->begun = hookup_tap(&capture->hookup, names);
    capture->failed = !capture->begun;
    return capture->begun;
}

void capture_set(struct capture *capture, unsigned probe, char digit)
{
    /* VHDL simulators write a pulled level as H or L. */
    uint32_t high = digit == '1' || (digit | 0x20) == 'h',
             low = digit == '0' || (digit | 0x20) == 'l';
    struct levels *levels = &capture->levels;
    levels->high = (levels->high & ~(1U << probe)) | high << probe;
    levels->low = (levels->low & ~(1U << probe)) | low << probe;
}

static void decode(struct capture *capture, struct change change)
{
    decoder_take(&capture->decoder, change.time_ns,
                 wiring_levels(&capture->hookup.channels.wiring, change.probes));
}

static bool start_decoding(struct capture *capture)
{
    struct opening opening = {capture->opening.items, capture->opening.count};
    struct bus bus;
    capture->decoding = hookup_settle(&capture->hookup, opening, &bus);
    capture->failed = !capture->decoding;
    if (capture->failed)
        return false;
    decoder_start(&capture->decoder, &bus, capture->conversion->path, capture->out);
    for (size_t i = 0; i < opening.count; i++)
        decode(capture, opening.changes[i]);
    array_finish(&capture->opening);
    return true;
}

static bool take_change(struct capture *capture)
{
    struct change change = {capture->time_ns, capture->levels};
    capture->reported = capture->levels;
    if (capture->decoding)
        decode(capture, change);
    else
        ARRAY_ADD(&capture->opening, struct change) = change;
    return capture->opening.count < OPENING_CHANGES || start_decoding(capture);
}

bool capture_moment(struct capture *capture, double time_ns)
{
    bool is_first = !capture->has_origin;
    if (is_first)
        capture->origin_ns = time_ns;
    capture->has_origin = true;

    double rounded = time_ns - capture->origin_ns + 0.5;
    if (rounded < (double)capture->time_ns)
        return capture_fail(capture, "the time runs backwards here");
    if (!(rounded < LONGEST_NS))
        return capture_fail(capture, "this time is more than a century after the first");
    capture->time_ns = (uint64_t)rounded;
    return (!is_first && same_levels(capture->levels, capture->reported)) || take_change(capture);
}

bool capture_end(struct capture *capture)
{
    return !capture->failed && (capture->decoding || start_decoding(capture)) &&
           hookup_conclude(&capture->hookup, &capture->decoder, capture->time_ns);
}

void capture_free(struct capture *capture)
{
    progress_finish(&capture->progress);
    text_close(capture->text);
    array_finish(&capture->opening);
    writer_free(&capture->decoder.writer);
    channels_free(&capture->hookup.channels);
}
