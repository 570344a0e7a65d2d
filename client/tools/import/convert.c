#include "convert.h"

#include <string.h>

#include "formats.h"

/* Leaves the stream as it was. C promises to take back one byte; glibc and musl take these four. */
static bool is_archive(FILE *in)
{
    char start[4];
    size_t size = fread(start, 1, sizeof start, in);
    for (size_t i = size; i-- > 0;)
        ungetc((unsigned char)start[i], in);
    return size == sizeof start && memcmp(start, "PK\3\4", size) == 0;
}

/* sigrok-cli puts a line of its own before either format. */
static void read_text(struct capture *capture, FILE *in)
{
    capture->text = text_open_stream(in);
    progress_start(&capture->progress, capture->conversion->path, text_size(capture->text));
    while (capture_next_line(capture)) {
        const char *text = capture->line.text + strspn(capture->line.text, " \t");
        if (*text && !capture_take_meta(capture, text)) {
            (*text == '$' ? vcd_read : csv_read)(capture);
            return;
        }
    }
    capture_fail(capture, "the capture is empty");
}

bool convert(const struct conversion *conversion, FILE *in, FILE *out)
{
    struct capture capture = {
        .conversion = conversion, .out = out, .hookup.conversion = conversion};
    (is_archive(in) ? session_read : read_text)(&capture, in);
    bool done = capture_end(&capture);
    capture_free(&capture);
    return done;
}
