#include "convert.h"

#include <string.h>

#include "capture.h"

/* sigrok-cli puts a line of its own before either format. */
static bool read_either_format(struct capture *capture)
{
    while (capture_next_line(capture)) {
        const char *text = capture->line.text + strspn(capture->line.text, " \t");
        if (*text == '$')
            return vcd_read(capture);
        if (*text && !capture_take_meta(capture, text))
            return csv_read(capture);
    }
    return capture_fail(capture, "the capture is empty");
}

bool convert(const struct conversion *conversion, struct text_reader *text, FILE *out)
{
    struct decoder decoder = {.conversion = conversion, .writer.out = out};
    struct capture capture = {.conversion = conversion,
                              .text = text,
                              .channels.path = conversion->path,
                              .decoder = &decoder};

    progress_start(&capture.progress, conversion->path, text_size(text));
    bool done = read_either_format(&capture) && !capture.failed &&
                decoder_finish(&decoder, capture.time_ns);
    progress_finish(&capture.progress);
    writer_free(&decoder.writer);
    channels_free(&capture.channels);
    return done;
}
