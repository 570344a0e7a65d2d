/* The readers. One that fails has said why, and has marked the capture. */
#ifndef VTFT_IMPORT_FORMATS_H
#define VTFT_IMPORT_FORMATS_H

#include "capture.h"

/* Each starts at the present line. */
void vcd_read(struct capture *capture);
void csv_read(struct capture *capture);

/* The ZIP archive that an analyser's program saves. */
void session_read(struct capture *capture, FILE *in);

#endif
