/* What the readers of all formats share. A reader declares the channels, calls capture_begin(),
 * and then sets the probes' levels and reports each moment in turn. */
#ifndef VTFT_IMPORT_CAPTURE_H
#define VTFT_IMPORT_CAPTURE_H

#include "array.h"
#include "hookup.h"
#include "progress.h"
#include "text_reader.h"

struct capture {
    const struct conversion *conversion;
    FILE *out;
    struct progress progress;
    bool failed;

    /* For the formats that are text. */
    struct text_reader *text;
    struct text_line line;
    uint64_t progress_position;
    double meta_rate_hz; /* from sigrok-cli's META line, or 0 */

    struct hookup hookup;
    struct levels levels, reported; /* of the probes */
    bool begun, has_origin;
    double origin_ns; /* the capture's own time at its first moment */
    uint64_t time_ns; /* of the latest moment, since the first */

    struct array opening; /* of struct change, until the decoder has started */
    bool decoding;
    struct decoder decoder;
};

/* False at the end, and after a failure. */
bool capture_next_line(struct capture *capture);
/* True if the line was sigrok-cli's "META samplerate: N". */
bool capture_take_meta(struct capture *capture, const char *text);
/* False once the script cannot be written. */
bool capture_progress(struct capture *capture, uint64_t done);

/* Reports a fault in the present line and returns false. In a last line without a line end, it is
 * taken for a cut, and the capture has not failed. Only the first fault is reported. */
PRINTF_LIKE(2) bool capture_fail(struct capture *capture, const char *format, ...);

bool capture_declare(struct capture *capture, struct channel channel);
bool capture_begin(struct capture *capture, const struct wire_names *names);
/* `digit` is a VCD value: 0, 1, or anything else for unknown. */
void capture_set(struct capture *capture, unsigned probe, char digit);
bool capture_moment(struct capture *capture, double time_ns);
/* Writes the rest of the script, unless the capture has failed. */
bool capture_end(struct capture *capture);
void capture_free(struct capture *capture);

#endif
