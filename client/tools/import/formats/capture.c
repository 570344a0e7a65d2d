#include "capture.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

/* About 146 years, which leaves room to add to a time. */
#define LONGEST_NS ((long double)(INT64_MAX / 2))

bool capture_next_line(struct capture *capture)
{
    if (capture->failed)
        return false;
    if (!text_next_line(capture->text, &capture->line)) {
        capture->line = (struct text_line){.terminated = true};
        return text_error(capture->text) && capture_fail(capture, "%s", text_error(capture->text));
    }
    if (text_position(capture->text) != capture->progress_position) {
        capture->progress_position = text_position(capture->text);
        progress_update(&capture->progress, capture->progress_position);
        /* Whoever closes the output says why. */
        capture->failed = ferror(capture->decoder->writer.out);
    }
    return true;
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
    capture->failed = !capture->begun || capture->line.terminated;
    if (capture->failed)
        message_at(path, line, SEVERITY_ERROR, "%s", reason);
    else
        message_at(path, line, SEVERITY_WARNING,
                   "the file is cut off in this line; dropped the rest of it");
    return false;
}

bool capture_begin(struct capture *capture)
{
    capture->begun = channels_tap(&capture->channels, &capture->conversion->names) &&
                     decoder_start(capture->decoder, capture->channels.data_lines);
    capture->failed = !capture->begun;
    return capture->begun;
}

void capture_set(struct capture *capture, enum wire wire, char digit)
{
    /* VHDL simulators write a pulled level as H or L. */
    uint32_t high = digit == '1' || (digit | 0x20) == 'h',
             low = digit == '0' || (digit | 0x20) == 'l';
    struct levels *levels = &capture->levels;
    levels->high = (levels->high & ~(1U << wire)) | high << wire;
    levels->low = (levels->low & ~(1U << wire)) | low << wire;
}

bool capture_moment(struct capture *capture, long double time_ns)
{
    if (!capture->has_origin)
        capture->origin_ns = time_ns;
    capture->has_origin = true;

    long double rounded = time_ns - capture->origin_ns + 0.5L;
    if (rounded < capture->time_ns)
        return capture_fail(capture, "the time runs backwards here");
    if (!(rounded < LONGEST_NS))
        return capture_fail(capture, "this time is more than a century after the first");
    capture->time_ns = (uint64_t)rounded;
    decoder_take(capture->decoder, capture->time_ns, capture->levels);
    return true;
}
