/* Turns a Request into the script lines that would send it again. */
#ifndef VTFT_CLI_RECORD_SCRIBE_H
#define VTFT_CLI_RECORD_SCRIBE_H

#include "transcript.h"
#include "vtft.pb-c.h"

/* Start the transcript, and leave the rest zero. */
struct scribe {
    struct transcript transcript;
    struct png_encoder *encoder;
    Vtft__ScanLine timing; /* as the last `timing` line left it */
};

/* False for traffic that scripts cannot express. */
bool scribe_write(struct scribe *scribe, const Vtft__Request *request);
/* Writes what is still held back. */
void scribe_finish(struct scribe *scribe);

#endif
