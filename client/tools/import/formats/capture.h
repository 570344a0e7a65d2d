/* What the readers of the two formats share. A reader declares the channels, calls capture_begin(),
 * and then sets levels and reports each moment in turn. */
#ifndef VTFT_IMPORT_CAPTURE_H
#define VTFT_IMPORT_CAPTURE_H

#include "channels.h"
#include "decoder.h"
#include "progress.h"
#include "text_reader.h"

struct capture {
    const struct conversion *conversion;
    struct text_reader *text;
    struct text_line line;
    struct progress progress;
    uint64_t progress_position;
    bool failed;

    struct channels channels;
    double meta_rate_hz; /* from sigrok-cli's META line, or 0 */

    struct decoder *decoder;
    struct levels levels;
    bool begun, has_origin;
    long double origin_ns; /* the capture's own time at its first moment */
    uint64_t time_ns;      /* of the latest moment, since the first */
};

/* Each starts at the present line. */
bool vcd_read(struct capture *capture);
bool csv_read(struct capture *capture);

/* False at the end, and after a failure. */
bool capture_next_line(struct capture *capture);
/* True if the line was sigrok-cli's "META samplerate: N". */
bool capture_take_meta(struct capture *capture, const char *text);

/* Reports a fault in the present line and returns false. In a last line without a line end, it is
 * taken for a cut, and the capture has not failed. Only the first fault is reported. */
PRINTF_LIKE(2) bool capture_fail(struct capture *capture, const char *format, ...);

bool capture_begin(struct capture *capture);
/* `digit` is a VCD value: 0, 1, or anything else for unknown. */
void capture_set(struct capture *capture, enum wire wire, char digit);
bool capture_moment(struct capture *capture, long double time_ns);

#endif
